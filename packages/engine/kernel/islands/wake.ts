// Waking spreads through contacts and joints, so a sleeping island needs no record of its own.
import { FIRST_JOINT_STRAIN, MAX_MASS_RATIO } from '../constants'
import { ZERO } from '../math/vector'
import { clearRecord, copyRecord, exists } from '../memory/records'
import { ASLEEP, Body, BodyStatus, BodyType, EdgeKind, massRatio } from '../state/body'
import { Joint, JointFlag } from '../state/joint'
import { Pair } from '../state/pair'
import { activatePair } from '../state/pairs'
import { EventKind, emit } from '../state/step'
import { NodeFlag, world } from '../state/world'

export function activateJoint(joint: Joint): void {
  if (joint.activeIndex !== ASLEEP || joint.has(JointFlag.Disabled)) return
  joint.activeIndex = world.jointLinks.count
  const link = world.jointLinks.add()
  clearRecord(link)
  link.joint = joint
  link.strain =
    joint.frequency === 0 ? FIRST_JOINT_STRAIN * min(massRatio(joint.bodyA, joint.bodyB), MAX_MASS_RATIO) : 0
}

export function deactivateJoint(joint: Joint): void {
  if (joint.activeIndex === ASLEEP) return
  const last = world.jointLinks.at(world.jointLinks.count - 1)
  last.joint.activeIndex = joint.activeIndex
  copyRecord(world.jointLinks.at(joint.activeIndex), last)
  world.jointLinks.count--
  joint.activeIndex = ASLEEP
}

function addNode(body: Body): void {
  body.node = world.nodes.count
  body.restTime = 0
  const node = world.nodes.add()
  clearRecord(node)
  node.body = body
  node.flags = body.isDynamic ? NodeFlag.Dynamic : 0
  node.tier = body.sleptTier
  if (body.isDynamic && !body.is(BodyStatus.New)) emit(EventKind.Wake, body.id, 0)
}

function wakeNeighbour(body: Body): void {
  if (body.isDynamic && !body.isAwake) addNode(body)
}

function spreadFrom(body: Body): void {
  for (let edge = body.firstEdges[EdgeKind.Pair]; exists(edge); edge = edge.next(body)) {
    const pair = changetype<Pair>(edge)
    if (body.isAwake) activatePair(pair)
    if (pair.manifoldCount > 0) wakeNeighbour(pair.other(body))
  }
  for (let edge = body.firstEdges[EdgeKind.Joint]; exists(edge); edge = edge.next(body)) {
    if (edge.has(JointFlag.Disabled)) continue
    if (body.isAwake) activateJoint(changetype<Joint>(edge))
    wakeNeighbour(edge.other(body))
  }
}

function spreadFromNodes(first: i32): void {
  for (let index = first; index < world.nodes.count; index++) spreadFrom(world.nodes.at(index).body)
}

/** Wakes a body and its island. One that is awake carries on as it was. */
export function rouse(body: Body): void {
  if (body.isAwake || body.type === BodyType.Static) return
  addNode(body)
  spreadFromNodes(body.node)
}

/** Wakes whatever touches a body or is jointed to it. */
export function rouseNeighbours(body: Body): void {
  const first = world.nodes.count
  spreadFrom(body)
  spreadFromNodes(first)
}

/** Takes a body off the list of awake ones. Its pairs and joints drop out of their lists when next visited. */
export function removeNode(body: Body): void {
  if (!body.isAwake) return
  const last = world.nodes.at(world.nodes.count - 1)
  body.sleptTier = world.nodes.at(body.node).tier
  last.body.node = body.node
  copyRecord(world.nodes.at(body.node), last)
  world.nodes.count--
  body.node = ASLEEP
}

export function putToSleep(body: Body): void {
  if (body.isAwake && body.isDynamic && !body.is(BodyStatus.New)) emit(EventKind.Sleep, body.id, 0)
  removeNode(body)
  body.linearVelocity = ZERO
  body.angularVelocity = ZERO
  body.lastTravel = ZERO
  body.lastRotation = body.rotation
}
