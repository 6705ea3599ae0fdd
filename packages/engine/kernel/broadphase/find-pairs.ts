// Makes a pair for every two bodies whose fat boxes have come to overlap. Only bodies that moved look.
import { xOf } from '../math/vector'
import { heaps } from '../memory/heap'
import { threadLocal, transientTable } from '../memory/local'
import { exists, none, Values } from '../memory/records'
import { Body, BodyStatus } from '../state/body'
import { mayInteract } from '../state/filter'
import { createPair } from '../state/pairs'
import { BodyTree, Broadphase, world } from '../state/world'
import { inParallel } from '../threads/crew'
import { NO_LEAF, TreeCursor } from '../trees/cursor'
import { bodyOfLeaf, nodesOf, settleTree } from './body-tree'

const PARTNER_SLOTS = 12

/** A moved body's new partners. If there are more than fit, the calling thread searches again. */
@unmanaged
class Partners {
  count!: i32
  @embedded(PARTNER_SLOTS) bodies!: Values<Body>
}

const found = transientTable<Partners>()
const cursor = threadLocal<TreeCursor>()

/** Where both have moved, the one with the lower id reports the pair. */
function isNewPartner(moved: Body, other: Body): bool {
  if (other.is(BodyStatus.Moved) && other.id <= moved.id) return false
  return !world.pairs.has(moved.id, other.id) && mayInteract(moved, other)
}

/** With no `partners` to fill, makes the pairs at once. */
function searchTree(tree: BodyTree, body: Body, partners: Partners): void {
  if (tree.count === 0) return
  cursor.begin(nodesOf(tree), body.fatBounds.min, body.fatBounds.max)
  for (let leaf = cursor.next(); leaf !== NO_LEAF; leaf = cursor.next()) {
    const other = bodyOfLeaf(leaf)
    if (!isNewPartner(body, other)) continue
    if (!exists(partners)) createPair(body, other)
    else if (partners.count++ < PARTNER_SLOTS) partners.bodies[partners.count - 1] = other
  }
}

function search(body: Body, partners: Partners): void {
  searchTree(world.movingTree, body, partners)
  searchTree(world.staticTree, body, partners)
}

function searchMoved(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    found.at(index).count = 0
    search(world.moved.at(index), found.at(index))
  }
}

function findByTree(): void {
  found.count = world.moved.count
  inParallel(searchMoved, 0, found.count, 16)
  for (let index = 0; index < found.count; index++) {
    const body = world.moved.at(index)
    const partners = found.at(index)
    if (partners.count > PARTNER_SLOTS) search(body, none<Partners>())
    else for (let slot = 0; slot < partners.count; slot++) createPair(body, partners.bodies[slot])
  }
}

function tryPair(moved: Body, other: Body): void {
  if (moved.is(BodyStatus.Moved) && moved.fatBounds.overlaps(other.fatBounds) && isNewPartner(moved, other))
    createPair(moved, other)
}

function findByBruteForce(): void {
  for (let index = 0; index < world.moved.count; index++) {
    for (let other = 0; other < world.proxies.count; other++) tryPair(world.moved.at(index), world.proxies.at(other))
  }
}

/** A Shell sort by least x. The order lasts from step to step, so its passes find little to do. */
function sortProxies(): void {
  const proxies = world.proxies
  for (let gap = max(world.moved.count / 8, 1); gap > 0; gap = gap === 1 ? 0 : max(gap / 3, 1)) {
    for (let index = gap; index < proxies.count; index++) {
      const body = proxies.at(index)
      let at = index
      for (; at >= gap && xOf(proxies.at(at - gap).fatBounds.min) > xOf(body.fatBounds.min); at -= gap) {
        proxies.set(at, proxies.at(at - gap))
      }
      proxies.set(at, body)
    }
  }
}

function findBySweepAndPrune(): void {
  const proxies = world.proxies
  sortProxies()
  for (let index = 0; index < proxies.count; index++) {
    const body = proxies.at(index)
    body.proxyIndex = index
    for (
      let next = index + 1;
      next < proxies.count && xOf(proxies.at(next).fatBounds.min) <= xOf(body.fatBounds.max);
      next++
    ) {
      tryPair(body, proxies.at(next))
      tryPair(proxies.at(next), body)
    }
  }
}

export function findPairs(): void {
  if (world.moved.count === 0 || !found.reset(world.moved.count)) return
  settleTree(world.staticTree)
  settleTree(world.movingTree)
  if (world.broadphase === Broadphase.Tree) findByTree()
  else if (world.broadphase === Broadphase.SweepAndPrune) findBySweepAndPrune()
  else findByBruteForce()
  // A pair that found no memory is looked for again in the next step.
  if (heaps.exhausted) return
  for (let index = 0; index < world.moved.count; index++) world.moved.at(index).status &= ~BodyStatus.Moved
  world.moved.count = 0
}
