import { BodyOption, BodyRecord, BodyStatus, QueryRecord } from '../../generated/layout'
import { reject } from '../math/errors'
import { optional, readBoolean, readFunction, readObject } from '../math/input'
import { turnBetween } from '../math/quaternion'
import type { Frame, Vec, Vector3 } from '../math/types'
import { length, subtract, toVector3 } from '../math/vector'
import { readGroups } from '../shapes/compound'
import type { GroupInput } from '../shapes/record'
import type { Shape } from '../shapes/shape'
import { CollisionObject } from './collision-object'
import { ALL_GROUPS } from './groups'
import { type Piece, pieceOf } from './manifolds'
import { placeProbe, queryOf, type RawHit, readHits } from './probe'
import { type Space, writePosition } from './space'

export interface QueryOptions<Body = CollisionObject> {
  /** The groups that the query sees. Default all. */
  mask?: GroupInput
  /** With a group, the query also obeys each body's mask and the world's matrix, as a body of that group would. */
  group?: GroupInput
  exclude?: CollisionObject | readonly CollisionObject[]
  /** Whether sensors count. Default false. */
  sensors?: boolean
  /** Return false to leave a body out. */
  predicate?: (body: Body) => boolean
}

/** Options, or just a predicate. */
export type QueryFilter<Body = CollisionObject> = QueryOptions<Body> | ((body: Body) => boolean)

export interface SurfaceHit<Body = CollisionObject> extends Piece {
  body: Body
  /** In world space, on the body. */
  point: Vector3
  /** A unit vector out of the body. */
  normal: Vector3
}

export interface CastHit<Body = CollisionObject> extends SurfaceHit<Body> {
  /** In metres along the path, and as a share of it. */
  distance: number
  fraction: number
}

export interface OverlapHit<Body = CollisionObject> extends SurfaceHit<Body> {
  /** In metres. Moving the shape this far along the normal would free it; below 0 where they are apart. */
  depth: number
}

const NO_OPTIONS: QueryOptions = {}
const NO_BODIES: readonly CollisionObject[] = []

function readExcluded(name: string, value: unknown): readonly CollisionObject[] {
  const list = Array.isArray(value) ? value : [value]
  return list.every((item) => item instanceof CollisionObject)
    ? list
    : reject(name, 'a body or a list of bodies', value)
}

/** A world's queries, on arguments that have been checked. */
export class Queries {
  readonly #space: Space<CollisionObject>

  constructor(space: Space<CollisionObject>) {
    this.#space = space
  }

  ray(from: Vec, to: Vec, filter: QueryFilter | undefined, nearestOnly: boolean): CastHit[] {
    const { kernel } = this.#space
    const travel = subtract(to, from)
    const hits = this.#run(from, filter, nearestOnly, (query, stopsAtNearest) => {
      writePosition(kernel, query + QueryRecord.probe, from)
      kernel.setVec(query + QueryRecord.travel, travel)
      kernel.exports.raycast(stopsAtNearest)
    })
    return this.#castHits(hits, length(travel))
  }

  sweep(shape: Shape, from: Frame, to: Frame, filter: QueryFilter | undefined, nearestOnly: boolean): CastHit[] {
    const { kernel } = this.#space
    const travel = subtract(to.position, from.position)
    const hits = this.#run(from.position, filter, nearestOnly, (query, stopsAtNearest) => {
      placeProbe(this.#space, query + QueryRecord.probe, shape, from)
      kernel.setVec(query + QueryRecord.travel, travel)
      kernel.setVec(query + QueryRecord.turn, turnBetween(from.rotation, to.rotation))
      kernel.exports.sweep(stopsAtNearest)
    })
    return this.#castHits(hits, length(travel))
  }

  /** `overlap` gives one hit for each body within `reach`; `contactsOfProbe` gives each contact point. */
  near(
    call: 'overlap' | 'contactsOfProbe',
    shape: Shape,
    frame: Frame,
    reach: number,
    filter?: QueryFilter,
  ): OverlapHit[] {
    const hits = this.#run(frame.position, filter, false, (query) => {
      placeProbe(this.#space, query + QueryRecord.probe, shape, frame)
      this.#space.kernel.exports[call](reach)
    })
    return hits.map((hit) => Object.assign(this.#surfaceHit(hit), { depth: -hit.measure }))
  }

  #bodyOf(hit: RawHit): CollisionObject {
    return this.#space.objects.byId[hit.id] as CollisionObject
  }

  #surfaceHit(hit: RawHit): SurfaceHit {
    const body = this.#bodyOf(hit)
    const found = { body, point: toVector3(hit.point), normal: toVector3(hit.normal) }
    return hit.child < 0 && hit.triangle < 0
      ? found
      : Object.assign(found, pieceOf(body.loadedShape, hit.child, hit.triangle))
  }

  #castHits(hits: RawHit[], pathLength: number): CastHit[] {
    return hits.map((hit) =>
      Object.assign(this.#surfaceHit(hit), { distance: hit.measure * pathLength, fraction: hit.measure }),
    )
  }

  #setIgnored(bodies: readonly CollisionObject[], ignored: boolean): void {
    const { ints } = this.#space.kernel
    for (const body of bodies) {
      if (body.space !== this.#space) continue
      if (ignored) ints[body.at + BodyRecord.status] |= BodyStatus.Ignored
      else ints[body.at + BodyRecord.status] &= ~BodyStatus.Ignored
    }
  }

  /** A predicate runs after the kernel is done, so it is free to make queries of its own. */
  #run(
    origin: Vec,
    filter: QueryFilter | undefined,
    nearestOnly: boolean,
    ask: (query: number, stopsAtNearest: boolean) => void,
  ): RawHit[] {
    const space = this.#space
    const { kernel, groups } = space
    const options = typeof filter === 'function' ? { predicate: filter } : readObject('filter', filter ?? NO_OPTIONS)
    const predicate = optional<(body: CollisionObject) => boolean, undefined>(
      readFunction,
      'filter.predicate',
      options.predicate,
      undefined,
    )
    const excluded = optional(readExcluded, 'filter.exclude', options.exclude, NO_BODIES)
    const query = queryOf(kernel)
    const probe = query + QueryRecord.probe
    const stopsAtNearest = nearestOnly && !predicate
    space.ask(() => {
      kernel.ints[probe + BodyRecord.group] = groups.bits(
        'filter.group',
        optional(readGroups, 'filter.group', options.group, 0),
      )
      kernel.ints[probe + BodyRecord.mask] = groups.bits(
        'filter.mask',
        optional(readGroups, 'filter.mask', options.mask, ALL_GROUPS),
      )
      kernel.ints[probe + BodyRecord.options] = optional(readBoolean, 'filter.sensors', options.sensors, false)
        ? BodyOption.Sensor
        : 0
      this.#setIgnored(excluded, true)
      try {
        ask(query, stopsAtNearest)
      } finally {
        this.#setIgnored(excluded, false)
      }
    })
    const hits = readHits(kernel, query, origin, stopsAtNearest)
    if (stopsAtNearest) return hits
    hits.sort((a, b) => a.measure - b.measure)
    if (!predicate) return hits
    const bodies = hits.map((hit) => this.#bodyOf(hit))
    return hits.filter((hit, index) => predicate(bodies[index]) && this.#bodyOf(hit) === bodies[index])
  }
}
