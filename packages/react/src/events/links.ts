// From an engine object back to its element.
import type { Constraint, RigidBody, World } from 'carom'
import type { Object3D } from 'three'
import type { BodyEventProps, BreakEvent, ColliderEventProps } from './types'

export interface ColliderLink {
  readonly handlers: ColliderEventProps
}

export interface BodyLink {
  readonly world: World
  readonly object: Object3D
  /** The latest ones; none once the element has gone. */
  readonly handlers: BodyEventProps
  readonly instanceId?: number
  /** The collider element of each child of the body's shape. */
  readonly colliders?: readonly (ColliderLink | undefined)[]
  /** How often it has been added to the world. Each time, it comes without its joints. */
  readonly entries?: number
}

export const bodyLinks = new WeakMap<RigidBody, BodyLink>()
export const jointLinks = new WeakMap<Constraint, { readonly handlers: { onBreak?: (event: BreakEvent) => void } }>()

/** The group that a body's element draws its children in, or undefined for a body that has no element. */
export const getObject3D = (body: RigidBody): Object3D | undefined => bodyLinks.get(body)?.object
