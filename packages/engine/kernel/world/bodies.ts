// The host's edits to bodies. It writes a body's fields itself, then says so here.
import { reserveTree } from '../broadphase/body-tree'
import { markMoved, placeProxy, removeProxy } from '../broadphase/proxies'
import { putToSleep, removeNode, rouse, rouseNeighbours } from '../islands/wake'
import { IDENTITY, rotate } from '../math/quaternion'
import { length, ZERO } from '../math/vector'
import { create, destroy } from '../memory/heap'
import { exists, none } from '../memory/records'
import { turnInertia } from '../solver/inertia'
import { ASLEEP, Body, BodyStatus, BodyType, EdgeKind } from '../state/body'
import { mayInteract } from '../state/filter'
import { Pair } from '../state/pair'
import { destroyPair, findPair, invalidatePair } from '../state/pairs'
import { step } from '../state/step'
import { NodeFlag, world } from '../state/world'

export function initializeWorld(): void {
  world.ground.rotation = IDENTITY
  world.ground.node = ASLEEP
  step.dt = 1 / 60.0
}

/** Every list that a body can join is made large enough now, so that no later change can fail half way. */
function reserveFor(count: i32): bool {
  const hasTrees = reserveTree(world.staticTree, count) && reserveTree(world.movingTree, count)
  return hasTrees && world.nodes.reserve(count) && world.proxies.reserve(count) && world.moved.reserve(count)
}

/** None where memory has run out. */
export function createBody(id: i32): Body {
  const body = reserveFor(world.bodyCount + 1) ? create<Body>() : none<Body>()
  if (!exists(body)) return body
  world.bodyCount++
  body.id = id
  body.node = ASLEEP
  body.proxyIndex = -1
  body.status = BodyStatus.New
  return body
}

function reviewPairs(body: Body): void {
  for (let edge = body.firstEdges[EdgeKind.Pair]; exists(edge); ) {
    const pair = changetype<Pair>(edge)
    edge = edge.next(body)
    if (exists(body.shape) && mayInteract(pair.bodyA, pair.bodyB)) invalidatePair(pair)
    else destroyPair(pair)
  }
}

function clearJustSlept(body: Body): void {
  if (body.is(BodyStatus.JustSlept)) world.justSlept.remove(body)
  body.status &= ~BodyStatus.JustSlept
}

export function wakeBody(body: Body): void {
  rouse(body)
  body.restTime = 0
}

export function sleepBody(body: Body): void {
  putToSleep(body)
  if (body.is(BodyStatus.JustSlept) || !world.justSlept.reserve(world.justSlept.count + 1)) return
  body.status |= BodyStatus.JustSlept
  world.justSlept.push(body)
}

/** After any change to the body's pose, shape, type, mass, material or filter. It wakes unless `asleep` is set. */
export function updateBody(body: Body, asleep: bool): void {
  body.centerOffset = rotate(body.rotation, body.localCenter)
  world.optionsSeen |= body.options
  body.originRadius = body.outerRadius + length(body.localCenter)
  turnInertia(body)
  if (body.type === BodyType.Static) removeNode(body)
  if (body.isAwake) world.nodes.at(body.node).flags = body.isDynamic ? NodeFlag.Dynamic : 0
  if (asleep) sleepBody(body)
  else wakeBody(body)
  if (!asleep) rouseNeighbours(body)
  reviewPairs(body)
  if (exists(body.shape)) placeProxy(body)
  else removeProxy(body)
  body.status &= ~(BodyStatus.New | BodyStatus.Reported)
}

/** After a change of pose, which is then not interpolated. */
export function teleportBody(body: Body, asleep: bool): void {
  body.lastTravel = ZERO
  body.lastRotation = body.rotation
  updateBody(body, asleep)
}

/** Its joints must be gone already. */
export function destroyBody(body: Body): void {
  rouseNeighbours(body)
  while (exists(body.firstEdges[EdgeKind.Pair])) destroyPair(changetype<Pair>(body.firstEdges[EdgeKind.Pair]))
  removeProxy(body)
  removeNode(body)
  clearJustSlept(body)
  world.bodyCount--
  destroy(body)
}

/** After a change to the rules that decide whom a body meets. Bodies that have contacts wake. */
export function refilterBody(body: Body): void {
  if (!exists(body.shape)) return
  for (let edge = body.firstEdges[EdgeKind.Pair]; exists(edge); edge = edge.next(body)) {
    if (changetype<Pair>(edge).manifoldCount === 0) continue
    if (edge.bodyA.isDynamic) wakeBody(edge.bodyA)
    if (edge.bodyB.isDynamic) wakeBody(edge.bodyB)
  }
  reviewPairs(body)
  markMoved(body)
}

/** Counts one more reason, or one fewer, for two bodies not to collide. False where memory has run out. */
export function excludePair(a: Body, b: Body, excluded: bool): bool {
  if (!excluded) world.exclusions.decrement(a.id, b.id)
  else if (!world.exclusions.increment(a.id, b.id)) return false
  const pair = findPair(a, b)
  if (exists(pair)) {
    if (pair.manifoldCount > 0 && a.isDynamic) wakeBody(a)
    if (pair.manifoldCount > 0 && b.isDynamic) wakeBody(b)
    destroyPair(pair)
  }
  if (exists(a.shape)) markMoved(a)
  return true
}
