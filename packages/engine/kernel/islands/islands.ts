// Islands are found afresh each step, by union-find over the awake bodies. They decide substeps and sleep.
import {
  ALLOWED_STRAIN,
  BUCKLING_STRAIN,
  CHEAP_ISLAND,
  FIRST_SPAN_STRAIN,
  TIER_PATIENCE,
  TIER_RESERVE,
  TIERS,
  TINY,
} from '../constants'
import { ASLEEP } from '../state/body'
import { step } from '../state/step'
import { Node, NodeFlag, world } from '../state/world'
import { putToSleep } from './wake'

const ISLAND_FLAGS = NodeFlag.Anchored | NodeFlag.Restless | NodeFlag.Weighed

export function isMovable(index: i32): bool {
  return index !== ASLEEP && world.nodes.at(index).has(NodeFlag.Dynamic)
}

function rootOf(index: i32): i32 {
  const nodes = world.nodes
  for (let parent = nodes.at(index).parent; parent !== index; parent = nodes.at(index).parent) {
    const grandparent = nodes.at(parent).parent
    nodes.at(index).parent = grandparent
    index = grandparent
  }
  return index
}

export function resetIslands(): void {
  for (let index = 0; index < world.nodes.count; index++) {
    const node = world.nodes.at(index)
    node.colours[0] = 0
    node.colours[1] = 0
    node.flags &= NodeFlag.Dynamic
    node.parent = index
    node.constraints = 0
    node.strain = 0
    node.stackStrain = 0
    node.newTethers = 0
  }
}

/** For a constraint between two dynamic bodies. The lower index stays the root. */
export function joinIslands(a: i32, b: i32, strain: f32, isStacked: bool): void {
  const rootA = rootOf(a)
  const rootB = rootOf(b)
  world.nodes.at(max(rootA, rootB)).parent = min(rootA, rootB)
  world.nodes.at(a).constraints++
  world.nodes.at(a).strain += strain
  world.nodes.at(a).stackStrain += isStacked ? strain * strain : 0
}

/** For a constraint between a dynamic body and one that it cannot move. */
export function anchorIsland(index: i32, other: i32, isLoaded: bool): void {
  world.nodes.at(index).flags |= (isLoaded ? NodeFlag.Anchored : 0) | (other !== ASLEEP ? NodeFlag.Restless : 0)
}

/** The island's strain, as a multiple of what the lowest tier allows. */
function overloadOf(root: Node): f32 {
  const constraints = max<f32>(f32(root.constraints), 1)
  const allowed = ALLOWED_STRAIN * sqrt(max<f32>(constraints / CHEAP_ISLAND, 1))
  // A span may be taut. Starting soft and stiffening under load would set it bouncing.
  const strain = max(root.strain / constraints, root.newTethers > 1 ? FIRST_SPAN_STRAIN : 0)
  return max(strain / allowed, root.stackStrain / (root.strain * BUCKLING_STRAIN + TINY))
}

/** Each tier doubles the substeps, which makes constraints four times as stiff. */
function tierFor(overload: f32): i32 {
  let tier = 0
  for (; tier < TIERS - 1 && overload > 1; tier++) overload *= 0.25
  return tier
}

/** Tiers are left slowly, one at a time: a stack that followed its load down would sink, be promoted, spring back and never rest. */
function chooseTier(root: Node): void {
  const overload = overloadOf(root)
  const needed = tierFor(overload)
  // A large island does not wait on a tier that it inherited from a small one.
  const hasOutgrown = f32(root.constraints) > max(f32(root.tierConstraints * 2), CHEAP_ISLAND)
  if (needed >= root.tier || root.constraints === 0 || hasOutgrown) {
    root.tier = needed
    root.tierConstraints = root.constraints
    root.calmSteps = 0
  } else if (tierFor(overload * TIER_RESERVE) >= root.tier) {
    root.calmSteps = 0
  } else if (++root.calmSteps === TIER_PATIENCE) {
    root.tier--
    root.calmSteps = 0
  }
}

/** Points every node straight at its root, and gives it the root's tier. */
export function settleIslands(): void {
  const nodes = world.nodes
  for (let index = 0; index < nodes.count; index++) {
    const node = nodes.at(index)
    if (node.parent === index) continue
    // Parents come earlier, so they already point at the root.
    node.parent = nodes.at(node.parent).parent
    const root = nodes.at(node.parent)
    root.constraints += node.constraints
    root.strain += node.strain
    root.stackStrain += node.stackStrain
    root.newTethers += node.newTethers
  }
  step.islandCount = 0
  for (let index = 0; index < nodes.count; index++) {
    const node = nodes.at(index)
    if (node.parent === index) {
      chooseTier(node)
      step.islandCount += node.flags & NodeFlag.Dynamic
    } else {
      node.tier = nodes.at(node.parent).tier
      node.tierConstraints = nodes.at(node.parent).tierConstraints
    }
  }
}

function maySleep(root: Node): bool {
  return !root.has(NodeFlag.Restless) && (root.has(NodeFlag.Anchored) || !root.has(NodeFlag.Weighed))
}

export function sleepIslands(): void {
  const nodes = world.nodes
  for (let index = 0; index < nodes.count; index++) {
    nodes.at(nodes.at(index).parent).flags |= nodes.at(index).flags & ISLAND_FLAGS
  }
  // Backwards, because removing a node moves the last one, and a root comes before the rest of its island.
  for (let index = nodes.count - 1; index >= 0; index--) {
    if (maySleep(nodes.at(nodes.at(index).parent))) putToSleep(nodes.at(index).body)
  }
}
