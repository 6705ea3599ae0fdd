// The separating axis test for two boxes: six face normals and nine pairs of edges, three at a time.
import { HUGE } from '../constants'
import {
  choose,
  cross,
  directionOf,
  dot,
  indexOfLargest,
  largestAxis,
  magnitudes,
  ONE,
  splat,
  splatX,
  splatY,
  splatZ,
  unitAxis,
  Vec3,
  yzx,
  zxy,
} from '../math/vector'
import { Leaf } from '../shapes/leaf'
import { Separation } from './separation'

/** The squared sine below which two edges count as parallel; a face normal then serves. */
const PARALLEL: f32 = 1e-4

/** The gaps along each of A's axes crossed with `edge`, an axis of B. All in A's frame. */
function edgeGaps(halfA: Vec3, offset: Vec3, edge: Vec3, reachOfB: Vec3): Vec3 {
  const size = magnitudes(edge)
  const reachOfA = yzx(halfA) * zxy(size) + zxy(halfA) * yzx(size)
  const sineSquared = ONE - edge * edge
  const gaps = (magnitudes(cross(edge, offset)) - reachOfA - reachOfB) / f32x4.sqrt(sineSquared)
  return choose(sineSquared > splat(PARALLEL), gaps, splat(-HUGE))
}

function considerEdges(a: Leaf, edge: Vec3, gaps: Vec3, bias: f32, out: Separation): void {
  const gap = largestAxis(gaps)
  if (gap <= out.gap + bias) return
  out.gap = gap
  out.axis = a.toFrame.apply(directionOf(cross(unitAxis(indexOfLargest(gaps)), edge), edge))
}

/** Gives no point, and for boxes apart only a lower bound on the gap. `bias` favours faces, to keep a resting contact still. */
export function separateBoxes(a: Leaf, b: Leaf, reach: f32, bias: f32, out: Separation): void {
  const halfA = a.shape.vector
  const halfB = b.shape.vector
  const between = b.origin - a.origin
  const offset = a.toLocal.apply(between)
  const x = a.toLocal.apply(b.toFrame.x)
  const y = a.toLocal.apply(b.toFrame.y)
  const z = a.toLocal.apply(b.toFrame.z)
  const sizeX = magnitudes(x)
  const sizeY = magnitudes(y)
  const sizeZ = magnitudes(z)
  const gapsOfA = magnitudes(offset) - halfA - (sizeX * splatX(halfB) + sizeY * splatY(halfB) + sizeZ * splatZ(halfB))
  const gapsOfB =
    magnitudes(b.toLocal.apply(between)) - halfB - f32x4(dot(sizeX, halfA), dot(sizeY, halfA), dot(sizeZ, halfA), 0)
  if (largestAxis(gapsOfA) > largestAxis(gapsOfB) + bias) {
    out.gap = largestAxis(gapsOfA)
    out.axis = a.toFrame.apply(unitAxis(indexOfLargest(gapsOfA)))
  } else {
    out.gap = largestAxis(gapsOfB)
    out.axis = b.toFrame.apply(unitAxis(indexOfLargest(gapsOfB)))
  }
  if (out.gap <= reach) {
    considerEdges(a, x, edgeGaps(halfA, offset, x, sizeZ * splatY(halfB) + sizeY * splatZ(halfB)), bias, out)
    considerEdges(a, y, edgeGaps(halfA, offset, y, sizeX * splatZ(halfB) + sizeZ * splatX(halfB)), bias, out)
    considerEdges(a, z, edgeGaps(halfA, offset, z, sizeY * splatX(halfB) + sizeX * splatY(halfB)), bias, out)
  }
  if (dot(out.axis, between) < 0) out.axis = -out.axis
  out.hasPoint = 0
}
