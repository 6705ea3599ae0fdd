// A pair's life: made by the broadphase, active while either body is awake, destroyed when the boxes part.
import { allocate, create, destroy, HeapKind, release } from '../memory/heap'
import { addressOf, exists, none, Run, strideOf } from '../memory/records'
import { ASLEEP, Body, EdgeKind } from './body'
import { Manifold, Pair, PairFlag } from './pair'
import { EventKind, emit } from './step'
import { world } from './world'

/** Side A is the earlier kind of shape, or else the smaller body. */
function belongsFirst(a: Body, b: Body): bool {
  if (a.shape.kind !== b.shape.kind) return a.shape.kind < b.shape.kind
  return a.outerRadius !== b.outerRadius ? a.outerRadius < b.outerRadius : a.id < b.id
}

export function activatePair(pair: Pair): void {
  if (pair.activeIndex !== ASLEEP || !world.links.reserve(world.links.count + 1)) return
  pair.activeIndex = world.links.count
  const link = world.links.add()
  link.pair = pair
  link.first = pair.bodyA
  link.second = pair.bodyB
  link.isQuiet = 0
  link.news = 0
  link.manifoldCount = 0
}

/** Leaves a hole, which the narrowphase closes. */
export function deactivatePair(pair: Pair): void {
  if (pair.activeIndex === ASLEEP) return
  const link = world.links.at(pair.activeIndex)
  link.pair = none<Pair>()
  link.isQuiet = 0
  pair.activeIndex = ASLEEP
}

export function createPair(a: Body, b: Body): Pair {
  // Each pair can leave a hole in the list and join it again within one step, and that must not fail.
  const pair = world.links.reserve(max(world.links.count + 1, (world.pairs.used + 1) * 2))
    ? create<Pair>()
    : none<Pair>()
  if (!exists(pair)) return pair
  if (!world.pairs.increment(a.id, b.id)) {
    destroy(pair)
    return none<Pair>()
  }
  const inOrder = belongsFirst(a, b)
  pair.bodyA = inOrder ? a : b
  pair.bodyB = inOrder ? b : a
  pair.activeIndex = ASLEEP
  pair.flags = PairFlag.Stale
  pair.link(EdgeKind.Pair)
  activatePair(pair)
  return pair
}

/** Frees the pair's manifolds and takes room for `capacity` new ones. False where memory has run out. */
export function resizeManifolds(pair: Pair, capacity: i32): bool {
  release(HeapKind.State, addressOf(pair.manifolds), strideOf<Manifold>() * pair.manifoldCapacity)
  pair.manifolds = changetype<Run<Manifold>>(
    capacity > 0 ? allocate(HeapKind.State, strideOf<Manifold>() * capacity) : 0,
  )
  pair.manifoldCapacity = exists(pair.manifolds) ? capacity : 0
  pair.manifoldCount = 0
  return exists(pair.manifolds)
}

export function endTouch(pair: Pair): void {
  if (pair.has(PairFlag.Touching)) emit(EventKind.CollisionExit, pair.bodyA.id, pair.bodyB.id)
  pair.flags &= ~PairFlag.Touching
}

/** Reports a change in what one side senses. */
export function setSensing(pair: Pair, side: PairFlag, sensing: bool): void {
  if (pair.has(side) === sensing) return
  pair.flags ^= side
  const byA = side === PairFlag.SensedByA
  const sensor = byA ? pair.bodyA : pair.bodyB
  const event = emit(sensing ? EventKind.SensorEnter : EventKind.SensorExit, sensor.id, pair.other(sensor).id)
  event.setChildren(byA ? pair.sensedChildA : pair.sensedChildB, byA ? pair.sensedChildB : pair.sensedChildA)
}

export function destroyPair(pair: Pair): void {
  endTouch(pair)
  setSensing(pair, PairFlag.SensedByA, false)
  setSensing(pair, PairFlag.SensedByB, false)
  deactivatePair(pair)
  pair.unlink(EdgeKind.Pair)
  world.pairs.decrement(pair.bodyA.id, pair.bodyB.id)
  resizeManifolds(pair, 0)
  destroy(pair)
}

/** Has the pair rebuilt in the next step, after an edit to one of its bodies. */
export function invalidatePair(pair: Pair): void {
  pair.flags = (pair.flags | PairFlag.Stale) & ~PairFlag.Built
  activatePair(pair)
  if (pair.activeIndex !== ASLEEP) world.links.at(pair.activeIndex).isQuiet = 0
  if (belongsFirst(pair.bodyA, pair.bodyB)) return
  pair.swapSides()
  pair.manifoldCount = 0
  const child = pair.sensedChildA
  pair.sensedChildA = pair.sensedChildB
  pair.sensedChildB = child
  if (pair.has(PairFlag.SensedByA) !== pair.has(PairFlag.SensedByB))
    pair.flags ^= PairFlag.SensedByA | PairFlag.SensedByB
}

/** Searches the first body's pairs, so pass the one with fewer first. */
export function findPair(a: Body, b: Body): Pair {
  if (!world.pairs.has(a.id, b.id)) return none<Pair>()
  let edge = a.firstEdges[EdgeKind.Pair]
  while (edge.other(a) !== b) edge = edge.next(a)
  return changetype<Pair>(edge)
}
