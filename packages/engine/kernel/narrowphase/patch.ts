import { HUGE } from '../constants'
import { cross, dot, lengthSquared, Vec3 } from '../math/vector'
import { LANES } from '../math/wide'
import { threadLocalRun } from '../memory/local'
import { copyRecord, exists, none, Run } from '../memory/records'

const MAX_PATCH_POINTS = 104

@unmanaged
export class PatchPoint {
  /** On A's surface, in the working frame. */
  position!: Vec3
  gap!: f32
  childA!: i32
  childB!: i32
  triangleA!: i32
  triangleB!: i32
}

/** Contact points that share a normal, on their way to becoming a manifold. */
@unmanaged
export class Patch {
  /** From A to B. */
  normal!: Vec3
  count!: i32
  normalOfA!: i32
  friction!: f32
  restitution!: f32
  /** Room for the points of two patches being merged. */
  @embedded(8) points!: Run<PatchPoint>

  get leastGap(): f32 {
    let least = HUGE
    for (let index = 0; index < this.count; index++) least = min(least, this.points.at(index).gap)
    return least
  }
}

/** Where clipping leaves its points, before they are cut down to four. */
export const clippedPoints = threadLocalRun<PatchPoint>(MAX_PATCH_POINTS)
const kept = threadLocalRun<PatchPoint>(LANES)

/** The deepest point. Among those within `slop` of it, one at a corner, and the same one from step to step. */
function deepestCorner(points: Run<PatchPoint>, count: i32, slop: f32): PatchPoint {
  const skew = f32x4(0.81, 0.47, 0.35, 0)
  let least = HUGE
  for (let index = 0; index < count; index++) least = min(least, points.at(index).gap)
  let best = points.at(0)
  let bestScore = -HUGE
  for (let index = 0; index < count; index++) {
    const point = points.at(index)
    const score = dot(point.position, skew)
    if (point.gap > least + slop || score <= bestScore) continue
    best = point
    bestScore = score
  }
  return best
}

/** How much a point counts, where those that stand `aloof` above the deepest count half. */
function weightOf(point: PatchPoint, deepest: PatchPoint, aloof: f32): f32 {
  return aloof / (aloof + max<f32>(point.gap - deepest.gap, 0))
}

function farthestFrom(points: Run<PatchPoint>, count: i32, from: PatchPoint, aloof: f32): PatchPoint {
  let best = from
  let bestScore: f32 = 0
  for (let index = 0; index < count; index++) {
    const point = points.at(index)
    const weight = weightOf(point, from, aloof)
    const score = lengthSquared(point.position - from.position) * weight * weight
    if (score <= bestScore) continue
    best = point
    bestScore = score
  }
  return best
}

/** The point farthest along `side`, if it lies more than `least` beyond `from`. */
function farthestAlong(
  points: Run<PatchPoint>,
  count: i32,
  from: PatchPoint,
  side: Vec3,
  least: f32,
  aloof: f32,
): PatchPoint {
  let best = none<PatchPoint>()
  for (let index = 0; index < count; index++) {
    const point = points.at(index)
    const score = dot(point.position - from.position, side) * weightOf(point, from, aloof)
    if (score <= least) continue
    best = point
    least = score
  }
  return best
}

/** Gives the patch the deepest of the points, and up to three more that span the most area, weighted by `aloof`. */
export function keepFourPoints(patch: Patch, points: Run<PatchPoint>, count: i32, slop: f32, aloof: f32): void {
  const first = deepestCorner(points, count, slop * 0.1)
  const second = farthestFrom(points, count, first, aloof)
  const span = second.position - first.position
  let total = 1
  copyRecord(kept.at(0), first)
  if (lengthSquared(span) > slop * slop) {
    copyRecord(kept.at(total++), second)
    const side = cross(patch.normal, span)
    const least = slop * sqrt(lengthSquared(span))
    const left = farthestAlong(points, count, first, side, least, aloof)
    const right = farthestAlong(points, count, first, -side, least, aloof)
    if (exists(left)) copyRecord(kept.at(total++), left)
    if (exists(right)) copyRecord(kept.at(total++), right)
  }
  for (let index = 0; index < total; index++) copyRecord(patch.points.at(index), kept.at(index))
  patch.count = total
}
