import { IDENTITY, Quat } from './quaternion'
import { magnitudes, splatW, splatX, splatY, splatZ, Vec3, xyz } from './vector'

/** A 3×3 matrix, by columns. */
@unmanaged
export class Mat3 {
  x!: Vec3
  y!: Vec3
  z!: Vec3

  apply(v: Vec3): Vec3 {
    return this.x * splatX(v) + this.y * splatY(v) + this.z * splatZ(v)
  }

  /** The half extents of the box around a transformed box. */
  applyToExtents(half: Vec3): Vec3 {
    return magnitudes(this.x) * splatX(half) + magnitudes(this.y) * splatY(half) + magnitudes(this.z) * splatZ(half)
  }

  /** R = 2uuᵀ + (2w² − 1)I + 2w[u]× for the quaternion (u, w). */
  setRotation(q: Quat): void {
    const twice = q + q
    const u = xyz(twice)
    const rest = twice * splatW(q) - IDENTITY
    this.x = u * splatX(q) + v128.shuffle<f32>(rest, rest, 3, 2, 1, 0) * f32x4(1, 1, -1, 0)
    this.y = u * splatY(q) + v128.shuffle<f32>(rest, rest, 2, 3, 0, 1) * f32x4(-1, 1, 1, 0)
    this.z = u * splatZ(q) + v128.shuffle<f32>(rest, rest, 1, 0, 3, 2) * f32x4(1, -1, 1, 0)
  }

  /** The tensor with the principal values `diagonal` along the columns of `axes`. */
  setTensor(axes: Mat3, diagonal: Vec3): void {
    const x = axes.x
    const y = axes.y
    const z = axes.z
    const scaledX = x * splatX(diagonal)
    const scaledY = y * splatY(diagonal)
    const scaledZ = z * splatZ(diagonal)
    this.x = scaledX * splatX(x) + scaledY * splatX(y) + scaledZ * splatX(z)
    this.y = scaledX * splatY(x) + scaledY * splatY(y) + scaledZ * splatY(z)
    this.z = scaledX * splatZ(x) + scaledY * splatZ(y) + scaledZ * splatZ(z)
  }
}
