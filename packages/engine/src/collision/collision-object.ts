import { BodyOption, BodyRecord, BodyType, ShapeTrait } from '../../generated/layout'
import { WORD_BYTES } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import {
  optional,
  readBoolean,
  readFunction,
  readObject,
  readPoint,
  readQuaternion,
  readSettings,
  readString,
  type Schema,
} from '../math/input'
import { IDENTITY, ORIGIN, toQuaternion } from '../math/quaternion'
import type { Frame, Pose, Quaternion, QuaternionInput, Vector3, VectorInput } from '../math/types'
import { toVector3, ZERO } from '../math/vector'
import { CompoundShape, readGroups } from '../shapes/compound'
import type { GroupInput } from '../shapes/record'
import { readShape, type Shape } from '../shapes/shape'
import type { EditableContact } from './contact'
import { ALL_GROUPS, type BuiltInGroup } from './groups'
import { shareSettings } from './shared-settings'
import { positionAt, type Space, writePosition } from './space'

/** In metres. A body that never moves does not shrink the contact margin of what touches it, however thin it is. */
const LEAST_STATIC_RADIUS = 0.08

/** Return false to let two bodies pass through each other in this step. */
export type ContactFilter = (bodyA: CollisionObject, bodyB: CollisionObject) => boolean
/** Sees each contact before it is solved, and may change it. */
export type MaterialCallback = (contact: EditableContact<CollisionObject>) => void
/** Returns a contact's friction coefficient for this step. */
export type FrictionModel = (contact: Readonly<EditableContact<CollisionObject>>) => number

export interface CollisionObjectSettings {
  shape: Shape | undefined
  /** The groups it belongs to. Unless given, the one named after what it is. */
  group: GroupInput | undefined
  /** The groups it meets. Default all. */
  mask: GroupInput | undefined
  /** A sensor reports what enters it, and pushes nothing. Default false. */
  sensor: boolean
  /** Asked in each step about each body near this one, which is passed first. */
  contactFilter: ContactFilter | undefined
  materialCallback: MaterialCallback | undefined
  frictionModel: FrictionModel | undefined
}

export interface CollisionObjectOptions extends Pose, Partial<CollisionObjectSettings> {
  name?: string
  userData?: unknown
}

export const OBJECT_SCHEMA: Schema<CollisionObjectSettings> = {
  shape: [readShape, undefined],
  group: [readGroups, undefined],
  mask: [readGroups, undefined],
  sensor: [readBoolean, false],
  contactFilter: [readFunction, undefined],
  materialCallback: [readFunction, undefined],
  frictionModel: [readFunction, undefined],
}

/** Makes each named setting a property that reads from `settings` and assigns through `set`. */
export function exposeSettings(type: { prototype: object }, keys: readonly string[]): void {
  type Holder = { settings: Record<string, unknown>; set(options: object): void }
  for (const key of keys) {
    Object.defineProperty(type.prototype, key, {
      get(this: Holder) {
        return this.settings[key]
      },
      set(this: Holder, value: unknown) {
        this.set({ [key]: value })
      },
    })
  }
}

/** A shape at a pose, with a filter. In a World it stands still, like a static body. */
export class CollisionObject {
  declare shape: Shape | undefined
  declare sensor: boolean
  declare contactFilter: ContactFilter | undefined
  declare materialCallback: MaterialCallback | undefined
  declare frictionModel: FrictionModel | undefined
  name: string
  userData: unknown

  /** @internal Replaced as a whole on each change, so that a snapshot can keep it by reference. */
  settings: CollisionObjectSettings
  /** @internal The world that holds it, its id there, and where its record lies. */
  space: Space<CollisionObject> | undefined
  /** @internal */
  id = -1
  /** @internal */
  at = 0
  /** @internal The shape that its record points to, which it has acquired. */
  loadedShape: Shape | undefined
  /** Its pose while it is outside a world. */
  #frame: Frame = ORIGIN

  static {
    exposeSettings(CollisionObject, ['shape', 'sensor', 'contactFilter', 'materialCallback', 'frictionModel'])
  }

  constructor(options: CollisionObjectOptions = {}) {
    this.settings = shareSettings(this.readSettings(readObject('options', options)))
    this.name = optional(readString, 'name', options.name, '')
    this.userData = options.userData
    this.#frame = {
      position: optional(readPoint, 'position', options.position, ZERO),
      rotation: optional(readQuaternion, 'quaternion', options.quaternion, IDENTITY),
    }
  }

  get group(): GroupInput {
    return this.settings.group ?? this.defaultGroup(this.settings)
  }

  set group(group: GroupInput | undefined) {
    this.set({ group })
  }

  get mask(): GroupInput {
    return this.settings.mask ?? ALL_GROUPS
  }

  set mask(mask: GroupInput | undefined) {
    this.set({ mask })
  }

  /** Its options as they were given, without the pose. Those that follow from others are undefined. */
  get options(): Readonly<CollisionObjectSettings> {
    return { ...this.settings }
  }

  /** Changes several options at once, or none if one is bad. An option given as `undefined` returns to its default. */
  set(options: Partial<CollisionObjectSettings>): void {
    const settings = this.readSettings(readObject('options', options), this.settings)
    const space = this.space
    const letGo = space && this.#checkAgainst(space, settings)
    this.settings = settings
    this.edit(() => {
      this.writeRecord()
      space?.kernel.exports.updateBody(this.at * WORD_BYTES, false)
    })
    space?.edit(() => space.isStarted && letGo?.())
  }

  getPosition<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.space ? positionAt(this.space.kernel, this.at) : this.#frame.position, target)
  }

  getQuaternion<T extends Quaternion = Quaternion>(target?: T): T {
    return toQuaternion(
      this.space ? this.space.kernel.quat(this.at + BodyRecord.rotation) : this.#frame.rotation,
      target,
    )
  }

  setPosition(position: VectorInput): void {
    this.setPose({ position: readPoint('position', position) })
  }

  setQuaternion(quaternion: QuaternionInput): void {
    this.setPose({ quaternion: readQuaternion('quaternion', quaternion) })
  }

  /** Teleports it. A part of the pose that is not given stays as it is. */
  setPose(pose: Pose): void {
    const position = optional(readPoint, 'position', readObject('pose', pose).position, undefined)
    const rotation = optional(readQuaternion, 'quaternion', pose.quaternion, undefined)
    const teleport = () =>
      this.teleport({ position: position ?? this.frame.position, rotation: rotation ?? this.frame.rotation })
    if (this.space) this.space.edit(teleport)
    else teleport()
  }

  /** @internal */
  get frame(): Frame {
    if (!this.space) return this.#frame
    const { kernel } = this.space
    return { position: positionAt(kernel, this.at), rotation: kernel.quat(this.at + BodyRecord.rotation) }
  }

  /** @internal How errors call it. */
  get label(): string {
    return this.name ? `body "${this.name}"` : 'the body'
  }

  /** @internal The group bits of the object and its children, while it is in a world. */
  get groupsInUse(): number {
    return this.space?.kernel.ints[this.at + BodyRecord.anyGroup] ?? 0
  }

  /** @internal The kernel's BodyType. */
  get kernelType(): number {
    return BodyType.Static
  }

  /** @internal */
  protected readSettings(options: object, current?: CollisionObjectSettings): CollisionObjectSettings {
    return readSettings(OBJECT_SCHEMA, options, current)
  }

  /** @internal */
  protected defaultGroup(settings: CollisionObjectSettings): BuiltInGroup {
    return settings.sensor ? 'sensor' : 'default'
  }

  /** @internal Changes its record now, or when the step ends, if it is still in the same world. */
  protected edit(change: () => void): void {
    const space = this.space
    space?.edit(() => this.space === space && change())
  }

  /** @internal */
  protected teleport(frame: Frame): void {
    this.#frame = frame
    if (!this.space) return
    this.#writeFrame()
    this.space.kernel.exports.teleportBody(this.at * WORD_BYTES, false)
  }

  #writeFrame(): void {
    const { kernel } = this.space as Space<CollisionObject>
    writePosition(kernel, this.at, this.#frame.position)
    kernel.setVec(this.at + BodyRecord.rotation, this.#frame.rotation)
    this.#frame = ORIGIN
  }

  /** Throws for an unknown group, or a shape that does not fit in memory. Returns the function that lets go of the shape. */
  #checkAgainst(space: Space<CollisionObject>, settings: CollisionObjectSettings): () => void {
    space.groups.bits('group', settings.group ?? 0)
    space.groups.bits('mask', settings.mask ?? 0)
    return space.shapes.holdAll(settings.shape ? [settings.shape] : [])
  }

  /** @internal Points its record at its shape. */
  loadShape(space: Space<CollisionObject>): void {
    const { shape } = this.settings
    const at = shape ? space.shapes.acquire(shape) : 0
    if (this.loadedShape) space.shapes.release(this.loadedShape)
    this.loadedShape = shape
    space.kernel.point(this.at + BodyRecord.shape, at)
  }

  /** @internal Writes its settings into its record. */
  writeRecord(): void {
    const space = this.space as Space<CollisionObject>
    const { shape, sensor, contactFilter, materialCallback, frictionModel } = this.settings
    this.loadShape(space)
    const { ints, floats } = space.kernel
    const at = this.at
    const { groups } = space
    ints[at + BodyRecord.type] = this.kernelType
    ints[at + BodyRecord.anyGroup] = ints[at + BodyRecord.group] = groups.bits('group', this.group)
    ints[at + BodyRecord.anyMask] = ints[at + BodyRecord.mask] = groups.bits('mask', this.mask)
    let hasSensor = sensor
    for (const leaf of shape instanceof CompoundShape ? shape.leaves : []) {
      ints[at + BodyRecord.anyGroup] |= groups.bits('group', leaf.group ?? 0)
      ints[at + BodyRecord.anyMask] |= groups.bits('mask', leaf.mask ?? 0)
      hasSensor ||= leaf.sensor === true
    }
    ints[at + BodyRecord.options] =
      (sensor ? BodyOption.Sensor : 0) |
      (hasSensor ? BodyOption.HasSensor : 0) |
      (contactFilter ? BodyOption.HasFilter : 0) |
      (materialCallback || frictionModel ? BodyOption.Reviewed : 0)
    const innerRadius = Math.max(
      shape?.extent.innerRadius ?? 0.5,
      this.kernelType === BodyType.Static ? LEAST_STATIC_RADIUS : 0,
    )
    floats[at + BodyRecord.innerRadius] = innerRadius
    floats[at + BodyRecord.outerRadius] = Math.max(shape?.reachFrom(ZERO) ?? 0, innerRadius)
    floats[at + BodyRecord.friction] = 0.5
    if (contactFilter || (shape && shape.traits & ShapeTrait.CallsHost)) space.expectCallbacks()
  }

  /** @internal */
  enter(space: Space<CollisionObject>): void {
    if (this.space)
      throw new CaromError(
        `Cannot add ${this.label}: it is already in ${this.space === space ? 'this' : 'another'} world`,
      )
    const letGo = this.#checkAgainst(space, this.settings)
    try {
      this.beforeEntering()
      this.#createRecord(space)
    } finally {
      letGo()
    }
  }

  #createRecord(space: Space<CollisionObject>): void {
    const { kernel } = space
    const id = space.objects.nextId
    const at = kernel.exports.createBody(id) >>> 2
    if (at === 0) kernel.checkMemory(`adding ${this.label}`)
    space.objects.add(this)
    this.space = space
    this.id = id
    this.at = at
    this.#writeFrame()
    this.writeRecord()
    kernel.exports.teleportBody(at * WORD_BYTES, this.writeState())
  }

  /** @internal */
  protected beforeEntering(): void {}

  /** @internal Writes what it kept while outside a world, and returns whether it is asleep. */
  protected writeState(): boolean {
    return false
  }

  /** @internal Takes its state back and lets go of its shape. Its record is left to the caller. */
  detach(): void {
    this.#frame = this.frame
    if (this.loadedShape) this.space?.shapes.release(this.loadedShape)
    this.loadedShape = undefined
    this.space = undefined
  }
}
