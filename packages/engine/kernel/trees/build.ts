// Builds a tree from the top down, cutting each range of items at the middle of its longest side.
import { HUGE } from '../constants'
import { Bounds } from '../math/bounds'
import { greater, indexOfLargest, lesser, splat, Vec3, xyz } from '../math/vector'
import { LANES } from '../math/wide'
import { threadLocal } from '../memory/local'
import { Run, Values } from '../memory/records'
import { TreeNode } from './node'

/** Below this depth ranges are cut in equal halves, which bounds the depth whatever the input. */
const MAX_UNEVEN_DEPTH = 24
/** A leaf's payload is its first item's index shifted by this, plus one less than its count. */
export const LEAF_COUNT_BITS = 2

/** A box with an id in its spare lane. */
@unmanaged
export class TreeItem {
  minAndId!: v128
  max!: Vec3

  get id(): i32 {
    return i32x4.extract_lane(this.minAndId, 3)
  }

  get min(): Vec3 {
    return xyz(this.minAndId)
  }

  set(id: i32, min: Vec3, max: Vec3): void {
    this.minAndId = i32x4.replace_lane(min, 3, id)
    this.max = max
  }

  twiceCenter(axis: i32): f32 {
    const numbers = changetype<Values<f32>>(this)
    return numbers[axis] + numbers[axis + LANES]
  }
}

@unmanaged
class Builder {
  items!: Run<TreeItem>
  nodes!: Run<TreeNode>
  nodeCount!: i32
  leafSize!: i32
  @embedded() bounds!: Bounds
}

const builder = threadLocal<Builder>()

function partition(items: Run<TreeItem>, begin: i32, end: i32): i32 {
  let low = splat(HUGE)
  let high = splat(-HUGE)
  for (let index = begin; index < end; index++) {
    const twiceCenter = items.at(index).min + items.at(index).max
    low = lesser(low, twiceCenter)
    high = greater(high, twiceCenter)
  }
  const axis = indexOfLargest(high - low)
  builder.bounds.setAround((low + high) * splat(0.5), splat(0))
  const middle = changetype<Values<f32>>(builder.bounds)[axis]
  // Every item is swapped, needed or not, because a branch here would be mispredicted half the time.
  let split = begin
  for (let index = begin; index < end; index++) {
    const item = items.at(index)
    const other = items.at(split)
    const minAndId = item.minAndId
    const max = item.max
    split += i32(item.twiceCenter(axis) < middle)
    item.minAndId = other.minAndId
    item.max = other.max
    other.minAndId = minAndId
    other.max = max
  }
  return split
}

function cut(begin: i32, end: i32, depth: i32): i32 {
  if (end - begin <= builder.leafSize) return end
  const half = (begin + end) >> 1
  if (depth > MAX_UNEVEN_DEPTH || end - begin === 2) return half
  const split = partition(builder.items, begin, end)
  return split === begin || split === end ? half : split
}

function buildChild(parent: i32, lane: i32, begin: i32, end: i32, depth: i32): void {
  if (begin === end) return
  const bounds = builder.bounds
  let child = ~((begin << LEAF_COUNT_BITS) | (end - begin - 1))
  if (end - begin > builder.leafSize) {
    child = buildNode(parent * LANES + lane, begin, end, depth + 1)
    builder.nodes.at(child).enclose(bounds)
  } else {
    const items = builder.items
    bounds.set(items.at(begin).min, items.at(begin).max)
    for (let index = begin + 1; index < end; index++) bounds.include(items.at(index).min, items.at(index).max)
  }
  builder.nodes.at(parent).setChild(lane, child, bounds.min, bounds.max)
}

function buildNode(place: i32, begin: i32, end: i32, depth: i32): i32 {
  const index = builder.nodeCount++
  builder.nodes.at(index).reset(place)
  if (end - begin <= LANES) {
    for (let item = begin; item < end; item++) buildChild(index, item - begin, item, item + 1, depth)
    return index
  }
  const middle = cut(begin, end, depth)
  const left = cut(begin, middle, depth)
  const right = cut(middle, end, depth)
  buildChild(index, 0, begin, left, depth)
  buildChild(index, 1, left, middle, depth)
  buildChild(index, 2, middle, right, depth)
  buildChild(index, 3, right, end, depth)
  return index
}

/** Reorders `items`, writes at most max(1, count) nodes, and returns how many. Leaves hold 1 to 4 items. */
export function buildTree(items: Run<TreeItem>, count: i32, leafSize: i32, nodes: Run<TreeNode>): i32 {
  builder.items = items
  builder.nodes = nodes
  builder.nodeCount = 0
  builder.leafSize = leafSize
  buildNode(-1, 0, count, 0)
  return builder.nodeCount
}
