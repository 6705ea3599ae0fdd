// A tree of bodies' boxes. Moves only enlarge the boxes above a leaf; a rebuild makes them tight again once the
// tree has taken about as many changes as it has leaves, so bodies that keep still cost nothing.
import { HUGE } from '../constants'
import { choose, greater, lesser, splat, splatX, splatY, splatZ, Vec3 } from '../math/vector'
import { LANES, leastLane } from '../math/wide'
import { transientTable } from '../memory/local'
import { addressOf, Run } from '../memory/records'
import { Body } from '../state/body'
import { BodyTree } from '../state/world'
import { buildTree, LEAF_COUNT_BITS, TreeItem } from '../trees/build'
import { NO_CHILD, TreeNode } from '../trees/node'

const WEAR_A_LEAF = 2
const MAX_INSERTION_DEPTH = 24
/** Bodies are aligned, so an address shifted by this fits a leaf's payload. */
const ADDRESS_SHIFT = 4

const items = transientTable<TreeItem>()

export function bodyOfLeaf(payload: i32): Body {
  return changetype<Body>(payload << ADDRESS_SHIFT)
}

function payloadOf(body: Body): i32 {
  return i32(addressOf(body) >> ADDRESS_SHIFT)
}

export function nodesOf(tree: BodyTree): Run<TreeNode> {
  return changetype<Run<TreeNode>>(tree.nodes.data)
}

/** Makes sure that the tree can hold `count` bodies without allocating. */
export function reserveTree(tree: BodyTree, count: i32): bool {
  return tree.nodes.reserve(count + 2) && tree.pending.reserve(count) && items.reserve(count)
}

/** A pending body's place is its index in the pending list, inverted. */
export function addToTree(tree: BodyTree, body: Body): void {
  body.treePlace = ~tree.pending.count
  tree.pending.push(body)
  tree.count++
}

export function removeFromTree(tree: BodyTree, body: Body): void {
  tree.count--
  if (body.treePlace >= 0) {
    tree.nodes.at(body.treePlace / LANES).clearChild(body.treePlace % LANES)
    tree.wear++
    return
  }
  const last = tree.pending.pop()
  if (last === body) return
  tree.pending.set(~body.treePlace, last)
  last.treePlace = body.treePlace
}

function enlargeAbove(tree: BodyTree, node: TreeNode, min: Vec3, max: Vec3): void {
  while (node.place >= 0) {
    const lane = node.place & (LANES - 1)
    node = tree.nodes.at(node.place >> 2)
    const oldMin = node.min.lane(lane)
    const oldMax = node.max.lane(lane)
    if (!v128.any_true((min < oldMin) | (max > oldMax))) return
    node.min.setLane(lane, lesser(oldMin, min))
    node.max.setLane(lane, greater(oldMax, max))
  }
}

function placeLeaf(tree: BodyTree, place: i32, body: Body): void {
  const node = tree.nodes.at(place >> 2)
  body.treePlace = place
  node.setChild(place & (LANES - 1), ~payloadOf(body), body.fatBounds.min, body.fatBounds.max)
  enlargeAbove(tree, node, body.fatBounds.min, body.fatBounds.max)
}

/** For a body whose box has changed by a step's travel. */
export function moveInTree(tree: BodyTree, body: Body): void {
  if (body.treePlace < 0) return
  placeLeaf(tree, body.treePlace, body)
  tree.wear++
}

/** A free lane, or the one whose box would grow least. */
function cheapestLane(node: TreeNode, min: Vec3, max: Vec3): i32 {
  const width = greater(node.max.x, splatX(max)) - lesser(node.min.x, splatX(min))
  const height = greater(node.max.y, splatY(max)) - lesser(node.min.y, splatY(min))
  const depth = greater(node.max.z, splatZ(max)) - lesser(node.min.z, splatZ(min))
  const before = node.max.x - node.min.x + (node.max.y - node.min.y) + (node.max.z - node.min.z)
  const growth = width + height + depth - lesser(greater(before, splat(0)), splat(HUGE)) * splat(0.9)
  const cost = choose(i32x4.eq(node.childLanes, i32x4.splat(NO_CHILD)), splat(-HUGE), growth)
  return ctz(i32x4.bitmask(cost <= splat(leastLane(cost))) | 0b1000)
}

/** False where the tree has grown too deep or too full, and must be rebuilt. */
function insert(tree: BodyTree, body: Body): bool {
  let index = 0
  for (let depth = 0; depth < MAX_INSERTION_DEPTH && tree.nodes.count < tree.nodes.capacity; depth++) {
    const node = tree.nodes.at(index)
    const lane = cheapestLane(node, body.fatBounds.min, body.fatBounds.max)
    const child = node.children[lane]
    if (child > 0) {
      index = child
      continue
    }
    let place = index * LANES + lane
    if (child !== NO_CHILD) {
      node.children[lane] = tree.nodes.count
      tree.nodes.add().reset(place)
      place = node.children[lane] * LANES
      placeLeaf(tree, place++, bodyOfLeaf(~child))
    }
    placeLeaf(tree, place, body)
    tree.wear++
    return true
  }
  return false
}

function gatherItems(tree: BodyTree): void {
  items.count = 0
  for (let index = 0; index < tree.nodes.count; index++) {
    const node = tree.nodes.at(index)
    for (let lane = 0; lane < LANES; lane++) {
      if (node.children[lane] < 0) items.add().set(~node.children[lane], node.min.lane(lane), node.max.lane(lane))
    }
  }
  while (tree.pending.count > 0) {
    const body = tree.pending.pop()
    items.add().set(payloadOf(body), body.fatBounds.min, body.fatBounds.max)
  }
}

function rebuild(tree: BodyTree): void {
  gatherItems(tree)
  tree.nodes.count = buildTree(changetype<Run<TreeItem>>(items.data), items.count, 1, nodesOf(tree))
  tree.wear = 0
  for (let index = 0; index < tree.nodes.count; index++) {
    const children = tree.nodes.at(index).children
    for (let lane = 0; lane < LANES; lane++) {
      if (children[lane] >= 0) continue
      const payload = items.at(~children[lane] >> LEAF_COUNT_BITS).id
      children[lane] = ~payload
      bodyOfLeaf(payload).treePlace = index * LANES + lane
    }
  }
}

/** Readies the tree for searching. False if it is empty. */
export function settleTree(tree: BodyTree): bool {
  if (tree.count === 0) return false
  let isWorn = tree.nodes.count === 0 || tree.wear + tree.pending.count * 8 > tree.count * WEAR_A_LEAF + 16
  while (!isWorn && tree.pending.count > 0) {
    isWorn = !insert(tree, tree.pending.at(tree.pending.count - 1))
    if (!isWorn) tree.pending.pop()
  }
  if (isWorn) rebuild(tree)
  return true
}
