// Any of the engine's joints, axis by axis, for the exporters.
import type { Constraint } from '../../constraints/constraint'
import { twistAndSwing } from '../../constraints/frames'
import { Generic6DofConstraint } from '../../constraints/generic-6dof'
import { ConeTwistConstraint, DistanceConstraint, HingeConstraint, SliderConstraint } from '../../constraints/joints'
import type { AngularMotor, Limits, LinearMotor } from '../../constraints/rules'
import { readBound, readPose, readQuaternion, vectorOf } from '../../math/input'
import { length, ZERO } from '../../math/vector'
import { COORDINATES, FREE, type JointAxes, type JointSide, LOCKED, type Range } from './joint-axes'

export type Motor = AngularMotor & LinearMotor

export interface JointDescription extends JointAxes {
  motors: (Motor | undefined)[]
}

const rangeOf = (limits: Limits | undefined): Range =>
  limits && limits[0] <= limits[1] ? [limits[0], limits[1]] : FREE
const span = (half: number): Range => (half >= Math.PI ? FREE : [0 - half, half])

export function sidesOf(joint: Constraint): [a: JointSide, b: JointSide] {
  return [
    { body: joint.bodyA, frame: readPose('frameA', joint.getFrameA()) },
    { body: joint.bodyB, frame: readPose('frameB', joint.getFrameB()) },
  ]
}

/** With the lengths that the joint took from where its bodies stood when it was added. */
export function distanceOf({ min, max, spring, state }: DistanceConstraint): NonNullable<JointAxes['distance']> {
  const start = length(state.startOffset ?? ZERO)
  if (min === undefined && max === undefined && !spring) return { min: start, max: start }
  return { min, max, spring: spring && { length: start, ...spring } }
}

export function describeJoint(joint: Constraint): JointDescription {
  const turning = joint.type === 'point2Point' ? FREE : LOCKED
  const ranges = [LOCKED, LOCKED, LOCKED, turning, turning, turning]
  const axes: JointDescription = { ranges, springs: [], motors: [], twistAxis: 0 }
  if (joint instanceof HingeConstraint || joint instanceof SliderConstraint) {
    const at = joint instanceof HingeConstraint ? 3 : 0
    ranges[at] = rangeOf(joint.limits)
    axes.motors[at] = joint.motor
  } else if (joint instanceof ConeTwistConstraint) {
    const { twistSpan, swingSpan1, swingSpan2, motor } = joint
    ranges.splice(3, 3, rangeOf([0 - twistSpan, twistSpan]), span(swingSpan1), span(swingSpan2))
    if (swingSpan1 === swingSpan2 && swingSpan1 > 0 && swingSpan1 < Math.PI) axes.cone = swingSpan1
    const angles = motor?.target && twistAndSwing(readQuaternion('target', motor.target))
    if (motor) for (const at of [0, 1, 2]) axes.motors[3 + at] = { angle: angles?.[at], maxTorque: motor.maxTorque }
  } else if (joint instanceof Generic6DofConstraint) {
    const ends = (...vectors: unknown[]) => vectors.flatMap((vector) => vectorOf(readBound)('limit', vector))
    const upper = ends(joint.linearUpper, joint.angularUpper)
    axes.ranges = ends(joint.linearLower, joint.angularLower).map((lower, at) => rangeOf([lower, upper[at]]))
    axes.springs = COORDINATES.map((key) => joint.springs?.[key])
    axes.motors = COORDINATES.map((key) => joint.motors?.[key])
  } else if (joint instanceof DistanceConstraint) {
    ranges.fill(FREE)
    axes.distance = distanceOf(joint)
  }
  return axes
}
