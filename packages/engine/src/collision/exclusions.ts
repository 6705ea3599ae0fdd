import { WORD_BYTES } from '../kernel/kernel'
import type { CollisionObject } from './collision-object'
import type { Space } from './space'

export interface Exclusion {
  readonly a: CollisionObject
  readonly b: CollisionObject
  /** The joint that asks for it, or none where the user did. */
  readonly joint?: object
}

const NONE: readonly Exclusion[] = []

/** The pairs of bodies that are kept from colliding. */
export class Exclusions {
  readonly #space: Space<CollisionObject>
  /** The lists are replaced, never changed, so that a snapshot can share them. */
  #byBody = new Map<CollisionObject, readonly Exclusion[]>()

  constructor(space: Space<CollisionObject>) {
    this.#space = space
  }

  of(body: CollisionObject): readonly Exclusion[] {
    return this.#byBody.get(body) ?? NONE
  }

  between(a: CollisionObject, b: CollisionObject): Exclusion[] {
    const [fewer, other] = this.of(a).length <= this.of(b).length ? [a, b] : [b, a]
    return this.of(fewer).filter((exclusion) => exclusion.a === other || exclusion.b === other)
  }

  set(a: CollisionObject, b: CollisionObject, joint: object | undefined, excluded: boolean): void {
    const existing = this.between(a, b).find((exclusion) => exclusion.joint === joint)
    if (Boolean(existing) === excluded) return
    const { kernel } = this.#space
    if (!kernel.exports.excludePair(a.at * WORD_BYTES, b.at * WORD_BYTES, excluded))
      kernel.checkMemory('disabling a pair')
    const added = { a, b, joint }
    for (const body of [a, b]) {
      const list = excluded ? [...this.of(body), added] : this.of(body).filter((exclusion) => exclusion !== existing)
      if (list.length > 0) this.#byBody.set(body, list)
      else this.#byBody.delete(body)
    }
  }

  forget(body: CollisionObject): void {
    for (const { a, b, joint } of this.of(body)) this.set(a, b, joint, false)
  }

  /** Returns the function that puts things back as they are now. */
  save(): () => void {
    const saved = new Map(this.#byBody)
    return () => {
      this.#byBody = new Map(saved)
    }
  }
}
