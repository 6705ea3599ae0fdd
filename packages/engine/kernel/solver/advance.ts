// Hands the solver's motions back to the bodies.
import { fitBounds, fitFatBounds } from '../broadphase/proxies'
import {
  BASE_SUBSTEPS,
  FAST_SHARE,
  MAX_DISTANCE,
  MAX_SPEED,
  MAX_TURN,
  SLEEP_RATE,
  SLEEP_SPEED,
  SLEEP_TIME,
} from '../constants'
import { compose, fromTurn, normalizeQuat, Quat, rotate } from '../math/quaternion'
import { isFiniteVector, length, lengthSquared, limitLength, Vec3, ZERO } from '../math/vector'
import { exists } from '../memory/records'
import { Body, BodyOption, BodyStatus } from '../state/body'
import { step } from '../state/step'
import { NodeFlag, world } from '../state/world'
import { carrySpin, precess, turnInertia } from './inertia'
import { Motion, motions } from './motion'
import { isSpindle, rollOf } from './spindle'

/** Moves the centre of mass by `travel` and gives the body a new rotation. */
export function moveBody(body: Body, travel: Vec3, rotation: Quat): void {
  const centerOffset = rotate(rotation, body.localCenter)
  const originTravel = travel + (body.centerOffset - centerOffset)
  body.translate(originTravel)
  body.lastTravel += originTravel
  body.rotation = rotation
  body.centerOffset = centerOffset
  if (body.has(BodyOption.Anisotropic)) turnInertia(body)
}

/** The node flags that say whether the body can sleep. */
function restFlags(body: Body, travel: f32, turn: f32): i32 {
  if (!body.isDynamic)
    return v128.any_true(f32x4.abs(body.linearVelocity | body.angularVelocity)) ? NodeFlag.Restless : 0
  const speed = length(body.linearVelocity) + length(body.angularVelocity) * body.outerRadius
  // Pushing out of an overlap moves a body without leaving it any speed.
  const drift = ((travel + turn * body.outerRadius) * 0.5) / step.dt
  const isSlow = max(speed, drift) < min(SLEEP_SPEED, body.outerRadius * SLEEP_RATE)
  body.restTime = isSlow && body.has(BodyOption.CanSleep) ? body.restTime + step.dt : 0
  const flags =
    (body.restTime < SLEEP_TIME ? NodeFlag.Restless : 0) |
    (lengthSquared(world.gravity * body.gravityFactor) > 0 ? NodeFlag.Weighed : 0) |
    (body.is(BodyStatus.Supported) ? NodeFlag.Anchored : 0)
  body.status &= ~BodyStatus.Supported
  return flags
}

function takeMotion(body: Body, motion: Motion): void {
  const travel = limitLength(motion.displacement.linear, MAX_SPEED * step.dt)
  const turn = motion.displacement.angular
  const spin = limitLength(motion.velocity.angular, (MAX_TURN * f32(BASE_SUBSTEPS)) / step.dt)
  const isGyroscopic = body.has(BodyOption.Gyroscopic)
  body.linearVelocity = limitLength(motion.velocity.linear, MAX_SPEED)
  if (isGyroscopic && isSpindle(body, turn)) {
    const roll = rollOf(body, turn)
    const rolling = rollOf(body, spin)
    const swing = fromTurn(turn - roll)
    if (exists(body.shape) && body.swayBy(roll) < body.innerRadius) body.status |= BodyStatus.Rolled
    body.lastSwing = turn - roll
    body.angularVelocity = spin - rolling + rotate(swing, rolling)
    moveBody(body, travel, normalizeQuat(compose(compose(swing, fromTurn(roll)), body.rotation)))
    return
  }
  moveBody(body, travel, normalizeQuat(compose(motion.rotation, body.rotation)))
  body.angularVelocity = isGyroscopic ? precess(body, carrySpin(body, spin, motion.rotation), step.dt * 0.5) : spin
}

function advanceBody(body: Body, motion: Motion): i32 {
  const travel = motion.displacement.linear
  const velocity = motion.velocity
  body.force = ZERO
  body.torque = ZERO
  body.lastTravel = ZERO
  body.lastRotation = body.rotation
  body.status &= ~BodyStatus.Rolled
  const speedSquared = lengthSquared(velocity.linear)
  if (!isFiniteVector(travel + motion.rotation + velocity.linear + velocity.angular)) {
    body.linearVelocity = ZERO
    body.angularVelocity = ZERO
    return NodeFlag.OutOfRange | NodeFlag.Restless
  }
  takeMotion(body, motion)
  const distance = length(travel)
  const turn = length(motion.displacement.angular)
  let flags = restFlags(body, distance, turn)
  if (speedSquared > MAX_SPEED * MAX_SPEED || isFarOut(body)) flags |= NodeFlag.OutOfRange
  if (!exists(body.shape)) return flags
  fitBounds(body)
  if (fitFatBounds(body, false)) flags |= NodeFlag.Moved
  const sweep = distance + body.swayBy(motion.displacement.angular)
  return sweep > body.innerRadius * FAST_SHARE ? flags | NodeFlag.Fast : flags
}

function isFarOut(body: Body): bool {
  return lengthSquared(body.position) >= MAX_DISTANCE * MAX_DISTANCE
}

export function advanceBodies(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const node = world.nodes.at(index)
    node.flags |= advanceBody(node.body, motions.all.at(node.motion))
  }
}
