// Islands are found afresh each step, by union-find over the awake bodies. They decide substeps and sleep.
import { ALLOWED_STRAIN, CHEAP_ISLAND, TIER_PATIENCE, TIERS } from '../constants'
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
  }
}

/** For a constraint between two dynamic bodies. The lower index stays the root. */
export function joinIslands(a: i32, b: i32, strain: f32): void {
  const rootA = rootOf(a)
  const rootB = rootOf(b)
  world.nodes.at(max(rootA, rootB)).parent = min(rootA, rootB)
  world.nodes.at(a).constraints++
  world.nodes.at(a).strain += strain
}

/** For a constraint between a dynamic body and one that it cannot move. */
export function anchorIsland(index: i32, other: i32, isLoaded: bool): void {
  world.nodes.at(index).flags |= (isLoaded ? NodeFlag.Anchored : 0) | (other !== ASLEEP ? NodeFlag.Restless : 0)
}

/** Each tier doubles the substeps, which makes constraints four times as stiff. */
function neededTier(root: Node): i32 {
  const constraints = f32(root.constraints)
  let allowed = ALLOWED_STRAIN * constraints * sqrt(max<f32>(constraints / CHEAP_ISLAND, 1))
  let tier = 0
  for (; tier < TIERS - 1 && root.strain > allowed; tier++) allowed *= 4
  return tier
}

function chooseTier(root: Node): void {
  const needed = neededTier(root)
  // A large island does not wait on a tier that it inherited from a small one.
  const patience = root.constraints > 0 && needed + 1 >= root.tier ? TIER_PATIENCE : 0
  if (needed < root.tier && ++root.calmSteps < patience) return
  root.tier = needed
  root.calmSteps = 0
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
  }
  step.islandCount = 0
  for (let index = 0; index < nodes.count; index++) {
    const node = nodes.at(index)
    if (node.parent === index) {
      chooseTier(node)
      step.islandCount += node.flags & NodeFlag.Dynamic
    } else {
      node.tier = nodes.at(node.parent).tier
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
