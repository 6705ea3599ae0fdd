import type { CollisionWorld } from '../collision/collision-world'
import type { Vec } from '../math/types'
import type { RigidBody } from './rigid-body'

/** What an action may ask of its world. */
export interface ActionHost extends CollisionWorld<RigidBody> {
  readonly gravityVec: Vec
  /** The share of the last step that graphics should show. */
  readonly progress: number
  addRigidBody(body: RigidBody): void
  removeRigidBody(body: RigidBody): void
}

/** Something that acts on bodies in each fixed step, such as a vehicle or a character. */
export interface Action {
  /** The world that it is in. Set by the world alone. */
  actionHost: ActionHost | undefined
  /** The body that it cannot do without: removing that body removes the action. */
  readonly actionBody: RigidBody
  /** Just before it is added. It may throw, having changed nothing. */
  enter(host: ActionHost): void
  /** Just after it is removed. */
  leave(host: ActionHost): void
  /** After the `beforeStep` listeners, so forces and `moveTo` belong to this step. */
  beforeStep(dt: number): void
  afterStep?(dt: number): void
  /** Returns the function that puts its own state back as it is now. */
  save(): () => void
}
