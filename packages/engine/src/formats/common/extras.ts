// What a format has no words for, kept as JSON in its place for extras, so that our own files come back whole.

import { BUILT_IN_GROUPS, GROUP_COUNT, readGroupNames } from '../../collision/groups'
import type { Constraint, ConstraintOptions, ConstraintType } from '../../constraints/constraint'
import { FRAME_SCHEMA } from '../../constraints/frames'
import { DistanceConstraint } from '../../constraints/joints'
import { BODY_SCHEMA, type RigidBodyOptions, type RigidBodySettings } from '../../dynamics/body-settings'
import type { RigidBody } from '../../dynamics/rigid-body'
import { CaromError } from '../../math/errors'
import { oneOf, optional, readInteger, readList, readObject, readVector } from '../../math/input'
import type { Matrix } from '../../math/matrix'
import { toVector3 } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { copyData, decode, type Entry, encode, pick } from '../../scene/format'
import { JOINTS } from '../../scene/read'
import { ShapeReader, ShapeWriter } from '../../scene/shapes'
import { readGroups } from '../../shapes/compound'
import type { GroupInput } from '../../shapes/record'
import type { World } from '../../world/world'
import { distanceOf } from './describe-joint'
import { type JointSide, jointOptions } from './joint-axes'
import type { JsonObject } from './json'
import type { ImportedScene, Warn } from './scene'
import type { ShapeCache } from './shapes'

const VERSION = 1

type Setting = keyof RigidBodySettings
/** Every other setting is either in both formats or a function. */
const SETTINGS: readonly Setting[] = [
  'group',
  'mask',
  'sensor',
  'density',
  'linearDamping',
  'angularDamping',
  'linearFactor',
  'angularFactor',
  'rollingFriction',
  'frictionCombine',
  'restitutionCombine',
  'canSleep',
  'ccd',
]
const MATERIAL: readonly Setting[] = ['friction', 'restitution']
const CALLBACKS = ['contactFilter', 'materialCallback', 'frictionModel'] as const

export class ExtrasWriter {
  readonly #world: World
  readonly #warn: Warn
  readonly #shapes = new ShapeWriter()

  constructor(world: World, warn: Warn) {
    this.#world = world
    this.#warn = warn
  }

  #userData(label: string, data: unknown): unknown {
    if (data !== undefined && copyData(data) === undefined)
      this.#warn(`The userData of ${label} is not plain JSON, so it was left out`)
    return copyData(data)
  }

  /** `keepsShape` is for a shape that the format only comes near to; `lacks` names further settings that it lacks. */
  body(body: RigidBody, keepsShape: boolean, lacks: readonly Setting[] = []): Entry {
    const { options, shape } = body
    for (const key of CALLBACKS) if (options[key]) this.#warn(`The ${key} of ${body.label} was left out`)
    const keys = [...SETTINGS, ...lacks, ...(keepsShape || !shape ? MATERIAL : [])]
    const changed = keys.filter((key) => JSON.stringify(options[key]) !== JSON.stringify(BODY_SCHEMA[key][1]))
    return encode({
      ...Object.fromEntries(changed.map((key) => [key, options[key]])),
      shape: keepsShape && shape ? this.#shapes.indexOf(shape) : undefined,
      userData: this.#userData(body.label, body.userData),
    })
  }

  joint(joint: Constraint): Entry {
    const own = Object.entries(joint.options).filter(([key]) => !(key in FRAME_SCHEMA) && key !== 'disableCollisions')
    return encode({
      type: joint.type,
      ...Object.fromEntries(own),
      ...(joint instanceof DistanceConstraint && distanceOf(joint)),
      userData: this.#userData(`joint "${joint.name}"`, joint.userData),
    })
  }

  #disabledGroups(): GroupInput[][] {
    const world = this.#world
    const bits = Array.from({ length: GROUP_COUNT }, (_, index) => world.groups[index] ?? 2 ** index)
    const pairs = bits.flatMap((a, index) => bits.slice(index).map((b) => [a, b]))
    return pairs.filter(([a, b]) => !world.getGroupsCollide(a, b))
  }

  /** Call it last, since it holds the shapes that bodies name. */
  world(more: object = {}): Entry {
    const world = this.#world
    const indices = new Map<unknown, number>(world.bodies.map((body, index) => [body, index]))
    const lost = {
      'A custom convex shape was saved as a hull of its support points': this.#shapes.hasSampled,
      'Collision objects that are not rigid bodies were left out': world.collisionObjects.length > indices.size,
      "The world's callbacks were left out": world.contactFilter ?? world.materialCallback,
      'Vehicles were saved as their chassis alone': world.vehicles.length,
      'Characters were saved as their bodies alone': world.characters.length,
    }
    for (const [message, isLost] of Object.entries(lost)) if (isLost) this.#warn(message)
    const pairs = world.disabledPairs.map((pair) => pair.flatMap((body) => indices.get(body) ?? []))
    return {
      ...encode({
        version: VERSION,
        groups: world.groups.slice(BUILT_IN_GROUPS.length),
        disabledGroups: this.#disabledGroups(),
        disabledPairs: pairs.filter((pair) => pair.length === 2),
        ...more,
      }),
      shapes: this.#shapes.entries,
    }
  }
}

export class ExtrasReader {
  readonly #extras: JsonObject
  readonly #shapes = new ShapeReader()

  constructor(extras: unknown) {
    this.#extras = readObject('The extras', extras) as JsonObject
    const version = readInteger('version', this.#extras.version, 1)
    if (version > VERSION)
      throw new CaromError(`They are of version ${version}, but this Carom reads up to ${VERSION}. Update Carom`)
    for (const [index, entry] of this.#list('shapes').entries())
      at(`shapes[${index}]`, () => this.#shapes.read(readObject('The shape', entry)))
  }

  #list(name: string): readonly unknown[] {
    return readList(name, (this.#extras[name] ?? []) as unknown[])
  }

  #pairs<T>(name: string, read: (name: string, value: unknown) => T): [T, T][] {
    const lists = this.#list(name).map((pair) => readList(name, pair as unknown[]))
    return lists.map((pair) => [read(name, pair[0]), read(name, pair[1])])
  }

  /** With a `shape`, the format's own colliders are only its stand-ins. */
  body(entry: unknown, stretch: Matrix, cache: ShapeCache): RigidBodyOptions {
    const { shape: index, ...rest } = decode(readObject('The extras', entry))
    const known = [...SETTINGS, ...MATERIAL, 'type', 'gravityScale', 'name', 'userData']
    const options = Object.fromEntries(Object.entries(rest).filter(([key]) => known.includes(key)))
    if (index === undefined) return options
    if (index === null) return { ...options, shape: undefined }
    return { ...options, shape: cache.stretch(pick('shape', index, this.#shapes.shapes, 'shapes'), stretch) }
  }

  joint(entry: unknown, a: JointSide, b: JointSide, axis: number, settings: Partial<ConstraintOptions>): Constraint {
    const { type, ...options } = decode(readObject('The extras', entry))
    const Joint = JOINTS[oneOf(Object.keys(JOINTS) as ConstraintType[])('type', type)]
    if (!a.body) throw new CaromError('The body that it moves is missing')
    return new Joint({ ...settings, ...options, ...jointOptions({ ...a, body: a.body }, b, axis) })
  }

  /** `bodies` are those that have extras, in the order written. */
  finish(scene: ImportedScene, bodies: readonly RigidBody[]): void {
    const groups = [...this.#list('groups'), ...scene.groups] as string[]
    scene.groups = readGroupNames([...new Set(groups)]).slice(BUILT_IN_GROUPS.length)
    scene.disabledGroups = this.#pairs('disabledGroups', readGroups)
    const pairs = this.#pairs('disabledPairs', (name, index) => pick(name, index, bodies, 'bodies'))
    scene.disabledPairs = scene.disabledPairs.concat(pairs.filter(([a, b]) => a !== b))
    const gravity = optional(readVector, 'gravity', this.#extras.gravity, undefined)
    if (gravity) scene.gravity = toVector3(gravity)
  }
}
