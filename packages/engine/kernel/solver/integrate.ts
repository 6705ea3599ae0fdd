// Moves the bodies through the substeps.
import { MAX_SPEED, MAX_TURN } from '../constants'
import { compose, fromSmallTurn, IDENTITY } from '../math/quaternion'
import { clampLanes, limitLength, scale, splat, Vec3, ZERO } from '../math/vector'
import { BodyOption } from '../state/body'
import { step } from '../state/step'
import { world } from '../state/world'
import { precess } from './inertia'
import { motions } from './motion'
import { isSpindle } from './spindle'
import { substep } from './substep'

/** Still too fast, so that it is reported, but safe to square. */
function withinRange(velocity: Vec3): Vec3 {
  return limitLength(clampLanes(velocity, splat(-1e15), splat(1e15)), MAX_SPEED * 2)
}

export function loadMotions(begin: i32, end: i32): void {
  const h = substep.h
  const gravity = step.customSolver ? ZERO : world.gravity
  for (let index = begin; index < end; index++) {
    const motion = motions.all.at(index)
    const body = motion.body
    const spin = withinRange(body.angularVelocity)
    motion.velocity.linear = withinRange(body.linearVelocity)
    const wobbles = body.has(BodyOption.Gyroscopic) && !isSpindle(body, scale(spin, step.dt))
    motion.velocity.angular = wobbles ? precess(body, spin, step.dt * 0.5) : spin
    motion.free.linear = motion.velocity.linear
    motion.free.angular = motion.velocity.angular
    motion.inverseMass = body.inverseMass
    motion.linearKept = f32(1) / (h * body.linearDamping + 1)
    motion.angularKept = f32(1) / (h * body.angularDamping + 1)
    motion.displacement.linear = ZERO
    motion.displacement.angular = ZERO
    motion.rotation = IDENTITY
    motion.gain.linear = scale(gravity * body.gravityFactor + body.force * body.inverseMass, h)
    motion.gain.angular = scale(body.inverseInertia.apply(body.torque), h)
  }
}

/**
 * Also warm starts every substep but the first. What the constraints did to a body in the last substep is just its
 * change of velocity since they began, so repeating it takes no pass over the constraints.
 */
export function integrateVelocities(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const motion = motions.all.at(index)
    const velocity = motion.velocity
    const linear = scale(velocity.linear + motion.gain.linear, motion.linearKept)
    const angular = scale(velocity.angular + motion.gain.angular, motion.angularKept)
    velocity.linear = linear + (velocity.linear - motion.free.linear)
    velocity.angular = angular + (velocity.angular - motion.free.angular)
    motion.free.linear = linear
    motion.free.angular = angular
  }
}

export function integratePositions(begin: i32, end: i32): void {
  const h = splat(substep.h)
  for (let index = begin; index < end; index++) {
    const motion = motions.all.at(index)
    const turn = limitLength(motion.velocity.angular * h, MAX_TURN)
    motion.displacement.linear += motion.velocity.linear * h
    motion.displacement.angular += turn
    motion.rotation = compose(fromSmallTurn(turn), motion.rotation)
  }
}
