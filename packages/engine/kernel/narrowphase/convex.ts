// The contact of two convex leaves.
import { customCollide } from '../host'
import { rotate } from '../math/quaternion'
import { dot, lengthSquared, scale, Vec3 } from '../math/vector'
import { LANES } from '../math/wide'
import { threadLocal } from '../memory/local'
import { addressOf } from '../memory/records'
import { Leaf } from '../shapes/leaf'
import { Shape, ShapeKind } from '../shapes/shape'
import { Body, BodyType } from '../state/body'
import { makeContacts } from '../state/filter'
import { step } from '../state/step'
import { separateBoxes } from './boxes'
import { clipLeaves } from './clip'
import { isSeenBy, isSensor, leavesMeet } from './materials'
import { meeting, Purpose } from './meeting'
import { Patch } from './patch'
import { separate } from './separate'
import { Separation } from './separation'

/** A contact is a near miss if this share of its gap is still there when its plane says that it has closed. */
const NEAR_MISS: f32 = 0.15

/** Radians a step. */
const FAST_TURN: f32 = 0.5

const later = threadLocal<Separation>()

export function hasAlgorithm(a: Shape, b: Shape): bool {
  return step.anyAlgorithm !== 0 && (step.algorithms[a.type] & (1 << b.type)) !== 0
}

function collideByAlgorithm(a: Leaf, b: Leaf): void {
  meeting.nextPatch.count = 0
  meeting.nextPatch.normalOfA = 0
  customCollide(addressOf(meeting.bodyA), addressOf(a), addressOf(b), addressOf(meeting.nextPatch))
  meeting.keepPatch(a, b)
}

function sense(a: Leaf, b: Leaf, byA: bool): void {
  if ((byA ? meeting.bodyB : meeting.bodyA).type === BodyType.Static || (byA ? meeting.sensedByA : meeting.sensedByB))
    return
  separate(a, b, meeting.axis, 0, meeting.skin, later)
  if (later.gap > 0) return
  if (byA) meeting.sensedByA = 1
  else meeting.sensedByB = 1
  meeting.sensedChildA = a.childIndex
  meeting.sensedChildB = b.childIndex
}

/** Applies the filters, and deals with sensors and the user's algorithms. True if the leaves are left to us to collide. */
export function screenLeaves(a: Leaf, b: Leaf): bool {
  const bodyA = meeting.bodyA
  const bodyB = meeting.bodyB
  if (meeting.purpose === Purpose.Query) return isSeenBy(bodyA, bodyB, b.child)
  if (!leavesMeet(bodyA, a, bodyB, b)) return false
  const sensorA = isSensor(bodyA, a.child)
  const sensorB = isSensor(bodyB, b.child)
  if (sensorA !== sensorB) sense(a, b, sensorA)
  if (sensorA || sensorB || !makeContacts(bodyA, bodyB)) return false
  if (a.kind === ShapeKind.Triangle || b.kind === ShapeKind.Triangle || !hasAlgorithm(a.shape, b.shape)) return true
  collideByAlgorithm(a, b)
  return false
}

function measure(a: Leaf, b: Leaf, hint: Vec3, out: Separation): void {
  const areSharpBoxes = a.kind === ShapeKind.Box && b.kind === ShapeKind.Box && a.radius + b.radius === 0
  if (areSharpBoxes && meeting.purpose !== Purpose.Query) separateBoxes(a, b, meeting.reach, meeting.slop * 0.1, out)
  else separate(a, b, hint, meeting.reach, meeting.skin, out)
}

/** The solver takes a contact for a plane, and would deflect a body that is only going to pass close by a corner. */
function isNearMiss(a: Leaf, b: Leaf, separation: Separation, closing: f32): bool {
  const gap = separation.gap
  const slidesPast = lengthSquared(meeting.travel) > closing * closing * 2
  if (gap < meeting.slop * 0.1 || closing <= gap || !slidesPast || a.kind === ShapeKind.Triangle) return false
  const origin = a.origin
  a.origin = origin + scale(meeting.travel, gap / closing)
  measure(a, b, separation.axis, later)
  a.origin = origin
  return later.gap > gap * NEAR_MISS
}

/** Whether leaves this far apart along this axis can meet within the step. */
export function isWithinReach(axis: Vec3, gap: f32): bool {
  return gap <= meeting.reach && gap <= meeting.margin + meeting.turnTravel + max<f32>(dot(meeting.travel, axis), 0)
}

/** Fills `out`, and returns whether the leaves need a contact. */
export function approach(a: Leaf, b: Leaf, hint: Vec3, out: Separation): bool {
  measure(a, b, hint, out)
  return isWithinReach(out.axis, out.gap) && !isNearMiss(a, b, out, dot(meeting.travel, out.axis))
}

/**
 * A body that spins fast rolls off its contact points within the step, and could dive through the plane between them.
 * The ball inside it cannot, so it gets a point too. `side` is 1 for A and -1 for B.
 */
function guardCenter(body: Body, side: f32, patch: Patch): void {
  const isSpinning = body.isDynamic && lengthSquared(body.angularVelocity) * step.dt * step.dt > FAST_TURN * FAST_TURN
  const shape = body.shape
  if (!isSpinning || shape.kind === ShapeKind.Sphere || patch.count === 0) return
  const center =
    meeting.bodyA.offsetTo(body) + (shape.isComposite ? body.centerOffset : rotate(body.rotation, shape.center))
  const first = patch.points.at(0)
  const toSurfaceOfA = dot(first.position - center, patch.normal)
  const gap = (side > 0 ? toSurfaceOfA + first.gap : -toSurfaceOfA) - shape.innerRadius
  // The centre of a ring or a cup may rightly lie beyond the plane.
  if (shape.isComposite && gap < -shape.innerRadius) return
  patch.count = min(patch.count + 1, LANES)
  const guard = patch.points.at(patch.count - 1)
  guard.position = center + scale(patch.normal, side > 0 ? shape.innerRadius : toSurfaceOfA)
  guard.gap = shape.isComposite ? max<f32>(gap, 0) : gap
}

/** Fills the meeting's next patch. */
export function clipToPatch(a: Leaf, b: Leaf, separation: Separation): void {
  const patch = meeting.nextPatch
  clipLeaves(a, b, separation, meeting.pointReach, meeting.slop, patch)
  if (meeting.turnTravel < meeting.margin || meeting.purpose === Purpose.Query) return
  guardCenter(meeting.bodyA, 1, patch)
  guardCenter(meeting.bodyB, -1, patch)
}
