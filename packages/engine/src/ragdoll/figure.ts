// From landmarks to the frames of a ragdoll's parts and joints, all in the figure's own space.
import { CaromError } from '../math/errors'
import { compose, fromTurn, relativeFrame, rotate, shortestArc } from '../math/quaternion'
import { atan2 } from '../math/trig'
import type { Frame, Quat, Vec } from '../math/types'
import {
  AXES,
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
} from '../math/vector'
import type { JointPlan, PartPlan } from './anatomy'

/** The sine of the least bend that shows which way a limb folds. */
const CLEAR_BEND = 0.3

export interface Limb {
  /** Its Y runs along the capsule. */
  readonly frame: Frame
  /** Where it hangs from. */
  readonly start: Vec
  readonly direction: Vec
  readonly radius: number
  readonly halfHeight: number
}

export function limbOf({ from, to, radius, overhang }: PartPlan, start: Vec, end: Vec, height: number): Limb {
  const span = distance(start, end)
  if (span === 0) throw new CaromError(`The landmarks ${from} and ${to} are at the same point`)
  const direction = normalize(subtract(end, start))
  const [before, past] = [overhang[0] * height, overhang[1] * height]
  return {
    frame: {
      position: addScaled(start, direction, (span + past - before) / 2),
      rotation: shortestArc(AXES.y, direction[1] < -0.5 ? scale(direction, -1) : direction),
    },
    start,
    direction,
    radius: radius * height,
    halfHeight: Math.max((span + before + past) / 2 - radius * height, 0),
  }
}

const angleAbout = (axis: Vec, from: Vec, to: Vec) => atan2(dot(cross(from, to), axis), dot(from, to))

/** The rotation whose X is `axis`, and whose Z is as near to the figure's front as can be. */
function facingFront(axis: Vec): Quat {
  const arc = shortestArc(AXES.x, axis)
  const front = addScaled(AXES.z, axis, -axis[2])
  return compose(fromTurn(scale(axis, angleAbout(axis, rotate(arc, AXES.z), front))), arc)
}

/** The joint's rotations on the child and on the parent. Its limits then hold whatever pose the landmarks are in. */
function jointRotations(plan: JointPlan, parent: Limb, child: Limb): [onChild: Quat, onParent: Quat] {
  if ('middle' in plan) {
    const middle = normalize(plan.middle)
    const onParent = facingFront(middle)
    return [compose(shortestArc(middle, child.direction), onParent), onParent]
  }
  const bend = cross(parent.direction, child.direction)
  const usual = normalize(cross(parent.direction, plan.folds), perpendicular(parent.direction))
  const axis = length(bend) > CLEAR_BEND ? normalize(bend) : usual
  const onParent = shortestArc(AXES.x, axis)
  return [compose(fromTurn(scale(axis, angleAbout(axis, parent.direction, child.direction))), onParent), onParent]
}

/** The joint's frame in each limb's own. */
export function jointFrames(plan: JointPlan, parent: Limb, child: Limb): [onChild: Frame, onParent: Frame] {
  const [onChild, onParent] = jointRotations(plan, parent, child)
  return [
    relativeFrame(child.frame, { position: child.start, rotation: onChild }),
    relativeFrame(parent.frame, { position: child.start, rotation: onParent }),
  ]
}
