// Takes each fast body back to its first impact. It keeps its velocity, and the next step's contacts deal with it.
import { moveInTree, settleTree } from '../broadphase/body-tree'
import { fitBounds, fitFatBounds, markMoved } from '../broadphase/proxies'
import { compose, fromTurn, normalizeQuat, rotate } from '../math/quaternion'
import { scale } from '../math/vector'
import { transientList } from '../memory/local'
import { exists, none } from '../memory/records'
import { moveBody } from '../solver/advance'
import { precess } from '../solver/inertia'
import { Body, BodyOption, BodyStatus } from '../state/body'
import { report, step, Trouble } from '../state/step'
import { NodeFlag, world } from '../state/world'
import { inParallel } from '../threads/crew'
import { crossSensors, findImpact } from './sweep'

const fast = transientList<Body>()

function anyBodyHas(option: BodyOption): bool {
  return (world.optionsSeen & option) !== 0
}

function moveProxy(body: Body): void {
  moveInTree(world.movingTree, body)
  markMoved(body)
}

/** Acts on the flags that advancing left on the nodes. */
export function collectMoves(): void {
  fast.count = 0
  for (let index = 0; index < world.nodes.count; index++) {
    const node = world.nodes.at(index)
    if (!node.has(NodeFlag.Moved | NodeFlag.Fast | NodeFlag.OutOfRange)) continue
    const body = node.body
    if (node.has(NodeFlag.OutOfRange)) report(body, Trouble.Motion)
    const isFast = node.has(NodeFlag.Fast) && fast.reserve(fast.count + 1)
    if (isFast) fast.push(body)
    // Another fast body can find this one only if its box covers its whole way.
    if (isFast && anyBodyHas(BodyOption.Ccd))
      body.fatBounds.include(body.bounds.min - body.lastTravel, body.bounds.max - body.lastTravel)
    if (node.has(NodeFlag.Moved) || (isFast && anyBodyHas(BodyOption.Ccd))) moveProxy(body)
  }
}

function findImpacts(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const body = fast.at(index)
    body.impactTime = 1
    body.impactWith = none<Body>()
    if (body.isDynamic) findImpact(body)
  }
}

function rewind(body: Body): void {
  const lost = f32(1) - body.impactTime
  const back = fromTurn(scale(body.lastTurn, -lost))
  moveBody(body, scale(body.lastCenterTravel, -lost), normalizeQuat(compose(back, body.rotation)))
  // A wobbling spin belongs to the pose, and has another energy at any other.
  if (body.has(BodyOption.Gyroscopic)) {
    const spin = rotate(back, body.angularVelocity)
    body.angularVelocity = body.is(BodyStatus.Rolled) ? spin : precess(body, spin, -lost * step.dt)
  }
  body.lastSwing = scale(body.lastSwing, body.impactTime)
  fitBounds(body)
  fitFatBounds(body, true)
  moveProxy(body)
}

export function stopFastBodies(): void {
  if (fast.count === 0) return
  settleTree(world.staticTree)
  if (anyBodyHas(BodyOption.Ccd) || anyBodyHas(BodyOption.HasSensor)) settleTree(world.movingTree)
  if (step.anyCallback) findImpacts(0, fast.count)
  else inParallel(findImpacts, 0, fast.count, 8)
  for (let index = 0; index < fast.count; index++) {
    const other = fast.at(index).impactWith
    const isOtherFast =
      exists(other) && other.isDynamic && other.isAwake && world.nodes.at(other.node).has(NodeFlag.Fast)
    if (isOtherFast) other.impactTime = min(other.impactTime, fast.at(index).impactTime)
  }
  for (let index = 0; index < fast.count; index++) if (fast.at(index).impactTime < 1) rewind(fast.at(index))
  if (anyBodyHas(BodyOption.HasSensor)) for (let index = 0; index < fast.count; index++) crossSensors(fast.at(index))
}
