// From a world to a scene file.
import { JointRecord } from '../../generated/layout'
import type { CharacterController } from '../character'
import type { CollisionObject } from '../collision/collision-object'
import { BUILT_IN_GROUPS, bitIndices } from '../collision/groups'
import type { Constraint } from '../constraints/constraint'
import { FRAME_SCHEMA } from '../constraints/frames'
import { DistanceConstraint } from '../constraints/joints'
import { BODY_SCHEMA } from '../dynamics/body-settings'
import { RigidBody } from '../dynamics/rigid-body'
import type { Vector3 } from '../math/types'
import { fromVector3, length, ZERO } from '../math/vector'
import type { DynamicsWorld } from '../simulation/dynamics-world'
import type { RaycastVehicle } from '../vehicle'
import { copyData, type Entry, encode, FORMAT, type SceneFile, VERSION } from './format'
import { ShapeWriter } from './shapes'

export interface WorldWithActors extends DynamicsWorld {
  readonly vehicles: readonly RaycastVehicle[]
  readonly characters: readonly CharacterController[]
  addVehicle(vehicle: RaycastVehicle): void
  addCharacter(character: CharacterController): void
}

const CALLBACKS = ['contactFilter', 'materialCallback', 'frictionModel'] as const
/** A warning names this many of those it is about. */
const MOST_NAMED = 3

/** A rod's length and a spring's come from where the joint was made, which a new joint would not know. */
function lengthsOf({ state, min, max, spring }: DistanceConstraint): object {
  const start = length(state.startOffset ?? ZERO)
  if (spring) return { spring: { length: start, ...spring } }
  return min === undefined && max === undefined ? { min: start, max: start } : {}
}

class Writer {
  readonly shapes = new ShapeWriter()
  /** What was left out, and from whom. */
  readonly losses = new Map<string, string[]>()
  readonly #indices: Map<CollisionObject | undefined, number>

  constructor(objects: readonly CollisionObject[]) {
    this.#indices = new Map(objects.map((object, index) => [object, index]))
  }

  indexOf(body: CollisionObject | undefined): number | undefined {
    return this.#indices.get(body)
  }

  lose(what: string, owner: string): void {
    if (!this.losses.get(what)?.push(owner)) this.losses.set(what, [owner])
  }

  identity({ name, userData }: { name: string; userData: unknown }, place: string): object {
    const data = copyData(userData)
    if (userData !== undefined && data === undefined)
      this.lose('userData that is not plain JSON', name ? `"${name}"` : place)
    return { name: name ? String(name) : undefined, userData: data }
  }

  body(body: CollisionObject, place: string): Entry {
    const settings = Object.entries(body.settings).filter(
      ([key, value]) => value !== BODY_SCHEMA[key as keyof typeof BODY_SCHEMA][1],
    )
    const { shape, motionState, ...options }: Record<string, unknown> = Object.fromEntries(settings)
    const owner = body.name ? `"${body.name}"` : place
    for (const key of CALLBACKS) {
      if (body[key]) this.lose(`The ${key}`, owner)
      delete options[key]
    }
    const { position, rotation } = body.frame
    const entry = {
      ...this.identity(body, place),
      shape: body.shape && this.shapes.indexOf(body.shape),
      position,
      quaternion: rotation,
      ...options,
    }
    if (!(body instanceof RigidBody)) return encode({ ...entry, collisionObject: true })
    if (motionState && body.type === 'kinematic') this.lose('The motionState that steers a kinematic body', owner)
    // A body on its way to a target has a speed only until it gets there.
    const speed = (velocity: Vector3) =>
      body.drive?.route || length(fromVector3(velocity)) === 0 ? undefined : velocity
    return encode({
      ...entry,
      linearVelocity: speed(body.getLinearVelocity()),
      angularVelocity: speed(body.getAngularVelocity()),
      sleeping: body.sleeping || undefined,
    })
  }

  joint(joint: Constraint, place: string): Entry {
    const twist = joint.host?.space.kernel.floats[joint.at + JointRecord.twist] ?? 0
    return encode({
      type: joint.type,
      ...this.identity(joint, place),
      bodyA: this.indexOf(joint.bodyA),
      bodyB: this.indexOf(joint.bodyB),
      frameA: joint.getFrameA(),
      frameB: joint.getFrameB(),
      ...Object.fromEntries(Object.entries(joint.options).filter(([key]) => !(key in FRAME_SCHEMA))),
      ...(joint instanceof DistanceConstraint && lengthsOf(joint)),
      twist: Math.abs(twist) > Math.PI / 2 ? twist : undefined,
      broken: joint.broken || undefined,
    })
  }
}

export function writeScene(world: WorldWithActors): SceneFile {
  const writer = new Writer(world.collisionObjects)
  for (const key of ['contactFilter', 'materialCallback', 'solver'] as const)
    if (world[key]) writer.lose(`The ${key}`, 'the world')
  const bodies = world.collisionObjects.map((body, index) => writer.body(body, `bodies[${index}]`))
  const constraints = world.constraints.map((joint, index) => writer.joint(joint, `constraints[${index}]`))
  const vehicles = world.vehicles.map((vehicle, index) =>
    encode({
      ...writer.identity(vehicle, `vehicles[${index}]`),
      chassis: writer.indexOf(vehicle.chassis),
      ...vehicle.options,
    }),
  )
  const characters = world.characters.map(({ body, options }) =>
    encode({ body: writer.indexOf(body), ...options, position: undefined }),
  )
  const warnings = [...writer.losses].map(([what, owners]) => {
    const rest = owners.length > MOST_NAMED ? ` and ${owners.length - MOST_NAMED} more` : ''
    return `${what} was not saved, for ${owners.slice(0, MOST_NAMED).join(', ')}${rest}`
  })
  if (writer.shapes.hasSampled) warnings.push('A CustomConvexShape was saved as the hull of its support points')
  return {
    format: FORMAT,
    version: VERSION,
    gravity: fromVector3(world.gravity).map((part) => part || 0),
    broadphase: world.broadphase,
    groups: world.groups.slice(BUILT_IN_GROUPS.length),
    disabledGroups: world.space.groups.barred.flatMap((row, a) =>
      bitIndices(row).flatMap((b) => (a <= b ? [[a, b]] : [])),
    ),
    shapes: writer.shapes.entries,
    bodies,
    constraints,
    disabledPairs: world.disabledPairs.map((pair) => pair.map((body) => writer.indexOf(body) as number)),
    vehicles,
    characters,
    warnings,
  }
}
