// The gap between any two convex leaves.
//
// GJK needs shapes that are apart, and resting shapes overlap a little. So B is first moved off along the last known
// axis, and the nearest points from there give a better axis. That finds the local least overlap, which is the one
// that a resting contact should follow. Only deep overlaps need EPA.
import { HUGE } from '../constants'
import { dot, lengthSquared, scale, Vec3, ZERO } from '../math/vector'
import { Leaf } from '../shapes/leaf'
import { ShapeKind } from '../shapes/shape'
import {
  centerAxis,
  separateCapsules,
  separateFromBoxFace,
  separateFromPlane,
  separateFromTriangleFace,
  separateSphere,
} from './closed-forms'
import { leastOverlapAxis } from './epa'
import { nearestPoints } from './gjk'
import { Separation } from './separation'

/** As shares of the skin: how far off a result may be, and how deep an overlap may be followed without EPA. */
const TOLERANCE: f32 = 0.005
const SHALLOW: f32 = 3
const MAX_SHIFTS = 4
const SETTLED: f32 = 0.999

/** Improves on the axis in `out`, along which the support points are given. */
function followAxis(a: Leaf, b: Leaf, pointA: Vec3, pointB: Vec3, skin: f32, out: Separation): void {
  for (let round = 1; ; round++) {
    const axis = out.axis
    const gap = dot(pointB - pointA, axis)
    const shift = scale(axis, max<f32>(skin - gap, 0))
    if (!nearestPoints(a, b, pointA, pointB, shift, HUGE, skin * TOLERANCE, out)) {
      out.set(axis, gap, pointA)
      return
    }
    out.gap -= dot(shift, out.axis)
    if (gap >= skin || round === MAX_SHIFTS || dot(axis, out.axis) > SETTLED) return
    pointA = a.support(out.axis)
    pointB = b.support(-out.axis)
  }
}

function separateCores(a: Leaf, b: Leaf, hint: Vec3, reach: f32, skin: f32, out: Separation): void {
  const isWarm = lengthSquared(hint) > 0
  const axis = isWarm ? hint : centerAxis(a, b)
  const pointA = a.support(axis)
  const pointB = b.support(-axis)
  const gap = dot(pointB - pointA, axis)
  out.set(axis, gap, pointA)
  if (gap > reach) return
  if (isWarm && gap < skin && gap > -skin * SHALLOW) {
    followAxis(a, b, pointA, pointB, skin, out)
    return
  }
  const areApart = nearestPoints(a, b, pointA, pointB, ZERO, reach, skin * TOLERANCE, out)
  if (areApart && out.gap > skin * 0.1) return
  if (!areApart) out.axis = leastOverlapAxis(a, b, axis, skin * TOLERANCE * 4)
  followAxis(a, b, a.support(out.axis), b.support(-out.axis), skin, out)
}

function hasClosedForm(a: Leaf, b: Leaf, reach: f32, tolerance: f32, out: Separation): bool {
  if (b.kind === ShapeKind.Plane) {
    if (a.kind === ShapeKind.Plane) out.set(centerAxis(a, b), HUGE, a.origin)
    else separateFromPlane(a, b, out)
    return true
  }
  if (a.kind === ShapeKind.Sphere && separateSphere(a, b, tolerance, out)) return true
  if (b.kind === ShapeKind.Box) return separateFromBoxFace(a, b, reach, out)
  if (b.kind === ShapeKind.Triangle) return separateFromTriangleFace(a, b, reach, out)
  return a.kind === ShapeKind.Capsule && b.kind === ShapeKind.Capsule && separateCapsules(a, b, tolerance, out)
}

/**
 * Fills `out` for the leaves' surfaces. A gap over `reach` is only a lower bound.
 * `hint` is the axis from a moment ago, or zero. `skin` is a length that is small beside both leaves.
 */
export function separate(a: Leaf, b: Leaf, hint: Vec3, reach: f32, skin: f32, out: Separation): void {
  if (a.kind > b.kind) {
    separate(b, a, -hint, reach, skin, out)
    out.set(-out.axis, out.gap, out.point + scale(out.axis, out.gap))
    return
  }
  const radii = a.radius + b.radius
  if (!hasClosedForm(a, b, reach + radii, skin * TOLERANCE, out)) separateCores(a, b, hint, reach + radii, skin, out)
  out.gap -= radii
  out.point += scale(out.axis, a.radius)
  out.hasPoint = 1
}
