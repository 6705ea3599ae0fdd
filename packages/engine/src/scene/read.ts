// From a scene file to a world. The constructors check the options; this checks what ties the entries together.
import { JointRecord } from '../../generated/layout'
import { CharacterController } from '../character'
import { CollisionObject } from '../collision/collision-object'
import type { BroadphaseName } from '../collision/collision-world'
import { bitIndices, readGroupNames } from '../collision/groups'
import type { Constraint, ConstraintOptions, ConstraintType } from '../constraints/constraint'
import { Generic6DofConstraint } from '../constraints/generic-6dof'
import {
  ConeTwistConstraint,
  DistanceConstraint,
  FixedConstraint,
  HingeConstraint,
  Point2PointConstraint,
  SliderConstraint,
} from '../constraints/joints'
import { RigidBody } from '../dynamics/rigid-body'
import { CaromError } from '../math/errors'
import { oneOf, optional, readBoolean, readInteger, readList, readNumber, readObject, readVector } from '../math/input'
import type { Shape } from '../shapes/shape'
import type { WorldOptions } from '../simulation/dynamics-world'
import { RaycastVehicle } from '../vehicle'
import { at, readPairs } from './add-scene'
import { decode, FORMAT, pick, type SceneFile, VERSION } from './format'
import { ShapeReader } from './shapes'
import type { WorldWithActors } from './write'

type Options = Record<string, unknown>

export const JOINTS: Record<ConstraintType, new (options: ConstraintOptions) => Constraint> = {
  point2Point: Point2PointConstraint,
  fixed: FixedConstraint,
  hinge: HingeConstraint,
  slider: SliderConstraint,
  coneTwist: ConeTwistConstraint,
  generic6Dof: Generic6DofConstraint,
  distance: DistanceConstraint,
}

function parse(json: unknown): Partial<SceneFile> | null {
  try {
    // Editors on Windows add a byte-order mark, which reading a file as UTF-8 in Node keeps.
    return typeof json === 'string' ? JSON.parse(json.replace(/^\uFEFF/, '')) : (json as SceneFile)
  } catch (error) {
    throw new CaromError(`The scene file is not JSON: ${(error as Error).message}`)
  }
}

function readFile(json: unknown): SceneFile {
  const file = parse(json)
  if (file?.format !== FORMAT) throw new CaromError(`This is not a scene file: it lacks "format": "${FORMAT}"`)
  if (readInteger("The scene file's version", file.version, 1) > VERSION)
    throw new CaromError(
      `The scene file has version ${file.version}, which is newer than the version ${VERSION} that this Carom reads. Update Carom`,
    )
  return file as SceneFile
}

/** Reads each entry of one of the file's lists, naming it in any error. */
function each<T>(name: string, list: readonly object[], read: (entry: object, index: number) => T): T[] {
  return Array.from(readList(name, list), (entry, index) =>
    at(`${name}[${index}]`, () => read(readObject('The entry', entry), index)),
  )
}

function addBody(
  world: WorldWithActors,
  options: Options,
  shapes: readonly Shape[],
  character?: Options,
): CollisionObject {
  const { name, userData, position, quaternion } = options
  if (options.shape !== undefined) options.shape = pick('shape', options.shape, shapes, 'shapes')
  if (character) {
    const controller = new CharacterController({ ...character, name, userData, position } as object)
    controller.body.set({ ...options, shape: controller.body.shape, type: 'kinematic' })
    world.addCharacter(controller)
    controller.body.setPose({ quaternion } as object)
    return controller.body
  }
  const isPlain = optional(readBoolean, 'collisionObject', options.collisionObject, false)
  const body = isPlain ? new CollisionObject(options) : new RigidBody(options)
  world.addCollisionObject(body)
  return body
}

function addJoint(world: WorldWithActors, options: Options, bodies: readonly CollisionObject[]): void {
  const type = oneOf(Object.keys(JOINTS) as ConstraintType[])('type', options.type)
  const bodyA = pick('bodyA', options.bodyA, bodies, 'bodies') as RigidBody
  const bodyB = options.bodyB === undefined ? undefined : (pick('bodyB', options.bodyB, bodies, 'bodies') as RigidBody)
  const joint = new JOINTS[type]({ ...options, bodyA, bodyB })
  world.addConstraint(joint)
  // The poses alone do not tell how many whole turns a joint has made.
  world.space.kernel.floats[joint.at + JointRecord.twist] = optional(readNumber, 'twist', options.twist, 0)
  if (optional(readBoolean, 'broken', options.broken, false) && !joint.enabled) joint.markBroken()
}

function fill(world: WorldWithActors, file: SceneFile): void {
  for (const [index, cell] of readPairs('disabledGroups', file.disabledGroups).entries()) {
    const [a, b] = cell.map((bit) => 1 << pick(`disabledGroups[${index}]`, bit, bitIndices(-1), 'groups'))
    world.setGroupsCollide(a, b, false)
  }
  const reader = new ShapeReader()
  each('shapes', file.shapes, (entry) => reader.read(entry))
  const characters = new Map<unknown, Options>()
  each('characters', file.characters, (entry) => {
    const options = decode(entry)
    pick('body', options.body, readList('bodies', file.bodies), 'bodies')
    if (characters.has(options.body)) throw new CaromError(`body ${options.body} belongs to another character`)
    characters.set(options.body, options)
  })
  const bodies = each('bodies', file.bodies, (entry, index) =>
    addBody(world, decode(entry), reader.shapes, characters.get(index)),
  )
  each('constraints', file.constraints, (entry) => addJoint(world, decode(entry), bodies))
  each('vehicles', file.vehicles, (entry) => {
    const options = decode(entry)
    const chassis = pick('chassis', options.chassis, bodies, 'bodies') as RigidBody
    world.addVehicle(new RaycastVehicle({ ...options, chassis }))
  })
  each('disabledPairs', readPairs('disabledPairs', file.disabledPairs), (pair) => {
    const [a, b] = (pair as unknown[]).map((index) => pick('A body', index, bodies, 'bodies'))
    world.setBodiesCollide(a, b, false)
  })
  // Last, because all of the above wakes bodies.
  each('bodies', file.bodies, (entry, index) => {
    const body = bodies[index]
    if (optional(readBoolean, 'sleeping', (entry as Options).sleeping, false) && body instanceof RigidBody) body.sleep()
  })
}

export function readScene<T extends WorldWithActors>(
  json: unknown,
  make: (options: WorldOptions) => T,
  options: WorldOptions,
): T {
  const file = readFile(json)
  const { gravity, groups = [] } = readObject('options', options)
  const world = make({ ...options, groups: [] })
  try {
    at('The scene file is broken', () => {
      world.addGroups(readGroupNames(file.groups))
      world.setGravity(gravity ?? readVector('gravity', file.gravity))
      world.broadphase = options.broadphase ?? (file.broadphase as BroadphaseName)
      fill(world, file)
    })
    world.addGroups(groups)
  } catch (error) {
    world.dispose()
    throw error
  }
  return world
}
