// What a character and the moving bodies around it do to each other.

import { BodyRecord, BodyType } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import { velocityAt } from '../collision/review'
import { centerAt } from '../collision/space'
import { ASLEEP } from '../dynamics/body-record'
import { inverseMassAt } from '../dynamics/custom-solver'
import { type Kernel, WORD_BYTES } from '../kernel/kernel'
import { fromTurn, rotate } from '../math/quaternion'
import { Triple } from '../math/triple'
import type { Vec } from '../math/types'
import { add, addScaled, cross, dot, scale, subtract } from '../math/vector'
import { CHARACTER_BODIES, type Senses } from './senses'

/** A body lighter than this share of the character is pushed aside, not stepped onto, and bears only part of its weight. */
const LIGHT = 0.1

const spare = /* @__PURE__ */ new Triple()

const isDynamic = (kernel: Kernel, { at }: CollisionObject) => kernel.ints[at + BodyRecord.type] === BodyType.Dynamic
const isAwake = (kernel: Kernel, { at }: CollisionObject) => kernel.ints[at + BodyRecord.node] !== ASLEEP
const inverseMassOf = (kernel: Kernel, { at }: CollisionObject) => Math.max(...kernel.vec(at + BodyRecord.inverseMass))

function worldVector({ build }: Senses, v: Triple): Vec {
  const { x, y, z } = build.toWorld(spare.copy(v))
  return [x, y, z]
}

function worldPoint(senses: Senses, point: Triple): Vec {
  const { x, y, z } = senses.origin
  return add(worldVector(senses, point), [x, y, z])
}

/** Without putting off the body's sleep. */
function addForceAt(kernel: Kernel, { at }: CollisionObject, point: Vec, force: Vec): void {
  const torque = cross(subtract(point, centerAt(kernel, at)), force)
  kernel.setVec(at + BodyRecord.force, add(kernel.vec(at + BodyRecord.force), force))
  kernel.setVec(at + BodyRecord.torque, add(kernel.vec(at + BodyRecord.torque), torque))
}

export function isTooLightToClimb({ host, build }: Senses, body: CollisionObject): boolean {
  const { kernel } = host.space
  return isDynamic(kernel, body) && inverseMassOf(kernel, body) * build.settings.mass * LIGHT > 1
}

/** Whether a body is dynamic, and slow enough to sleep. */
export function isSettling({ host }: Senses, body: CollisionObject): boolean {
  const { kernel } = host.space
  return isDynamic(kernel, body) && kernel.floats[body.at + BodyRecord.restTime] > 0
}

/** Brings the dynamic bodies that block a walk up to its speed, as far as the character's strength allows. */
export function pushBodies(senses: Senses, walk: Triple, ground: CollisionObject | undefined, dt: number): void {
  const { planes, build, host } = senses
  const { kernel } = host.space
  let strength = build.settings.pushForce * dt
  for (let index = 0; index < planes.count && strength > 0; index++) {
    const { body, blocks, normal, point } = planes.all[index]
    if (!blocks || body === ground || !isDynamic(kernel, body)) continue
    const direction = scale(worldVector(senses, spare.set(normal.x, 0, normal.z)), -1 / normal.across)
    // Level with the centre of mass, so that a crate slides and does not topple.
    const touched = worldPoint(senses, point)
    const at = addScaled(touched, build.up, dot(subtract(centerAt(kernel, body.at), touched), build.up))
    const carried = ground ? dot(velocityAt(kernel, ground.at, at), direction) : 0
    const lag = carried - walk.dot(normal) / normal.across - dot(velocityAt(kernel, body.at, at), direction)
    const impulse = Math.min(lag / inverseMassAt(kernel, body.at, at, direction), strength)
    if (!(impulse > 0)) continue
    strength -= impulse
    kernel.exports.wakeBody(body.at * WORD_BYTES)
    addForceAt(kernel, body, at, scale(direction, impulse / dt))
  }
}

/** Puts the character's weight on dynamic ground. Ground that has gone to sleep under it stays so until it `stirs`. */
export function pressGround(
  senses: Senses,
  body: CollisionObject,
  point: Triple,
  gravity: Triple,
  stirs: boolean,
): void {
  const { kernel } = senses.host.space
  const { mass } = senses.build.settings
  if (!isDynamic(kernel, body) || mass === 0) return
  if (stirs) kernel.exports.wakeBody(body.at * WORD_BYTES)
  if (!isAwake(kernel, body)) return
  const weight = scale(worldVector(senses, gravity), Math.min(mass, 1 / (inverseMassOf(kernel, body) * LIGHT)))
  addForceAt(kernel, body, worldPoint(senses, point), weight)
}

/** Fills `out` with how far a body's point will move in this step: along an arc, so that a turntable sheds nothing. */
export function travelOf(senses: Senses, body: CollisionObject, point: Triple, dt: number, out: Triple): Triple {
  const { kernel } = senses.host.space
  if (!isAwake(kernel, body)) return out.set(0, 0, 0)
  const arm = subtract(worldPoint(senses, point), centerAt(kernel, body.at))
  const turned = rotate(fromTurn(scale(kernel.vec(body.at + BodyRecord.angularVelocity), dt)), arm)
  const travel = addScaled(subtract(turned, arm), kernel.vec(body.at + BodyRecord.linearVelocity), dt)
  return senses.build.toOwn(out.set(...travel))
}

/** Whether a body moves the character out of its way. Dynamic bodies and other characters stop at it instead. */
export function shoves({ host }: Senses, body: CollisionObject): boolean {
  const { kernel } = host.space
  return isAwake(kernel, body) && !isDynamic(kernel, body) && !CHARACTER_BODIES.has(body)
}
