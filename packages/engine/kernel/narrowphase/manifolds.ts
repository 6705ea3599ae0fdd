// Turns a meeting's patches into a pair's manifolds, and keeps manifolds up to date between rebuilds.
import { HUGE } from '../constants'
import { Mat3 } from '../math/matrix'
import { compose, conjugate, dot4, frameAround, Quat, rotate, unrotate } from '../math/quaternion'
import { dot, length, scale, splat, splatX, splatY, splatZ, UNIT_Z, Vec3, ZERO } from '../math/vector'
import { firstLanes, Lanes, leastLane, Wide3 } from '../math/wide'
import { threadLocal, threadLocalRun } from '../memory/local'
import { exists, none } from '../memory/records'
import { Body } from '../state/body'
import { Manifold, NO_POINT, Pair } from '../state/pair'
import { resizeManifolds } from '../state/pairs'
import { MAX_PATCHES, meeting } from './meeting'
import { Patch } from './patch'

/** The cosine within which a new manifold takes over an old one's forces. */
const SAME_CONTACT: f32 = 0.9
const SAME_FRAME: f32 = 0.9999

/** What a new manifold inherits from an old one. */
@unmanaged
class Legacy {
  frame!: Quat
  normal!: Vec3
  arm!: Vec3
  @embedded() us!: Lanes
  @embedded() vs!: Lanes
  @embedded() normalForces!: Lanes
  frictionForce!: Vec3
  rollingTorque!: Vec3
  /** 0 once it has been inherited. */
  count!: i32
}

const legacies = threadLocalRun<Legacy>(MAX_PATCHES)
const axes = threadLocal<Mat3>()
const offsets = threadLocal<Wide3>()

function bequeath(manifold: Manifold, legacy: Legacy): void {
  legacy.frame = manifold.frame
  legacy.normal = rotate(manifold.frame, UNIT_Z)
  legacy.arm = manifold.armA
  legacy.us.all = manifold.us
  legacy.vs.all = manifold.vs
  legacy.normalForces.all = manifold.normalForces
  legacy.frictionForce = manifold.frictionForce
  legacy.rollingTorque = manifold.rollingTorque
  legacy.count = manifold.count
}

function nearestLegacy(manifold: Manifold, normal: Vec3, count: i32): Legacy {
  let best = none<Legacy>()
  let bestScore = HUGE
  for (let index = 0; index < count; index++) {
    const legacy = legacies.at(index)
    const alignment = dot(legacy.normal, normal)
    if (legacy.count === 0 || alignment < SAME_CONTACT) continue
    if (count === 1) return legacy
    const score = length(legacy.arm - manifold.armA) / meeting.bodyA.outerRadius + length(legacy.normal - normal) * 4
    if (score >= bestScore) continue
    best = legacy
    bestScore = score
  }
  return best
}

/** Each old point's force goes to the nearest new point, so the total is kept and features need no names. */
function inherit(manifold: Manifold, legacy: Legacy): void {
  let towardsU = f32x4(1, 0, 0, 0)
  let towardsV = f32x4(0, 1, 0, 0)
  manifold.frictionForce = legacy.frictionForce
  manifold.rollingTorque = legacy.rollingTorque
  if (dot4(manifold.frame, legacy.frame) < SAME_FRAME) {
    const turn = compose(conjugate(manifold.frame), legacy.frame)
    towardsU = rotate(turn, towardsU) * f32x4(1, 1, 0, 0)
    towardsV = rotate(turn, towardsV) * f32x4(1, 1, 0, 0)
    const friction = legacy.frictionForce
    manifold.frictionForce = towardsU * splatX(friction) + towardsV * splatY(friction) + UNIT_Z * splatZ(friction)
    manifold.rollingTorque = rotate(turn, legacy.rollingTorque)
  }
  const shift = legacy.arm - manifold.armA
  const center = f32x4(dot(shift, axes.x), dot(shift, axes.y), 0, 0)
  const aloof = (manifold.gaps - splat(leastLane(manifold.gaps))) * splat(4)
  for (let lane = 0; lane < legacy.count; lane++) {
    const point = center + scale(towardsU, legacy.us.at(lane)) + scale(towardsV, legacy.vs.at(lane))
    const du = manifold.us - splatX(point)
    const dv = manifold.vs - splatY(point)
    const distances = du * du + dv * dv + aloof * aloof
    const nearest = ctz(i32x4.bitmask(distances <= splat(leastLane(distances))))
    manifold.normalForces +=
      splat(legacy.normalForces.at(lane)) & firstLanes(nearest + 1) & v128.not(firstLanes(nearest))
  }
  legacy.count = 0
}

function rollingArm(a: Body, b: Body): f32 {
  return (
    max(a.rollingFriction, b.rollingFriction) *
    min(a.isDynamic ? a.innerRadius : HUGE, b.isDynamic ? b.innerRadius : HUGE)
  )
}

function setPoints(manifold: Manifold, patch: Patch): Vec3 {
  const points = patch.points
  const used = firstLanes(patch.count)
  let sum = ZERO
  for (let lane = 0; lane < patch.count; lane++) {
    const point = points.at(lane)
    sum += point.position
    manifold.childrenA[lane] = point.childA
    manifold.childrenB[lane] = point.childB
    manifold.trianglesA[lane] = point.triangleA
    manifold.trianglesB[lane] = point.triangleB
  }
  const center = sum / splat(f32(patch.count))
  offsets.gather(
    points.at(0).position - center,
    points.at(1).position - center,
    points.at(2).position - center,
    points.at(3).position - center,
  )
  manifold.us = offsets.along(splatX(axes.x), splatY(axes.x), splatZ(axes.x)) & used
  manifold.vs = offsets.along(splatX(axes.y), splatY(axes.y), splatZ(axes.y)) & used
  manifold.gaps = v128.bitselect(
    f32x4(points.at(0).gap, points.at(1).gap, points.at(2).gap, points.at(3).gap),
    splat(NO_POINT),
    used,
  )
  manifold.count = patch.count
  return center
}

function build(manifold: Manifold, patch: Patch, a: Body, b: Body): void {
  manifold.frame = frameAround(patch.normal)
  axes.setRotation(manifold.frame)
  const center = setPoints(manifold, patch)
  manifold.armA = center - a.centerOffset
  manifold.normalForces = ZERO
  manifold.frictionForce = ZERO
  manifold.rollingTorque = ZERO
  manifold.impulses = ZERO
  manifold.slipTarget = ZERO
  manifold.friction = patch.friction
  manifold.restitution = patch.restitution
  manifold.rollingArm = rollingArm(a, b)
  manifold.normalOfA = patch.normalOfA
  manifold.builtFrame = compose(conjugate(a.rotation), manifold.frame)
  manifold.builtCenter = unrotate(a.rotation, center)
  manifold.builtGaps = manifold.gaps
}

/** Replaces the pair's manifolds by the meeting's patches. */
export function rebuildManifolds(pair: Pair): void {
  const oldCount = pair.manifoldCount
  const count = meeting.patchCount
  if (count > 0) for (let index = 0; index < oldCount; index++) bequeath(pair.manifolds.at(index), legacies.at(index))
  const fits = count <= pair.manifoldCapacity && count * 4 >= pair.manifoldCapacity
  if (!fits && !resizeManifolds(pair, count)) return
  pair.manifoldCount = count
  for (let index = 0; index < count; index++) {
    const manifold = pair.manifolds.at(index)
    const patch = meeting.patches.at(index)
    build(manifold, patch, pair.bodyA, pair.bodyB)
    const legacy = nearestLegacy(manifold, patch.normal, oldCount)
    if (exists(legacy)) inherit(manifold, legacy)
  }
}

/** Brings a manifold up to date, where B now stands at `offset` in A's frame and has turned by the small `turn`. */
export function refreshManifold(manifold: Manifold, pair: Pair, offset: Vec3, turn: Quat): void {
  const a = pair.bodyA
  const center = manifold.builtCenter
  const slide = offset + rotate(turn, center - pair.builtOffset) - center
  const frame = manifold.normalOfA ? manifold.builtFrame : compose(turn, manifold.builtFrame)
  const tilt = unrotate(frame, (turn + turn) * f32x4(1, 1, 1, 0))
  manifold.gaps =
    manifold.builtGaps + splatZ(unrotate(frame, slide)) + manifold.vs * splatX(tilt) - manifold.us * splatY(tilt)
  manifold.frame = compose(a.rotation, frame)
  // The points are corners of the body that does not own the normal, and go with it.
  manifold.armA = rotate(a.rotation, manifold.normalOfA ? center + slide : center) - a.centerOffset
}
