import {
  ConeTwistConstraint,
  type ConeTwistSettings,
  type Constraint,
  DistanceConstraint,
  type DistanceSettings,
  FixedConstraint,
  Generic6DofConstraint,
  type Generic6DofSettings,
  HingeConstraint,
  type HingeSettings,
  Point2PointConstraint,
  SliderConstraint,
  type SliderSettings,
} from 'carom'
import type { FunctionComponent, Ref } from 'react'
import { type CommonJointProps, jointTable } from '../reconciler/joint'
import { shapelessElements } from '../reconciler/late-children'
import { useElement } from '../reconciler/use-element'

/** The props of a joint with the settings `Own`. Its ref is the constraint, or null while it waits for a body. */
export type JointProps<Own = object, Made = Constraint> = Partial<Own> & CommonJointProps & { ref?: Ref<Made> }

function defineJoint<Own, Made extends Constraint>(
  name: string,
  Made: new (options: never) => Made,
  names: readonly (keyof Own & string)[],
): FunctionComponent<JointProps<Own, Made>> {
  const table = jointTable<JointProps<Own, Made>>(name, Made, names)
  const Joint = (props: JointProps<Own, Made>) => useElement(table, props)
  Joint.displayName = name
  shapelessElements.add(Joint)
  return Joint
}

/** A ball joint. */
export const Point2Point = /* @__PURE__ */ defineJoint<object, Point2PointConstraint>(
  'Point2Point',
  Point2PointConstraint,
  [],
)

/** Welds two bodies together. */
export const Fixed = /* @__PURE__ */ defineJoint<object, FixedConstraint>('Fixed', FixedConstraint, [])

/** Turns about its axis alone. */
export const Hinge = /* @__PURE__ */ defineJoint<HingeSettings, HingeConstraint>('Hinge', HingeConstraint, [
  'limits',
  'motor',
])

/** Slides along its axis alone. */
export const Slider = /* @__PURE__ */ defineJoint<SliderSettings, SliderConstraint>('Slider', SliderConstraint, [
  'limits',
  'motor',
])

/** A ball joint whose axis stays within a cone. */
export const ConeTwist = /* @__PURE__ */ defineJoint<ConeTwistSettings, ConeTwistConstraint>(
  'ConeTwist',
  ConeTwistConstraint,
  ['swingSpan1', 'swingSpan2', 'twistSpan', 'motor'],
)

/** Each of three offsets and three angles is locked, limited or free. */
export const Generic6Dof = /* @__PURE__ */ defineJoint<Generic6DofSettings, Generic6DofConstraint>(
  'Generic6Dof',
  Generic6DofConstraint,
  ['linearLower', 'linearUpper', 'angularLower', 'angularUpper', 'motors', 'springs'],
)

/** A rod, a rope or a spring. */
export const Distance = /* @__PURE__ */ defineJoint<DistanceSettings, DistanceConstraint>(
  'Distance',
  DistanceConstraint,
  ['min', 'max', 'spring'],
)
