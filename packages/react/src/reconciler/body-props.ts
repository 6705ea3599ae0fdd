import type { RigidBody, RigidBodyChanges, VectorInput } from 'carom'
import type { BodyEventProps } from '../events/types'
import type { TransformProps } from '../transforms/read'
import type { FilterProps } from './groups'

export interface IdentityProps {
  /** For messages, events and the devtools. */
  name?: string
  /** Anything of yours. Events and hits give it back as `body.userData`. */
  userData?: unknown
}

/** What one body takes, as an element or as an instance. */
export interface BodyOptionProps
  extends Omit<RigidBodyChanges, 'shape' | 'motionState' | keyof FilterProps>,
    FilterProps,
    IdentityProps,
    TransformProps,
    BodyEventProps {
  /** In m/s, in world axes. Set whenever the value changes. */
  linearVelocity?: VectorInput
  /** In rad/s, about world axes. Set whenever the value changes. */
  angularVelocity?: VectorInput
}

/** In kg. The engine takes no dynamic body that weighs nothing, so this is its mass until its shape comes. */
export const STAND_IN_MASS = 1

export const SETTING_PROPS = [
  'type',
  'mass',
  'density',
  'centerOfMass',
  'inertia',
  'inertiaQuaternion',
  'linearDamping',
  'angularDamping',
  'linearFactor',
  'angularFactor',
  'gravityScale',
  'friction',
  'restitution',
  'rollingFriction',
  'frictionCombine',
  'restitutionCombine',
  'canSleep',
  'ccd',
  'sensor',
  'group',
  'mask',
  'contactFilter',
  'materialCallback',
  'frictionModel',
] as const satisfies (keyof BodyOptionProps)[]

export const VELOCITY_PROPS = ['linearVelocity', 'angularVelocity'] as const
export const IDENTITY_PROPS = ['name', 'userData'] as const

export function setVelocities(body: RigidBody, { linearVelocity, angularVelocity }: BodyOptionProps): void {
  if (linearVelocity !== undefined) body.setLinearVelocity(linearVelocity)
  if (angularVelocity !== undefined) body.setAngularVelocity(angularVelocity)
}

export function setIdentity(target: { name: string; userData: unknown }, changes: IdentityProps): void {
  if ('name' in changes) target.name = changes.name ?? ''
  if ('userData' in changes) target.userData = changes.userData
}

/** Three expects `userData` to be an object. */
export function nameObject(object: { name: string; userData: object }, { name, userData }: IdentityProps): void {
  object.name = name ?? ''
  object.userData = typeof userData === 'object' && userData !== null ? userData : {}
}

export const isStaticBy = ({ type, mass }: RigidBodyChanges): boolean => (type ? type === 'static' : mass === 0)

/** The parts of the pose whose props have changed. A removed one changes nothing. */
export function changedPose(props: TransformProps, changes: TransformProps): TransformProps {
  const isTurned = changes.quaternion !== undefined || (changes.rotation !== undefined && !props.quaternion)
  return { position: changes.position, ...(isTurned && { rotation: props.rotation, quaternion: props.quaternion }) }
}
