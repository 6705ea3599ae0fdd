// Four problems side by side, one in each lane.
import { Values } from '../memory/records'
import { greater, lesser, ONE, splatX, splatY, splatZ, Vec3, xOf, ZERO } from './vector'

export type Wide = v128

export const LANES = 4
const Y_OFFSET = offsetof<Wide3>('y')
const Z_OFFSET = offsetof<Wide3>('z')

function lowPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5)
}

function highPairs(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7)
}

// The rows of a 4×4 transpose. The optimizer shares their common shuffles.
export function firstOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(lowPairs(a, b), lowPairs(c, d), 0, 2)
}

export function secondOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(lowPairs(a, b), lowPairs(c, d), 1, 3)
}

export function thirdOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(highPairs(a, b), highPairs(c, d), 0, 2)
}

export function fourthOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(highPairs(a, b), highPairs(c, d), 1, 3)
}

/** A mask of the first `count` lanes. */
export function firstLanes(count: i32): Wide {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count))
}

export function sumOfLanes(v: Wide): f32 {
  const pairs = v + v128.shuffle<f32>(v, v, 2, 3, 0, 1)
  return xOf(pairs + splatY(pairs))
}

export function leastLane(v: Wide): f32 {
  const pairs = lesser(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1))
  return xOf(lesser(pairs, splatY(pairs)))
}

export function greatestLane(v: Wide): f32 {
  const pairs = greater(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1))
  return xOf(greater(pairs, splatY(pairs)))
}

/** 1 / v where v is positive, and 0 elsewhere. */
export function reciprocal(v: Wide): Wide {
  return (ONE / v) & (v > f32x4(1e-30, 1e-30, 1e-30, 1e-30))
}

/** Four vectors, component by component. */
@unmanaged
export class Wide3 {
  x!: Wide
  y!: Wide
  z!: Wide

  set(x: Wide, y: Wide, z: Wide): void {
    this.x = x
    this.y = y
    this.z = z
  }

  clear(): void {
    this.set(ZERO, ZERO, ZERO)
  }

  broadcast(v: Vec3): void {
    this.set(splatX(v), splatY(v), splatZ(v))
  }

  gather(a: Vec3, b: Vec3, c: Vec3, d: Vec3): void {
    this.set(firstOf(a, b, c, d), secondOf(a, b, c, d), thirdOf(a, b, c, d))
  }

  lane(index: i32): Vec3 {
    const at = changetype<usize>(this) + index * sizeof<f32>()
    const x = v128.load32_zero(at)
    return v128.load32_lane(at, v128.load32_lane(at, x, 1, Y_OFFSET), 2, Z_OFFSET)
  }

  setLane(index: i32, v: Vec3): void {
    const at = changetype<usize>(this) + index * sizeof<f32>()
    v128.store32_lane(at, v, 0)
    v128.store32_lane(at, v, 1, Y_OFFSET)
    v128.store32_lane(at, v, 2, Z_OFFSET)
  }

  along(x: Wide, y: Wide, z: Wide): Wide {
    return this.x * x + this.y * y + this.z * z
  }

  dot(other: Wide3): Wide {
    return this.along(other.x, other.y, other.z)
  }

  // The components of this × (x, y, z).
  crossX(y: Wide, z: Wide): Wide {
    return this.y * z - this.z * y
  }

  crossY(z: Wide, x: Wide): Wide {
    return this.z * x - this.x * z
  }

  crossZ(x: Wide, y: Wide): Wide {
    return this.x * y - this.y * x
  }

  setCross(a: Wide3, b: Wide3): void {
    const x = b.x
    const y = b.y
    const z = b.z
    this.set(a.crossX(y, z), a.crossY(z, x), a.crossZ(x, y))
  }

  setProduct(a: Wide3, b: Wide3): void {
    this.set(a.x * b.x, a.y * b.y, a.z * b.z)
  }

  add(v: Wide3): void {
    this.set(this.x + v.x, this.y + v.y, this.z + v.z)
  }

  subtract(v: Wide3): void {
    this.set(this.x - v.x, this.y - v.y, this.z - v.z)
  }

  addScaled(v: Wide3, factor: Wide): void {
    this.set(this.x + v.x * factor, this.y + v.y * factor, this.z + v.z * factor)
  }

  setTransformed(tensor: WideTensor, v: Wide3): void {
    const x = v.x
    const y = v.y
    const z = v.z
    this.set(tensor.rowX(x, y, z), tensor.rowY(x, y, z), tensor.rowZ(x, y, z))
  }
}

/** Four symmetric 3×3 matrices. */
@unmanaged
export class WideTensor {
  xx!: Wide
  xy!: Wide
  xz!: Wide
  yy!: Wide
  yz!: Wide
  zz!: Wide

  setSum(a: WideTensor, b: WideTensor): void {
    this.xx = a.xx + b.xx
    this.xy = a.xy + b.xy
    this.xz = a.xz + b.xz
    this.yy = a.yy + b.yy
    this.yz = a.yz + b.yz
    this.zz = a.zz + b.zz
  }

  rowX(x: Wide, y: Wide, z: Wide): Wide {
    return this.xx * x + this.xy * y + this.xz * z
  }

  rowY(x: Wide, y: Wide, z: Wide): Wide {
    return this.xy * x + this.yy * y + this.yz * z
  }

  rowZ(x: Wide, y: Wide, z: Wide): Wide {
    return this.xz * x + this.yz * y + this.zz * z
  }
}

/** One number for each lane, for code that fills the lanes in turn. */
@unmanaged
export class Lanes {
  all!: Wide

  at(lane: i32): f32 {
    return changetype<Values<f32>>(this)[lane]
  }

  set(lane: i32, value: f32): void {
    changetype<Values<f32>>(this)[lane] = value
  }
}

/** Four rotations. */
@unmanaged
export class WideQuat extends Wide3 {
  w!: Wide

  gatherQuats(a: v128, b: v128, c: v128, d: v128): void {
    this.gather(a, b, c, d)
    this.w = fourthOf(a, b, c, d)
  }

  rotate(v: Wide3, out: Wide3): void {
    const halfX = this.crossX(v.y, v.z)
    const halfY = this.crossY(v.z, v.x)
    const halfZ = this.crossZ(v.x, v.y)
    const x = halfX + halfX
    const y = halfY + halfY
    const z = halfZ + halfZ
    out.set(
      v.x + this.w * x + this.crossX(y, z),
      v.y + this.w * y + this.crossY(z, x),
      v.z + this.w * z + this.crossZ(x, y),
    )
  }

  /** Where the rotations take the three axes. */
  toAxes(first: Wide3, second: Wide3, third: Wide3): void {
    const x = this.x
    const y = this.y
    const z = this.z
    const w = this.w
    const x2 = x + x
    const y2 = y + y
    const z2 = z + z
    first.set(ONE - y * y2 - z * z2, x * y2 + w * z2, x * z2 - w * y2)
    second.set(x * y2 - w * z2, ONE - x * x2 - z * z2, y * z2 + w * x2)
    third.set(x * z2 + w * y2, y * z2 - w * x2, ONE - x * x2 - y * y2)
  }
}
