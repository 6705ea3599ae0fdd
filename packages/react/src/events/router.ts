// Hands a world's events to the elements' handlers.
import type { Constraint, Contact, Manifold, RigidBody, SensorEvent, World } from 'carom'
import { reject } from '../transforms/read'
import { type BodyLink, bodyLinks, type ColliderLink, jointLinks } from './links'
import type { BodyEvent, CollisionEvent, PairEvent } from './types'

const FAMILIES = {
  onCollisionEnter: 'collision',
  onCollisionExit: 'collision',
  onSensorEnter: 'sensor',
  onSensorExit: 'sensor',
  onSleep: 'sleep',
  onWake: 'wake',
  onBreak: 'break',
} as const

type Family = (typeof FAMILIES)[keyof typeof FAMILIES]

function bodyEvent(body: RigidBody, { object, instanceId }: BodyLink): BodyEvent {
  return instanceId === undefined ? { body, object } : { body, object, instanceId }
}

function pairEvent(body: RigidBody, link: BodyLink, other: RigidBody): PairEvent {
  const otherLink = bodyLinks.get(other)
  const event: PairEvent = { ...bodyEvent(body, link), other, otherObject: otherLink?.object }
  if (otherLink?.instanceId !== undefined) event.otherInstanceId = otherLink.instanceId
  return event
}

function collisionEvent(body: RigidBody, link: BodyLink, other: RigidBody, contacts: Contact[]): CollisionEvent {
  const impulse = contacts.reduce((total, contact) => total + contact.impulse, 0)
  return { ...pairEvent(body, link, other), impulse, contacts }
}

function fromOtherSide({ point, normal, depth, impulse, ...parts }: Contact): Contact {
  const swapped = Object.entries(parts).map(([key, id]) => [key.slice(0, -1) + (key.endsWith('A') ? 'B' : 'A'), id])
  return {
    ...Object.fromEntries(swapped),
    point: { x: point.x - normal.x * depth, y: point.y - normal.y * depth, z: point.z - normal.z * depth },
    normal: { x: -normal.x, y: -normal.y, z: -normal.z },
    depth,
    impulse,
  }
}

const contactsOf = (body: RigidBody, { bodyA, contacts }: Manifold<RigidBody>) =>
  body === bodyA ? contacts : contacts.map(fromOtherSide)

/** A lone collider may be a compound itself, whose children the index then counts. */
const colliderAt = ({ colliders = [] }: BodyLink, child = 0) => colliders[colliders.length === 1 ? 0 : child]

const hearsCollisions = (collider: ColliderLink | undefined) =>
  Boolean(collider?.handlers.onCollisionEnter ?? collider?.handlers.onCollisionExit)

export class EventRouter {
  readonly #world: World
  readonly #families = new Set<Family>()
  /** The world reports pairs of bodies. For each body whose colliders listen: which of them touch each other body. */
  readonly #touching = new Map<RigidBody, Map<RigidBody, Set<ColliderLink>>>()
  readonly #errors: unknown[] = []

  constructor(world: World) {
    this.#world = world
  }

  /** The world records only the events that have a listener, so each kind is subscribed to on first use. */
  expect(handlers: object): void {
    for (const [name, handler] of Object.entries(handlers)) {
      if (handler === undefined || handler === null) continue
      if (typeof handler !== 'function') reject(name, 'a function', handler)
      const family = FAMILIES[name as keyof typeof FAMILIES]
      if (!this.#families.has(family)) this.#subscribe(family)
      this.#families.add(family)
    }
  }

  #subscribe(family: Family): void {
    const on: World['on'] = (name, listener) =>
      this.#world.on(name, (event) => {
        listener(event)
        if (this.#errors.length > 0) throw this.#errors.splice(0)[0]
      })
    if (family === 'collision') {
      on('collisionEnter', (manifold) => {
        this.#enter(manifold.bodyA, manifold.bodyB, manifold)
        this.#enter(manifold.bodyB, manifold.bodyA, manifold)
      })
      on('collisionExit', ({ bodyA, bodyB }) => {
        this.#exit(bodyA, bodyB)
        this.#exit(bodyB, bodyA)
      })
      on('afterStep', () => this.#followColliders())
    } else if (family === 'sensor') {
      on('sensorEnter', (event) => this.#sense('onSensorEnter', event))
      on('sensorExit', (event) => this.#sense('onSensorExit', event))
    } else if (family === 'break') {
      on('break', ({ constraint }) => this.#break(constraint))
    } else {
      on(family, ({ body }) => {
        const link = bodyLinks.get(body)
        if (link) this.#call(link.handlers[family === 'sleep' ? 'onSleep' : 'onWake'], () => bodyEvent(body, link))
      })
    }
  }

  /** One handler's error does not keep the event from the others. */
  #call<Event>(handler: ((event: Event) => void) | undefined, event: () => Event): void {
    try {
      handler?.(event())
    } catch (error) {
      this.#errors.push(error)
    }
  }

  #enter(body: RigidBody, other: RigidBody, manifold: Manifold<RigidBody>): void {
    const link = bodyLinks.get(body)
    if (!link) return
    if (link.colliders?.some(hearsCollisions)) {
      this.#touching.set(body, (this.#touching.get(body) ?? new Map()).set(other, new Set()))
      this.#touch(body, other, contactsOf(body, manifold))
    }
    this.#call(link.handlers.onCollisionEnter, () => collisionEvent(body, link, other, contactsOf(body, manifold)))
  }

  #exit(body: RigidBody, other: RigidBody): void {
    const link = bodyLinks.get(body)
    if (!link) return
    this.#touch(body, other, [])
    const pairs = this.#touching.get(body)
    if (pairs?.delete(other) && pairs.size === 0) this.#touching.delete(body)
    this.#call(link.handlers.onCollisionExit, () => pairEvent(body, link, other))
  }

  #followColliders(): void {
    for (const body of this.#touching.keys()) {
      if (body.sleeping || bodyLinks.get(body)?.colliders?.length === 1) continue
      for (const manifold of this.#world.getManifolds(body))
        this.#touch(body, manifold.bodyA === body ? manifold.bodyB : manifold.bodyA, contactsOf(body, manifold))
    }
  }

  #touch(body: RigidBody, other: RigidBody, contacts: Contact[]): void {
    const link = bodyLinks.get(body)
    const touching = this.#touching.get(body)?.get(other)
    if (!link || !touching) return
    const contactsAt = (collider: ColliderLink) =>
      contacts.filter(({ childA }) => colliderAt(link, childA) === collider)
    for (const collider of touching) {
      if (contactsAt(collider).length > 0) continue
      touching.delete(collider)
      this.#call(collider.handlers.onCollisionExit, () => pairEvent(body, link, other))
    }
    for (const { childA } of contacts) {
      const collider = colliderAt(link, childA)
      if (!collider || touching.has(collider)) continue
      touching.add(collider)
      this.#call(collider.handlers.onCollisionEnter, () => collisionEvent(body, link, other, contactsAt(collider)))
    }
  }

  #sense(name: 'onSensorEnter' | 'onSensorExit', { sensor, other, sensorChild, otherChild }: SensorEvent): void {
    const tell = (body: RigidBody, child: number | undefined, opposite: RigidBody) => {
      const link = bodyLinks.get(body)
      if (!link) return
      const event = () => pairEvent(body, link, opposite)
      this.#call(colliderAt(link, child)?.handlers[name], event)
      this.#call(link.handlers[name], event)
    }
    tell(sensor, sensorChild, other)
    tell(other, otherChild, sensor)
  }

  #break(constraint: Constraint): void {
    const tell = (body: RigidBody | undefined, other: RigidBody | undefined) => {
      const link = body && bodyLinks.get(body)
      if (!link) return
      const event = () => ({ ...(other ? pairEvent(body, link, other) : bodyEvent(body, link)), constraint })
      this.#call(link.handlers.onBreak, event)
    }
    this.#call(jointLinks.get(constraint)?.handlers.onBreak, () => ({ constraint }))
    tell(constraint.bodyA, constraint.bodyB)
    tell(constraint.bodyB, constraint.bodyA)
  }
}
