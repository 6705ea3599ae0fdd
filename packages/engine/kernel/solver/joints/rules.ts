// The parts that joints are made of: each turns a measured coordinate into one lane of a row.
import { HUGE } from '../../constants'
import { clamp } from '../../math/scalar'
import { ZERO } from '../../math/vector'
import { Coordinate, JointRule, Role } from '../../state/joint'
import { Softness } from '../softness'
import { substep } from '../substep'
import { JointRow } from './bundle'
import { JointPose } from './coordinates'

/** m or rad. A larger error is corrected no faster, so a joint that cannot be met does no harm. */
export const LARGEST_ERROR: f32 = 0.5
/** 1/s. Near its target a servo closes this share of the remaining distance each second. */
const SERVO_RATE: f32 = 30

function setTerms(row: JointRow, lane: i32, bias: f32, lower: f32, upper: f32): void {
  row.bias.set(lane, bias)
  row.push.set(lane, 0)
  row.give.set(lane, 0)
  row.compliance.set(lane, 0)
  row.lower.set(lane, lower)
  row.upper.set(lane, upper)
  row.locked.set(lane, 0)
  row.impulse.set(lane, clamp(row.impulse.at(lane), lower, upper))
}

function correct(row: JointRow, lane: i32, error: f32, softness: Softness): void {
  row.push.set(lane, clamp(error, -LARGEST_ERROR, LARGEST_ERROR) * softness.rate)
  row.give.set(lane, softness.give)
}

function lock(row: JointRow, lane: i32, error: f32, softness: Softness): void {
  setTerms(row, lane, 0, -HUGE, HUGE)
  correct(row, lane, error, softness)
  row.locked.set(lane, 1)
}

/** Acts at the nearer end. Short of it, the coordinate may use up the room that is left. */
function limit(row: JointRow, lane: i32, value: f32, lower: f32, upper: f32, softness: Softness): void {
  const atLower = value - lower < upper - value
  const beyond = value - (atLower ? lower : upper)
  const isInside = atLower ? beyond > 0 : beyond < 0
  setTerms(row, lane, isInside ? beyond * substep.rate : 0, atLower ? 0 : -HUGE, atLower ? HUGE : 0)
  if (!isInside) correct(row, lane, beyond, softness)
}

function motor(row: JointRow, lane: i32, speed: f32, maxForce: f32): void {
  setTerms(row, lane, -speed, -maxForce * substep.h, maxForce * substep.h)
}

/** A motor stops at its coordinate's limits by itself, or a strong one would fight them. */
function drive(row: JointRow, lane: i32, rule: JointRule, value: f32, speed: f32): void {
  const slowest = min<f32>(rule.lower - value, 0) * substep.rate
  const fastest = max<f32>(rule.upper - value, 0) * substep.rate
  motor(row, lane, clamp(speed, slowest, fastest), rule.maxForce)
}

/** Approaches no faster than half its force could stop it from. */
function servoSpeed(rule: JointRule, distance: f32): f32 {
  const speed = min(abs(distance) * min(SERVO_RATE, substep.rate * 0.5), rule.speed)
  const stoppable = sqrt(rule.maxForce * rule.inverseMass * abs(distance))
  return copysign(rule.inverseMass > 0 ? min(speed, stoppable) : speed, distance)
}

/**
 * F = −k(x + θh·v) − c·v. With θ = 0 a spring loses no energy but must be slow beside the substep; with θ = 1 it is
 * stable at any stiffness. θ rises with (hω)².
 */
function spring(row: JointRow, lane: i32, rule: JointRule, stretch: f32): void {
  const h = substep.h
  const implicitness: f32 = rule.inverseMass > 0 ? clamp(rule.stiffness * rule.inverseMass * h * h * 4, 1e-3, 1) : 1
  const resistance = rule.damping + rule.stiffness * h * implicitness
  motor(row, lane, (rule.damping * rule.speed - rule.stiffness * stretch) / resistance, rule.maxForce)
  row.compliance.set(lane, substep.rate / resistance)
}

export function setRule(row: JointRow, lane: i32, rule: JointRule, pose: JointPose, softness: Softness): void {
  pose.measure(rule)
  row.linear.setLane(lane, pose.linear)
  row.angularA.setLane(lane, pose.angularA)
  row.angularB.setLane(lane, pose.angularB)
  const error = pose.value - rule.target
  if (rule.role === Role.Lock) lock(row, lane, error, softness)
  else if (rule.role === Role.Motor) drive(row, lane, rule, pose.value, rule.target)
  else if (rule.role === Role.Servo) drive(row, lane, rule, pose.value, servoSpeed(rule, -error))
  else if (rule.role === Role.Spring) spring(row, lane, rule, error)
  else if (rule.coordinate === Coordinate.Cone) limit(row, lane, pose.value, -HUGE, 0, softness)
  else limit(row, lane, pose.value, rule.lower, rule.upper, softness)
}

/** For a lane whose joint has fewer rows than its bundle. */
export function setNoRule(row: JointRow, lane: i32): void {
  row.linear.setLane(lane, ZERO)
  row.angularA.setLane(lane, ZERO)
  row.angularB.setLane(lane, ZERO)
  setTerms(row, lane, 0, 0, 0)
}
