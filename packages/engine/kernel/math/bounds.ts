import { anyAxis, greater, lesser, scale, Vec3 } from './vector'

/** An axis-aligned box. */
@unmanaged
export class Bounds {
  min!: Vec3
  max!: Vec3

  get center(): Vec3 {
    return scale(this.min + this.max, 0.5)
  }

  get half(): Vec3 {
    return scale(this.max - this.min, 0.5)
  }

  set(min: Vec3, max: Vec3): void {
    this.min = min
    this.max = max
  }

  setAround(center: Vec3, half: Vec3): void {
    this.set(center - half, center + half)
  }

  include(min: Vec3, max: Vec3): void {
    this.set(lesser(this.min, min), greater(this.max, max))
  }

  overlaps(other: Bounds): bool {
    return !anyAxis((this.min > other.max) | (other.min > this.max))
  }

  contains(min: Vec3, max: Vec3): bool {
    return !anyAxis((min < this.min) | (max > this.max))
  }
}
