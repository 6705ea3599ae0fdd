export interface Vector3 {
  x: number
  y: number
  z: number
}

export interface Quaternion extends Vector3 {
  w: number
}

/** `[x, y, z]` or `{ x, y, z }`. */
export type VectorInput = ArrayLike<number> | Readonly<Vector3>

/** `[x, y, z, w]` or `{ x, y, z, w }`. */
export type QuaternionInput = ArrayLike<number> | Readonly<Quaternion>

export interface Pose {
  position?: VectorInput
  quaternion?: QuaternionInput
}

/** A pose with both parts, as Carom hands it out. */
export interface Transform {
  position: Vector3
  quaternion: Quaternion
}

export type Axis = 'x' | 'y' | 'z'

// The engine's own forms.
export type Vec = readonly [number, number, number]
export type Quat = readonly [number, number, number, number]

export interface Frame {
  readonly position: Vec
  readonly rotation: Quat
}
