import { compose, Quat } from '../math/quaternion'
import { lengthSquared, Vec3 } from '../math/vector'
import { none } from '../memory/records'
import { LEAF_COUNT_BITS } from '../trees/build'
import { NO_LEAF, TreeCursor } from '../trees/cursor'
import { Leaf } from './leaf'
import { Child, Compound, Shape, ShapeKind } from './shape'
import { TriangleCursor } from './triangles'

enum Walk {
  Done,
  Single,
  Children,
}

/** Walks the leaves of any shape that lie near a box in the working frame. The box may move. */
@unmanaged
export class LeafCursor {
  @embedded() leaf!: Leaf
  /** The whole shape, and the mesh or heightfield being walked, as placed. */
  @embedded() whole!: Leaf
  @embedded() surface!: Leaf
  center!: Vec3
  half!: Vec3
  travel!: Vec3
  /** The box's centre in the surface's frame: corners are measured from it, for precision. */
  localAnchor!: Vec3
  walk!: Walk
  inSurface!: i32
  limit!: f32
  @embedded() children!: TreeCursor
  @embedded() triangles!: TriangleCursor

  begin(shape: Shape, origin: Vec3, rotation: Quat, center: Vec3, half: Vec3, travel: Vec3): void {
    const whole = this.whole
    whole.place(shape, origin, rotation)
    this.center = center
    this.half = half
    this.travel = travel
    this.limit = 1
    this.inSurface = 0
    this.walk = shape.kind === ShapeKind.Compound ? Walk.Children : Walk.Single
    if (this.walk === Walk.Single) return
    const toLocal = whole.toLocal
    const nodes = changetype<Compound>(shape).nodes
    this.children.beginPath(nodes, whole.pointToLocal(center), toLocal.applyToExtents(half), toLocal.apply(travel), 1)
  }

  /** Drops the part of the path beyond `limit`. */
  shorten(limit: f32): void {
    this.limit = limit
    this.children.limit = limit
    this.triangles.tree.limit = limit
  }

  /** Moves `leaf` on, or returns false. */
  next(): bool {
    while (true) {
      if (this.inSurface && this.nextTriangle()) return true
      this.inSurface = 0
      if (this.walk === Walk.Done) return false
      if (this.walk === Walk.Single) {
        this.walk = Walk.Done
        if (this.enter(this.whole.shape, this.whole.origin, this.whole.rotation, none<Child>())) return true
        continue
      }
      const found = this.children.next()
      if (found === NO_LEAF) return false
      const child = changetype<Compound>(this.whole.shape).children.at(found >> LEAF_COUNT_BITS)
      const rotation = compose(this.whole.rotation, child.rotation)
      if (this.enter(child.shape, this.whole.pointToFrame(child.position), rotation, child)) return true
    }
  }

  /** Returns true if the shape is itself the next leaf. */
  private enter(shape: Shape, origin: Vec3, rotation: Quat, child: Child): bool {
    const leaf = this.leaf
    if (!shape.isComposite) {
      leaf.place(shape, origin, rotation)
      leaf.child = child
      return true
    }
    const surface = this.surface
    const toLocal = surface.toLocal
    surface.place(shape, origin, rotation)
    this.localAnchor = surface.pointToLocal(this.center)
    this.triangles.begin(
      shape,
      this.localAnchor,
      toLocal.applyToExtents(this.half),
      toLocal.apply(this.travel),
      this.limit,
    )
    this.inSurface = 1
    leaf.kind = ShapeKind.Triangle
    leaf.shape = shape
    leaf.child = child
    return false
  }

  private nextTriangle(): bool {
    const triangles = this.triangles
    const toFrame = this.surface.toFrame
    while (triangles.next()) {
      this.leaf.triangle = triangles.triangle
      this.leaf.radius = 0
      this.leaf.setCorners(
        toFrame.apply(triangles.a - this.localAnchor) + this.center,
        toFrame.apply(triangles.b - this.localAnchor) + this.center,
        toFrame.apply(triangles.c - this.localAnchor) + this.center,
      )
      if (lengthSquared(this.leaf.triangleNormal) > 0) return true
    }
    return false
  }
}
