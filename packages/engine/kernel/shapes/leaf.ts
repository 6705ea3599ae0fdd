import { Bounds } from '../math/bounds'
import { Mat3 } from '../math/matrix'
import { conjugate, Quat } from '../math/quaternion'
import { anyAxis, cross, directionOf, dot, greater, lesser, scale, splat, uniform, Vec3, ZERO } from '../math/vector'
import { transient } from '../memory/local'
import { exists, none } from '../memory/records'
import { Child, Shape, ShapeKind } from './shape'
import { coreSupport } from './support'

export const NO_INDEX = -1
/** All zeros: a sphere of no radius. */
export const pointShape = transient<Shape>()

/**
 * One convex piece, placed in the working frame: a whole shape, a compound's child, or a triangle.
 * The working frame has the world's axes and an origin near the bodies, where single precision is fine enough.
 */
@unmanaged
export class Leaf {
  kind!: ShapeKind
  radius!: f32
  /** For a triangle, the mesh or heightfield. */
  shape!: Shape
  child!: Child
  origin!: Vec3
  rotation!: Quat
  /** A triangle keeps its corners here, and its unit normal in `toLocal.x`. */
  @embedded() toFrame!: Mat3
  @embedded() toLocal!: Mat3
  triangle!: i32

  get corners(): Mat3 {
    return this.toFrame
  }

  get triangleNormal(): Vec3 {
    return this.toLocal.x
  }

  get childIndex(): i32 {
    return exists(this.child) ? this.child.index : NO_INDEX
  }

  get center(): Vec3 {
    return this.kind === ShapeKind.Triangle ? this.origin : this.pointToFrame(this.shape.center)
  }

  place(shape: Shape, origin: Vec3, rotation: Quat): void {
    this.kind = shape.kind
    this.radius = shape.radius
    this.shape = shape
    this.child = none<Child>()
    this.triangle = NO_INDEX
    this.move(origin, rotation)
  }

  move(origin: Vec3, rotation: Quat): void {
    this.origin = origin
    this.rotation = rotation
    this.toFrame.setRotation(rotation)
    this.toLocal.setRotation(conjugate(rotation))
  }

  setCorners(a: Vec3, b: Vec3, c: Vec3): void {
    this.corners.x = a
    this.corners.y = b
    this.corners.z = c
    this.toLocal.x = directionOf(cross(b - a, c - a), ZERO)
    this.origin = (a + b + c) * splat(1 / 3.0)
  }

  pointToFrame(point: Vec3): Vec3 {
    return this.origin + this.toFrame.apply(point)
  }

  pointToLocal(point: Vec3): Vec3 {
    return this.toLocal.apply(point - this.origin)
  }

  /** The core's farthest point along `direction`. */
  support(direction: Vec3): Vec3 {
    if (this.kind !== ShapeKind.Triangle)
      return this.pointToFrame(coreSupport(this.shape, this.toLocal.apply(direction)))
    const corners = this.corners
    const best = dot(corners.y - corners.x, direction) > 0 ? corners.y : corners.x
    return dot(corners.z - best, direction) > 0 ? corners.z : best
  }

  /** Whether its own box, grown by `slack`, misses a triangle all along `travel`. Not for planes and triangles. */
  passesBy(triangle: Leaf, travel: Vec3, slack: f32): bool {
    const bounds = this.shape.bounds
    const a = this.pointToLocal(triangle.corners.x)
    const b = this.pointToLocal(triangle.corners.y)
    const c = this.pointToLocal(triangle.corners.z)
    const way = this.toLocal.apply(travel)
    const below = greater(greater(a, b), c) < bounds.min + lesser(way, ZERO) - uniform(slack)
    const above = lesser(lesser(a, b), c) > bounds.max + greater(way, ZERO) + uniform(slack)
    return anyAxis(below | above)
  }

  enclose(out: Bounds): void {
    if (this.kind === ShapeKind.Triangle) {
      const corners = this.corners
      const skin = uniform(this.radius)
      out.min = lesser(lesser(corners.x, corners.y), corners.z) - skin
      out.max = greater(greater(corners.x, corners.y), corners.z) + skin
    } else {
      encloseShape(this.shape, this.origin, this.toFrame, out)
    }
  }
}

/** The box around a shape at `origin` with the axes `basis`. */
export function encloseShape(shape: Shape, origin: Vec3, basis: Mat3, out: Bounds): void {
  if (shape.kind === ShapeKind.Sphere) {
    out.setAround(origin, shape.bounds.max)
  } else if (shape.kind === ShapeKind.Capsule || shape.kind === ShapeKind.Cylinder) {
    const axis = basis.apply(shape.vector)
    const rim = f32x4.sqrt(greater(uniform(1) - axis * axis, ZERO))
    out.setAround(
      origin,
      scale(f32x4.abs(axis), shape.halfHeight) + scale(rim, shape.ringRadius) + uniform(shape.radius),
    )
  } else {
    out.setAround(origin + basis.apply(shape.bounds.center), basis.applyToExtents(shape.bounds.half))
    if (shape.kind !== ShapeKind.Hull) return
    // For a roundish hull, the sphere around it is tighter than its turned box.
    const center = origin + basis.apply(shape.center)
    const reach = uniform(shape.outerRadius)
    out.set(greater(out.min, center - reach), lesser(out.max, center + reach))
  }
}
