// Walks over every body. These are generators that pause after each, so that a large world is spread over many frames.
import { type CollisionObject, CompoundShape, closestPoints, type RigidBody, type Shape, type World } from 'carom'
import { cellOf, GROUP_COUNT, groupsOf, indicesOf } from './groups'
import type { Census, Contacts, Pair } from './store'
import { isDynamic, isStatic, poseOf } from './subjects'

export type Walk<Result> = Generator<void, Result, void>

const MOST_FILTERED = 100
/** In metres. Bodies that only touch do not count as overlapping. */
const LEAST_DEPTH = 1e-3

const childFilters = new WeakMap<Shape, boolean>()

function hasChildFilters(shape: Shape | undefined): boolean {
  if (!(shape instanceof CompoundShape)) return false
  const found =
    childFilters.get(shape) ??
    shape.children.some((child) => (child.group ?? child.mask) !== undefined || hasChildFilters(child.shape))
  childFilters.set(shape, found)
  return found
}

/** The groups that a body may refuse, for all that can be told without asking it. */
const refusedBy = (world: World, body: CollisionObject) =>
  body.contactFilter || hasChildFilters(body.shape) ? -1 : ~world.groupBits(body.mask)

export interface GroupSurvey extends Census {
  /** For each group, those that the matrix or one of their bodies may keep from it. */
  readonly suspects: readonly number[]
}

export function* surveyGroups(world: World): Walk<GroupSurvey> {
  const all = indicesOf(-1)
  const counts = new Array<number>(GROUP_COUNT).fill(0)
  const refused = [...counts]
  const overrides = new Map<number, CollisionObject[]>()
  const masked: CollisionObject[] = []
  for (const body of world.collisionObjects) {
    if (!world.has(body)) continue
    const refuses = refusedBy(world, body)
    for (const group of groupsOf(world, body)) {
      counts[group]++
      refused[group] |= refuses
    }
    if (refuses) masked.push(body)
    yield
  }
  const present = all.filter((group) => counts[group] > 0)
  for (const body of masked) {
    if (!world.has(body)) continue
    const mask = world.groupBits(body.mask)
    for (const other of present.filter((group) => !(mask & (1 << group)))) {
      for (const cell of groupsOf(world, body).map((group) => cellOf(group, other))) {
        if (!overrides.has(cell)) overrides.set(cell, [])
        overrides.get(cell)?.push(body)
      }
    }
    yield
  }
  const isSuspect = (a: number, b: number) =>
    (refused[a] >>> b) & 1 || (refused[b] >>> a) & 1 || !world.getGroupsCollide(1 << a, 1 << b)
  const suspects = all.map(() => 0)
  for (const a of present) {
    for (const b of present) if (isSuspect(a, b)) suspects[a] |= 1 << b
    yield
  }
  return { counts, overrides, suspects }
}

/** In metres; below 0 where they overlap. */
export function distanceBetween(a: CollisionObject, b: CollisionObject): number | undefined {
  const isEndless = ({ shape }: CollisionObject) => shape?.type === 'plane' || shape?.type === 'heightfield'
  if (!a.shape || !b.shape || (isEndless(a) && isEndless(b))) return undefined
  return closestPoints(a.shape, poseOf(a), b.shape, poseOf(b)).distance
}

/** Only the groups that could be filtered are searched, so a world with no filters costs no queries. */
function suspectsNear(world: World, body: CollisionObject, suspects: readonly number[]): CollisionObject[] {
  const { shape } = body
  if (!shape || isStatic(body) || shape.type === 'plane' || shape.type === 'heightfield') return []
  const groups = groupsOf(world, body)
  const meetsAll = isDynamic(body) && !world.contactFilter && groups.length > 0
  const mask = meetsAll ? groups.reduce((bits, group) => bits | suspects[group], 0) : -1
  if (mask === 0) return []
  const hits = world.overlap(shape, poseOf(body), { mask, sensors: true, exclude: body })
  return hits.filter((hit) => hit.depth > LEAST_DEPTH).map((hit) => hit.body)
}

function* findFiltered(world: World, suspects: readonly number[]): Walk<Contacts['filtered']> {
  const found: { pair: Pair; reason: string }[] = []
  const consider = (a: CollisionObject, b: CollisionObject) => {
    if (found.length >= MOST_FILTERED || found.some(({ pair }) => pair.includes(a) && pair.includes(b))) return
    // A sensor is meant to push nothing, and sees kinematic bodies too.
    const meant = a.sensor || b.sensor ? ['sensor', 'type'] : ['sensor']
    const block = world.explainCollision(a, b).rules.find(({ rule, passes }) => !passes && !meant.includes(rule))
    if (block && block.rule !== 'world') found.push({ pair: [a, b], reason: block.text })
  }
  for (const body of world.collisionObjects) {
    if (found.length >= MOST_FILTERED) return found
    if (world.has(body)) for (const other of suspectsNear(world, body, suspects)) consider(body, other)
    yield
  }
  const joined = world.constraints.flatMap(({ bodyA, bodyB, disableCollisions }): Pair[] =>
    bodyB && disableCollisions ? [[bodyA, bodyB]] : [],
  )
  for (const [a, b] of [...world.disabledPairs, ...joined]) {
    if (found.length < MOST_FILTERED && (distanceBetween(a, b) ?? 0) < -LEAST_DEPTH) consider(a, b)
    yield
  }
  return found
}

/** Numbers the sets of bodies that links join, each after the first of its bodies, so that the numbers hold still. */
function* numberIslands(world: World, links: readonly Pair[]): Walk<Map<CollisionObject, number>> {
  const neighbours = new Map<CollisionObject, CollisionObject[]>()
  for (const [a, b] of links) {
    neighbours.set(a, [...(neighbours.get(a) ?? []), b]).set(b, [...(neighbours.get(b) ?? []), a])
    yield
  }
  const islands = new Map<CollisionObject, number>()
  for (const [index, first] of world.bodies.entries()) {
    const reached: CollisionObject[] = isDynamic(first) ? [first] : []
    for (const body of reached) {
      if (islands.has(body)) continue
      islands.set(body, index)
      reached.push(...(neighbours.get(body) ?? []))
      yield
    }
  }
  return islands
}

/** `onTouch` hears of each two dynamic bodies in contact. */
export function* surveyContacts(
  world: World,
  { suspects }: GroupSurvey,
  wantsIslands: boolean,
  onTouch: (a: RigidBody, b: RigidBody) => void,
): Walk<Contacts> {
  const cells = new Map<number, number>()
  const links: Pair[] = []
  let points = 0
  for (const body of world.collisionObjects) {
    // Read from the dynamic side, because a floor may touch thousands.
    for (const { bodyA, bodyB, contacts } of isDynamic(body) ? world.getManifolds(body) : []) {
      if (bodyA !== body && isDynamic(bodyA)) continue
      points += contacts.length
      const touched = groupsOf(world, bodyA).flatMap((a) => groupsOf(world, bodyB).map((b) => cellOf(a, b)))
      for (const cell of new Set(touched)) cells.set(cell, (cells.get(cell) ?? 0) + 1)
      if (!isDynamic(bodyA) || !isDynamic(bodyB)) continue
      onTouch(bodyA, bodyB)
      if (wantsIslands) links.push([bodyA, bodyB])
    }
    yield
  }
  for (const { bodyA, bodyB, enabled } of wantsIslands ? world.constraints : [])
    if (enabled && bodyB && isDynamic(bodyA) && isDynamic(bodyB)) links.push([bodyA, bodyB])
  const islands = wantsIslands ? yield* numberIslands(world, links) : new Map()
  return { cells, points, islands, filtered: yield* findFiltered(world, suspects) }
}
