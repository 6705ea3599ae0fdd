// A joint's two frames and its limits.
import type { Constraint } from '../constraints/constraint'
import { Generic6DofConstraint } from '../constraints/generic-6dof'
import { ConeTwistConstraint, HingeConstraint, SliderConstraint } from '../constraints/joints'
import type { Limits } from '../constraints/rules'
import { readBound, readPose, vectorOf } from '../math/input'
import { composeFrames, fromTurn, ORIGIN, rotate } from '../math/quaternion'
import { cos, sin } from '../math/trig'
import type { Frame, Vec } from '../math/types'
import { mapVec, scale, ZERO } from '../math/vector'
import type { Pen } from './pen'

const LIMIT = 0xffd23f
const LINK = 0x5fd4e8
const OFF = 0x8a8f98
const ARC_STEPS = 24

const unit = (axis: number): Vec => mapVec(ZERO, (_, at) => Number(at === axis % 3))
const shares = () => Array.from({ length: ARC_STEPS + 1 }, (_, step) => step / ARC_STEPS)
const isRange = ([lower, upper]: Limits) => lower < upper && Number.isFinite(upper - lower)

/** The sector in which A's next axis may lie, as it turns about `axis`. */
function sector(axis: number, limits: Limits, size: number): Vec[] {
  if (!isRange(limits)) return []
  const [lower, upper] = limits
  const spoke = scale(unit(axis + 1), size)
  const rim = shares().map((share) => rotate(fromTurn(scale(unit(axis), lower + (upper - lower) * share)), spoke))
  return [ZERO, ...rim, ZERO]
}

const rail = (axis: number, limits: Limits): Vec[] =>
  isRange(limits) ? limits.map((end) => scale(unit(axis), end)) : []

function cone(joint: ConeTwistConstraint, size: number): Vec[][] {
  const [aboutY, aboutZ] = [Math.min(joint.swingSpan1, Math.PI), Math.min(joint.swingSpan2, Math.PI)]
  const rim = shares().map((share) =>
    rotate(fromTurn([0, aboutY * cos(share * 2 * Math.PI), aboutZ * sin(share * 2 * Math.PI)]), [size, 0, 0]),
  )
  return [rim, ...[0, ARC_STEPS / 4].map((at) => [rim[at], ZERO, rim[at + ARC_STEPS / 2]])]
}

/** Paths in B's joint frame. */
function limitsOf(joint: Constraint, size: number): Vec[][] {
  if (joint instanceof HingeConstraint) return [sector(0, joint.limits ?? [0, 0], size)]
  if (joint instanceof SliderConstraint) return [rail(0, joint.limits ?? [0, 0])]
  if (joint instanceof ConeTwistConstraint)
    return [...cone(joint, size), sector(0, [-joint.twistSpan, joint.twistSpan], size / 2)]
  if (!(joint instanceof Generic6DofConstraint)) return []
  const ends = (kind: 'linear' | 'angular', axis: number) =>
    [joint[`${kind}Lower`], joint[`${kind}Upper`]].map((end) => vectorOf(readBound)(kind, end)[axis])
  return [0, 1, 2].flatMap((axis) => [rail(axis, ends('linear', axis)), sector(axis, ends('angular', axis), size)])
}

export function drawJoint(pen: Pen, joint: Constraint): void {
  const { bodyA, bodyB } = joint
  const a: Frame = composeFrames(bodyA.frame, readPose('frameA', joint.getFrameA()))
  const b: Frame = composeFrames(bodyB?.frame ?? ORIGIN, readPose('frameB', joint.getFrameB()))
  const size = 0.6 * Math.min(bodyA.shape?.extent.outerRadius ?? 0.5, bodyB?.shape?.extent.outerRadius ?? 1, 1)
  const link = [bodyA.frame.position, a.position, b.position, ...(bodyB ? [bodyB.frame.position] : [])]
  if (!joint.enabled) {
    for (const frame of [a, b]) pen.axes(frame, size / 4, OFF)
    return
  }
  pen.path(ORIGIN, link, LINK)
  pen.axes(a, size)
  pen.axes(b, size / 2)
  for (const path of limitsOf(joint, size)) pen.path(b, path, LIMIT)
}
