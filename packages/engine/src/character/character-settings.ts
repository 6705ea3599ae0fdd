import { OBJECT_SCHEMA } from '../collision/collision-object'
import type { MotionState } from '../dynamics/motion-state'
import { reject } from '../math/errors'
import { type Reader, readDirection, readNonNegative, readNumber, readPositive, type Schema } from '../math/input'
import type { Vec, VectorInput } from '../math/types'
import type { GroupInput } from '../shapes/record'

export interface CharacterControllerSettings<V = Vec> {
  /** In metres. Default 0.3. */
  radius: number
  /** In metres: half the capsule's length without its caps. Default 0.6. */
  halfHeight: number
  /** In metres: the highest step that it walks up. Default 0.35. */
  stepHeight: number
  /** In radians: the steepest slope that it stands on. Default π/4. */
  maxSlope: number
  /** In metres: the deepest step that it walks down without leaving the ground. Unless given, `stepHeight`. */
  snapDistance: number | undefined
  /** In kg: what it weighs on a dynamic body. Default 80. */
  mass: number
  /** In newtons: the most that it pushes a dynamic body with. Default 800. */
  pushForce: number
  /** Default 1. */
  gravityScale: number
  /** Which way it stands. Unless given, against the world's gravity, or along Y where there is none. */
  up: V | undefined
  /** Default 'character'. */
  group: GroupInput
  /** Default all. */
  mask: GroupInput | undefined
}

export type CharacterChanges = Partial<CharacterControllerSettings<VectorInput>>

export interface CharacterControllerOptions extends CharacterChanges {
  /** Of the capsule's centre. */
  position?: VectorInput
  /** In m/s, as for `setWalkVelocity`. */
  walkVelocity?: VectorInput
  /** In m/s, as for `launch`. */
  airVelocity?: VectorInput
  motionState?: MotionState
  name?: string
  userData?: unknown
}

const readSlope: Reader<number> = (name, value) =>
  readNonNegative(name, value) <= Math.PI / 2
    ? (value as number)
    : reject(name, 'in radians, from 0 to Math.PI / 2', value)

export const CHARACTER_SCHEMA: Schema<CharacterControllerSettings> = {
  radius: [readPositive, 0.3],
  halfHeight: [readNonNegative, 0.6],
  stepHeight: [readNonNegative, 0.35],
  maxSlope: [readSlope, Math.PI / 4],
  snapDistance: [readNonNegative, undefined],
  mass: [readNonNegative, 80],
  pushForce: [readNonNegative, 800],
  gravityScale: [readNumber, 1],
  up: [readDirection, undefined],
  group: [OBJECT_SCHEMA.group[0] as Reader<GroupInput>, 'character'],
  mask: OBJECT_SCHEMA.mask,
}
