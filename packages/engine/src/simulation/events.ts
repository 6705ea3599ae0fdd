import { EventKind, EventRecord, StepStateRecord, StorageRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import type { Manifold } from '../collision/contact'
import { readManifold } from '../collision/manifolds'
import type { Registry, Space } from '../collision/space'
import type { Constraint } from '../constraints/constraint'
import type { RigidBody } from '../dynamics/rigid-body'
import { STEP } from '../kernel/kernel'
import { oneOf, readFunction } from '../math/input'

export interface CollisionEnterEvent extends Manifold<RigidBody> {
  /** In N·s: the sum over the contacts, for the step in which they met. */
  impulse: number
}

export interface SensorEvent {
  sensor: RigidBody
  other: RigidBody
  /** For compounds, the children that met. */
  sensorChild?: number
  otherChild?: number
}

export interface StepEvent {
  /** In seconds: the length of the fixed step. */
  dt: number
}

export interface WorldEvents {
  collisionEnter: CollisionEnterEvent
  collisionExit: { bodyA: RigidBody; bodyB: RigidBody }
  sensorEnter: SensorEvent
  sensorExit: SensorEvent
  sleep: { body: RigidBody }
  wake: { body: RigidBody }
  break: { constraint: Constraint }
  /** A body is beyond what can be simulated well. Sent once for each; with no listener, it is a console warning. */
  outOfRange: { body: RigidBody; reason: string }
  beforeStep: StepEvent
  afterStep: StepEvent
}

export type WorldEventName = keyof WorldEvents

/** The first are in the order of the kernel's EventKind. */
const NAMES = [
  'collisionEnter',
  'collisionExit',
  'sensorEnter',
  'sensorExit',
  'sleep',
  'wake',
  'break',
  'outOfRange',
  'beforeStep',
  'afterStep',
] as const satisfies WorldEventName[]

/** In the order of the kernel's Trouble. */
const TROUBLES = [
  'is faster than 10 km/s, or farther than 1,000 km from the origin',
  'is being crushed by a body over 100,000 times its mass',
  'has a joint that cannot be met',
]

const ALWAYS_WANTED = (1 << EventKind.Break) | (1 << EventKind.OutOfRange)

type Listener = (event: never) => void

export class Events {
  readonly #space: Space<CollisionObject>
  readonly #joints: Registry<Constraint>
  /** The lists are replaced, never changed, so that listeners can come and go while one is being called. */
  readonly #listeners = new Map<WorldEventName, readonly { listener: Listener; isActive: boolean }[]>()
  readonly #queue: [WorldEventName, unknown][] = []
  #isDispatching = false

  constructor(space: Space<CollisionObject>, joints: Registry<Constraint>) {
    this.#space = space
    this.#joints = joints
  }

  on(name: WorldEventName, listener: Listener): () => void {
    const entry = { listener: readFunction<Listener>('listener', listener), isActive: true }
    this.#update(oneOf(NAMES)('name', name), (list) => [...list, entry])
    return () => {
      entry.isActive = false
      this.#update(name, (list) => list.filter((other) => other !== entry))
    }
  }

  #update(name: WorldEventName, change: <T>(list: readonly T[]) => readonly unknown[]): void {
    this.#listeners.set(name, change(this.#listeners.get(name) ?? []) as never)
    if (this.#space.isStarted) this.writeWanted()
  }

  has(name: WorldEventName): boolean {
    return Boolean(this.#listeners.get(name)?.length)
  }

  /** Tells the kernel which events are worth recording. */
  writeWanted(): void {
    const wanted = NAMES.reduce((bits, name, kind) => bits | (this.has(name) ? 1 << kind : 0), ALWAYS_WANTED)
    this.#space.kernel.ints[STEP + StepStateRecord.wantedEvents] = wanted
  }

  /** Calls the listeners now. Their errors are held. */
  emit<Name extends WorldEventName>(name: Name, event: WorldEvents[Name]): void {
    for (const { listener, isActive } of this.#listeners.get(name) ?? [])
      if (isActive) this.#space.guard(() => listener(event as never))
  }

  /** Turns the kernel's events into the queue's, while the ids in them still hold. */
  collect(): void {
    const { kernel } = this.#space
    const table = STEP + StepStateRecord.events
    // Marking a joint as broken can add events, and move them.
    for (let index = 0; index < kernel.ints[table + StorageRecord.count]; index++) {
      const at = kernel.follow(table + StorageRecord.data) + index * EventRecord.words
      const name = NAMES[kernel.ints[at + EventRecord.kind]]
      this.#queue.push([name, this.#read(name, at)])
    }
    kernel.ints[table + StorageRecord.count] = 0
  }

  discard(): void {
    this.#space.kernel.ints[STEP + StepStateRecord.events + StorageRecord.count] = 0
    this.#queue.length = 0
  }

  /** Events that the listeners cause go to the back of the same queue. Returns false if a dispatch is already under way. */
  dispatch(): boolean {
    if (this.#isDispatching) return false
    if (this.#queue.length === 0) return true
    this.#isDispatching = true
    for (const [name, event] of this.#queue) this.emit(name, event as never)
    this.#queue.length = 0
    this.#isDispatching = false
    return true
  }

  #read(name: WorldEventName, at: number): WorldEvents[WorldEventName] {
    const { kernel, objects } = this.#space
    const field = (offset: number) => kernel.ints[at + offset]
    if (name === 'break') {
      const constraint = this.#joints.byId[field(EventRecord.first)] as Constraint
      constraint.markBroken()
      return { constraint }
    }
    const first = objects.byId[field(EventRecord.first)] as RigidBody
    const second = objects.byId[field(EventRecord.second)] as RigidBody
    if (name === 'collisionExit') return { bodyA: first, bodyB: second }
    if (name === 'collisionEnter') {
      const manifold = readManifold(this.#space, kernel.follow(at + EventRecord.pair), true) as Manifold<RigidBody>
      for (const contact of manifold.contacts) contact.depth = Math.max(contact.depth, 0)
      return { ...manifold, impulse: manifold.contacts.reduce((total, contact) => total + contact.impulse, 0) }
    }
    if (name === 'sensorEnter' || name === 'sensorExit') {
      const event: SensorEvent = { sensor: first, other: second }
      if (field(EventRecord.firstChild) >= 0) event.sensorChild = field(EventRecord.firstChild)
      if (field(EventRecord.secondChild) >= 0) event.otherChild = field(EventRecord.secondChild)
      return event
    }
    if (name !== 'outOfRange') return { body: first }
    const reason = TROUBLES[field(EventRecord.second)]
    if (!this.has(name)) console.warn(`Carom: ${first.label} ${reason}`)
    return { body: first, reason }
  }
}
