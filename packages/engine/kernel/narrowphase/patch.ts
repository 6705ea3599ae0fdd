import { HUGE } from '../constants'
import { cross, dot, lengthSquared, Vec3 } from '../math/vector'
import { LANES } from '../math/wide'
import { threadLocalRun } from '../memory/local'
import { copyRecord, Run } from '../memory/records'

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

function farthestFrom(points: Run<PatchPoint>, count: i32, from: PatchPoint): PatchPoint {
  let best = from
  let bestScore: f32 = 0
  for (let index = 0; index < count; index++) {
    const score = lengthSquared(points.at(index).position - from.position)
    if (score <= bestScore) continue
    best = points.at(index)
    bestScore = score
  }
  return best
}

/** Adds the point farthest along `side`, if it lies more than `least` beyond `base`. */
function keepFarthestAlong(points: Run<PatchPoint>, count: i32, base: Vec3, side: Vec3, least: f32, total: i32): i32 {
  let best = -1
  for (let index = 0; index < count; index++) {
    const score = dot(points.at(index).position - base, side)
    if (score <= least) continue
    best = index
    least = score
  }
  if (best >= 0) copyRecord(kept.at(total++), points.at(best))
  return total
}

/** Gives the patch the deepest of the points, and up to three more that span the most area. */
export function keepFourPoints(patch: Patch, points: Run<PatchPoint>, count: i32, slop: f32): void {
  const first = deepestCorner(points, count, slop * 0.1)
  const second = farthestFrom(points, count, first)
  const span = second.position - first.position
  let total = 1
  copyRecord(kept.at(0), first)
  if (lengthSquared(span) > slop * slop) {
    copyRecord(kept.at(total++), second)
    const side = cross(patch.normal, span)
    const least = slop * sqrt(lengthSquared(span))
    total = keepFarthestAlong(points, count, first.position, side, least, total)
    total = keepFarthestAlong(points, count, first.position, -side, least, total)
  }
  for (let index = 0; index < total; index++) copyRecord(patch.points.at(index), kept.at(index))
  patch.count = total
}
