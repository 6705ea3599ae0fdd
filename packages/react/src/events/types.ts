import type { Constraint, Contact, RigidBody } from 'carom'
import type { Object3D } from 'three'

export interface BodyEvent {
  /** The body of the element that has the handler. */
  body: RigidBody
  object: Object3D
  /** For one of `<InstancedRigidBodies>`, its index. */
  instanceId?: number
}

export interface PairEvent extends BodyEvent {
  /** The body on the other side. `other.name` and `other.userData` are its element's props. */
  other: RigidBody
  /** Undefined for a body that has no element. */
  otherObject: Object3D | undefined
  otherInstanceId?: number
}

export interface CollisionEvent extends PairEvent {
  /** In N·s: the sum over the contacts. */
  impulse: number
  /** Side A is always this body, so each normal points at the other. */
  contacts: Contact[]
}

export interface BreakEvent {
  constraint: Constraint
}

export interface BodyBreakEvent extends BreakEvent, BodyEvent, Partial<Omit<PairEvent, keyof BodyEvent>> {}

export interface ColliderEventProps {
  /** It has begun to touch another body. */
  onCollisionEnter?: (event: CollisionEvent) => void
  /** It no longer touches that body. */
  onCollisionExit?: (event: PairEvent) => void
  /** Something has entered this sensor, or it has entered another's. */
  onSensorEnter?: (event: PairEvent) => void
  /** That overlap has ended. */
  onSensorExit?: (event: PairEvent) => void
}

export interface BodyEventProps extends ColliderEventProps {
  /** It has come to rest. */
  onSleep?: (event: BodyEvent) => void
  /** It moves again. */
  onWake?: (event: BodyEvent) => void
  /** One of its joints has broken. `other` is undefined for a joint to the world. */
  onBreak?: (event: BodyBreakEvent) => void
}

export const COLLIDER_EVENT_PROPS = ['onCollisionEnter', 'onCollisionExit', 'onSensorEnter', 'onSensorExit'] as const
export const BODY_EVENT_PROPS = [...COLLIDER_EVENT_PROPS, 'onSleep', 'onWake', 'onBreak'] as const
