import type { Vec } from '../math/types'
import { cross, lerp, subtract, vecAt } from '../math/vector'
import { BATCH, type Work } from './slices'

/** Nine numbers to a triangle, anticlockwise from outside where the mesh has an outside. */
export type Triangles = readonly number[]

export interface Cut {
  readonly axis: number
  readonly at: number
}

/** In cells. A corner this near to a cut lies on it. */
export const ON_CUT = 1e-3

export function triangleAt(triangles: Triangles, at: number): [Vec, Vec, Vec] {
  return [vecAt(triangles, at / 3), vecAt(triangles, at / 3 + 1), vecAt(triangles, at / 3 + 2)]
}

/** As long as twice the area. */
export const normalOf = ([a, b, c]: readonly Vec[]): Vec => cross(subtract(b, a), subtract(c, a))

/** Adds the piece of a triangle whose heights above a cut have the given sign. */
function addPiece(target: number[], corners: readonly Vec[], heights: readonly number[], sign: number): void {
  const piece: Vec[] = []
  for (let from = 0; from < 3; from++) {
    const to = (from + 1) % 3
    if (heights[from] * sign >= 0) piece.push(corners[from])
    if (heights[from] * heights[to] < 0)
      piece.push(lerp(corners[from], corners[to], heights[from] / (heights[from] - heights[to])))
  }
  for (let last = 2; last < piece.length; last++) target.push(...piece[0], ...piece[last - 1], ...piece[last])
}

/** What lies below the cut, and what above. A triangle that lies in it goes to the side that it is the skin of. */
export function* cutTriangles(triangles: Triangles, { axis, at: level }: Cut): Work<[Triangles, Triangles]> {
  const below: number[] = []
  const above: number[] = []
  const heightAt = (at: number) => (Math.abs(triangles[at + axis] - level) < ON_CUT ? 0 : triangles[at + axis] - level)
  for (let at = 0; at < triangles.length; at += 9) {
    if (at % BATCH === 0) yield
    const a = heightAt(at)
    const b = heightAt(at + 3)
    const c = heightAt(at + 6)
    const reachesBelow = a < 0 || b < 0 || c < 0
    const reachesAbove = a > 0 || b > 0 || c > 0
    if (reachesBelow && reachesAbove) {
      const corners = triangleAt(triangles, at)
      addPiece(below, corners, [a, b, c], -1)
      addPiece(above, corners, [a, b, c], 1)
      continue
    }
    const side = reachesBelow || (!reachesAbove && normalOf(triangleAt(triangles, at))[axis] > 0) ? below : above
    for (let offset = 0; offset < 9; offset++) side.push(triangles[at + offset])
  }
  return [below, above]
}

/** About `count` of the triangles, spread evenly by size, so that the large ones are all there. */
export function* sampleTriangles(triangles: Triangles, count: number): Work<Triangles> {
  if (triangles.length <= count * 9) return triangles
  const sizes = new Float64Array(triangles.length / 9)
  let total = 0
  for (let at = 0; at < triangles.length; at += 9) {
    if (at % BATCH === 0) yield
    for (let offset = 0; offset < 6; offset++)
      sizes[at / 9] += Math.abs(triangles[at + offset + 3] - triangles[at + offset])
    total += sizes[at / 9]
  }
  const sample: number[] = []
  let owed = 1
  for (let index = 0; index < sizes.length; index++) {
    owed += (sizes[index] * count) / total
    if (owed < 1) continue
    owed %= 1
    sample.push(...triangles.slice(index * 9, index * 9 + 9))
  }
  return sample
}
