// From the many ways of saying where a joint is, to one frame on each body.
import { type Reader, readDirection, readPoint, readPose, type Schema } from '../math/input'
import {
  compose,
  conjugate,
  IDENTITY,
  rotate,
  shortestArc,
  toLocal,
  toTransform,
  toWorld,
  unrotate,
} from '../math/quaternion'
import { atan2, wrapAngle } from '../math/trig'
import type { Frame, Pose, Quat, Vec } from '../math/types'
import { AXES, cross, length, scale, ZERO } from '../math/vector'

export interface FrameSettings<V = Vec> {
  /** In each body's own frame. Without `bodyB`, B's are in world space. */
  pivotA: V | undefined
  pivotB: V | undefined
  axisA: V | undefined
  axisB: V | undefined
  /** The whole frame, whose X is the joint's axis. It comes before a pivot or an axis. */
  frameA: Pose | undefined
  frameB: Pose | undefined
  /** In world space, when the joint is added or this changes. Default A's origin. */
  anchor: V | undefined
  /** Likewise. Default A's X axis. */
  axis: V | undefined
}

/** Keeps only the parts that were given. */
const readPartialPose: Reader<Pose> = (name, value) => {
  const { position, quaternion } = toTransform(readPose(name, value as Pose))
  const given = value as Pose
  return Object.freeze({ position: given.position && position, quaternion: given.quaternion && quaternion })
}

export const FRAME_SCHEMA: Schema<FrameSettings> = {
  pivotA: [readPoint, undefined],
  pivotB: [readPoint, undefined],
  axisA: [readDirection, undefined],
  axisB: [readDirection, undefined],
  frameA: [readPartialPose, undefined],
  frameB: [readPartialPose, undefined],
  anchor: [readPoint, undefined],
  axis: [readDirection, undefined],
}

export interface Side {
  /** Where the body stands. */
  readonly body: Frame
  readonly pivot?: Vec
  readonly rotation?: Quat
  readonly axis?: Vec
}

export function sideOf(body: Frame, frame: Pose | undefined, pivot: Vec | undefined, axis: Vec | undefined): Side {
  const given = readPose('frame', frame)
  return { body, pivot: frame?.position ? given.position : pivot, rotation: frame?.quaternion && given.rotation, axis }
}

/** `rotation`, turned as little as puts its X along `axis`. */
const aim = (rotation: Quat, axis: Vec | undefined): Quat =>
  axis ? compose(shortestArc(rotate(rotation, AXES.x), axis), rotation) : rotation

/** What is not given is chosen so that the two frames coincide now. */
export function resolveFrames(a: Side, b: Side, anchor: Vec | undefined, axis: Vec | undefined): [Frame, Frame] {
  const point = anchor ?? (b.pivot && !a.pivot ? toWorld(b.body, b.pivot) : toWorld(a.body, a.pivot ?? ZERO))
  const worldAxis = axis ?? (b.axis && rotate(b.body.rotation, b.axis))
  const fromB = b.rotation && compose(conjugate(a.body.rotation), compose(b.body.rotation, b.rotation))
  const rotationA = a.rotation ?? aim(fromB ?? IDENTITY, a.axis ?? (worldAxis && unrotate(a.body.rotation, worldAxis)))
  const rotationB = b.rotation ?? aim(compose(conjugate(b.body.rotation), compose(a.body.rotation, rotationA)), b.axis)
  return [
    { position: a.pivot ?? toLocal(a.body, point), rotation: rotationA },
    { position: b.pivot ?? toLocal(b.body, point), rotation: rotationB },
  ]
}

/** A rotation as a twist about X, the one nearest `earlierTwist`, and a swing about Y and Z. */
export function twistAndSwing(rotation: Quat, earlierTwist = 0): Vec {
  const twist = earlierTwist + wrapAngle(2 * atan2(rotation[0], rotation[3]) - earlierTwist)
  const axis = rotate(rotation, AXES.x)
  const sine = cross(AXES.x, axis)
  const swing = length(sine) > 0 ? scale(sine, atan2(length(sine), axis[0]) / length(sine)) : ZERO
  return [twist, swing[1], swing[2]]
}

/** The same as three turns, each carried by the one before: about `outer`, about the other of Y and Z, and about X. */
export function gimbalAngles(rotation: Quat, outer: 'y' | 'z', earlierTwist: number): Vec {
  const [x, y, z] = rotate(rotation, AXES.x)
  const inA = rotate(conjugate(rotation), AXES[outer])
  const twist = outer === 'y' ? atan2(-inA[2], inA[1]) : atan2(inA[1], inA[2])
  return [
    earlierTwist + wrapAngle(twist - earlierTwist),
    atan2(-z, outer === 'y' ? x : length([x, y, 0])),
    atan2(y, outer === 'z' ? x : length([x, 0, z])),
  ]
}
