import type { Axis, Vec, Vector3 } from './types'

export const ZERO: Vec = [0, 0, 0]
export const ONES: Vec = [1, 1, 1]
// Backwards, because V8 gives every { x, y, z } one layout, and would box all their numbers if one held arrays.
export const AXES: Readonly<Record<Axis, Vec>> = { z: [0, 0, 1], y: [0, 1, 0], x: [1, 0, 0] }

export const add = (a: Vec, b: Vec): Vec => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
export const subtract = (a: Vec, b: Vec): Vec => [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
export const multiply = (a: Vec, b: Vec): Vec => [a[0] * b[0], a[1] * b[1], a[2] * b[2]]
export const scale = (v: Vec, factor: number): Vec => [v[0] * factor, v[1] * factor, v[2] * factor]
export const addScaled = (a: Vec, b: Vec, factor: number): Vec => [
  a[0] + b[0] * factor,
  a[1] + b[1] * factor,
  a[2] + b[2] * factor,
]
export const dot = (a: Vec, b: Vec): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const cross = (a: Vec, b: Vec): Vec => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]
export const length = (v: Vec): number => Math.sqrt(dot(v, v))
export const distance = (a: Vec, b: Vec): number => length(subtract(a, b))
export const lerp = (a: Vec, b: Vec, share: number): Vec => addScaled(a, subtract(b, a), share)
export const equal = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((value, index) => value === b[index])

export function mapVec(v: Vec, change: (value: number, axis: 0 | 1 | 2) => number): Vec {
  return [change(v[0], 0), change(v[1], 1), change(v[2], 2)]
}

/** The unit vector along `v`, or `fallback` for a zero vector. */
export function normalize(v: Vec, fallback: Vec = ZERO): Vec {
  const size = length(v)
  return size > 0 ? scale(v, 1 / size) : fallback
}

/** Some unit vector at right angles to the unit vector `v`. */
export function perpendicular(v: Vec): Vec {
  return normalize(cross(v, Math.abs(v[0]) < 0.6 ? AXES.x : AXES.y))
}

/** The vector at `index` in a flat list of coordinates. */
export function vecAt(numbers: ArrayLike<number>, index: number): Vec {
  return [numbers[index * 3], numbers[index * 3 + 1], numbers[index * 3 + 2]]
}

export const fromVector3 = (v: Readonly<Vector3>): Vec => [v.x, v.y, v.z]

export function toVector3<T extends Vector3 = Vector3>(v: Vec, target?: T): T {
  if (!target) return { x: v[0], y: v[1], z: v[2] } as T
  target.x = v[0]
  target.y = v[1]
  target.z = v[2]
  return target
}

export const frozenVector3 = (v: Vec): Readonly<Vector3> => Object.freeze(toVector3(v))
