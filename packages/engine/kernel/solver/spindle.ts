// Friction can set a thin rod rolling by radians a step. Turning it about its spin would then swing its ends round a
// cone, where the contacts expect a straight line. A symmetric top's motion splits exactly into a roll about its own
// axis and a swing about its angular momentum, and fast rolling averages out what asymmetry a thin body can have.
import { compose, rotate, unrotate } from '../math/quaternion'
import { largestAxis, lengthSquared, ONE, smallestAxis, splat, Vec3, xyz } from '../math/vector'
import { exists } from '../memory/records'
import { Body, EdgeKind } from '../state/body'

/** A body is thin if its least moment of inertia is under this share of its greatest. */
const THIN: f32 = 0.1
/** Radians a step. */
const FAST_ROLL: f32 = 0.2

/** Whether a gyroscopic body that turns by `turn` in a step is to be split. Joints follow the plain turn, so theirs are not. */
export function isSpindle(body: Body, turn: Vec3): bool {
  const inverse = body.principalInverseInertia
  if (smallestAxis(inverse) > largestAxis(inverse) * THIN || exists(body.firstEdges[EdgeKind.Joint])) return false
  return lengthSquared(rollOf(body, turn)) > FAST_ROLL * FAST_ROLL
}

/** The part of a spin or a turn that goes about the body's thin axis, beyond what its angular momentum accounts for. */
export function rollOf(body: Body, spin: Vec3): Vec3 {
  const inverse = body.principalInverseInertia
  const frame = compose(body.rotation, body.inertiaFrame)
  const shares = (ONE - splat(smallestAxis(inverse) / largestAxis(inverse))) & (inverse >= splat(largestAxis(inverse)))
  return rotate(frame, unrotate(frame, spin) * xyz(shares))
}
