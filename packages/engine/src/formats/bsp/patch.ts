// A curved patch is a grid of biquadratic Bézier pieces, of 3 × 3 control points each, that share their edges.
import type { Vec } from '../../math/types'
import { cross, distance, length, lerp, subtract } from '../../math/vector'
import type { Budget } from '../common/limits'

/** In map units: how far a triangle's edge may lie from the curve. */
const TOLERANCE = 1
const MOST_STEPS = 16

export interface PatchMesh {
  readonly points: Vec[]
  readonly indices: number[]
}

const transposed = (rows: readonly Vec[][]): Vec[][] => rows[0].map((_, column) => rows.map((row) => row[column]))

/** Replaces the control points of each row by points on its curve, at the same parameters in every row. */
function refineRows(rows: readonly Vec[][], budget: Budget): Vec[][] {
  const refined = rows.map((row) => [row[0]])
  for (let first = 0; first + 2 < rows[0].length; first += 2) {
    const bulgeOf = (row: Vec[]) => distance(row[first + 1], lerp(row[first], row[first + 2], 0.5)) / 2
    const bulge = rows.reduce((most, row) => Math.max(most, bulgeOf(row)), 0)
    // The gap to a chord falls with the square of the steps. Two steps follow a twisted piece whose edges are straight.
    const steps = Math.min(Math.max(Math.ceil(Math.sqrt(bulge / TOLERANCE)), 2), MOST_STEPS)
    budget.spend(steps * rows.length * 7)
    for (const [index, row] of rows.entries()) {
      const [a, b, c] = row.slice(first, first + 3)
      for (let step = 1; step <= steps; step++)
        refined[index].push(lerp(lerp(a, b, step / steps), lerp(b, c, step / steps), step / steps))
    }
  }
  return refined
}

/** Adds the patch's triangles to `mesh`, without those of no area that collapsed rows give. */
export function addPatch(mesh: PatchMesh, controls: readonly Vec[][], budget: Budget): void {
  const grid = refineRows(transposed(refineRows(controls, budget)), budget)
  const { points, indices } = mesh
  const [start, width] = [points.length, grid[0].length]
  for (const row of grid) for (const point of row) points.push(point)
  const addTriangle = (a: number, b: number, c: number) => {
    if (length(cross(subtract(points[b], points[a]), subtract(points[c], points[a]))) > 1e-4) indices.push(a, b, c)
  }
  for (let corner = start; corner < points.length - width; corner++) {
    if ((corner - start) % width === width - 1) continue
    addTriangle(corner, corner + width, corner + 1)
    addTriangle(corner + 1, corner + width, corner + width + 1)
  }
}
