import { atan2, cos, sin } from './trig'
import type { Frame, Quat, Quaternion, Transform, Vec } from './types'
import { add, addScaled, cross, dot, length, perpendicular, scale, toVector3, ZERO } from './vector'

export const IDENTITY: Quat = [0, 0, 0, 1]
export const ORIGIN: Frame = { position: ZERO, rotation: IDENTITY }

export const conjugate = (q: Quat): Quat => [-q[0], -q[1], -q[2], q[3]]
const vectorPart = (q: Quat): Vec => [q[0], q[1], q[2]]

export function normalizeQuat(q: Quat): Quat {
  const size = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3])
  return [q[0] / size, q[1] / size, q[2] / size, q[3] / size]
}

/** The rotation `b` followed by `a`. */
export function compose(a: Quat, b: Quat): Quat {
  return [
    a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
    a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2],
    a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0],
    a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
  ]
}

export function rotate(q: Quat, v: Vec): Vec {
  const x = 2 * (q[1] * v[2] - q[2] * v[1])
  const y = 2 * (q[2] * v[0] - q[0] * v[2])
  const z = 2 * (q[0] * v[1] - q[1] * v[0])
  return [
    v[0] + q[3] * x + q[1] * z - q[2] * y,
    v[1] + q[3] * y + q[2] * x - q[0] * z,
    v[2] + q[3] * z + q[0] * y - q[1] * x,
  ]
}

export const unrotate = (q: Quat, v: Vec): Vec => rotate(conjugate(q), v)

/** The rotation about a vector by its length. */
export function fromTurn(turn: Vec): Quat {
  const angle = length(turn)
  return angle === 0 ? IDENTITY : [...scale(turn, sin(angle / 2) / angle), cos(angle / 2)]
}

/** The rotation vector that takes `from` to `to` the short way, in the frame that both are given in. */
export function turnBetween(from: Quat, to: Quat): Vec {
  const change = compose(to, conjugate(from))
  const sine = length(vectorPart(change))
  if (sine === 0) return ZERO
  return scale(vectorPart(change), ((change[3] < 0 ? -2 : 2) * atan2(sine, Math.abs(change[3]))) / sine)
}

/** The least rotation that takes one unit vector to another. */
export function shortestArc(from: Vec, to: Vec): Quat {
  const w = 1 + dot(from, to)
  return w < 1e-12 ? [...perpendicular(from), 0] : normalizeQuat([...cross(from, to), w])
}

export const toWorld = (frame: Frame, point: Vec): Vec => add(frame.position, rotate(frame.rotation, point))
export const toLocal = (frame: Frame, point: Vec): Vec => unrotate(frame.rotation, addScaled(point, frame.position, -1))

/** Where `inner`, given in `outer`, stands in the space around `outer`. */
export function composeFrames(outer: Frame, inner: Frame): Frame {
  return { position: toWorld(outer, inner.position), rotation: compose(outer.rotation, inner.rotation) }
}

/** `frame` as seen from `base`. */
export function relativeFrame(base: Frame, frame: Frame): Frame {
  return { position: toLocal(base, frame.position), rotation: compose(conjugate(base.rotation), frame.rotation) }
}

export function toQuaternion<T extends Quaternion = Quaternion>(q: Quat, target?: T): T {
  if (!target) return { x: q[0], y: q[1], z: q[2], w: q[3] } as T
  target.x = q[0]
  target.y = q[1]
  target.z = q[2]
  target.w = q[3]
  return target
}

export function toTransform(frame: Frame, target?: Transform): Transform {
  const position = toVector3(frame.position, target?.position)
  const quaternion = toQuaternion(frame.rotation, target?.quaternion)
  return target ?? { position, quaternion }
}
