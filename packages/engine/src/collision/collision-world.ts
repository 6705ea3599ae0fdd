import { HeapsRecord, StepStateRecord, WorldStateRecord } from '../../generated/layout'
import { HEAPS, type Kernel, MOST_PAGES, PAGE_BYTES, STEP, WORD_BYTES, WORLD } from '../kernel/kernel'
import { CaromError, reject } from '../math/errors'
import {
  oneOf,
  optional,
  readBoolean,
  readFunction,
  readList,
  readNonNegative,
  readObject,
  readPoint,
  readPose,
  readPositive,
} from '../math/input'
import type { Pose, VectorInput } from '../math/types'
import { readGroups } from '../shapes/compound'
import type { GroupInput } from '../shapes/record'
import { readShape, type Shape, type ShapeType } from '../shapes/shape'
import { Algorithms, type CollisionAlgorithm } from './algorithms'
import { CollisionObject, type ContactFilter, type MaterialCallback } from './collision-object'
import type { Manifold } from './contact'
import { Exclusions } from './exclusions'
import { type CollisionExplanation, explain } from './explain'
import { BUILT_IN_GROUPS, Groups, readGroupNames } from './groups'
import { pairsOf, readManifold } from './manifolds'
import { type CastHit, type OverlapHit, Queries, type QueryFilter } from './queries'
import { reviewPair } from './review'
import { Space } from './space'

/** In the order of the kernel's Broadphase. */
const BROADPHASES = ['tree', 'sweep-and-prune', 'brute-force'] as const
export type BroadphaseName = (typeof BROADPHASES)[number]

export interface CollisionWorldOptions {
  /** Names for up to 26 groups, after the built-in ones. */
  groups?: readonly string[]
  /** How pairs are found; all give the same ones. Default 'tree'. */
  broadphase?: BroadphaseName
  /** Asked in each step about every two bodies that are near each other. A body's own filter costs less. */
  contactFilter?: ContactFilter
  /** Sees every contact of every step. A body's own callback costs less. */
  materialCallback?: MaterialCallback
  /** In bytes. Past it, whatever needs more memory throws a CaromError. Default 2 GiB. */
  memoryLimit?: number
}

export function readBody(name: string, value: unknown): CollisionObject {
  return value instanceof CollisionObject ? value : reject(name, 'a RigidBody or a CollisionObject', value)
}

/** Collision detection without dynamics. `Body` is the kind of object that its queries name. */
export class CollisionWorld<Body extends CollisionObject = CollisionObject> {
  /** @internal */
  readonly space: Space<CollisionObject>
  /** @internal */
  readonly exclusions: Exclusions
  /** @internal */
  readonly queries: Queries
  readonly #algorithms: Algorithms
  readonly #memoryLimit: number
  #broadphase: BroadphaseName
  #contactFilter: ContactFilter | undefined
  #materialCallback: MaterialCallback | undefined

  constructor(options: CollisionWorldOptions = {}) {
    this.#broadphase = optional(oneOf(BROADPHASES), 'broadphase', readObject('options', options).broadphase, 'tree')
    this.#contactFilter = optional<ContactFilter, undefined>(
      readFunction,
      'contactFilter',
      options.contactFilter,
      undefined,
    )
    this.#materialCallback = optional<MaterialCallback, undefined>(
      readFunction,
      'materialCallback',
      options.materialCallback,
      undefined,
    )
    this.#memoryLimit = optional(readPositive, 'memoryLimit', options.memoryLimit, 0)
    this.space = new Space({
      groups: new Groups(options.groups),
      start: (kernel) => this.writeSettings(kernel),
      callbacks: {
        customCollide: (body, leafA, leafB, patch) => this.#algorithms.collide(body, leafA, leafB, patch),
        allowsContact: (a, b) =>
          this.#filtersAllow(
            this.space.objects.byId[a] as CollisionObject,
            this.space.objects.byId[b] as CollisionObject,
          ),
        reviewContacts: (pair) => reviewPair(this.space, pair, this.#materialCallback),
      },
    })
    this.exclusions = new Exclusions(this.space)
    this.queries = new Queries(this.space)
    this.#algorithms = new Algorithms(this.space)
  }

  /** Everything in the world, in the order added. */
  get collisionObjects(): readonly CollisionObject[] {
    return this.space.objects.list
  }

  /** Every group's name, the built-in ones first. A name's index is its bit. */
  get groups(): readonly string[] {
    return this.space.groups.names
  }

  get broadphase(): BroadphaseName {
    return this.#broadphase
  }

  set broadphase(name: BroadphaseName | undefined) {
    this.#broadphase = optional(oneOf(BROADPHASES), 'broadphase', name, 'tree')
    this.updateSettings()
  }

  get contactFilter(): ContactFilter | undefined {
    return this.#contactFilter
  }

  set contactFilter(filter: ContactFilter | undefined) {
    this.#contactFilter = optional<ContactFilter, undefined>(readFunction, 'contactFilter', filter, undefined)
    this.updateSettings(() => true)
  }

  get materialCallback(): MaterialCallback | undefined {
    return this.#materialCallback
  }

  set materialCallback(callback: MaterialCallback | undefined) {
    this.#materialCallback = optional<MaterialCallback, undefined>(
      readFunction,
      'materialCallback',
      callback,
      undefined,
    )
    this.updateSettings(() => true)
  }

  /** Gives the next free bits to those of the names that the world does not have yet. */
  addGroups(names: readonly string[]): void {
    const { groups } = this.space
    const added = readList('names', names).filter((name) => !groups.names.includes(name))
    groups.names = readGroupNames([...groups.names.slice(BUILT_IN_GROUPS.length), ...added])
  }

  has(object: CollisionObject): boolean {
    return readBody('object', object).space === this.space
  }

  addCollisionObject(object: CollisionObject): void {
    readBody('object', object)
    this.space.edit(() => this.admit(object))
  }

  /** Does nothing if the object is not in this world. */
  removeCollisionObject(object: CollisionObject): void {
    readBody('object', object)
    this.space.edit(() => object.space === this.space && this.expel(object))
  }

  /** Brings every contact up to date with the current poses, and returns a manifold for each two objects that touch. */
  performDiscreteCollisionDetection(): Manifold<Body>[] {
    const { space } = this
    space.requireIdle('performDiscreteCollisionDetection')
    space.stepping = true
    space.kernel.exports.findContacts(space.kernel.floats[STEP + StepStateRecord.dt])
    const manifolds = this.getManifolds()
    space.endStep()
    space.rethrow()
    space.kernel.checkMemory('finding contacts')
    return manifolds
  }

  /** The contacts last found: all of them, or those of one object. */
  getManifolds(object?: CollisionObject): Manifold<Body>[] {
    if (object !== undefined && !this.has(object)) return []
    const pairs = object
      ? pairsOf(this.space, object)
      : this.collisionObjects.flatMap((each) => pairsOf(this.space, each, true))
    return pairs
      .map((pair) => readManifold(this.space, pair) as Manifold<Body>)
      .filter((manifold) => manifold.contacts.length > 0)
  }

  /** The first surface between two points. A ray that starts inside a convex shape does not hit it. */
  raycast(from: VectorInput, to: VectorInput, filter?: QueryFilter<Body>): CastHit<Body> | null {
    return (
      (this.queries.ray(
        readPoint('from', from),
        readPoint('to', to),
        filter as QueryFilter,
        true,
      )[0] as CastHit<Body>) ?? null
    )
  }

  /** The first hit on each body, nearest first. */
  raycastAll(from: VectorInput, to: VectorInput, filter?: QueryFilter<Body>): CastHit<Body>[] {
    return this.queries.ray(
      readPoint('from', from),
      readPoint('to', to),
      filter as QueryFilter,
      false,
    ) as CastHit<Body>[]
  }

  /** The first thing that a shape meets on its way. What it only touches at the start counts if it moves towards it. */
  sweep(shape: Shape, fromPose: Pose, toPose: Pose, filter?: QueryFilter<Body>): CastHit<Body> | null {
    const from = readPose('fromPose', fromPose)
    const hits = this.queries.sweep(
      readShape('shape', shape),
      from,
      readPose('toPose', toPose, from),
      filter as QueryFilter,
      true,
    )
    return (hits[0] as CastHit<Body>) ?? null
  }

  /** One hit for each body that a shape overlaps, deepest first. */
  overlap(shape: Shape, pose: Pose, filter?: QueryFilter<Body>): OverlapHit<Body>[] {
    return this.queries.near(
      'overlap',
      readShape('shape', shape),
      readPose('pose', pose),
      0,
      filter as QueryFilter,
    ) as OverlapHit<Body>[]
  }

  /** The contact points that a body of this shape would have, out to `distance` metres, deepest first. */
  contactTest(shape: Shape, pose: Pose, distance = 0, filter?: QueryFilter<Body>): OverlapHit<Body>[] {
    const reach = readNonNegative('distance', distance)
    return this.queries.near(
      'contactsOfProbe',
      readShape('shape', shape),
      readPose('pose', pose),
      reach,
      filter as QueryFilter,
    ) as OverlapHit<Body>[]
  }

  /** The bits of a group, a name or a list of names, unsigned. */
  groupBits(groups: GroupInput): number {
    return this.#bits('groups', groups)
  }

  #bits(name: string, groups: GroupInput): number {
    return this.space.groups.bits(name, readGroups(name, groups))
  }

  getGroupsCollide(groupA: GroupInput, groupB: GroupInput): boolean {
    return this.space.groups.allows(this.#bits('groupA', groupA), this.#bits('groupB', groupB))
  }

  setGroupsCollide(groupA: GroupInput, groupB: GroupInput, collide: boolean): void {
    const [a, b] = [this.#bits('groupA', groupA), this.#bits('groupB', groupB)]
    this.space.groups.setAllowed(a, b, readBoolean('collide', collide))
    this.updateSettings((object) => (object.groupsInUse & a) !== 0)
  }

  getBodiesCollide(bodyA: CollisionObject, bodyB: CollisionObject): boolean {
    return this.exclusions
      .between(readBody('bodyA', bodyA), readBody('bodyB', bodyB))
      .every((exclusion) => exclusion.joint)
  }

  /** Turns off, or back on, collisions between two bodies, until either leaves the world. */
  setBodiesCollide(bodyA: CollisionObject, bodyB: CollisionObject, collide: boolean): void {
    const excluded = !readBoolean('collide', collide)
    if (readBody('bodyA', bodyA) === readBody('bodyB', bodyB)) throw new CaromError('bodyA and bodyB are the same body')
    this.space.edit(() => {
      if (!this.has(bodyA) || !this.has(bodyB))
        throw new CaromError(`${this.has(bodyA) ? 'bodyB' : 'bodyA'} is not in this world`)
      this.exclusions.set(bodyA, bodyB, undefined, excluded)
    })
  }

  /** The pairs that `setBodiesCollide` has turned off. */
  get disabledPairs(): [CollisionObject, CollisionObject][] {
    const ownPairs = (object: CollisionObject) =>
      this.exclusions.of(object).filter(({ a, joint }) => a === object && !joint)
    return this.collisionObjects.flatMap(ownPairs).map(({ a, b }) => [a, b])
  }

  /** Names every rule that keeps two bodies apart. It calls their contact filters. */
  explainCollision(bodyA: CollisionObject, bodyB: CollisionObject): CollisionExplanation {
    const inWorld = [
      readBody('bodyA', bodyA).space === this.space,
      readBody('bodyB', bodyB).space === this.space,
    ] as const
    const exclusions = this.exclusions.between(bodyA, bodyB)
    return explain(bodyA, bodyB, {
      groups: this.space.groups,
      inWorld,
      needsDynamic: !this.isCollisionOnly,
      disabledByJoint: exclusions.some((exclusion) => exclusion.joint),
      disabledByHand: exclusions.some((exclusion) => !exclusion.joint),
      allowedByFilters: this.#filtersAllow(bodyA, bodyB),
    })
  }

  /** Finds the contacts of two types of shape with your own function. Returns the function that undoes this. */
  registerCollisionAlgorithm(typeA: ShapeType, typeB: ShapeType, algorithm: CollisionAlgorithm): () => void {
    return this.#algorithms.register(typeA, typeB, algorithm, () => this.updateSettings(() => true))
  }

  /** Frees the world's memory now. Its objects keep their state, and can be added to another world. */
  dispose(): void {
    this.space.edit(() => {
      for (const object of this.collisionObjects) {
        this.space.objects.remove(object, object.id)
        object.detach()
      }
      this.space.dispose()
    })
  }

  /** The world's filter gets the two in an order that does not depend on who asks. */
  #filtersAllow(a: CollisionObject, b: CollisionObject): boolean {
    if (a.id > b.id) return this.#filtersAllow(b, a)
    return (
      this.#contactFilter?.(a, b) !== false && a.contactFilter?.(a, b) !== false && b.contactFilter?.(b, a) !== false
    )
  }

  /** @internal */
  protected get isCollisionOnly(): boolean {
    return true
  }

  /** @internal */
  protected writeSettings(kernel: Kernel): void {
    const { ints } = kernel
    ints[HEAPS + HeapsRecord.pageLimit] = Math.min(Math.ceil(this.#memoryLimit / PAGE_BYTES), MOST_PAGES)
    ints[WORLD + WorldStateRecord.collisionOnly] = Number(this.isCollisionOnly)
    ints[WORLD + WorldStateRecord.broadphase] = BROADPHASES.indexOf(this.#broadphase)
    ints[STEP + StepStateRecord.filtersAll] = Number(Boolean(this.#contactFilter))
    ints[STEP + StepStateRecord.reviewsAll] = Number(Boolean(this.#materialCallback))
    if (this.#contactFilter) this.space.expectCallbacks()
  }

  /** @internal Passes changed settings to the kernel, and has the affected objects look at their pairs again. */
  protected updateSettings(isAffected?: (object: CollisionObject) => boolean): void {
    this.space.edit(() => {
      if (!this.space.isStarted) return
      const { kernel } = this.space
      this.writeSettings(kernel)
      this.space.writeMatrix()
      if (isAffected)
        for (const object of this.collisionObjects)
          if (isAffected(object)) kernel.exports.refilterBody(object.at * WORD_BYTES)
    })
  }

  /** @internal */
  protected admit(object: CollisionObject): void {
    object.enter(this.space)
  }

  /** @internal */
  protected expel(object: CollisionObject): void {
    this.exclusions.forget(object)
    object.detach()
    this.space.kernel.exports.destroyBody(object.at * WORD_BYTES)
    this.beforeForgetting()
    this.space.objects.remove(object, object.id)
  }

  /** @internal The last moment at which a removed object's id still names it. */
  protected beforeForgetting(): void {}
}
