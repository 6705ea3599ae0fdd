import { type CollisionObjectOptions, type CollisionObjectSettings, OBJECT_SCHEMA } from '../collision/collision-object'
import { reject } from '../math/errors'
import {
  oneOf,
  type Reader,
  readBoolean,
  readCap,
  readNonNegative,
  readNumber,
  readPoint,
  readPositive,
  readQuaternion,
  type Schema,
  vectorOf,
} from '../math/input'
import type { Quat, QuaternionInput, Vec, VectorInput } from '../math/types'
import { ONES } from '../math/vector'
import type { MotionState } from './motion-state'

/** In the order of the kernel's BodyType. */
export const BODY_TYPES = ['static', 'kinematic', 'dynamic'] as const
export type RigidBodyType = (typeof BODY_TYPES)[number]

/** In the order of the kernel's CombineRule, after its default. */
export const COMBINE_RULES = ['geometricMean', 'multiply', 'max', 'min', 'average'] as const
/** How two bodies' values make one. Where they disagree, the later of these wins. */
export type CombineRule = (typeof COMBINE_RULES)[number]

export interface RigidBodySettings<V = Vec, Q = Quat> extends CollisionObjectSettings {
  /** Unless given, static if the mass is 0 and otherwise dynamic. */
  type: RigidBodyType | undefined
  /** In kg. Unless given, the density times the shape's volume. */
  mass: number | undefined
  /** In kg/m³. Default 1. */
  density: number
  /** In metres, in the body's frame. Unless given, the shape's. */
  centerOfMass: V | undefined
  /** In kg·m²: the principal moments. 0 or Infinity stops it turning about that axis. Unless given, the shape's. */
  inertia: V | undefined
  /** Turns the principal axes of `inertia` into the body's frame. */
  inertiaQuaternion: Q | undefined
  /** In 1/s. Default 0. */
  linearDamping: number
  /** In 1/s. Default 0.05. */
  angularDamping: number
  /** How freely it moves along each world axis; 0 locks it. Default [1, 1, 1]. */
  linearFactor: V
  /** How freely it turns about each world axis; 0 locks it. Default [1, 1, 1]. */
  angularFactor: V
  /** Default 1. */
  gravityScale: number
  /** Default 0.5. */
  friction: number
  /** The share of its speed that an impact gives back. Default 0. */
  restitution: number
  /** Resists rolling and spinning, with at most this times the load times its radius. Default 0. */
  rollingFriction: number
  /** Unless either body gives one, 'geometricMean'. */
  frictionCombine: CombineRule | undefined
  /** Unless either body gives one, 'max'. */
  restitutionCombine: CombineRule | undefined
  /** Default true. */
  canSleep: boolean
  /** When fast, it is swept against moving bodies as well as static ones. Default false. */
  ccd: boolean
  motionState: MotionState | undefined
}

/** What `body.set` takes. */
export type RigidBodyChanges = Partial<RigidBodySettings<VectorInput, QuaternionInput>>

export interface RigidBodyOptions
  extends RigidBodyChanges,
    Omit<CollisionObjectOptions, keyof CollisionObjectSettings> {
  /** In m/s, of the centre of mass. */
  linearVelocity?: VectorInput
  /** In rad/s, about world axes. */
  angularVelocity?: VectorInput
}

const readMotionState: Reader<MotionState> = (name, value) => {
  const state = value as Partial<MotionState> | null
  const isComplete = typeof state?.getWorldTransform === 'function' && typeof state.setWorldTransform === 'function'
  return isComplete
    ? (state as MotionState)
    : reject(name, 'an object with getWorldTransform and setWorldTransform', value)
}

export const BODY_SCHEMA: Schema<RigidBodySettings> = {
  ...OBJECT_SCHEMA,
  type: [oneOf(BODY_TYPES), undefined],
  mass: [readNonNegative, undefined],
  density: [readPositive, 1],
  centerOfMass: [readPoint, undefined],
  inertia: [vectorOf(readCap), undefined],
  inertiaQuaternion: [readQuaternion, undefined],
  linearDamping: [readNonNegative, 0],
  angularDamping: [readNonNegative, 0.05],
  linearFactor: [vectorOf(readNonNegative), ONES],
  angularFactor: [vectorOf(readNonNegative), ONES],
  gravityScale: [readNumber, 1],
  friction: [readNonNegative, 0.5],
  restitution: [readNonNegative, 0],
  rollingFriction: [readNonNegative, 0],
  frictionCombine: [oneOf(COMBINE_RULES), undefined],
  restitutionCombine: [oneOf(COMBINE_RULES), undefined],
  canSleep: [readBoolean, true],
  ccd: [readBoolean, false],
  motionState: [readMotionState, undefined],
}

export function typeOf({ type, mass, shape }: RigidBodySettings): RigidBodyType {
  const isImmovable = shape?.type === 'plane' || shape?.type === 'heightfield'
  return type ?? (mass === 0 || (mass === undefined && isImmovable) ? 'static' : 'dynamic')
}
