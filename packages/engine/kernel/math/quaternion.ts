import { arcTangent } from './scalar'
import { cross, dot, length, lengthSquared, scale, splat, splatW, Vec3, wOf, xyz, ZERO } from './vector'

export type Quat = v128

export const IDENTITY = f32x4(0, 0, 0, 1)
const VECTOR_SIGNS = i32x4(0x80000000, 0x80000000, 0x80000000, 0)

export function conjugate(q: Quat): Quat {
  return q ^ VECTOR_SIGNS
}

export function dot4(a: Quat, b: Quat): f32 {
  return dot(a, b) + wOf(a * b)
}

export function normalizeQuat(q: Quat): Quat {
  return q / splat(sqrt(dot4(q, q)))
}

/** The rotation `b` followed by `a`. */
export function compose(a: Quat, b: Quat): Quat {
  const vector = splatW(a) * b + splatW(b) * a + cross(a, b)
  return f32x4.replace_lane(vector, 3, wOf(a * b) - dot(a, b))
}

export function rotate(q: Quat, v: Vec3): Vec3 {
  const half = cross(q, v)
  const twice = half + half
  return v + splatW(q) * twice + cross(q, twice)
}

export function unrotate(q: Quat, v: Vec3): Vec3 {
  return rotate(conjugate(q), v)
}

/** The rotation by a rotation vector of at most one radian, from the series of sine and cosine. */
export function fromSmallTurn(turn: Vec3): Quat {
  const s = lengthSquared(turn) * 0.25
  const halfSinc: f32 = 0.5 - s * (1 / 12.0 - s * (1 / 240.0))
  const cosine: f32 = 1 - s * (0.5 - s * (1 / 24.0 - s * (1 / 720.0)))
  return f32x4.replace_lane(scale(turn, halfSinc), 3, cosine)
}

/** The rotation by any rotation vector. */
export function fromTurn(turn: Vec3): Quat {
  let halvings = 0
  for (; lengthSquared(turn) > 0.25 && halvings < 24; halvings++) turn = scale(turn, 0.5)
  let q = fromSmallTurn(turn)
  for (; halvings > 0; halvings--) q = normalizeQuat(compose(q, q))
  return q
}

/** The rotation vector of `q`, the short way round. */
export function toTurn(q: Quat): Vec3 {
  const sine = length(q)
  if (sine === 0) return ZERO
  return scale(xyz(q), copysign((arcTangent(sine, abs(wOf(q))) * 2) / sine, wOf(q)))
}

/** A rotation that takes +Z to the unit vector `normal`. */
export function frameAround(normal: Vec3): Quat {
  // The shortest arc from +Z has no limit at -Z, so that cap of the sphere starts from a half turn about X instead.
  const z = f32x4.extract_lane(normal, 2)
  const fromFront = f32x4.replace_lane(v128.shuffle<f32>(normal, normal, 1, 0, 3, 3) * f32x4(-1, 1, 0, 0), 3, z + 1)
  const fromBack = f32x4.replace_lane(v128.shuffle<f32>(normal, normal, 3, 3, 0, 1) * f32x4(0, 0, 1, -1), 0, f32(1) - z)
  return normalizeQuat(z > -0.6 ? fromFront : fromBack)
}
