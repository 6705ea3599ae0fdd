// The lines that stand for a shape, made once for each.
import { cos, sin } from '../math/trig'
import type { Vec } from '../math/types'
import { distance, mapVec, vecAt, ZERO } from '../math/vector'
import { ConvexShape } from '../shapes/convex'
import { PlaneShape } from '../shapes/plane'
import type { Shape } from '../shapes/shape'
import { NUDGE, PLANE_SIZE, pointOnPlane, polygonsOf, trianglesOf } from './triangles'

const RING_STEPS = 24
const PLANE_CELLS = 20

const outlines = new WeakMap<Shape, Float32Array>()

/** Each edge once. `visit` gives it the two vertices of every side of every face. */
function edgesOf(positions: ArrayLike<number>, visit: (side: (a: number, b: number) => void) => void): number[] {
  const neighbours: number[][] = []
  const lines: number[] = []
  visit((a, b) => {
    const [low, high] = a < b ? [a, b] : [b, a]
    neighbours[low] ??= []
    if (neighbours[low].includes(high)) return
    neighbours[low].push(high)
    lines.push(...vecAt(positions, a), ...vecAt(positions, b))
  })
  return lines
}

/** The silhouette seen along one axis. Where it is as wide at many heights, `side` picks the top or the bottom. */
function silhouette(shape: ConvexShape, axis: number, side: number): Vec[] {
  const ring: Vec[] = []
  for (let step = 0; step < RING_STEPS * 2; step++) {
    const angle = (2 * Math.PI * (step >> 1)) / RING_STEPS + (step & 1 ? 1e-3 : -1e-3)
    const parts = [side * NUDGE, cos(angle), sin(angle)]
    const point = shape.farthestAlong(mapVec(ZERO, (_, at) => parts[(at + 3 - axis) % 3]))
    if (step === 0 || distance(point, ring[ring.length - 1]) > shape.extent.outerRadius / 200) ring.push(point)
  }
  return ring
}

function silhouettes(shape: ConvexShape): number[] {
  return [0, 1, 2].flatMap((axis) => {
    const [top, bottom] = [silhouette(shape, axis, 1), silhouette(shape, axis, -1)]
    const rings = distance(top[0], bottom[0]) > shape.extent.outerRadius / 50 ? [top, bottom] : [top]
    return rings.flatMap((ring) => ring.flatMap((point, at) => [...point, ...ring[(at + 1) % ring.length]]))
  })
}

function grid(plane: PlaneShape): number[] {
  const half = PLANE_SIZE / 2
  return Array.from({ length: PLANE_CELLS + 1 }, (_, line) => {
    const at = (line / PLANE_CELLS) * PLANE_SIZE - half
    const ends = [at, -half, at, half, -half, at, half, at]
    return [0, 2, 4, 6].flatMap((end) => pointOnPlane(plane, ends[end], ends[end + 1]))
  }).flat()
}

function trace(shape: Shape): number[] {
  const polygons = polygonsOf(shape)
  if (polygons)
    return edgesOf(polygons.positions, (side) => {
      for (const face of polygons.faces) for (const [at, corner] of face.entries()) side(corner, face.at(at - 1) ?? 0)
    })
  if (shape instanceof ConvexShape) return silhouettes(shape)
  if (shape instanceof PlaneShape) return grid(shape)
  const { positions, indices } = trianglesOf(shape)
  return edgesOf(positions, (side) => {
    for (let at = 0; at < indices.length; at++) side(indices[at], indices[at % 3 === 2 ? at - 2 : at + 1])
  })
}

/** Six numbers for each line, in the shape's own frame. Not for compounds, whose leaves are drawn one by one. */
export function outlineOf(shape: Shape): Float32Array {
  const outline = outlines.get(shape) ?? Float32Array.from(trace(shape))
  outlines.set(shape, outline)
  return outline
}
