// Builds a bundle's rows for the bodies' current poses, and factors them.
//
// A joint's locks are solved exactly, by Gaussian elimination, and its other rows see the bodies as the locks leave
// them. So a motor on a long arm feels the arm's whole inertia, however small the body at its end.
import { HUGE } from '../../constants'
import { compose } from '../../math/quaternion'
import { clampLanes, ONE, splat, ZERO } from '../../math/vector'
import { LANES, reciprocal, Wide, Wide3, WideQuat } from '../../math/wide'
import { threadLocal } from '../../memory/local'
import { JointFlag, POINT_ROWS } from '../../state/joint'
import { Side } from '../motion'
import { Softness } from '../softness'
import { JointBundle, JointRow, JointVector } from './bundle'
import { JointPose } from './coordinates'
import { LARGEST_ERROR, setNoRule, setRule } from './rules'

/** A row with less than this share of its response left by the locks before it only repeats them. */
export const REDUNDANT: f32 = 2e-6

const rotations = threadLocal<WideQuat>()
const offsets = threadLocal<Wide3>()
const response = threadLocal<JointVector>()
const softness = threadLocal<Softness>()
const pose = threadLocal<JointPose>()

function turnArms(side: Side, start: Wide3, out: Wide3): void {
  rotations.gatherQuats(side.a.rotation, side.b.rotation, side.c.rotation, side.d.rotation)
  rotations.rotate(start, out)
}

/** Updates the arms, and gives the offsets from B's pivots to A's. */
export function measurePivots(bundle: JointBundle, out: Wide3): void {
  const a = bundle.sideA
  const b = bundle.sideB
  turnArms(a, bundle.startArmA, bundle.armA)
  turnArms(b, bundle.startArmB, bundle.armB)
  out.gather(
    a.a.displacement.linear - b.a.displacement.linear,
    a.b.displacement.linear - b.b.displacement.linear,
    a.c.displacement.linear - b.c.displacement.linear,
    a.d.displacement.linear - b.d.displacement.linear,
  )
  out.x += bundle.startOffset.x + bundle.armA.x - bundle.armB.x
  out.y += bundle.startOffset.y + bundle.armA.y - bundle.armB.y
  out.z += bundle.startOffset.z + bundle.armA.z - bundle.armB.z
}

export function pushFor(bundle: JointBundle, error: Wide): Wide {
  return clampLanes(error, splat(-LARGEST_ERROR), splat(LARGEST_ERROR)) * bundle.pushRate.all
}

function setPointRow(bundle: JointBundle, row: JointRow, x: Wide, y: Wide, z: Wide, error: Wide): void {
  row.linear.set(x, y, z)
  row.angularA.setCross(bundle.armA, row.linear)
  row.angularB.setCross(row.linear, bundle.armB)
  row.bias.all = ZERO
  row.push.all = pushFor(bundle, error)
  row.give.all = bundle.give.all
  row.compliance.all = ZERO
  row.lower.all = splat(-HUGE)
  row.upper.all = splat(HUGE)
  row.locked.all = ONE
}

function setRules(bundle: JointBundle, lane: i32): void {
  const joint = bundle.jointAt(lane)
  const first = joint.has(JointFlag.Point) ? POINT_ROWS : 0
  if (joint.ruleCount > 0) {
    const frameA = compose(bundle.sideA.at(lane).rotation, compose(joint.bodyA.rotation, joint.frameA))
    const frameB = compose(bundle.sideB.at(lane).rotation, compose(joint.bodyB.rotation, joint.frameB))
    pose.armA = bundle.armA.lane(lane)
    pose.armB = bundle.armB.lane(lane)
    pose.offset = offsets.lane(lane)
    pose.setFrames(frameA, frameB, joint)
    if (isFinite(pose.twist)) joint.twist = pose.twist
    softness.rate = bundle.pushRate.at(lane)
    softness.give = bundle.give.at(lane)
  }
  for (let index = 0; index < joint.ruleCount; index++)
    setRule(bundle.rowAt(first + index), lane, joint.rules.at(index), pose, softness)
  for (let index = joint.rowCount; index < bundle.size; index++) setNoRule(bundle.rowAt(index), lane)
}

/** The change of relative velocity that an impulse makes. */
export function respond(bundle: JointBundle, impulse: JointVector, out: JointVector): void {
  out.linear.setProduct(bundle.inverseMass, impulse.linear)
  out.angularA.setTransformed(bundle.inertiaA, impulse.angularA)
  out.angularB.setTransformed(bundle.inertiaB, impulse.angularB)
}

/** LDLᵀ, in which only locks are eliminated. */
function factor(bundle: JointBundle): void {
  for (let index = 0; index < bundle.size; index++) {
    const row = bundle.rowAt(index)
    const couplings = bundle.couplingsOf(index)
    respond(bundle, row, response)
    const own = row.dot(response)
    let remaining = own
    for (let earlier = 0; earlier < index; earlier++) {
      const other = bundle.rowAt(earlier)
      const theirs = bundle.couplingsOf(earlier)
      let coupling = other.dot(response)
      for (let first = 0; first < earlier; first++)
        coupling -= couplings[first] * theirs[first] * bundle.rowAt(first).lockMass
      couplings[earlier] = coupling
      remaining -= coupling * coupling * other.lockMass
    }
    const isUseful = remaining > own * splat(REDUNDANT)
    row.inverseMass.all = remaining & isUseful
    row.mass = reciprocal(remaining + row.compliance.all) & isUseful
    row.lockMass = row.mass * row.locked.all
    row.impulse.all &= isUseful
  }
}

export function buildRows(bundle: JointBundle): void {
  measurePivots(bundle, offsets)
  if (bundle.anyPoint) {
    setPointRow(bundle, bundle.rowAt(0), ONE, ZERO, ZERO, offsets.x)
    setPointRow(bundle, bundle.rowAt(1), ZERO, ONE, ZERO, offsets.y)
    setPointRow(bundle, bundle.rowAt(2), ZERO, ZERO, ONE, offsets.z)
  }
  for (let lane = 0; lane < LANES; lane++) setRules(bundle, lane)
  factor(bundle)
}
