import type { Vec } from './types'

/** A vector that is changed in place, for the vehicle and the character, which run in every step. */
export class Triple {
  x = 0
  y = 0
  z = 0

  set(x: number, y: number, z: number): this {
    this.x = x
    this.y = y
    this.z = z
    return this
  }

  copy(v: Triple): this {
    return this.set(v.x, v.y, v.z)
  }

  read(floats: Float32Array, at: number): this {
    return this.set(floats[at], floats[at + 1], floats[at + 2])
  }

  addTo(floats: Float32Array, at: number, factor: number): void {
    floats[at] += this.x * factor
    floats[at + 1] += this.y * factor
    floats[at + 2] += this.z * factor
  }

  add(v: Triple, factor = 1): this {
    return this.set(this.x + v.x * factor, this.y + v.y * factor, this.z + v.z * factor)
  }

  scale(factor: number): this {
    return this.set(this.x * factor, this.y * factor, this.z * factor)
  }

  cross(a: Triple, b: Triple): this {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)
  }

  dot(v: Triple): number {
    return this.x * v.x + this.y * v.y + this.z * v.z
  }

  /** Becomes `v`, turned by the quaternion at `at`. */
  turn(v: Vec, floats: Float32Array, at: number): this {
    const qx = floats[at]
    const qy = floats[at + 1]
    const qz = floats[at + 2]
    const qw = floats[at + 3]
    const x = 2 * (qy * v[2] - qz * v[1])
    const y = 2 * (qz * v[0] - qx * v[2])
    const z = 2 * (qx * v[1] - qy * v[0])
    return this.set(v[0] + qw * x + qy * z - qz * y, v[1] + qw * y + qz * x - qx * z, v[2] + qw * z + qx * y - qy * x)
  }

  get isZero(): boolean {
    return this.x === 0 && this.y === 0 && this.z === 0
  }

  get length(): number {
    return Math.sqrt(this.x * this.x + this.y * this.y + this.z * this.z)
  }

  /** Its length with the height left out. */
  get across(): number {
    return Math.sqrt(this.x * this.x + this.z * this.z)
  }

  get vec(): Vec {
    return [this.x, this.y, this.z]
  }
}
