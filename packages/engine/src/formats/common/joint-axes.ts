// Both formats describe every joint axis by axis. This turns such a description into the simplest joint that fits it.
import type { Constraint, ConstraintOptions } from '../../constraints/constraint'
import { Generic6DofConstraint } from '../../constraints/generic-6dof'
import {
  ConeTwistConstraint,
  DistanceConstraint,
  type DistanceSettings,
  FixedConstraint,
  HingeConstraint,
  Point2PointConstraint,
  SliderConstraint,
} from '../../constraints/joints'
import type { Spring } from '../../constraints/rules'
import type { RigidBody } from '../../dynamics/rigid-body'
import { compose, IDENTITY } from '../../math/quaternion'
import type { Frame, Quat } from '../../math/types'
import { poseOf } from './assemble'
import type { Warn } from './scene'

export type Range = readonly [lower: number, upper: number]
export const FREE: Range = [-Infinity, Infinity]
export const LOCKED: Range = [0, 0]

/** The six coordinates, in the order that lists of them have. */
export const COORDINATES = ['linearX', 'linearY', 'linearZ', 'angularX', 'angularY', 'angularZ'] as const
export const LINEAR = [0, 1, 2]
export const ANGULAR = [3, 4, 5]

/** The rotations that take X to each axis and keep the axes in their cyclic order. */
const TURNS: readonly Quat[] = [IDENTITY, [0.5, 0.5, 0.5, 0.5], [-0.5, -0.5, -0.5, 0.5]]

export interface JointAxes {
  ranges: Range[]
  springs: (Spring | undefined)[]
  /** Which of the frame's axes is the twist; the other two swing. */
  twistAxis: number
  /** The half angle of a round cone about the twist axis. */
  cone?: number
  /** Bounds on the distance between the pivots. */
  distance?: Partial<DistanceSettings>
}

export interface JointSide {
  /** None for the world. */
  readonly body: RigidBody | undefined
  readonly frame: Frame
}

export const isLocked = ([lower, upper]: Range): boolean => lower === 0 && upper === 0
export const isFree = ([lower, upper]: Range): boolean => lower === -Infinity && upper === Infinity

/** The frame whose X is the given frame's `axis`. */
export const turnFrame = ({ position, rotation }: Frame, axis: number): Frame => ({
  position,
  rotation: compose(rotation, TURNS[axis]),
})

/** A list of the six coordinates, as that frame has them. */
export const turnList = <T>(list: readonly T[], axis: number): T[] =>
  COORDINATES.map((_, at) => list[at - (at % 3) + ((at + axis) % 3)])

/** The same joint, seen from its other side. */
function reverse(axes: JointAxes): JointAxes {
  return {
    ...axes,
    ranges: axes.ranges.map(([lower, upper]) => [0 - upper, 0 - lower]),
    springs: axes.springs.map(
      (spring) => spring && { ...spring, target: 0 - (spring.target ?? 0), velocity: 0 - (spring.velocity ?? 0) },
    ),
  }
}

function generic(options: ConstraintOptions, ranges: Range[], springs: JointAxes['springs']): Constraint {
  const ends = (coordinates: number[], end: number) => coordinates.map((at) => ranges[at][end])
  return new Generic6DofConstraint({
    ...options,
    linearLower: ends(LINEAR, 0),
    linearUpper: ends(LINEAR, 1),
    angularLower: ends(ANGULAR, 0),
    angularUpper: ends(ANGULAR, 1),
    springs: springs.some(Boolean) ? Object.fromEntries(COORDINATES.map((key, at) => [key, springs[at]])) : undefined,
  })
}

/** Narrows each of `coordinates` to within `reach` of zero. */
export function confine(ranges: readonly Range[], coordinates: readonly number[], reach: number): Range[] {
  const clamp = (end: number) => Math.max(0 - reach, Math.min(end, reach))
  return ranges.map((range, at) => (coordinates.includes(at) ? [clamp(range[0]), clamp(range[1])] : range))
}

function chooseJoint(axes: JointAxes, optionsFor: (axis: number) => ConstraintOptions, warn: Warn): Constraint {
  const { cone, distance } = axes
  let { ranges } = axes
  const hasSprings = axes.springs.some((spring, at) => spring && ranges[at][0] !== ranges[at][1])
  if (distance) {
    if (!hasSprings && cone === undefined && ranges.every(isFree))
      return new DistanceConstraint({ ...optionsFor(0), ...distance })
    warn('A limit on distance cannot be combined with other limits or drives, so it became a box around the pivot')
    ranges = confine(ranges, LINEAR, distance.max ?? Infinity)
  }
  const isPinned = LINEAR.every((at) => isLocked(ranges[at]))
  if (cone !== undefined) {
    const swings = ANGULAR.filter((at) => at !== 3 + axes.twistAxis)
    const [lower, upper] = ranges[3 + axes.twistAxis]
    if (isPinned && !hasSprings && lower === -upper && swings.every((at) => isFree(ranges[at]))) {
      const spans = { swingSpan1: cone, swingSpan2: cone, twistSpan: upper }
      return new ConeTwistConstraint({ ...optionsFor(axes.twistAxis), ...spans })
    }
    warn('Its round cone cannot be combined with its other limits or drives, so each swing is limited by itself')
    ranges = confine(ranges, swings, cone)
  }
  const open = [...LINEAR, ...ANGULAR].filter((at) => !isLocked(ranges[at]))
  const axis = open.length === 1 ? open[0] % 3 : axes.twistAxis
  const options = optionsFor(axis)
  if (open.length === 0) return new FixedConstraint(optionsFor(0))
  if (!hasSprings && isPinned && ANGULAR.every((at) => isFree(ranges[at])))
    return new Point2PointConstraint(optionsFor(0))
  if (hasSprings || open.length > 1) return generic(options, turnList(ranges, axis), turnList(axes.springs, axis))
  const limits = isFree(ranges[open[0]]) ? undefined : ranges[open[0]]
  return isPinned ? new HingeConstraint({ ...options, limits }) : new SliderConstraint({ ...options, limits })
}

export function jointOptions(a: JointSide & { body: RigidBody }, b: JointSide, axis: number): ConstraintOptions {
  const [frameA, frameB] = [a, b].map((side) => poseOf(turnFrame(side.frame, axis)))
  return { bodyA: a.body, bodyB: b.body, frameA, frameB }
}

/** The coordinates are those of `moving`, seen from `reference`. Gives nothing if both sides are the same. */
export function buildJoint(
  moving: JointSide,
  reference: JointSide,
  axes: JointAxes,
  settings: Partial<ConstraintOptions>,
  warn: Warn,
): Constraint | undefined {
  const [a, b] = moving.body ? [moving, reference] : [reference, moving]
  const { body } = a
  if (!body || body === b.body) {
    warn(`It joins ${body ? 'a body' : 'the world'} to itself, so it was left out`)
    return undefined
  }
  const moves = (coordinates: number[]) => coordinates.filter((at) => !isLocked(axes.ranges[at]))
  const turnsWithSlide = moves(LINEAR).some((slide) => moves(ANGULAR).some((turn) => turn !== slide + 3))
  if (a === reference && turnsWithSlide && !axes.ranges.slice(0, 3).every(isFree))
    warn("Its linear limits follow the world's axes, since the frame that they are given in is on the only body")
  const optionsFor = (axis: number) => ({ ...settings, ...jointOptions({ ...a, body }, b, axis) })
  return chooseJoint(a === moving ? axes : reverse(axes), optionsFor, warn)
}
