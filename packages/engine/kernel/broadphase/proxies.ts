// A body's boxes, and its place in the broadphase.
import { FAST_SHARE, FAT_MARGIN, FAT_STEPS } from '../constants'
import { Mat3 } from '../math/matrix'
import { greater, lesser, limitLength, magnitudes, scale, uniform, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { encloseShape } from '../shapes/leaf'
import { Body, BodyStatus, BodyType } from '../state/body'
import { step } from '../state/step'
import { BodyTree, world } from '../state/world'
import { addToTree, removeFromTree } from './body-tree'

/** The most that single precision loses of a coordinate. */
const ROUNDING: f32 = 1.2e-7

const basis = threadLocal<Mat3>()

export function treeOf(body: Body): BodyTree {
  return body.is(BodyStatus.InMovingTree) ? world.movingTree : world.staticTree
}

export function fitBounds(body: Body): void {
  const bounds = body.bounds
  body.turnTravel = body.swayBy(scale(body.angularVelocity, step.dt))
  basis.setRotation(body.rotation)
  encloseShape(body.shape, body.position, basis, bounds)
  const margin = uniform(body.margin * 0.5) + scale(magnitudes(body.position), ROUNDING)
  const travel = limitLength(scale(body.linearVelocity, step.dt), body.innerRadius * FAST_SHARE)
  bounds.set(bounds.min - margin + lesser(travel, ZERO), bounds.max + margin + greater(travel, ZERO))
}

/** Refits the fat box if the body has left it, or if it is far too large. Returns whether it changed. */
export function fitFatBounds(body: Body, always: bool): bool {
  const bounds = body.bounds
  const fat = body.fatBounds
  const margin = uniform(body.type === BodyType.Static ? 0 : min(FAT_MARGIN, body.outerRadius * 0.25))
  const ahead = limitLength(scale(body.linearVelocity, step.dt * FAT_STEPS), body.outerRadius)
  if (!always && fat.contains(bounds.min, bounds.max)) {
    const slack = scale(margin, 4) + scale(magnitudes(ahead), 2)
    if (!v128.any_true((fat.min < bounds.min - slack) | (fat.max > bounds.max + slack))) return false
  }
  fat.set(bounds.min - margin + lesser(ahead, ZERO), bounds.max + margin + greater(ahead, ZERO))
  return true
}

export function markMoved(body: Body): void {
  if (body.is(BodyStatus.Moved)) return
  body.status |= BodyStatus.Moved
  world.moved.push(body)
}

/** Puts a body with a shape into the tree for its type, at its current pose. */
export function placeProxy(body: Body): void {
  if (body.proxyIndex < 0) {
    body.proxyIndex = world.proxies.count
    world.proxies.push(body)
  } else {
    removeFromTree(treeOf(body), body)
  }
  fitBounds(body)
  fitFatBounds(body, true)
  body.status &= ~BodyStatus.InMovingTree
  if (body.type !== BodyType.Static || world.collisionOnly) body.status |= BodyStatus.InMovingTree
  addToTree(treeOf(body), body)
  markMoved(body)
}

export function removeProxy(body: Body): void {
  if (body.proxyIndex < 0) return
  removeFromTree(treeOf(body), body)
  const last = world.proxies.pop()
  if (last !== body) {
    world.proxies.set(body.proxyIndex, last)
    last.proxyIndex = body.proxyIndex
  }
  body.proxyIndex = -1
  if (body.is(BodyStatus.Moved)) world.moved.remove(body)
  body.status &= ~BodyStatus.Moved
}
