import { readCap, readNonNegative, readNumber, readPositive, readVector, type Schema } from '../math/input'
import type { Axis, Vec, VectorInput } from '../math/types'
import { AXES, cross, scale } from '../math/vector'

export type SignedAxis = Axis | `-${Axis}`

/** A chassis's own directions, in its frame. A wheel that rolls forward turns right-handed about `left`. */
export interface Bearings {
  readonly up: Vec
  readonly forward: Vec
  readonly left: Vec
}

const directionOf = (axis: SignedAxis): Vec => scale(AXES[axis.at(-1) as Axis], axis.length > 1 ? -1 : 1)

export function bearingsOf(upAxis: SignedAxis, forwardAxis: SignedAxis): Bearings {
  const [up, forward] = [directionOf(upAxis), directionOf(forwardAxis)]
  return { up, forward, left: cross(up, forward) }
}

export interface WheelSettings<V = Vec> {
  /** In metres, in the chassis's frame: the top of the suspension, from which the wheel hangs. */
  position: V
  /** In metres. */
  radius: number
  /** In metres from `position` to the hub, with no load. Unless given, about the radius, and such that the car is level. */
  suspensionRestLength: number | undefined
  /** In metres: how far the spring shortens before it meets its stop. Unless given, the whole rest length. */
  suspensionTravel: number | undefined
  /** In N/m. Unless given, such that the chassis's weight takes up 30% of the travel. */
  suspensionStiffness: number | undefined
  /** In N·s/m, while the spring shortens. Unless given, 0.4 of critical. */
  compressionDamping: number | undefined
  /** In N·s/m, while it lengthens. Unless given, 0.6 of critical. */
  reboundDamping: number | undefined
  /** In newtons, of the spring and the damper. Default no limit. */
  maxSuspensionForce: number
  /** The most force along the tyre, over its load, on ground of the default friction. Default 1.2. */
  friction: number
  /** The same across the tyre. Unless given, `friction`. */
  sideFriction: number | undefined
  /** The force across the tyre, over its load, for each radian between where it points and where it goes. Default 20. */
  corneringStiffness: number
  /** The drag of a wheel with no engine force, over its load. Default 0.01. */
  rollingResistance: number
  /** How much cornering rolls the chassis: 1 as in life, 0 not at all. Default 0.25. */
  rollInfluence: number
}

export interface WheelControls {
  /** In newtons along the ground; below 0 reverses. Default 0. */
  engineForce: number
  /** In newtons: the most that the brake resists with. Default 0. */
  brake: number
  /** In radians about the up axis; above 0 turns left. Default 0. */
  steering: number
}

export type WheelChanges = Partial<WheelSettings<VectorInput> & WheelControls>

export interface WheelOptions extends WheelChanges {
  position: VectorInput
  radius: number
}

/** `position` and `radius` have no default: the wheel checks that they are there. */
export const WHEEL_SCHEMA: Schema<WheelSettings> = {
  position: [readVector, [0, 0, 0]],
  radius: [readPositive, 0],
  suspensionRestLength: [readNonNegative, undefined],
  suspensionTravel: [readNonNegative, undefined],
  suspensionStiffness: [readNonNegative, undefined],
  compressionDamping: [readNonNegative, undefined],
  reboundDamping: [readNonNegative, undefined],
  maxSuspensionForce: [readCap, Infinity],
  friction: [readNonNegative, 1.2],
  sideFriction: [readNonNegative, undefined],
  corneringStiffness: [readPositive, 20],
  rollingResistance: [readNonNegative, 0.01],
  rollInfluence: [readNumber, 0.25],
}

export const CONTROL_SCHEMA: Schema<WheelControls> = {
  engineForce: [readNumber, 0],
  brake: [readCap, 0],
  steering: [readNumber, 0],
}
