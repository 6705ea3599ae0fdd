// The root of all that a snapshot saves.
import { Vec3 } from '../math/vector'
import { Heap } from '../memory/heap'
import { List, Table } from '../memory/lists'
import { Region } from '../memory/map'
import { PairCounts } from '../memory/pair-counts'
import { Values } from '../memory/records'
import { TreeNode } from '../trees/node'
import { Body } from './body'
import { JointLink } from './joint'
import { Link } from './pair'

export const GROUP_BITS = 32

export enum Broadphase {
  Tree,
  SweepAndPrune,
  BruteForce,
}

export enum NodeFlag {
  Dynamic = 1 << 0,
  /** On an island's root: something outside the island holds it up. */
  Anchored = 1 << 1,
  /** On an island's root: one of its bodies is not ready to sleep. */
  Restless = 1 << 2,
  /** On an island's root: one of its bodies would fall if nothing held it. */
  Weighed = 1 << 3,
  Moved = 1 << 4,
  Fast = 1 << 5,
  OutOfRange = 1 << 6,
}

/** An awake body, as the serial stages read it. */
@unmanaged
export class Node {
  /** The colours of its contacts, and of its joints. */
  @embedded(2) colours!: Values<u64>
  body!: Body
  flags!: i32
  /** Towards its island's root. */
  parent!: i32
  /** Its index in the solver's motions. */
  motion!: i32
  tier!: i32
  /** Steps for which its island has needed less than its tier. */
  calmSteps!: i32
  /** How many constraints its island had when it last needed its tier. */
  tierConstraints!: i32
  /** On an island's root: its constraints between two dynamic bodies, and their total strain. */
  constraints!: i32
  strain!: f32
  /** The squares of the strains of stacked bodies. Over the total, it is a mean that idle contacts do not dilute. */
  stackStrain!: f32
  /** On an island's root: its joints to immovable bodies that have yet to be solved once. */
  newTethers!: i32

  has(flag: NodeFlag): bool {
    return (this.flags & flag) !== 0
  }
}

@unmanaged
export class BodyTree {
  @embedded() nodes!: Table<TreeNode>
  /** Added, but not yet in the nodes. */
  @embedded() pending!: List<Body>
  count!: i32
  /** Moves and removals since the last rebuild. */
  wear!: i32
}

@unmanaged
export class WorldState {
  /** Must come first: the allocator finds it here. */
  @embedded() heap!: Heap
  gravity!: Vec3
  /** For each group, the groups that it may not meet. */
  @embedded(GROUP_BITS) barredGroups!: Values<u32>
  /** The groups with any bar at all. */
  groupsWithBars!: u32
  broadphase!: Broadphase
  /** A CollisionWorld: every two bodies make contacts, whatever their type. */
  collisionOnly!: i32
  /** Every option that any body has had, so that stages can skip what nobody uses. */
  optionsSeen!: i32
  bodyCount!: i32
  jointCount!: i32
  /** The other side of joints to the world. */
  @embedded() ground!: Body
  @embedded() staticTree!: BodyTree
  @embedded() movingTree!: BodyTree
  /** Every body that has a shape. */
  @embedded() proxies!: List<Body>
  @embedded() moved!: List<Body>
  @embedded() justSlept!: List<Body>
  @embedded() nodes!: Table<Node>
  @embedded() links!: Table<Link>
  @embedded() jointLinks!: Table<JointLink>
  @embedded() pairs!: PairCounts
  /** For two bodies, how many joints and rules keep them from colliding. */
  @embedded() exclusions!: PairCounts
}

export const world = changetype<WorldState>(Region.World)
