// The things that the panel can change.
import { type CollisionObject, Constraint, RigidBody, type World } from 'carom'
import { cellOf, groupName, spellBits } from './groups'
import { attribute, hasOwnName, literal, reference } from './source'
import type { Field, Subject } from './store'
import { kindOf, labelOf } from './subjects'

/** Anything with `options` and `set`: a body, a joint, a character or a wheel. */
export interface Settable {
  readonly options: object
  set(options: object): void
}

/** How the list of edits, code and JSX each speak of something. */
export interface Naming {
  label: string
  code(): string
  element?(): string | undefined
}

const capital = (word: string) => word[0].toUpperCase() + word.slice(1)

export function namingOf(world: World, subject: Subject): Naming {
  const others = { vehicle: 'RaycastVehicle', character: 'CharacterController' }[kindOf(subject)]
  const isChassis = world.vehicles.some(({ chassis }) => chassis === subject)
  const tag =
    subject instanceof RigidBody
      ? isChassis
        ? 'RaycastVehicle'
        : 'RigidBody'
      : subject instanceof Constraint
        ? capital(subject.type)
        : others
  return {
    label: labelOf(world, subject),
    code: () => reference(world, subject),
    // An element with no name of its own could not be told from its neighbours.
    element: () =>
      tag && hasOwnName(world, subject) ? `${tag} ${attribute('name', String(subject.name))}` : undefined,
  }
}

const asProp = (naming: Naming, key: string) => (value: unknown) => {
  const element = naming.element?.()
  return element === undefined ? undefined : { element, prop: attribute(key, value) }
}

/** It reads the option as it was given, so that undoing brings back a value that followed from others. */
export function optionField(target: Settable, naming: Naming, key: string): Field {
  return {
    target,
    key,
    label: `${naming.label}: ${key}`,
    read: () => Reflect.get(target.options, key),
    write: (value) => target.set({ [key]: value }),
    code: (value) => `${naming.code()}.set({ ${key}: ${literal(value)} })`,
    jsx: asProp(naming, key),
  }
}

/** A plain property, such as a wheel's brake. */
export function propertyField(target: object, naming: Naming, key: string): Field {
  return {
    target,
    key,
    label: `${naming.label}: ${key}`,
    read: () => Reflect.get(target, key),
    write: (value) => Object.assign(target, { [key]: value }),
    code: (value) => `${naming.code()}.${key} = ${literal(value)}`,
  }
}

/** A character's filter is set through the character, which would otherwise put its own back. */
export function bodyField(world: World, body: CollisionObject | Constraint, key: string): Field {
  const character = ['group', 'mask'].includes(key) ? world.characters.find((each) => each.body === body) : undefined
  return optionField(character ?? body, namingOf(world, character ?? body), key)
}

/** A vector or a rotation that has a getter and a setter, as a list of numbers. */
export function stateField(target: object, naming: Naming, key: string): Field<number[]> {
  const call = (verb: string, ...values: unknown[]) => Reflect.get(target, verb + capital(key)).apply(target, values)
  return {
    target,
    key,
    label: `${naming.label}: ${key}`,
    isState: key !== 'gravity',
    read: () => Object.values(call('get')),
    write: (value) => call('set', value),
    code: (value) => `${naming.code()}.set${capital(key)}(${literal(value)})`,
    jsx: asProp(naming, key),
  }
}

export const gravityField = (world: World): Field<number[]> =>
  stateField(world, { label: 'world', code: () => 'world', element: () => 'Physics' }, 'gravity')

export function sleepField(world: World, body: RigidBody): Field<boolean> {
  return {
    target: body,
    key: 'sleeping',
    label: `${labelOf(world, body)}: sleeping`,
    isState: true,
    read: () => body.sleeping,
    write: (asleep) => (asleep ? body.sleep() : body.wake()),
    code: (asleep) => `${reference(world, body)}.${asleep ? 'sleep' : 'wake'}()`,
  }
}

export function cellField(world: World, a: number, b: number): Field<boolean> {
  const sides = () => [a, b].map((index) => literal(spellBits(world, 1 << index))).join(', ')
  return {
    target: world,
    key: `cell ${cellOf(a, b)}`,
    label: `${groupName(world, a)} × ${groupName(world, b)}`,
    read: () => world.getGroupsCollide(1 << a, 1 << b),
    write: (collide) => world.setGroupsCollide(1 << a, 1 << b, collide),
    code: (collide) => `world.setGroupsCollide(${sides()}, ${collide})`,
  }
}

const pairKeys = new WeakMap<CollisionObject, number>()
let pairKeyCount = 0

export function pairField(world: World, a: CollisionObject, b: CollisionObject): Field<boolean> {
  for (const body of [a, b]) if (!pairKeys.has(body)) pairKeys.set(body, pairKeyCount++)
  return {
    target: world,
    key: `pair ${[pairKeys.get(a), pairKeys.get(b)].sort()}`,
    label: `${labelOf(world, a)} and ${labelOf(world, b)} collide`,
    read: () => world.getBodiesCollide(a, b),
    write: (collide) => world.has(a) && world.has(b) && world.setBodiesCollide(a, b, collide),
    code: (collide) => `world.setBodiesCollide(${reference(world, a)}, ${reference(world, b)}, ${collide})`,
  }
}

/** Turns the bits of a body's group or mask into what to assign. Most of a mask reads best as bits. */
export function filterValue(world: World, bits: number): unknown {
  return bits >>> 0 === 0xffffffff ? bits >>> 0 : spellBits(world, bits)
}
