// A character's questions to the world, asked straight through the kernel's query record, which allocates nothing.

import { BodyRecord, BodyStatus, BodyType, HitRecord, QueryRecord, StorageRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import { queryOf } from '../collision/probe'
import type { ActionHost } from '../dynamics/action'
import type { RigidBody } from '../dynamics/rigid-body'
import { rotate, shortestArc } from '../math/quaternion'
import { cos } from '../math/trig'
import { Triple } from '../math/triple'
import type { Quat, Vec } from '../math/types'
import { AXES } from '../math/vector'
import type { CharacterControllerSettings } from './character-settings'
import { Planes } from './planes'

/** In radii: the gap that a character keeps around itself. */
const SKIN = 1 / 30
/** A slope of just `maxSlope` is a floor, whatever rounding does to its normal. */
const SLOPE_ROUNDING = 1e-4
/** The cosine of the steepest floor that there can be. */
const STEEPEST = 0.06
/** The cosine within which two contacts with one body are one plane. */
const SAME_NORMAL = 0.99999

export const CHARACTER_BODIES = /* @__PURE__ */ new WeakSet<CollisionObject>()

/** What follows from a character's settings and which way is up. Its frame has Y up. */
export class Build {
  readonly rotation: Quat
  readonly skin: number
  readonly floorCosine: number
  readonly floorTangent: number
  readonly snapDistance: number
  readonly #axes: Triple[]

  constructor(
    readonly settings: CharacterControllerSettings,
    readonly up: Vec,
  ) {
    this.rotation = shortestArc(AXES.y, up)
    this.#axes = [AXES.x, AXES.y, AXES.z].map((axis) => new Triple().set(...rotate(this.rotation, axis)))
    this.skin = settings.radius * SKIN
    this.floorCosine = Math.max(cos(settings.maxSlope) - SLOPE_ROUNDING, STEEPEST)
    this.floorTangent = Math.sqrt(1 - this.floorCosine * this.floorCosine) / this.floorCosine
    this.snapDistance = settings.snapDistance ?? settings.stepHeight
  }

  /** Turns a vector from world axes into its own, in place. */
  toOwn(v: Triple): Triple {
    const axes = this.#axes
    return v.set(axes[0].dot(v), axes[1].dot(v), axes[2].dot(v))
  }

  toWorld(v: Triple): Triple {
    const axes = this.#axes
    const { x, y, z } = v
    return v.set(0, 0, 0).add(axes[0], x).add(axes[1], y).add(axes[2], z)
  }
}

export const readPoint = (floats: Float32Array, at: number, out: Triple): Triple =>
  out.set(floats[at], floats[at + 1], floats[at + 2])

export function writePoint(floats: Float32Array, at: number, { x, y, z }: Triple): void {
  floats[at] = x
  floats[at + 1] = y
  floats[at + 2] = z
}

/** Places are in the character's frame, from where its centre was as the step began. */
export class Senses {
  readonly planes = new Planes()
  /** In world space. */
  readonly origin = new Triple()
  /** What the last ray met. */
  readonly rayPoint = new Triple()
  readonly rayNormal = new Triple()
  host!: ActionHost
  build!: Build
  readonly #body: RigidBody
  readonly #spare = new Triple()
  readonly #velocity = new Triple()
  #query = 0
  #dt = 0

  constructor(body: RigidBody) {
    this.#body = body
  }

  begin(host: ActionHost, build: Build, dt: number): void {
    const { kernel } = host.space
    const { at } = this.#body
    this.host = host
    this.build = build
    this.#dt = dt
    this.#query = queryOf(kernel)
    readPoint(kernel.floats, at + BodyRecord.position, this.origin)
    this.origin.add(readPoint(kernel.floats, at + BodyRecord.positionLow, this.#spare))
  }

  /** Finds the planes within `reach` of the character, were it at `place`. */
  feel(place: Triple, reach: number): Planes {
    const { planes, build } = this
    const { kernel, objects } = this.host.space
    this.#aim(place)
    kernel.exports.contactsOfProbe(reach + build.skin)
    const { floats, ints } = kernel
    const count = this.#endQuery()
    const first = ints[this.#query + QueryRecord.hits + StorageRecord.data] >>> 2
    planes.count = 0
    for (let hit = first; hit < first + count * HitRecord.words; hit += HitRecord.words) {
      const body = objects.byId[ints[hit + HitRecord.body]] as CollisionObject
      const normal = build.toOwn(readPoint(floats, hit + HitRecord.normal, this.#spare))
      const isFloor = normal.y >= build.floorCosine
      const type = ints[body.at + BodyRecord.type]
      const isCharacter = type === BodyType.Kinematic && CHARACTER_BODIES.has(body)
      let gap = floats[hit + HitRecord.measure] - build.skin
      // A body that leans on the character comes right up to it, and must not shove it.
      if (gap < 0 && !isFloor && (isCharacter || type === BodyType.Dynamic)) gap = Math.min(gap + 2 * build.skin, 0)
      if (gap > 0 && isCharacter) {
        // Two that walk at each other cannot both have the room between them.
        const closing = build.toOwn(readPoint(floats, body.at + BodyRecord.linearVelocity, this.#velocity)).dot(normal)
        gap = Math.max(gap - Math.max(closing, 0) * this.#dt, 0)
      }
      const last = planes.count > 0 ? planes.all[planes.count - 1] : undefined
      const isRepeat = last?.body === body && last.normal.dot(normal) > SAME_NORMAL
      if (isRepeat && last.gap <= gap) continue
      const plane = isRepeat ? last : planes.add()
      plane.body = body
      plane.gap = gap
      plane.isFloor = isFloor
      plane.isFirm = type === BodyType.Static
      plane.blocks = false
      plane.normal.copy(normal)
      build.toOwn(readPoint(floats, hit + HitRecord.point, plane.point)).add(place)
    }
    // Filters may make queries of their own, so they wait until the hits are read.
    for (let index = planes.count - 1; index >= 0; index--)
      if (!this.#meets(planes.all[index].body)) planes.remove(index)
    if (planes.count > 1) planes.dropSeams(build.skin * 0.1)
    return planes
  }

  /** Whether a ray straight down meets anything within `depth`. */
  lookDown(from: Triple, depth: number): boolean {
    const { build } = this
    const { kernel } = this.host.space
    this.#aim(from)
    writePoint(kernel.floats, this.#query + QueryRecord.travel, build.toWorld(this.#spare.set(0, -depth, 0)))
    kernel.exports.raycast(true)
    const count = this.#endQuery()
    if (count === 0) return false
    const hit = kernel.follow(this.#query + QueryRecord.hits + StorageRecord.data) + (count - 1) * HitRecord.words
    build.toOwn(readPoint(kernel.floats, hit + HitRecord.point, this.rayPoint)).add(from)
    build.toOwn(readPoint(kernel.floats, hit + HitRecord.normal, this.rayNormal))
    return true
  }

  #meets(other: CollisionObject): boolean {
    const { host } = this
    const body = this.#body
    const hasRules = host.contactFilter || body.settings.contactFilter || other.settings.contactFilter
    if (host.exclusions.of(body).length > 0 && host.exclusions.between(body, other).length > 0) return false
    return !hasRules || this.#filtersAllow(other)
  }

  /** A filter that throws lets the two meet, as it does in the step. */
  #filtersAllow(other: CollisionObject): boolean {
    const { host } = this
    const body = this.#body
    const [first, second] = body.id < other.id ? [body, other] : [other, body]
    const ask = () => [
      host.contactFilter?.(first, second),
      body.contactFilter?.(body, other),
      other.contactFilter?.(other, body),
    ]
    return !host.space.guard(ask)?.includes(false)
  }

  /** Makes the probe a copy of the character's body at `place`, and hides the body from it. */
  #aim(place: Triple): void {
    const { floats, ints } = this.host.space.kernel
    const probe = this.#query + QueryRecord.probe
    const { at } = this.#body
    const { rotation } = this.build
    const point = this.build.toWorld(this.#spare.copy(place)).add(this.origin)
    writePoint(floats, probe + BodyRecord.position, point)
    point.set(point.x - Math.fround(point.x), point.y - Math.fround(point.y), point.z - Math.fround(point.z))
    writePoint(floats, probe + BodyRecord.positionLow, point)
    for (let part = 0; part < 4; part++) floats[probe + BodyRecord.rotation + part] = rotation[part]
    for (let index = 0; index < COPIED.length; index++) ints[probe + COPIED[index]] = ints[at + COPIED[index]]
    ints[probe + BodyRecord.options] = 0
    ints[at + BodyRecord.status] |= BodyStatus.Ignored
  }

  /** Returns the number of hits. */
  #endQuery(): number {
    const { ints } = this.host.space.kernel
    ints[this.#body.at + BodyRecord.status] &= ~BodyStatus.Ignored
    return ints[this.#query + QueryRecord.hits + StorageRecord.count]
  }
}

const COPIED = [BodyRecord.shape, BodyRecord.group, BodyRecord.mask, BodyRecord.innerRadius, BodyRecord.outerRadius]
