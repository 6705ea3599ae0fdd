import { HUGE } from '../constants'
import { Bounds } from '../math/bounds'
import { splat, Vec3, vec3 } from '../math/vector'
import { greatestLane, leastLane, Wide3 } from '../math/wide'
import { Values } from '../memory/records'

/** The root is node 0 and nobody's child, so 0 can mark a free lane. */
export const NO_CHILD = 0

/** A node of a four-way bounding-box tree. A child above 0 is a node's index; one below 0 is a leaf's payload, inverted. */
@unmanaged
export class TreeNode {
  @embedded() min!: Wide3
  @embedded() max!: Wide3
  @embedded(4) children!: Values<i32>
  /** The place that holds this node: its parent's index times 4, plus the lane. -1 for the root. */
  place!: i32

  get childLanes(): v128 {
    return changetype<Values<v128>>(this.children)[0]
  }

  reset(place: i32): void {
    this.min.broadcast(splat(HUGE))
    this.max.broadcast(splat(-HUGE))
    changetype<Values<v128>>(this.children)[0] = i32x4.splat(NO_CHILD)
    this.place = place
  }

  setChild(lane: i32, child: i32, min: Vec3, max: Vec3): void {
    this.children[lane] = child
    this.min.setLane(lane, min)
    this.max.setLane(lane, max)
  }

  clearChild(lane: i32): void {
    this.setChild(lane, NO_CHILD, splat(HUGE), splat(-HUGE))
  }

  enclose(out: Bounds): void {
    out.min = vec3(leastLane(this.min.x), leastLane(this.min.y), leastLane(this.min.z))
    out.max = vec3(greatestLane(this.max.x), greatestLane(this.max.y), greatestLane(this.max.z))
  }
}
