// The serial part of the solver: islands, tiers, colours and bundles.
import { TIERS } from '../constants'
import { anchorIsland, isMovable, joinIslands, resetIslands, settleIslands } from '../islands/islands'
import { deactivateJoint } from '../islands/wake'
import { IDENTITY } from '../math/quaternion'
import { addressOf, clearRecord } from '../memory/records'
import { EdgeKind } from '../state/body'
import { POINT_ROWS } from '../state/joint'
import { step } from '../state/step'
import { Node, NodeFlag, world } from '../state/world'
import { contactBundleBytes, contacts } from './contacts/bundle'
import { jointBundleBytes, joints } from './joints/bundle'
import { motions, STILL } from './motion'
import { resetBundles } from './schedule'

/** False if neither side can move. */
function connect(nodeA: i32, nodeB: i32, strain: f32, isStacked: bool, isLoaded: bool): bool {
  const movesA = isMovable(nodeA)
  const movesB = isMovable(nodeB)
  if (movesA && movesB) joinIslands(nodeA, nodeB, strain, isStacked)
  else if (movesA) anchorIsland(nodeA, nodeB, isLoaded)
  else if (movesB) anchorIsland(nodeB, nodeA, isLoaded)
  return movesA || movesB
}

function planContacts(): void {
  contacts.reset()
  step.manifoldCount = 0
  for (let index = 0; index < world.links.count; index++) {
    const link = world.links.at(index)
    if (link.manifoldCount === 0) continue
    const isLoaded = link.strain > 0 || step.customSolver !== 0
    if (!connect(link.nodeA, link.nodeB, link.strain, link.isStacked !== 0, isLoaded)) continue
    step.manifoldCount += link.manifoldCount
    if (step.customSolver) continue
    for (let at = 0; at < link.manifoldCount; at++) {
      const manifold = link.manifolds.at(at)
      const points = link.manifoldCount === 1 ? link.points : manifold.count
      contacts.add(EdgeKind.Pair, addressOf(manifold), index, link.nodeA, link.nodeB, points, points - 1)
    }
  }
}

function planJoints(): void {
  joints.reset()
  for (let index = 0; index < world.jointLinks.count; ) {
    const link = world.jointLinks.at(index)
    const joint = link.joint
    const nodeA = joint.bodyA.node
    const nodeB = joint.bodyB.node
    const rows = joint.rowCount
    if (!connect(nodeA, nodeB, link.strain, false, true)) {
      deactivateJoint(joint)
      continue
    }
    if (joint.frequency === 0 && isMovable(nodeA) !== isMovable(nodeB))
      world.nodes.at(isMovable(nodeA) ? nodeA : nodeB).newTethers++
    const sizeClass = joint.ruleCount === 0 ? 0 : min(1 + max(rows - POINT_ROWS - 1, 0) / 2, 3)
    if (rows > 0) joints.add(EdgeKind.Joint, addressOf(joint), index, nodeA, nodeB, rows, sizeClass)
    index++
  }
}

/** Kinematic bodies come first, then each tier. */
function rangeOf(node: Node): i32 {
  return node.has(NodeFlag.Dynamic) ? node.tier + 1 : 0
}

function planMotions(): bool {
  const nodes = world.nodes
  // One spare, so that `firstMovable` is an address even with nothing to move.
  if (!motions.all.reset(nodes.count + 2)) return false
  motions.all.count = nodes.count + 2
  const still = motions.all.at(STILL)
  clearRecord(still)
  still.body = world.ground
  still.rotation = IDENTITY
  // Counted, summed and advanced, each range's cursor ends at the start of the next: that of the tier with its index.
  const cursors = motions.tierStarts
  for (let range = 0; range <= TIERS; range++) cursors[range] = 0
  for (let index = 0; index < nodes.count; index++) cursors[rangeOf(nodes.at(index))]++
  for (let range = 0, start = STILL + 1; range <= TIERS; range++) {
    const count = cursors[range]
    cursors[range] = start
    start += count
  }
  for (let index = 0; index < nodes.count; index++) {
    const node = nodes.at(index)
    node.motion = cursors[rangeOf(node)]
    cursors[rangeOf(node)]++
    motions.all.at(node.motion).body = node.body
  }
  motions.firstMovable = motions.all.at(cursors[0])
  return true
}

/** False where memory has run out. */
export function planStep(): bool {
  resetIslands()
  planJoints()
  planContacts()
  settleIslands()
  resetBundles()
  return planMotions() && joints.pack(jointBundleBytes) && contacts.pack(contactBundleBytes)
}
