import type { Vector3 } from '../math/types'

/** Which pieces of two shapes meet. Each is given only where the shape has such pieces. */
export interface ContactParts {
  childA?: number
  childB?: number
  partA?: number
  partB?: number
  triangleA?: number
  triangleB?: number
}

export interface Contact extends ContactParts {
  /** In world space, on A's surface. */
  point: Vector3
  /** A unit vector from A to B. */
  normal: Vector3
  /** In metres. Below 0 where the bodies are still that far apart. */
  depth: number
  /** In N·s, along the normal, over the last step. */
  impulse: number
}

export interface Manifold<Body> {
  bodyA: Body
  bodyB: Body
  contacts: Contact[]
}

/** A contact about to be solved. Points that share a normal share their friction, restitution and surface velocity. */
export interface EditableContact<Body> extends Readonly<ContactParts> {
  readonly bodyA: Body
  readonly bodyB: Body
  readonly point: Readonly<Vector3>
  readonly normal: Readonly<Vector3>
  /** In m/s: how B's surface slides over A's. */
  readonly slipVelocity: Readonly<Vector3>
  /** In newtons, from the step before. */
  readonly normalForce: number
  depth: number
  friction: number
  restitution: number
  /** In m/s: the slip velocity that friction aims for, as on a conveyor belt. */
  surfaceVelocity: Vector3
  /** Set to false to drop the contact for this step. */
  enabled: boolean
}
