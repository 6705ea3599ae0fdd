import { Constraint } from '../constraints/constraint'
import { RigidBody } from '../dynamics/rigid-body'
import { CaromError, reject } from '../math/errors'
import { optional, readList, readObject, readVector } from '../math/input'
import type { VectorInput } from '../math/types'
import type { GroupInput } from '../shapes/record'
import type { DynamicsWorld } from '../simulation/dynamics-world'

/** Bodies and joints that are in no world yet, such as an importer gives. */
export interface Scene {
  bodies: readonly RigidBody[]
  constraints?: readonly Constraint[]
  /** If given, it becomes the world's. */
  gravity?: VectorInput
  /** Names of groups that the world gains if it lacks them. */
  groups?: readonly string[]
  /** Cells of the group matrix to turn off. */
  disabledGroups?: readonly (readonly [GroupInput, GroupInput])[]
  /** Bodies that are kept from colliding with each other. */
  disabledPairs?: readonly (readonly [RigidBody, RigidBody])[]
}

/** Runs `action`, and puts the place in front of the message of any CaromError. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    throw error instanceof CaromError ? new CaromError(`${place}: ${error.message}`) : error
  }
}

/** Finds most faults before anything is added, so that nothing already in the world is even woken. */
function check(world: DynamicsWorld, bodies: readonly RigidBody[], constraints: readonly Constraint[]): void {
  const seen = new Set<object>()
  const claim = (place: string, member: object, isTaken: unknown) => {
    if (isTaken) throw new CaromError(`${place} is already in a world`)
    if (seen.has(member)) throw new CaromError(`${place} is in the scene twice`)
    seen.add(member)
  }
  for (const [index, body] of bodies.entries()) {
    const place = `bodies[${index}]`
    if (!(body instanceof RigidBody)) reject(place, 'a RigidBody', body)
    claim(place, body, body.space)
    for (const key of ['group', 'mask'] as const) world.space.groups.bits(`${place}.${key}`, body[key])
  }
  for (const [index, joint] of constraints.entries()) {
    const place = `constraints[${index}]`
    if (!(joint instanceof Constraint)) reject(place, 'a constraint, such as a HingeConstraint', joint)
    claim(place, joint, joint.host)
    const absent = [joint.bodyA, joint.bodyB].find((body) => body && !seen.has(body) && !world.has(body))
    if (absent) throw new CaromError(`${place} joins ${absent.label}, which is in neither the scene nor this world`)
  }
}

export function readPairs<T>(name: string, pairs: readonly (readonly T[])[]): (readonly [T, T])[] {
  return Array.from(readList(name, pairs), (pair, index) =>
    Array.isArray(pair) && pair.length === 2 ? [pair[0], pair[1]] : reject(`${name}[${index}]`, 'a pair', pair),
  )
}

export function addScene(world: DynamicsWorld, scene: Scene): void {
  const bodies = [...readList('bodies', readObject('scene', scene).bodies)]
  const constraints = [...readList('constraints', scene.constraints ?? [])]
  const gravity = optional(readVector, 'gravity', scene.gravity, undefined)
  const groups = [...readList('groups', scene.groups ?? [])]
  const disabledGroups = readPairs('disabledGroups', scene.disabledGroups ?? [])
  const disabledPairs = readPairs('disabledPairs', scene.disabledPairs ?? [])
  world.space.edit(() => {
    const undo: (() => void)[] = []
    const { names } = world.space.groups
    try {
      world.addGroups(groups)
      check(world, bodies, constraints)
      for (const [index, cell] of disabledGroups.entries())
        at(`disabledGroups[${index}]`, () => cell.map((side) => world.groupBits(side)))
      for (const [index, body] of bodies.entries()) {
        at(`bodies[${index}]`, () => world.addRigidBody(body))
        undo.push(() => world.removeRigidBody(body))
      }
      for (const [index, joint] of constraints.entries()) {
        at(`constraints[${index}]`, () => world.addConstraint(joint))
        undo.push(() => world.removeConstraint(joint))
      }
      for (const [index, [a, b]] of disabledPairs.entries())
        at(`disabledPairs[${index}]`, () => {
          const collided = world.getBodiesCollide(a, b)
          world.setBodiesCollide(a, b, false)
          undo.push(() => world.setBodiesCollide(a, b, collided))
        })
    } catch (error) {
      for (const step of undo.reverse()) step()
      world.space.groups.names = names
      throw error
    }
    for (const [a, b] of disabledGroups) world.setGroupsCollide(a, b, false)
    if (gravity) world.setGravity(gravity)
  })
}
