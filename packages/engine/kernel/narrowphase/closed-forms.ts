// Separations of cores that need no iteration. Each returns false where its formula does not apply.
import { TINY } from '../constants'
import { clamp } from '../math/scalar'
import {
  clampLanes,
  cross,
  directionOf,
  dot,
  indexOfLargest,
  length,
  lengthSquared,
  limitLength,
  magnitudes,
  scale,
  smallestAxis,
  splat,
  unitAxis,
  Vec3,
  withSigns,
} from '../math/vector'
import { Leaf } from '../shapes/leaf'
import { ShapeKind } from '../shapes/shape'
import { Separation } from './separation'

function nearestOnSegment(start: Vec3, end: Vec3, point: Vec3): Vec3 {
  const edge = end - start
  return start + scale(edge, clamp(dot(point - start, edge) / (lengthSquared(edge) + TINY), 0, 1))
}

function nearer(point: Vec3, first: Vec3, second: Vec3): Vec3 {
  return lengthSquared(first - point) <= lengthSquared(second - point) ? first : second
}

/** Whether `point` lies over the triangle, at least `inset` from its edges. */
export function isOverTriangle(triangle: Leaf, point: Vec3, inset: f32): bool {
  const corners = triangle.corners
  const normal = triangle.triangleNormal
  return (
    isInsideEdge(corners.x, corners.y, normal, point, inset) &&
    isInsideEdge(corners.y, corners.z, normal, point, inset) &&
    isInsideEdge(corners.z, corners.x, normal, point, inset)
  )
}

function isInsideEdge(start: Vec3, end: Vec3, normal: Vec3, point: Vec3, inset: f32): bool {
  const inward = dot(cross(end - start, point - start), normal)
  return inward >= 0 && inward * inward >= inset * inset * lengthSquared(end - start)
}

/** The triangle's normal that points away from `point`. */
export function normalAwayFrom(triangle: Leaf, point: Vec3): Vec3 {
  const normal = triangle.triangleNormal
  return dot(point - triangle.origin, normal) >= 0 ? -normal : normal
}

/** From a point to the nearest point of a core; zero inside it, and for kinds with no formula. */
export function offsetToCore(leaf: Leaf, point: Vec3): Vec3 {
  if (leaf.kind === ShapeKind.Sphere) return leaf.origin - point
  if (leaf.kind === ShapeKind.Triangle) {
    const corners = leaf.corners
    if (isOverTriangle(leaf, point, 0)) return scale(leaf.triangleNormal, dot(corners.x - point, leaf.triangleNormal))
    const onTwo = nearer(
      point,
      nearestOnSegment(corners.x, corners.y, point),
      nearestOnSegment(corners.y, corners.z, point),
    )
    return nearer(point, onTwo, nearestOnSegment(corners.z, corners.x, point)) - point
  }
  const shape = leaf.shape
  const local = leaf.pointToLocal(point)
  if (leaf.kind === ShapeKind.Box) return leaf.toFrame.apply(clampLanes(local, -shape.vector, shape.vector) - local)
  if (leaf.kind !== ShapeKind.Capsule && leaf.kind !== ShapeKind.Cylinder) return splat(0)
  const height = dot(local, shape.vector)
  const radial = local - scale(shape.vector, height)
  const axial = scale(shape.vector, clamp(height, -shape.halfHeight, shape.halfHeight) - height)
  return leaf.toFrame.apply(axial + (limitLength(radial, shape.ringRadius) - radial))
}

function separateBy(point: Vec3, offset: Vec3, tolerance: f32, out: Separation): bool {
  const distance = length(offset)
  if (distance <= tolerance) return false
  out.set(offset / splat(distance), distance, point)
  return true
}

export function separateSphere(sphere: Leaf, other: Leaf, tolerance: f32, out: Separation): bool {
  return separateBy(sphere.origin, offsetToCore(other, sphere.origin), tolerance, out)
}

export function separateCapsules(a: Leaf, b: Leaf, tolerance: f32, out: Separation): bool {
  const axisA = a.toFrame.apply(a.shape.vector)
  const axisB = b.toFrame.apply(b.shape.vector)
  const halfA = a.shape.halfHeight
  const halfB = b.shape.halfHeight
  const between = b.origin - a.origin
  const cosine = dot(axisA, axisB)
  const alongA = dot(between, axisA)
  const alongB = dot(between, axisB)
  const sineSquared = lengthSquared(cross(axisA, axisB))
  const onLines = sineSquared > 1e-10 ? clamp((alongA - cosine * alongB) / sineSquared, -halfA, halfA) : 0
  const t = clamp(onLines * cosine - alongB, -halfB, halfB)
  const point = a.origin + scale(axisA, clamp(t * cosine + alongA, -halfA, halfA))
  return separateBy(point, b.origin + scale(axisB, t) - point, tolerance, out)
}

export function separateFromPlane(a: Leaf, plane: Leaf, out: Separation): void {
  const axis = -plane.toFrame.apply(plane.shape.vector)
  const deepest = a.support(axis)
  out.set(axis, dot(plane.origin - deepest, axis) - plane.shape.halfHeight, deepest)
}

/** Applies where A's deepest point is over the box's nearest face, or beyond `reach` of it. */
export function separateFromBoxFace(a: Leaf, box: Leaf, reach: f32, out: Separation): bool {
  const half = box.shape.vector
  const center = box.pointToLocal(a.center)
  const across = unitAxis(indexOfLargest(magnitudes(center) - half))
  const normal = withSigns(across, center)
  const axis = -box.toFrame.apply(normal)
  const deepest = a.support(axis)
  const local = box.pointToLocal(deepest)
  const gap = dot(local, normal) - dot(half, across)
  out.set(axis, gap, deepest)
  const fromSides = smallestAxis(half - magnitudes(local) + scale(across, 1e9))
  return gap > reach || (fromSides >= max<f32>(-gap, 0) && -gap <= dot(half, across))
}

/** Likewise for a triangle. A long leaf's centre may lie behind a plane that its end is clear of, so only a shallow overlap counts. */
export function separateFromTriangleFace(a: Leaf, triangle: Leaf, reach: f32, out: Separation): bool {
  const axis = normalAwayFrom(triangle, a.center)
  const deepest = a.support(axis)
  const gap = dot(triangle.origin - deepest, axis)
  out.set(axis, gap, deepest)
  const isShallow = a.kind === ShapeKind.Triangle ? gap >= 0 : gap >= (a.radius - a.shape.innerRadius) * 0.5
  return gap > reach || (isShallow && isOverTriangle(triangle, deepest, max<f32>(-gap, 0)))
}

export function centerAxis(a: Leaf, b: Leaf): Vec3 {
  return directionOf(b.center - a.center, f32x4(0, -1, 0, 0))
}
