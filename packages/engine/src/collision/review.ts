// Shows a pair's contacts to the material callbacks and friction models, and writes their changes back.
import { BodyRecord, ManifoldRecord } from '../../generated/layout'
import type { Kernel } from '../kernel/kernel'
import { readNonNegative, readNumber, readVector } from '../math/input'
import { unrotate } from '../math/quaternion'
import type { Vec } from '../math/types'
import { add, addScaled, cross, dot, fromVector3, scale, subtract, toVector3, ZERO } from '../math/vector'
import type { CollisionObject, MaterialCallback } from './collision-object'
import type { EditableContact } from './contact'
import { bodiesOf, manifoldsOf, NO_POINT, pointsOf } from './manifolds'
import { centerAt, type Space } from './space'

export function velocityAt(kernel: Kernel, body: number, point: Vec): Vec {
  const arm = subtract(point, centerAt(kernel, body))
  return add(kernel.vec(body + BodyRecord.linearVelocity), cross(kernel.vec(body + BodyRecord.angularVelocity), arm))
}

function editContact(contact: EditableContact<CollisionObject>, worldCallback: MaterialCallback | undefined): void {
  const { bodyA, bodyB } = contact
  for (const callback of new Set([worldCallback, bodyA.materialCallback, bodyB.materialCallback])) callback?.(contact)
  for (const model of new Set([bodyA.frictionModel, bodyB.frictionModel])) if (model) contact.friction = model(contact)
  readNonNegative('contact.friction', contact.friction)
  readNonNegative('contact.restitution', contact.restitution)
  readNumber('contact.depth', contact.depth)
  contact.surfaceVelocity = toVector3(readVector('contact.surfaceVelocity', contact.surfaceVelocity))
}

function reviewManifold(
  space: Space<CollisionObject>,
  pair: number,
  manifold: number,
  worldCallback?: MaterialCallback,
): void {
  const { kernel } = space
  const [bodyA, bodyB] = bodiesOf(space, pair)
  const edited = pointsOf(space, pair, manifold).map(([lane, { impulse: _, ...found }]) => {
    const [point, normal] = [fromVector3(found.point), fromVector3(found.normal)]
    const relative = subtract(velocityAt(kernel, bodyB.at, point), velocityAt(kernel, bodyA.at, point))
    const contact: EditableContact<CollisionObject> = {
      ...found,
      bodyA,
      bodyB,
      slipVelocity: toVector3(addScaled(relative, normal, -dot(relative, normal))),
      normalForce: kernel.floats[manifold + ManifoldRecord.normalForces + lane],
      friction: kernel.floats[manifold + ManifoldRecord.friction],
      restitution: kernel.floats[manifold + ManifoldRecord.restitution],
      surfaceVelocity: toVector3(ZERO),
      enabled: true,
    }
    editContact(contact, worldCallback)
    return { lane, contact }
  })
  const { floats, ints } = kernel
  for (const { lane, contact } of edited) {
    floats[manifold + ManifoldRecord.gaps + lane] = contact.enabled ? -contact.depth : NO_POINT
    if (!contact.enabled) floats[manifold + ManifoldRecord.normalForces + lane] = 0
  }
  const kept = edited.map(({ contact }) => contact).filter((contact) => contact.enabled)
  if (kept.length === 0) {
    ints[manifold + ManifoldRecord.count] = 0
    return
  }
  const mean = (key: 'friction' | 'restitution') =>
    kept.reduce((total, contact) => total + contact[key], 0) / kept.length
  const surfaceVelocity = scale(
    kept.map((contact) => fromVector3(contact.surfaceVelocity)).reduce(add),
    1 / kept.length,
  )
  floats[manifold + ManifoldRecord.friction] = mean('friction')
  floats[manifold + ManifoldRecord.restitution] = mean('restitution')
  kernel.setVec(
    manifold + ManifoldRecord.slipTarget,
    unrotate(kernel.quat(manifold + ManifoldRecord.frame), surfaceVelocity),
  )
}

export function reviewPair(space: Space<CollisionObject>, pair: number, worldCallback?: MaterialCallback): void {
  for (const manifold of manifoldsOf(space, pair)) reviewManifold(space, pair, manifold, worldCallback)
}
