// What the panel calls things, and what it needs to know of any of them.
import {
  CharacterController,
  CollisionObject,
  Constraint,
  RaycastVehicle,
  RigidBody,
  type Shape,
  type World,
} from 'carom'
import type { Subject } from './store'

export function listOf(world: World, subject: Subject): readonly Subject[] {
  if (subject instanceof CollisionObject) return world.collisionObjects
  if (subject instanceof Constraint) return world.constraints
  return subject instanceof RaycastVehicle ? world.vehicles : world.characters
}

export const isIn = (world: World, subject: Subject): boolean =>
  subject instanceof CollisionObject ? world.has(subject) : listOf(world, subject).includes(subject)

export function kindOf(subject: Subject): string {
  if (subject instanceof CollisionObject) return subject.shape?.type ?? 'body'
  if (subject instanceof Constraint) return subject.type
  return subject instanceof RaycastVehicle ? 'vehicle' : 'character'
}

/** Its name, or else its kind and its place in the world's list. */
export function labelOf(world: World, subject: Subject, index?: number): string {
  if (subject.name) return String(subject.name)
  const place = index ?? listOf(world, subject).indexOf(subject)
  return `${kindOf(subject)} ${place < 0 ? '(removed)' : `#${place}`}`
}

export function stateOf(subject: Subject): string {
  if (subject instanceof Constraint) return subject.broken ? 'broken' : subject.enabled ? 'joint' : 'disabled'
  if (subject instanceof RaycastVehicle) return 'vehicle'
  if (subject instanceof CharacterController) return subject.grounded ? 'grounded' : 'airborne'
  if (subject.sensor) return 'sensor'
  if (!isDynamic(subject)) return subject instanceof RigidBody ? subject.type : 'static'
  return subject.sleeping ? 'asleep' : 'awake'
}

export function bodiesOf(subject: Subject): CollisionObject[] {
  if (subject instanceof CollisionObject) return [subject]
  if (subject instanceof Constraint) return subject.bodyB ? [subject.bodyA, subject.bodyB] : [subject.bodyA]
  return [subject instanceof RaycastVehicle ? subject.chassis : subject.body]
}

export const isDynamic = (body: CollisionObject): body is RigidBody & { type: 'dynamic' } =>
  body instanceof RigidBody && body.type === 'dynamic'

export const isStatic = (body: CollisionObject): boolean => !(body instanceof RigidBody) || body.type === 'static'

export const poseOf = (body: CollisionObject) => ({ position: body.getPosition(), quaternion: body.getQuaternion() })

/** In metres: the sides of a shape's box. */
export function sidesOf({ bounds: { min, max } }: Shape): number[] {
  return [max.x - min.x, max.y - min.y, max.z - min.z]
}

/** A number in few digits. */
export function short(value: number, digits = 4): string {
  if (!Number.isFinite(value) || Number.isInteger(value)) return String(value)
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)))
}

export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`
