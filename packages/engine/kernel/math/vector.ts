// A Vec3 is a v128 whose fourth lane is zero.
import { TINY } from '../constants'

export type Vec3 = v128

export const ZERO = f32x4(0, 0, 0, 0)
export const ONE = f32x4(1, 1, 1, 1)
export const UNIT_X = f32x4(1, 0, 0, 0)
export const UNIT_Y = f32x4(0, 1, 0, 0)
export const UNIT_Z = f32x4(0, 0, 1, 0)
export const SIGN_BITS = i32x4(0x80000000, 0x80000000, 0x80000000, 0x80000000)
const XYZ_BITS = i32x4(-1, -1, -1, 0)
const XYZ_LANES = 0b111

export function vec3(x: f32, y: f32, z: f32): Vec3 {
  return f32x4(x, y, z, 0)
}

export function splat(value: f32): v128 {
  return f32x4.splat(value)
}

export function xOf(v: v128): f32 {
  return f32x4.extract_lane(v, 0)
}

export function yOf(v: v128): f32 {
  return f32x4.extract_lane(v, 1)
}

export function zOf(v: v128): f32 {
  return f32x4.extract_lane(v, 2)
}

export function wOf(v: v128): f32 {
  return f32x4.extract_lane(v, 3)
}

export function splatX(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 0, 0, 0, 0)
}

export function splatY(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 1, 1, 1)
}

export function splatZ(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 2, 2, 2, 2)
}

export function splatW(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 3, 3, 3, 3)
}

export function yzx(v: Vec3): Vec3 {
  return v128.shuffle<f32>(v, v, 1, 2, 0, 3)
}

export function zxy(v: Vec3): Vec3 {
  return v128.shuffle<f32>(v, v, 2, 0, 1, 3)
}

export function xyz(v: v128): Vec3 {
  return v & XYZ_BITS
}

export function uniform(value: f32): Vec3 {
  return xyz(splat(value))
}

export function scale(v: v128, factor: f32): v128 {
  return v * splat(factor)
}

export function dot(a: Vec3, b: Vec3): f32 {
  const product = a * b
  return xOf(product) + yOf(product) + zOf(product)
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return yzx(a * yzx(b) - yzx(a) * b)
}

export function lengthSquared(v: Vec3): f32 {
  return dot(v, v)
}

export function length(v: Vec3): f32 {
  return sqrt(dot(v, v))
}

/** The unit vector along `v`, or `fallback` where `v` is too short to have a direction. */
export function directionOf(v: Vec3, fallback: Vec3): Vec3 {
  const squared = dot(v, v)
  return squared > TINY ? v / splat(sqrt(squared)) : fallback
}

/** `v` without its part along the unit vector `axis`. */
export function reject(v: Vec3, axis: Vec3): Vec3 {
  return v - scale(axis, dot(v, axis))
}

export function limitLength(v: Vec3, limit: f32): Vec3 {
  const squared = dot(v, v)
  return squared > limit * limit ? scale(v, limit / sqrt(squared)) : v
}

/** Some unit vector at right angles to the unit vector `v`. */
export function perpendicular(v: Vec3): Vec3 {
  return directionOf(cross(v, abs(xOf(v)) < 0.6 ? UNIT_X : UNIT_Y), UNIT_Z)
}

// The "pseudo" minimum and maximum are one instruction each; the exact ones are eight.
export function lesser(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b)
}

export function greater(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b)
}

export function clampLanes(v: v128, lower: v128, upper: v128): v128 {
  return lesser(greater(v, lower), upper)
}

export function magnitudes(v: v128): v128 {
  return f32x4.abs(v)
}

/** The non-negative `v` with the signs of `signs`. */
export function withSigns(v: v128, signs: v128): v128 {
  return v | (signs & SIGN_BITS)
}

export function choose(mask: v128, whereSet: v128, whereClear: v128): v128 {
  return v128.bitselect(whereSet, whereClear, mask)
}

export function anyAxis(mask: v128): bool {
  return (i32x4.bitmask(mask) & XYZ_LANES) !== 0
}

export function largestAxis(v: Vec3): f32 {
  return xOf(greater(greater(v, yzx(v)), zxy(v)))
}

export function smallestAxis(v: Vec3): f32 {
  return xOf(lesser(lesser(v, yzx(v)), zxy(v)))
}

/** 0, 1 or 2 for whichever of x, y and z is largest. */
export function indexOfLargest(v: Vec3): i32 {
  return ctz(i32x4.bitmask(v >= greater(yzx(v), zxy(v))) | 0b100)
}

export function unitAxis(index: i32): Vec3 {
  return i32x4.eq(i32x4.splat(index), i32x4(0, 1, 2, -1)) & ONE
}

export function isFiniteVector(v: v128): bool {
  return i32x4.all_true(f32x4.eq(v - v, ZERO))
}

/** Zero in place of NaN and infinity, so that one bad step does not haunt the next. */
export function finite(v: v128): v128 {
  return v & f32x4.eq(v - v, ZERO)
}
