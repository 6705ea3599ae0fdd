import { choose, greater, lesser, magnitudes, ONE, splat, Vec3, withSigns, ZERO } from '../math/vector'
import { Lanes, Wide3 } from '../math/wide'
import { Run, Values } from '../memory/records'
import { NO_CHILD, TreeNode } from './node'

/** Three waiting children for each level of the deepest tree. */
const STACK_SIZE = 160
export const NO_LEAF = -1
/** Boxes grow by this share of the coordinates, so that rounding loses no grazing hit. */
const ROUNDING: f32 = 1e-6

/** Walks the leaves that a box touches, at rest or along a straight path. Along a path, nearer ones tend to come first. */
@unmanaged
export class TreeCursor {
  /** For a box at rest, its corners. For a moving one, the corners that meet a node's `max` and `min`. */
  @embedded() low!: Wide3
  @embedded() high!: Wide3
  @embedded() inverseTravel!: Wide3
  @embedded() entries!: Lanes
  nodes!: Run<TreeNode>
  top!: i32
  moving!: i32
  /** The share of the path still of interest; lower it as hits are found. */
  limit!: f32
  @embedded(STACK_SIZE) stack!: Values<i32>
  @embedded(STACK_SIZE) stackEntries!: Values<f32>

  begin(nodes: Run<TreeNode>, min: Vec3, max: Vec3): void {
    this.nodes = nodes
    this.low.broadcast(min)
    this.high.broadcast(max)
    this.moving = 0
    this.top = 1
    this.stack[0] = 0
  }

  beginPath(nodes: Run<TreeNode>, center: Vec3, half: Vec3, travel: Vec3, limit: f32): void {
    const padded = half + (magnitudes(center) + magnitudes(travel) + ONE) * splat(ROUNDING)
    this.begin(nodes, center - padded, center + padded)
    if (!v128.any_true(f32x4.ne(travel, ZERO))) return
    const least = splat(1e-18)
    this.inverseTravel.broadcast(ONE / choose(magnitudes(travel) < least, withSigns(least, travel), travel))
    this.moving = 1
    this.limit = limit
    this.stackEntries[0] = 0
  }

  /** The next leaf's payload, or NO_LEAF. */
  next(): i32 {
    return this.moving ? this.nextOnPath() : this.nextInBox()
  }

  private nextInBox(): i32 {
    const stack = this.stack
    const low = this.low
    const high = this.high
    let top = this.top
    while (top > 0) {
      const child = stack[--top]
      if (child < 0) {
        this.top = top
        return ~child
      }
      const node = this.nodes.at(child)
      const reaches = (node.min.x <= high.x) & (node.min.y <= high.y) & (node.min.z <= high.z)
      const hits = i32x4.bitmask(reaches & (node.max.x >= low.x) & (node.max.y >= low.y) & (node.max.z >= low.z))
      // Every child is written and only hits are kept, which needs no branch.
      stack[top] = node.children[0]
      top += hits & 1
      stack[top] = node.children[1]
      top += (hits >> 1) & 1
      stack[top] = node.children[2]
      top += (hits >> 2) & 1
      stack[top] = node.children[3]
      top += hits >> 3
    }
    this.top = 0
    return NO_LEAF
  }

  private nextOnPath(): i32 {
    while (this.top > 0) {
      const top = --this.top
      if (this.stackEntries[top] > this.limit) continue
      const child = this.stack[top]
      if (child < 0) return ~child
      this.pushCrossed(this.nodes.at(child))
    }
    return NO_LEAF
  }

  private pushCrossed(node: TreeNode): void {
    const inverse = this.inverseTravel
    const minX = (node.min.x - this.high.x) * inverse.x
    const minY = (node.min.y - this.high.y) * inverse.y
    const minZ = (node.min.z - this.high.z) * inverse.z
    const maxX = (node.max.x - this.low.x) * inverse.x
    const maxY = (node.max.y - this.low.y) * inverse.y
    const maxZ = (node.max.z - this.low.z) * inverse.z
    const enter = greater(greater(lesser(minX, maxX), lesser(minY, maxY)), greater(lesser(minZ, maxZ), ZERO))
    const leave = lesser(
      lesser(greater(minX, maxX), greater(minY, maxY)),
      lesser(greater(minZ, maxZ), splat(this.limit)),
    )
    this.entries.all = enter
    const base = this.top
    let top = base
    let hits = i32x4.bitmask((enter <= leave) & i32x4.ne(node.childLanes, i32x4.splat(NO_CHILD)))
    for (; hits !== 0; hits &= hits - 1) {
      const lane = ctz(hits)
      const entry = this.entries.at(lane)
      let at = top++
      for (; at > base && this.stackEntries[at - 1] < entry; at--) {
        this.stack[at] = this.stack[at - 1]
        this.stackEntries[at] = this.stackEntries[at - 1]
      }
      this.stack[at] = node.children[lane]
      this.stackEntries[at] = entry
    }
    this.top = top
  }
}
