import { Vec3 } from '../math/vector'

/** How two convex leaves stand to each other. */
@unmanaged
export class Separation {
  /** A unit vector from A to B. */
  axis!: Vec3
  /** The point of A that is nearest B, or deepest in it. */
  point!: Vec3
  /** Below zero where they overlap. */
  gap!: f32
  /** 0 where only the axis and the gap are known. */
  hasPoint!: i32

  set(axis: Vec3, gap: f32, point: Vec3): void {
    this.axis = axis
    this.gap = gap
    this.point = point
  }
}
