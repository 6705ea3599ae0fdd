import { BodyRecord, LinkRecord, ManifoldRecord, StorageRecord, WorldStateRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import type { Contact } from '../collision/contact'
import { bodiesOf, manifoldsOf, pointsOf } from '../collision/manifolds'
import { velocityAt } from '../collision/review'
import { centerAt, type Space } from '../collision/space'
import { type Kernel, WORLD } from '../kernel/kernel'
import { readVector } from '../math/input'
import type { Vec, Vector3, VectorInput } from '../math/types'
import { addScaled, cross, dot, fromVector3, multiply, scale, subtract, toVector3, ZERO } from '../math/vector'
import { addImpulse, spinFrom } from './body-record'
import { awakeBody, awakeCount } from './motion-states'

export interface SolverContact extends Readonly<Omit<Contact, 'impulse'>> {
  readonly bodyA: CollisionObject
  readonly bodyB: CollisionObject
  readonly friction: number
  readonly restitution: number
  /** In m/s: B's velocity at the point, less A's. */
  getRelativeVelocity(): Vector3
  /** In kg: the impulse along a unit direction that changes the relative velocity along it by 1 m/s. */
  getEffectiveMass(direction: VectorInput): number
  /** In N·s: applies an impulse to B at the point, and its opposite to A. */
  applyImpulse(impulse: VectorInput): void
}

/**
 * Takes the place of the built-in contact solver. It runs once a step, after gravity and forces have changed the
 * velocities and before the bodies move. Joints are still solved by the engine, after it.
 */
export interface ConstraintSolver {
  solve(step: { readonly dt: number; readonly contacts: readonly SolverContact[] }): void
}

function applyForces(kernel: Kernel, dt: number): void {
  const gravity = kernel.vec(WORLD + WorldStateRecord.gravity)
  for (let index = 0; index < awakeCount(kernel); index++) {
    const at = awakeBody(kernel, index)
    const falling = multiply(gravity, kernel.vec(at + BodyRecord.gravityFactor))
    kernel.setVec(at + BodyRecord.linearVelocity, addScaled(kernel.vec(at + BodyRecord.linearVelocity), falling, dt))
    addImpulse(kernel, at, scale(kernel.vec(at + BodyRecord.force), dt), scale(kernel.vec(at + BodyRecord.torque), dt))
    kernel.setVec(at + BodyRecord.force, ZERO)
    kernel.setVec(at + BodyRecord.torque, ZERO)
  }
}

/** The speed along a unit direction that a unit impulse along it gives a body's point. */
export function inverseMassAt(kernel: Kernel, at: number, point: Vec, direction: Vec): number {
  const torque = cross(subtract(point, centerAt(kernel, at)), direction)
  return (
    dot(direction, multiply(direction, kernel.vec(at + BodyRecord.inverseMass))) +
    dot(torque, spinFrom(kernel, at, torque))
  )
}

/** Without waking the body. */
export function addImpulseAt(kernel: Kernel, at: number, point: Vec, impulse: Vec): void {
  addImpulse(kernel, at, impulse, cross(subtract(point, centerAt(kernel, at)), impulse))
}

function contactsOf(space: Space<CollisionObject>, pair: number, manifold: number): SolverContact[] {
  const { kernel } = space
  const [bodyA, bodyB] = bodiesOf(space, pair)
  return pointsOf(space, pair, manifold).map(([lane, { impulse: _, ...contact }]) => {
    const point = fromVector3(contact.point)
    const total = manifold + ManifoldRecord.impulses + lane
    kernel.floats[total] = 0
    return {
      ...contact,
      bodyA,
      bodyB,
      friction: kernel.floats[manifold + ManifoldRecord.friction],
      restitution: kernel.floats[manifold + ManifoldRecord.restitution],
      getRelativeVelocity: () =>
        toVector3(subtract(velocityAt(kernel, bodyB.at, point), velocityAt(kernel, bodyA.at, point))),
      getEffectiveMass(direction) {
        const unit = readVector('direction', direction)
        const inverse = inverseMassAt(kernel, bodyA.at, point, unit) + inverseMassAt(kernel, bodyB.at, point, unit)
        return inverse > 0 ? 1 / inverse : 0
      },
      applyImpulse(impulse) {
        const onB = readVector('impulse', impulse)
        addImpulseAt(kernel, bodyA.at, point, scale(onB, -1))
        addImpulseAt(kernel, bodyB.at, point, onB)
        kernel.floats[total] += dot(onB, fromVector3(contact.normal))
      },
    }
  })
}

export function runCustomSolver(space: Space<CollisionObject>, solver: ConstraintSolver, dt: number): void {
  const { kernel } = space
  const links = WORLD + WorldStateRecord.links
  const contacts: SolverContact[] = []
  applyForces(kernel, dt)
  for (let index = 0; index < kernel.ints[links + StorageRecord.count]; index++) {
    const pair = kernel.follow(kernel.follow(links + StorageRecord.data) + index * LinkRecord.words + LinkRecord.pair)
    for (const manifold of manifoldsOf(space, pair)) contacts.push(...contactsOf(space, pair, manifold))
  }
  solver.solve({ dt, contacts })
}
