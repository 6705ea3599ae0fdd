// Turns a separation into contact points, by clipping one leaf's support face to the other's.
import { HUGE } from '../constants'
import { clamp } from '../math/scalar'
import { cross, dot, lengthSquared, scale, Vec3 } from '../math/vector'
import { LANES } from '../math/wide'
import { threadLocal } from '../memory/local'
import { MAX_FACE_CORNERS, Polygon, supportFace } from '../shapes/faces'
import { Leaf } from '../shapes/leaf'
import { ShapeKind, ShapeTrait } from '../shapes/shape'
import { clippedPoints, keepFourPoints, Patch } from './patch'
import { Separation } from './separation'

/** Cosines. An axis this near a face's normal becomes that normal; a face further off than the other is not clipped to. */
export const SAME_NORMAL: f32 = 0.9998
const STEEPEST_FACE: f32 = 0.5
/** The squared sine within which two segments lie side by side. */
const PARALLEL: f32 = 0.003

const faceA = threadLocal<Polygon>()
const faceB = threadLocal<Polygon>()
const spare = threadLocal<Polygon>()
let clippedCount = 0
let leastGap: f32 = 0

function addPoint(position: Vec3, gap: f32): void {
  const point = clippedPoints.at(clippedCount++)
  point.position = position
  point.gap = gap
  leastGap = min(leastGap, gap)
}

/** Keeps the part of a polygon on the inner side of a plane. */
function clipPolygon(source: Polygon, base: Vec3, inward: Vec3, target: Polygon): void {
  const points = target.points
  let count = 0
  let previous = source.points[source.count - 1]
  let previousDepth = dot(previous - base, inward)
  for (let index = 0, end = min(source.count, MAX_FACE_CORNERS * 2); index < end; index++) {
    const point = source.points[index]
    const depth = dot(point - base, inward)
    // Both candidates are written, and kept by counting, which needs no branch.
    points[count] = previous + scale(point - previous, previousDepth / (previousDepth - depth))
    count += i32(depth >= 0) ^ i32(previousDepth >= 0)
    points[count] = point
    count += i32(depth >= 0)
    previous = point
    previousDepth = depth
  }
  target.count = count
}

function clipSegment(segment: Polygon, base: Vec3, inward: Vec3): void {
  const start = segment.points[0]
  const end = segment.points[segment.count - 1]
  const startDepth = dot(start - base, inward)
  const endDepth = dot(end - base, inward)
  if (startDepth >= 0 && endDepth >= 0) return
  if (startDepth < 0 && endDepth < 0) segment.count = 0
  else segment.points[startDepth < 0 ? 0 : 1] = start + scale(end - start, startDepth / (startDepth - endDepth))
}

/** The part of `incident` that lies over `reference`, seen along `axis`. */
function clipToFace(incident: Polygon, reference: Polygon, axis: Vec3): Polygon {
  const corners = reference.points
  const sideways = dot(cross(corners[1] - corners[0], corners[2] - corners[0]), axis) < 0 ? -axis : axis
  const isPolygon = incident.count > 2
  let other = spare
  let previous = corners[reference.count - 1]
  for (let index = 0; index < reference.count && incident.count > 0; index++) {
    const inward = cross(sideways, corners[index] - previous)
    previous = corners[index]
    if (isPolygon) {
      const source = incident
      clipPolygon(source, previous, inward, other)
      incident = other
      other = source
    } else {
      clipSegment(incident, previous, inward)
    }
  }
  return incident
}

/** Adds the points of `incident` that are within `reach` of a plane, measured along `axis`. */
function addFacePoints(a: Leaf, b: Leaf, incident: Polygon, base: Vec3, normal: Vec3, axis: Vec3, reach: f32): void {
  const slope = scale(normal, f32(1) / abs(dot(normal, axis)))
  const isOnB = dot(normal, axis) > 0
  for (let index = 0; index < incident.count; index++) {
    const point = incident.points[index]
    const height = dot(point - base, slope)
    const gap = height - a.radius - b.radius
    if (gap <= reach) addPoint(point + scale(axis, isOnB ? a.radius - height : a.radius), gap)
  }
}

function addParallelPoints(a: Leaf, b: Leaf, axis: Vec3, reach: f32): void {
  const edgeA = faceA.points[1] - faceA.points[0]
  const edgeB = faceB.points[1] - faceB.points[0]
  const squaredB = lengthSquared(edgeB)
  if (lengthSquared(cross(edgeA, edgeB)) >= lengthSquared(edgeA) * squaredB * PARALLEL) return
  clipSegment(faceA, faceB.points[0], edgeB)
  if (faceA.count > 0) clipSegment(faceA, faceB.points[1], -edgeB)
  for (let index = 0; index < faceA.count; index++) {
    const point = faceA.points[index]
    const facing = faceB.points[0] + scale(edgeB, clamp(dot(point - faceB.points[0], edgeB) / squaredB, 0, 1))
    const gap = dot(facing - point, axis) - a.radius - b.radius
    if (gap <= reach) addPoint(point + scale(axis, a.radius), gap)
  }
}

function addPlanePoints(a: Leaf, b: Leaf, axis: Vec3, reach: f32, patch: Patch): void {
  const plane = b.kind === ShapeKind.Plane ? b : a
  const normal = plane === b ? -axis : axis
  supportFace(plane === b ? a : b, -normal, faceA)
  addFacePoints(a, b, faceA, plane.origin + scale(normal, plane.shape.halfHeight), normal, axis, reach)
  patch.normalOfA = i32(plane === a)
}

function addClippedPoints(a: Leaf, b: Leaf, reach: f32, patch: Patch): void {
  let axis = patch.normal
  supportFace(a, axis, faceA)
  supportFace(b, -axis, faceB)
  const alignmentA = faceA.count > 2 ? dot(faceA.normal, axis) : 0
  const alignmentB = faceB.count > 2 ? -dot(faceB.normal, axis) : 0
  const onA = alignmentA > alignmentB + 1e-6
  const alignment = onA ? alignmentA : alignmentB
  if (alignment < STEEPEST_FACE) {
    if (faceA.count === 2 && faceB.count === 2) addParallelPoints(a, b, axis, reach)
    return
  }
  const reference = onA ? faceA : faceB
  const incident = onA ? faceB : faceA
  if (alignment > SAME_NORMAL) {
    axis = onA ? reference.normal : -reference.normal
    patch.normal = axis
    // Where a curved side touches depends on the exact normal.
    const other = onA ? b : a
    if (alignment < 1 && other.shape.has(ShapeTrait.Round)) supportFace(other, -reference.normal, incident)
  }
  patch.normalOfA = i32(onA)
  addFacePoints(a, b, clipToFace(incident, reference, axis), reference.points[0], reference.normal, axis, reach)
}

/** Fills the patch's normal and points. The separation's own point is added wherever clipping misses the deepest one. */
export function clipLeaves(a: Leaf, b: Leaf, separation: Separation, reach: f32, slop: f32, patch: Patch): void {
  clippedCount = 0
  leastGap = HUGE
  patch.normal = separation.axis
  patch.normalOfA = 0
  if (a.kind === ShapeKind.Plane || b.kind === ShapeKind.Plane) addPlanePoints(a, b, separation.axis, reach, patch)
  else if (a.kind !== ShapeKind.Sphere && b.kind !== ShapeKind.Sphere) addClippedPoints(a, b, reach, patch)
  if (separation.hasPoint && leastGap > separation.gap + slop) addPoint(separation.point, separation.gap)
  if (clippedCount > LANES) {
    keepFourPoints(patch, clippedPoints, clippedCount, slop, HUGE)
    return
  }
  patch.count = clippedCount
  for (let index = 0; index < clippedCount; index++) {
    patch.points.at(index).position = clippedPoints.at(index).position
    patch.points.at(index).gap = clippedPoints.at(index).gap
  }
}
