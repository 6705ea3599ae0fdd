import { CharacterController } from '../character'
import type { CollisionObject } from '../collision/collision-object'
import type { Action } from '../dynamics/action'
import { CaromError, reject } from '../math/errors'
import { Ragdoll } from '../ragdoll'
import { DynamicsWorld } from '../simulation/dynamics-world'
import { RaycastVehicle } from '../vehicle'

const readVehicle = (value: unknown) =>
  value instanceof RaycastVehicle ? value : reject('vehicle', 'a RaycastVehicle', value)
const readCharacter = (value: unknown) =>
  value instanceof CharacterController ? value : reject('character', 'a CharacterController', value)
const readRagdoll = (value: unknown) => (value instanceof Ragdoll ? value : reject('ragdoll', 'a Ragdoll', value))

interface Cast {
  readonly of: readonly Action[]
  readonly vehicles: readonly RaycastVehicle[]
  readonly characters: readonly CharacterController[]
}

/** The part of a World that holds vehicles, characters and ragdolls. */
export class ActorWorld extends DynamicsWorld {
  #known: Cast | undefined

  /** In the order added. */
  get vehicles(): readonly RaycastVehicle[] {
    return this.#cast.vehicles
  }

  /** In the order added. */
  get characters(): readonly CharacterController[] {
    return this.#cast.characters
  }

  /** Its chassis must be in this world already. */
  addVehicle(vehicle: RaycastVehicle): void {
    this.addAction(readVehicle(vehicle), 'vehicle')
  }

  /** Leaves its chassis in the world. Does nothing if the vehicle is not in this world. */
  removeVehicle(vehicle: RaycastVehicle): void {
    this.removeAction(readVehicle(vehicle))
  }

  /** Also adds its body. */
  addCharacter(character: CharacterController): void {
    this.addAction(readCharacter(character), 'character')
  }

  /** Also removes its body. Does nothing if the character is not in this world. */
  removeCharacter(character: CharacterController): void {
    this.removeAction(readCharacter(character))
  }

  /** Adds its bodies and joints. */
  addRagdoll(ragdoll: Ragdoll): void {
    const { bodies, constraints } = readRagdoll(ragdoll)
    this.space.edit(() => {
      const taken = bodies.find((body) => body.space)
      if (taken) throw new CaromError(`The ragdoll is already in ${this.has(taken) ? 'this' : 'another'} world`)
      try {
        for (const body of bodies) this.addRigidBody(body)
        for (const constraint of constraints) this.addConstraint(constraint)
      } catch (error) {
        this.removeRagdoll(ragdoll)
        throw error
      }
    })
  }

  /** Removes its bodies and joints, which keep their state. */
  removeRagdoll(ragdoll: Ragdoll): void {
    for (const body of readRagdoll(ragdoll).bodies) this.removeRigidBody(body)
  }

  get #cast(): Cast {
    const of = this.actions
    if (this.#known?.of === of) return this.#known
    const vehicles = Object.freeze(of.filter((action) => action instanceof RaycastVehicle))
    const characters = Object.freeze(of.filter((action) => action instanceof CharacterController))
    this.#known = { of, vehicles, characters }
    return this.#known
  }

  /** @internal No contact joins a wheel or a character to its ground, so the kernel cannot wake them when that goes. */
  protected override expel(object: CollisionObject): void {
    for (const { chassis, wheels } of this.vehicles)
      if (wheels.some((wheel) => wheel.groundBody === object)) chassis.wake()
    for (const { body, groundBody } of this.characters) if (groundBody === object) body.wake()
    super.expel(object)
  }
}
