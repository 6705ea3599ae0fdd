// One step of a vehicle: find the ground, solve every wheel together, and hand the forces to the kernel.

import { BodyRecord, BodyStatus, BodyType } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import type { ActionHost } from '../dynamics/action'
import { ASLEEP } from '../dynamics/body-record'
import type { RigidBody } from '../dynamics/rigid-body'
import { type Kernel, WORD_BYTES } from '../kernel/kernel'
import { Triple } from '../math/triple'
import { ContactPatch } from './contact-patch'
import { Motion, Stance } from './rows'
import type { Tuning } from './tuning'
import type { Wheel } from './wheel'
import { beginRays, castWheel, hideChassis } from './wheel-rays'
import type { Bearings } from './wheel-settings'

const MAX_ROUNDS = 4
/** The solver stops when a pass changes the impulses by less than this share. */
const SETTLED = 0.02
/** Ground lighter than this share of the chassis gives way as if it were that heavy, or a wheel would shoot it out. */
const LIGHTEST_GROUND = 1 / 32
/** In radii. A sleeping vehicle wakes when the ground under a wheel has shifted by more. */
const WAKING_SHIFT = 0.01

/** A vehicle as a step needs it. Replaced as a whole on each change. */
export interface Rig {
  readonly wheels: readonly Wheel[]
  readonly tunings: readonly Tuning[]
  readonly bearings: Bearings
  readonly mass: number
}

const isAwake = (kernel: Kernel, at: number) => kernel.ints[at + BodyRecord.node] !== ASLEEP
const isDynamic = (kernel: Kernel, at: number) => kernel.ints[at + BodyRecord.type] === BodyType.Dynamic

const steps = /* @__PURE__ */ new WeakMap<ActionHost, VehicleStep>()

/** It keeps nothing from one run to the next, so a world's vehicles share one. */
export function stepOf(host: ActionHost): VehicleStep {
  if (!steps.has(host)) steps.set(host, new VehicleStep())
  return steps.get(host) as VehicleStep
}

class VehicleStep {
  readonly #stance = new Stance()
  readonly #gain = new Triple()
  /** One for each moving body under the wheels. */
  readonly #grounds: Motion[] = []
  #groundCount = 0
  /** One for each wheel whose ray met the ground, in order. */
  readonly #patches: ContactPatch[] = []
  #patchCount = 0

  run(host: ActionHost, chassis: RigidBody, rig: Rig, dt: number): void {
    const { at } = chassis
    const { kernel } = host.space
    const stance = this.#stance
    const { floats } = kernel
    stance.dt = dt
    stance.chassis.load(floats, at)
    stance.up.turn(rig.bearings.up, floats, at + BodyRecord.rotation)
    stance.forward.turn(rig.bearings.forward, floats, at + BodyRecord.rotation)
    stance.left.cross(stance.up, stance.forward)
    const isDisturbed = this.#findGround(host, chassis, rig)
    const isMovable = isDynamic(kernel, at)
    if (isMovable && !isAwake(kernel, at)) {
      if (!isDisturbed) {
        for (let index = 0; index < rig.wheels.length; index++) rig.wheels[index].tyre.rest()
        return
      }
      kernel.exports.wakeBody(at * WORD_BYTES)
    }
    this.#prepare(kernel, rig, isMovable)
    if (isMovable) {
      this.#addForces(host, at, dt)
      this.#solve()
    }
    this.#finish(kernel, rig, isMovable)
  }

  /** Returns whether anything has happened that a sleeping vehicle should wake for. */
  #findGround(host: ActionHost, chassis: RigidBody, { wheels, tunings }: Rig): boolean {
    const { kernel } = host.space
    const query = beginRays(kernel, chassis.at)
    let isDisturbed = false
    hideChassis(host, chassis, true)
    for (let index = 0; index < wheels.length; index++) {
      const { tyre, settings } = wheels[index]
      const body = castWheel(host, query, this.#stance, settings, tunings[index], tyre)
      isDisturbed ||=
        body !== tyre.groundBody ||
        tyre.engineForce !== 0 ||
        (body !== undefined &&
          (isAwake(kernel, body.at) || Math.abs(tyre.foundLength - tyre.knownLength) > settings.radius * WAKING_SHIFT))
      tyre.groundBody = body
    }
    hideChassis(host, chassis, false)
    return isDisturbed
  }

  #prepare(kernel: Kernel, { wheels, tunings, mass }: Rig, isMovable: boolean): void {
    this.#groundCount = this.#patchCount = 0
    for (let index = 0; index < wheels.length; index++) {
      const { tyre, settings } = wheels[index]
      if (!tyre.groundBody) continue
      const ground = this.#motionOf(kernel, tyre.groundBody, mass, isMovable)
      if (!isMovable) tyre.unload()
      this.#patches[this.#patchCount] ??= new ContactPatch()
      this.#patches[this.#patchCount++].prepare(tyre, this.#stance, ground, settings, tunings[index])
    }
  }

  #motionOf(kernel: Kernel, { at }: CollisionObject, chassisMass: number, isPressed: boolean): Motion | undefined {
    if (isPressed && isDynamic(kernel, at) && !isAwake(kernel, at)) kernel.exports.wakeBody(at * WORD_BYTES)
    if (!isAwake(kernel, at)) return undefined
    const grounds = this.#grounds
    for (let index = 0; index < this.#groundCount; index++) if (grounds[index].at === at) return grounds[index]
    grounds[this.#groundCount] ??= new Motion()
    const ground = grounds[this.#groundCount++]
    ground.load(kernel.floats, at)
    const { x, y, z } = ground.inverseMass
    ground.share = Math.min(1 / (Math.max(x, y, z) * chassisMass * LIGHTEST_GROUND), 1)
    return ground
  }

  /** The wheels must hold against what the step is about to add. */
  #addForces({ space, gravityVec }: ActionHost, at: number, dt: number): void {
    const { floats } = space.kernel
    const { chassis, spare } = this.#stance
    const gain = this.#gain.read(floats, at + BodyRecord.gravityFactor)
    chassis.linear.add(gain.set(gain.x * gravityVec[0], gain.y * gravityVec[1], gain.z * gravityVec[2]), dt)
    chassis.linear.add(chassis.speedFrom(spare.read(floats, at + BodyRecord.force), gain), dt)
    chassis.angular.add(chassis.spinFrom(spare.read(floats, at + BodyRecord.torque), gain), dt)
  }

  #solve(): void {
    const patches = this.#patches
    const count = this.#patchCount
    const { chassis } = this.#stance
    chassis.unrest = 0
    for (let index = 0; index < count; index++) patches[index].warmStart()
    const enough = chassis.unrest * SETTLED
    for (let round = 0; round < MAX_ROUNDS; round++) {
      for (let index = 0; index < count; index++) patches[index].solveSpring()
      for (let index = 0; index < count; index++) patches[index].solveTread()
      // There and back, so that neither side of the car is favoured.
      chassis.unrest = 0
      for (let index = count - 1; index >= 0; index--) patches[index].solveSpring()
      for (let index = count - 1; index >= 0; index--) patches[index].solveTread()
      if (chassis.unrest <= enough) return
    }
  }

  #finish(kernel: Kernel, { wheels, tunings }: Rig, isMovable: boolean): void {
    const stance = this.#stance
    const { floats, ints } = kernel
    const { at } = stance.chassis
    let used = 0
    for (let index = 0; index < wheels.length; index++) {
      const { tyre, settings } = wheels[index]
      if (tyre.engineForce !== 0) floats[at + BodyRecord.restTime] = 0
      const patch = tyre.groundBody && this.#patches[used++]
      if (!patch?.reaches(tunings[index])) {
        tyre.hang(stance, settings, tunings[index])
        continue
      }
      patch.finish(stance, settings, tunings[index])
      if (patch.spring.impulse === 0) continue
      patch.spring.commit(floats, stance)
      patch.along.commit(floats, stance)
      patch.across.commit(floats, stance)
      ints[at + BodyRecord.status] |= BodyStatus.Supported
    }
    if (isMovable)
      for (let index = 0; index < this.#groundCount; index++) shareRest(kernel, at, this.#grounds[index].at)
  }
}

/** No contact joins a chassis to its ground, so they are made to fall asleep in the same step. */
function shareRest(kernel: Kernel, chassis: number, ground: number): void {
  const { floats } = kernel
  const rest = isDynamic(kernel, ground) ? floats[ground + BodyRecord.restTime] : 0
  floats[chassis + BodyRecord.restTime] = Math.min(floats[chassis + BodyRecord.restTime], rest)
  floats[ground + BodyRecord.restTime] = floats[chassis + BodyRecord.restTime]
}
