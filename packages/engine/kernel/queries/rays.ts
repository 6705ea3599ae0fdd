// Rays against shapes, in the shape's own frame. A ray that starts inside a convex shape does not hit it.
import { HUGE, TINY } from '../constants'
import { IDENTITY, rotate, unrotate } from '../math/quaternion'
import {
  anyAxis,
  choose,
  cross,
  directionOf,
  dot,
  indexOfLargest,
  largestAxis,
  length,
  lengthSquared,
  magnitudes,
  reject,
  scale,
  smallestAxis,
  splat,
  unitAxis,
  Vec3,
  withSigns,
  ZERO,
} from '../math/vector'
import { threadLocal } from '../memory/local'
import { none } from '../memory/records'
import { isSeenBy } from '../narrowphase/materials'
import { separate } from '../narrowphase/separate'
import { Separation } from '../narrowphase/separation'
import { Leaf, NO_INDEX, pointShape } from '../shapes/leaf'
import { Child, Compound, Hull, Shape, ShapeKind } from '../shapes/shape'
import { TriangleCursor } from '../shapes/triangles'
import { Body } from '../state/body'
import { LEAF_COUNT_BITS } from '../trees/build'
import { NO_LEAF, TreeCursor } from '../trees/cursor'
import { query } from './query'

const MAX_MARCHES = 48
/** Triangles are grown by this share, so that no ray slips between two of them. */
const SEAM: f32 = 1e-5
/** Radians. Rounding decides where a flatter ray than this meets a plane, so its hit must be this near in bearing. */
const GRAZING: f32 = 1e-3

/** The nearest hit so far. */
@unmanaged
export class RayHit {
  normal!: Vec3
  fraction!: f32
  child!: i32
  triangle!: i32
}

export const rayHit = threadLocal<RayHit>()
const triangles = threadLocal<TriangleCursor>()
const children = threadLocal<TreeCursor>()
const tip = threadLocal<Leaf>()
const target = threadLocal<Leaf>()
const separation = threadLocal<Separation>()

function record(fraction: f32, normal: Vec3): bool {
  if (!(fraction >= 0 && fraction <= rayHit.fraction)) return false
  rayHit.fraction = fraction
  rayHit.normal = normal
  rayHit.triangle = NO_INDEX
  return true
}

/** Where a line enters a ball around the origin, or HUGE. Measured from its nearest point, which stays exact from afar. */
function enterBall(origin: Vec3, travel: Vec3, radius: f32): f32 {
  const squared = lengthSquared(travel)
  if (squared < TINY) return HUGE
  const nearest = -dot(origin, travel) / squared
  const inside = radius * radius - lengthSquared(origin + scale(travel, nearest))
  return inside < 0 ? HUGE : nearest - sqrt(inside / squared)
}

function raySphere(origin: Vec3, travel: Vec3, radius: f32): bool {
  const fraction = enterBall(origin, travel, radius)
  return fraction <= 1 && record(fraction, directionOf(origin + scale(travel, fraction), -travel))
}

function rayTube(shape: Shape, origin: Vec3, travel: Vec3, radius: f32): bool {
  const fraction = enterBall(reject(origin, shape.vector), reject(travel, shape.vector), radius)
  if (fraction > 1) return false
  const point = origin + scale(travel, fraction)
  return (
    abs(dot(point, shape.vector)) <= shape.halfHeight &&
    record(fraction, directionOf(reject(point, shape.vector), -travel))
  )
}

function rayCapsule(shape: Shape, origin: Vec3, travel: Vec3): bool {
  const height = dot(origin, shape.vector)
  const nearest = scale(shape.vector, max(min(height, shape.halfHeight), -shape.halfHeight))
  if (lengthSquared(origin - nearest) < shape.radius * shape.radius) return false
  const end = scale(shape.vector, shape.halfHeight)
  const hitsTube = rayTube(shape, origin, travel, shape.radius)
  const hitsTop = raySphere(origin - end, travel, shape.radius)
  return raySphere(origin + end, travel, shape.radius) || hitsTop || hitsTube
}

function rayCylinder(shape: Shape, origin: Vec3, travel: Vec3): bool {
  if (rayTube(shape, origin, travel, shape.ringRadius)) return true
  const normal = dot(origin, shape.vector) > 0 ? shape.vector : -shape.vector
  const fraction = (shape.halfHeight - dot(origin, normal)) / dot(travel, normal)
  const isOnCap = length(reject(origin + scale(travel, fraction), normal)) <= shape.ringRadius
  return dot(travel, normal) < 0 && isOnCap && record(fraction, normal)
}

function rayBox(half: Vec3, origin: Vec3, travel: Vec3): bool {
  const isParallel = magnitudes(travel) < splat(1e-20)
  if (anyAxis(isParallel & (magnitudes(origin) > half))) return false
  const far = withSigns(half, travel)
  const enter = choose(isParallel, splat(-HUGE), (-far - origin) / travel)
  const leave = choose(isParallel, splat(HUGE), (far - origin) / travel)
  return (
    largestAxis(enter) <= smallestAxis(leave) &&
    record(largestAxis(enter), withSigns(unitAxis(indexOfLargest(enter)), -travel))
  )
}

function rayHull(hull: Hull, origin: Vec3, travel: Vec3): bool {
  let enter = -HUGE
  let leave = rayHit.fraction
  let normal = ZERO
  for (let index = 0; index < hull.faceCount && enter <= leave; index++) {
    const face = hull.faces.at(index)
    const height = dot(face.normal, origin) - face.offset
    const rise = dot(face.normal, travel)
    if (rise === 0 && height > 0) return false
    if (rise > 0) leave = min(leave, -height / rise)
    if (rise >= 0 || -height / rise <= enter) continue
    enter = -height / rise
    normal = face.normal
  }
  return enter <= leave && record(enter, normal)
}

function rayPlane(plane: Shape, origin: Vec3, travel: Vec3): bool {
  const rise = dot(travel, plane.vector)
  return rise < 0 && record((plane.halfHeight - dot(origin, plane.vector)) / rise, plane.vector)
}

/** Marches a point from plane to supporting plane, for shapes with no formula. */
function rayConvex(shape: Shape, origin: Vec3, travel: Vec3): bool {
  const size = length(shape.bounds.half)
  let fraction = enterBall(origin - shape.bounds.center, travel, size * 1.05)
  if (fraction > rayHit.fraction) return false
  fraction = max<f32>(fraction, 0)
  const entry = origin + scale(travel, fraction)
  target.place(shape, ZERO, IDENTITY)
  tip.place(pointShape, entry, IDENTITY)
  separation.axis = ZERO
  let marched: f32 = 0
  for (let march = 0; march < MAX_MARCHES; march++) {
    separate(tip, target, separation.axis, HUGE, size * 0.002, separation)
    const closing = dot(travel, separation.axis)
    if (separation.gap < size * 5e-5)
      return (march > 0 || (separation.gap >= 0 && closing > 0)) && record(fraction + marched, -separation.axis)
    marched += separation.gap / closing
    if (closing <= 0 || fraction + marched > rayHit.fraction) return false
    tip.origin = entry + scale(travel, marched)
  }
  return false
}

/** Möller and Trumbore's test, from either side. */
function rayTriangle(a: Vec3, b: Vec3, c: Vec3, origin: Vec3, travel: Vec3): bool {
  const normal = cross(b - a, c - a)
  const facing = dot(normal, travel)
  if (facing === 0) return false
  const inverse = f32(1) / facing
  const sweep = cross(a - origin, travel)
  const u = dot(sweep, c - a) * inverse
  const v = -dot(sweep, b - a) * inverse
  if (u < -SEAM || v < -SEAM || u + v > SEAM + 1) return false
  const front = directionOf(facing > 0 ? -normal : normal, ZERO)
  if (-dot(front, travel) > GRAZING * length(travel)) return record(dot(a - origin, normal) * inverse, front)
  const reach = a - origin + scale(b - a, u) + scale(c - a, v)
  const fraction = dot(reach, travel) / lengthSquared(travel)
  return length(reach - scale(travel, fraction)) <= GRAZING * length(reach) && record(fraction, front)
}

function raySurface(shape: Shape, origin: Vec3, travel: Vec3): bool {
  let isHit = false
  triangles.begin(shape, origin, ZERO, travel, rayHit.fraction)
  while (triangles.next()) {
    if (!rayTriangle(triangles.a, triangles.b, triangles.c, origin, travel)) continue
    isHit = true
    rayHit.triangle = triangles.triangle
    triangles.tree.limit = rayHit.fraction
  }
  return isHit
}

function rayShape(shape: Shape, origin: Vec3, travel: Vec3): bool {
  if (shape.kind === ShapeKind.Sphere) return raySphere(origin, travel, shape.radius)
  if (shape.kind === ShapeKind.Capsule) return rayCapsule(shape, origin, travel)
  if (shape.kind === ShapeKind.Plane) return rayPlane(shape, origin, travel)
  if (shape.isComposite) return raySurface(shape, origin, travel)
  if (shape.radius > 0) return rayConvex(shape, origin, travel)
  if (shape.kind === ShapeKind.Box) return rayBox(shape.vector, origin, travel)
  if (shape.kind === ShapeKind.Cylinder) return rayCylinder(shape, origin, travel)
  return shape.kind === ShapeKind.Hull
    ? rayHull(changetype<Hull>(shape), origin, travel)
    : rayConvex(shape, origin, travel)
}

function rayCompound(body: Body, origin: Vec3, travel: Vec3): bool {
  const compound = changetype<Compound>(body.shape)
  let isHit = false
  children.beginPath(compound.nodes, origin, ZERO, travel, rayHit.fraction)
  for (let leaf = children.next(); leaf !== NO_LEAF; leaf = children.next()) {
    const child = compound.children.at(leaf >> LEAF_COUNT_BITS)
    if (!isSeenBy(query.probe, body, child)) continue
    if (!rayShape(child.shape, unrotate(child.rotation, origin - child.position), unrotate(child.rotation, travel)))
      continue
    isHit = true
    rayHit.normal = rotate(child.rotation, rayHit.normal)
    rayHit.child = child.index
    children.limit = rayHit.fraction
  }
  return isHit
}

/** The query's ray against one body. Updates `rayHit` if it is hit no later than `rayHit.fraction`. */
export function rayBody(body: Body): bool {
  const origin = unrotate(body.rotation, body.offsetTo(query.probe))
  const travel = unrotate(body.rotation, query.travel)
  if (body.shape.kind === ShapeKind.Compound) {
    if (!rayCompound(body, origin, travel)) return false
  } else {
    if (!isSeenBy(query.probe, body, none<Child>()) || !rayShape(body.shape, origin, travel)) return false
    rayHit.child = NO_INDEX
  }
  rayHit.normal = rotate(body.rotation, rayHit.normal)
  return true
}
