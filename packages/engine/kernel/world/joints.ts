// The host's edits to joints. It writes a joint's fields and rules itself, then says so here.
import { activateJoint, deactivateJoint } from '../islands/wake'
import { allocate, create, destroy, HeapKind, release } from '../memory/heap'
import { addressOf, clearBytes, exists, none, Run, strideOf } from '../memory/records'
import { ASLEEP, Body, EdgeKind } from '../state/body'
import { Joint, JointFlag, JointRule } from '../state/joint'
import { world } from '../state/world'
import { wakeBody } from './bodies'

/** With no `b`, the other side is the world. None where memory has run out. */
export function createJoint(id: i32, a: Body, b: Body): Joint {
  const joint = world.jointLinks.reserve(world.jointCount + 1) ? create<Joint>() : none<Joint>()
  if (!exists(joint)) return joint
  world.jointCount++
  joint.id = id
  joint.bodyA = a
  joint.bodyB = exists(b) ? b : world.ground
  joint.activeIndex = ASLEEP
  joint.link(EdgeKind.Joint)
  return joint
}

/** Rules keep their forces unless their number changes. False where memory has run out. */
export function resizeRules(joint: Joint, count: i32): bool {
  if (count === joint.ruleCount) return true
  const rules = count > 0 ? allocate(HeapKind.State, strideOf<JointRule>() * count) : 0
  if (count > 0 && rules === 0) return false
  clearBytes(rules, strideOf<JointRule>() * count)
  release(HeapKind.State, addressOf(joint.rules), strideOf<JointRule>() * joint.ruleCount)
  joint.rules = changetype<Run<JointRule>>(rules)
  joint.ruleCount = count
  return true
}

function wakeSides(joint: Joint): void {
  if (joint.bodyA.isDynamic) wakeBody(joint.bodyA)
  if (joint.bodyB.isDynamic) wakeBody(joint.bodyB)
}

export function updateJoint(joint: Joint, wake: bool): void {
  if (wake) wakeSides(joint)
  if (joint.has(JointFlag.Disabled)) deactivateJoint(joint)
  else activateJoint(joint)
}

export function destroyJoint(joint: Joint): void {
  wakeSides(joint)
  deactivateJoint(joint)
  joint.unlink(EdgeKind.Joint)
  resizeRules(joint, 0)
  world.jointCount--
  destroy(joint)
}
