// Support faces: the flat part of a core (a polygon, a segment or a point) that best faces a direction.
import { HUGE } from '../constants'
import { Mat3 } from '../math/matrix'
import {
  cross,
  directionOf,
  dot,
  indexOfLargest,
  length,
  lengthSquared,
  magnitudes,
  perpendicular,
  reject,
  scale,
  unitAxis,
  Vec3,
  withSigns,
  yzx,
  ZERO,
  zxy,
} from '../math/vector'
import { Values } from '../memory/records'
import { Leaf } from './leaf'
import { Hull, Mapped, MultiSphere, Shape, ShapeKind } from './shape'
import { coreSupport, pointOnSphere, spoke, supportSphere, supportVertex } from './support'

export const MAX_FACE_CORNERS = 32
/** Clipping one face by another can add up their corners, and rounding can add more. */
export const MAX_POLYGON_POINTS = 100
const ROOT_HALF = Mathf.SQRT1_2
/** Under this squared tilt a cap keeps its corners still, or they would swing round with every tremor. */
const LEVEL_CAP: f32 = 1e-4
/** The tilt by which a shape with no faces of its own is probed for a flat part. */
const PROBE_TILT: f32 = 0.04
const PROBES = 8

@unmanaged
export class Polygon {
  count!: i32
  /** Outward; meaningful with three or more points. */
  normal!: Vec3
  @embedded(MAX_POLYGON_POINTS) points!: Values<Vec3>

  add(point: Vec3): void {
    assert(this.count < MAX_POLYGON_POINTS)
    this.points[this.count++] = point
  }

  transform(matrix: Mat3, offset: Vec3): void {
    for (let index = 0; index < this.count; index++) this.points[index] = matrix.apply(this.points[index]) + offset
  }

  /** Sets the normal from the points, on the side of `outward`. */
  fitNormal(outward: Vec3): void {
    let area = ZERO
    const first = this.points[0]
    for (let index = 2; index < this.count; index++)
      area += cross(this.points[index - 1] - first, this.points[index] - first)
    this.normal = directionOf(dot(area, outward) < 0 ? -area : area, ZERO)
  }
}

function boxFace(half: Vec3, direction: Vec3, out: Polygon): void {
  const axis = unitAxis(indexOfLargest(magnitudes(direction)))
  const normal = withSigns(axis, direction)
  const center = normal * half
  const across = zxy(axis) * half
  const up = yzx(axis) * half
  out.normal = normal
  out.count = 4
  out.points[0] = center + across + up
  out.points[1] = center - across + up
  out.points[2] = center - across - up
  out.points[3] = center + across - up
}

function addOctagon(center: Vec3, first: Vec3, second: Vec3, out: Polygon): void {
  const rising = scale(first + second, ROOT_HALF)
  const falling = scale(second - first, ROOT_HALF)
  out.add(center + first)
  out.add(center + rising)
  out.add(center + second)
  out.add(center + falling)
  out.add(center - first)
  out.add(center - rising)
  out.add(center - second)
  out.add(center - falling)
}

/** A cap as an octagon with a corner at its lowest point. */
function capFace(shape: Shape, normal: Vec3, direction: Vec3, out: Polygon): void {
  const isLevel = lengthSquared(reject(direction, normal)) < LEVEL_CAP * lengthSquared(direction)
  const first = isLevel ? scale(perpendicular(normal), shape.ringRadius) : spoke(shape, direction)
  out.normal = normal
  addOctagon(scale(normal, shape.halfHeight) + scale(shape.vector, shape.middle), first, cross(normal, first), out)
}

function cylinderFace(shape: Shape, direction: Vec3, out: Polygon): void {
  const along = dot(direction, shape.vector)
  if (along * along * 2 > lengthSquared(direction)) {
    capFace(shape, along > 0 ? shape.vector : -shape.vector, direction, out)
    return
  }
  const side = spoke(shape, direction)
  const end = scale(shape.vector, shape.halfHeight)
  out.add(side + end)
  out.add(side - end)
}

function coneFace(shape: Shape, direction: Vec3, out: Polygon): void {
  const along = dot(direction, shape.vector)
  const height = shape.halfHeight * 2
  const slant = sqrt(height * height + shape.ringRadius * shape.ringRadius)
  const towardsSide = (length(reject(direction, shape.vector)) * height + along * shape.ringRadius) / slant
  if (-along > towardsSide) {
    capFace(shape, -shape.vector, direction, out)
    return
  }
  out.add(scale(shape.vector, shape.middle + shape.halfHeight))
  out.add(spoke(shape, direction) + scale(shape.vector, shape.middle - shape.halfHeight))
}

function hullFace(hull: Hull, direction: Vec3, out: Polygon): void {
  const vertex = supportVertex(hull, direction)
  let best = 0
  let bestAlignment = -HUGE
  for (let fan = hull.fanStarts[vertex], end = hull.fanStarts[vertex + 1]; fan < end; fan++) {
    const alignment = dot(hull.faces.at(hull.fanFaces[fan]).normal, direction)
    best = select(hull.fanFaces[fan], best, alignment > bestAlignment)
    bestAlignment = max(alignment, bestAlignment)
  }
  const face = hull.faces.at(best)
  const stride = face.cornerCount > MAX_FACE_CORNERS ? (face.cornerCount + MAX_FACE_CORNERS - 1) / MAX_FACE_CORNERS : 1
  out.normal = face.normal
  for (let corner = 0; corner < face.cornerCount; corner += stride)
    out.add(hull.vertices[hull.corners[face.firstCorner + corner]])
}

function mappedFace(shape: Mapped, direction: Vec3, out: Polygon): void {
  const inner = directionOf(shape.transposed.apply(direction), direction)
  coreFace(shape.inner, inner, out)
  out.transform(shape.matrix, shape.matrix.apply(scale(inner, shape.inner.radius)))
  out.fitNormal(direction)
}

function probe(shape: Shape, direction: Vec3, tilted: Vec3): Vec3 {
  if (shape.kind !== ShapeKind.MultiSphere) return coreSupport(shape, tilted)
  return pointOnSphere(supportSphere(changetype<MultiSphere>(shape), tilted), direction)
}

/** Tilts the direction all round: on a curved part the support point creeps, and on a flat one it jumps between corners. */
function probedFace(shape: Shape, direction: Vec3, out: Polygon): void {
  const unit = directionOf(direction, ZERO)
  const first = scale(perpendicular(unit), PROBE_TILT)
  addOctagon(unit, first, cross(unit, first), out)
  const apart = length(shape.bounds.half) * PROBE_TILT * 3
  const summit = coreSupport(shape, unit)
  out.count = 0
  for (let index = 0; index < PROBES; index++) {
    let point = probe(shape, unit, out.points[index])
    if (lengthSquared(point - summit) < apart * apart) point = summit
    const last = out.count - 1
    const isNew =
      last < 0 || min(lengthSquared(point - out.points[last]), lengthSquared(point - out.points[0])) > apart * apart
    if (isNew) out.add(point)
  }
  out.fitNormal(direction)
}

function coreFace(shape: Shape, direction: Vec3, out: Polygon): void {
  out.count = 0
  switch (shape.kind) {
    case ShapeKind.Sphere:
      out.add(ZERO)
      break
    case ShapeKind.Capsule:
      out.add(scale(shape.vector, shape.halfHeight))
      out.add(scale(shape.vector, -shape.halfHeight))
      break
    case ShapeKind.Cylinder:
      cylinderFace(shape, direction, out)
      break
    case ShapeKind.Cone:
      coneFace(shape, direction, out)
      break
    case ShapeKind.Hull:
      hullFace(changetype<Hull>(shape), direction, out)
      break
    case ShapeKind.Box:
      boxFace(shape.vector, direction, out)
      break
    case ShapeKind.Mapped:
      mappedFace(changetype<Mapped>(shape), direction, out)
      break
    default:
      probedFace(shape, direction, out)
  }
}

/** The leaf's support face in the working frame. Not for planes. */
export function supportFace(leaf: Leaf, direction: Vec3, out: Polygon): void {
  if (leaf.kind === ShapeKind.Triangle) {
    const normal = leaf.triangleNormal
    out.normal = dot(normal, direction) < 0 ? -normal : normal
    out.count = 3
    out.points[0] = leaf.corners.x
    out.points[1] = leaf.corners.y
    out.points[2] = leaf.corners.z
    return
  }
  coreFace(leaf.shape, leaf.toLocal.apply(direction), out)
  out.transform(leaf.toFrame, leaf.origin)
  out.normal = leaf.toFrame.apply(out.normal)
}
