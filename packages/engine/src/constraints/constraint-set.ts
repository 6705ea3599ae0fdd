import { BodyRecord, EdgeKind, EdgeRecord, JointRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import { Registry } from '../collision/space'
import { WORD_BYTES } from '../kernel/kernel'
import { CaromError, reject } from '../math/errors'
import { Constraint, type ConstraintHost } from './constraint'

export function readConstraint(value: unknown): Constraint {
  return value instanceof Constraint ? value : reject('constraint', 'a constraint, such as a HingeConstraint', value)
}

/** A world's joints. */
export class ConstraintSet {
  readonly registry = new Registry<Constraint>()
  readonly #host: ConstraintHost

  constructor(host: ConstraintHost) {
    this.#host = host
  }

  add(constraint: Constraint): void {
    const { space } = this.#host
    if (constraint.host)
      throw new CaromError(`The joint is already in ${constraint.host === this.#host ? 'this' : 'another'} world`)
    for (const side of ['bodyA', 'bodyB'] as const) {
      const body = constraint[side]
      if (!body || body.space === space) continue
      throw new CaromError(
        `The joint's ${side}, ${body.label}, is ${body.space ? 'in another world' : 'in no world. Add it first'}`,
      )
    }
    const { kernel } = space
    const id = this.registry.nextId
    const at =
      kernel.exports.createJoint(id, constraint.bodyA.at * WORD_BYTES, (constraint.bodyB?.at ?? 0) * WORD_BYTES) >>> 2
    if (at === 0) kernel.checkMemory('adding a joint')
    this.registry.add(constraint)
    Object.assign(constraint, { host: this.#host, id, at })
    try {
      constraint.place()
      constraint.write(true)
    } catch (error) {
      this.remove(constraint)
      throw error
    }
  }

  remove(constraint: Constraint): void {
    if (constraint.host !== this.#host) return
    constraint.writeExclusion(false)
    this.#host.space.kernel.exports.destroyJoint(constraint.at * WORD_BYTES)
    this.registry.remove(constraint, constraint.id)
    constraint.host = undefined
  }

  of(body: CollisionObject): Constraint[] {
    const { kernel } = this.#host.space
    const joints: Constraint[] = []
    for (let joint = kernel.follow(body.at + BodyRecord.firstEdges + EdgeKind.Joint); joint !== 0; ) {
      joints.push(this.registry.byId[kernel.ints[joint + JointRecord.id]] as Constraint)
      joint = kernel.follow(
        joint + (kernel.follow(joint + EdgeRecord.bodyA) === body.at ? EdgeRecord.nextOfA : EdgeRecord.nextOfB),
      )
    }
    return joints
  }

  /** Lets go of every joint, without touching the kernel. */
  forgetAll(): void {
    for (const constraint of this.registry.list) {
      this.registry.remove(constraint, constraint.id)
      constraint.host = undefined
    }
  }

  /** Returns the function that puts things back as they are now, to go with the kernel's own state. */
  save(): () => void {
    const restoreRegistry = this.registry.save()
    const saved = this.registry.list.map((constraint) => ({
      constraint,
      state: constraint.state,
      id: constraint.id,
      at: constraint.at,
    }))
    return () => {
      for (const constraint of this.registry.list) constraint.host = undefined
      restoreRegistry()
      for (const { constraint, state, id, at } of saved) {
        constraint.host = this.#host
        constraint.state = state
        constraint.id = id
        constraint.at = at
      }
    }
  }
}
