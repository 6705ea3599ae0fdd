// Loads joints into bundles before the substeps, and hands the results back after them.
import {
  BASE_SUBSTEPS,
  BENDING_SHARE,
  JOINT_DAMPING_RATIO,
  JOINT_STIFFENING,
  JOINT_STIFFNESS,
  OPENING_SHARE,
} from '../../constants'
import { rotate } from '../../math/quaternion'
import { finite, largestAxis, length, magnitudes, scale, xOf, yOf, ZERO, zOf } from '../../math/vector'
import { LANES } from '../../math/wide'
import { threadLocal, transient } from '../../memory/local'
import { addressOf } from '../../memory/records'
import { Body } from '../../state/body'
import { Joint, JointFlag, POINT_ROWS } from '../../state/joint'
import { step } from '../../state/step'
import { world } from '../../state/world'
import { Softness } from '../softness'
import { substep } from '../substep'
import { JointBundle, jointBundleAt, joints } from './bundle'
import { LARGEST_ERROR } from './rules'
import { build } from './solve'

/** A joint's load fades from its strain by this share each step, so a swinging chain is ready for its next jerk. */
const STRAIN_MEMORY: f32 = 0.96

const emptyJoint = transient<Joint>()
emptyJoint.bodyA = world.ground
emptyJoint.bodyB = world.ground

const softness = threadLocal<Softness>()

function frequencyOf(joint: Joint): f32 {
  const highest = JOINT_STIFFNESS * substep.rate
  const lowest = (JOINT_STIFFNESS * f32(BASE_SUBSTEPS)) / step.dt
  return joint.frequency === 0 ? highest : min(max(joint.frequency * JOINT_STIFFENING, lowest), highest)
}

function loadJoint(bundle: JointBundle, lane: i32): void {
  const joint = bundle.jointAt(lane)
  const a = joint.bodyA
  const b = joint.bodyB
  // A side that cannot move may have its origin far off, so its lever is folded into the offset, for precision.
  const armB = rotate(b.rotation, joint.pivotB) - b.centerOffset
  const offset = b.offsetTo(a) + (a.centerOffset - b.centerOffset)
  bundle.startArmA.setLane(lane, rotate(a.rotation, joint.pivotA) - a.centerOffset)
  bundle.startArmB.setLane(lane, b.isAwake ? armB : ZERO)
  bundle.startOffset.setLane(lane, b.isAwake ? offset : offset - armB)
  bundle.pointImpulse.setLane(lane, scale(joint.pointForce, substep.h))
  bundle.anyRule |= joint.ruleCount
  softness.set(frequencyOf(joint) * substep.h, JOINT_DAMPING_RATIO, substep.h)
  bundle.pushRate.set(lane, softness.rate)
  bundle.give.set(lane, softness.give)
}

function loadRowImpulses(bundle: JointBundle, lane: i32): void {
  const joint = bundle.jointAt(lane)
  let row = 0
  if (joint.has(JointFlag.Point)) {
    const impulse = bundle.pointImpulse.lane(lane)
    bundle.rowAt(row++).impulse.set(lane, xOf(impulse))
    bundle.rowAt(row++).impulse.set(lane, yOf(impulse))
    bundle.rowAt(row++).impulse.set(lane, zOf(impulse))
    bundle.anyPoint = 1
  }
  for (let index = 0; index < joint.ruleCount; index++)
    bundle.rowAt(row++).impulse.set(lane, joint.rules.at(index).force * substep.h)
  while (row < bundle.size) bundle.rowAt(row++).impulse.set(lane, 0)
}

export function prepareJoints(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const bundle = changetype<JointBundle>(joints.open(index, addressOf(emptyJoint)))
    bundle.anyPoint = 0
    bundle.anyRule = 0
    bundle.sideA.gatherInverseMass(bundle.sideB, bundle.inverseMass)
    bundle.sideA.gatherInertia(bundle.inertiaA)
    bundle.sideB.gatherInertia(bundle.inertiaB)
    bundle.applied.clear()
    bundle.totalLinear.clear()
    bundle.totalAngular.clear()
    for (let lane = 0; lane < LANES; lane++) loadJoint(bundle, lane)
    if (bundle.anyRule) for (let lane = 0; lane < LANES; lane++) loadRowImpulses(bundle, lane)
    build(bundle)
  }
}

function sizeOf(body: Body, arm: f32): f32 {
  return max(body.innerRadius, arm) * 2
}

/** How far the joint's load would open it on the lowest tier, as a share of the smaller body, and bend it, in radians. */
function strainOf(bundle: JointBundle, lane: i32): f32 {
  const joint = bundle.jointAt(lane)
  const size = min(
    sizeOf(joint.bodyA, length(bundle.armA.lane(lane))),
    sizeOf(joint.bodyB, length(bundle.armB.lane(lane))),
  )
  const period = step.dt / (JOINT_STIFFNESS * f32(BASE_SUBSTEPS))
  const opening = (length(joint.force) * largestAxis(bundle.inverseMass.lane(lane))) / size
  const bending = joint.ruleCount > 0 ? length(joint.bodyA.inverseInertia.apply(joint.torque)) : 0
  return (opening * OPENING_SHARE + bending * BENDING_SHARE) * period * period
}

function isUnmet(bundle: JointBundle, lane: i32): bool {
  let push: f32 = bundle.anyRule ? 0 : largestAxis(magnitudes(bundle.pointPush.lane(lane)))
  if (bundle.anyRule)
    for (let index = 0; index < bundle.size; index++) push = max(push, abs(bundle.rowAt(index).push.at(lane)))
  return push > bundle.pushRate.at(lane) * LARGEST_ERROR * 0.99
}

function storeJoint(bundle: JointBundle, lane: i32): void {
  const joint = bundle.jointAt(lane)
  const first = joint.has(JointFlag.Point) ? POINT_ROWS : 0
  joint.pointForce = first > 0 ? finite(scale(bundle.pointImpulse.lane(lane), substep.rate)) : ZERO
  for (let index = 0; index < joint.ruleCount; index++) {
    const row = bundle.rowAt(first + index)
    const force = row.impulse.at(lane) * substep.rate
    joint.rules.at(index).force = isFinite(force) ? force : 0
    joint.rules.at(index).inverseMass = row.inverseMass.at(lane)
  }
  joint.force = finite(scale(bundle.totalLinear.lane(lane), f32(1) / step.dt))
  joint.torque = finite(scale(bundle.totalAngular.lane(lane), f32(1) / step.dt))
  joint.frequency = frequencyOf(joint)
  const link = world.jointLinks.at(bundle.links[lane])
  link.overloaded = i32(length(joint.force) > joint.breakForce || length(joint.torque) > joint.breakTorque)
  link.unmetSteps = isUnmet(bundle, lane) ? link.unmetSteps + 1 : 0
  link.strain = max(strainOf(bundle, lane), link.strain * STRAIN_MEMORY)
}

export function storeJoints(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const bundle = jointBundleAt(index)
    if (bundle.anyRule && bundle.anyPoint)
      bundle.pointImpulse.set(bundle.rowAt(0).impulse.all, bundle.rowAt(1).impulse.all, bundle.rowAt(2).impulse.all)
    for (let lane = 0; lane < bundle.lanes; lane++) storeJoint(bundle, lane)
  }
}
