// A file is read once, but each element that shows it needs bodies of its own.
import {
  type CharacterController,
  type Constraint,
  type ConstraintOptions,
  type RaycastVehicle,
  RigidBody,
  World,
} from 'carom'
import type { BspEntity, BspSpawn, ImportedScene } from 'carom/formats'

/** What a `<PhysicsScene>` has put into the world. */
export interface LoadedScene extends ImportedScene {
  /** From a map. */
  spawns?: BspSpawn[]
  entities?: BspEntity[]
  /** From a scene file. */
  vehicles?: RaycastVehicle[]
  characters?: CharacterController[]
}

function copyBody(body: RigidBody): RigidBody {
  return new RigidBody({
    ...body.options,
    name: body.name,
    userData: structuredClone(body.userData),
    position: body.getPosition(),
    quaternion: body.getQuaternion(),
    linearVelocity: body.getLinearVelocity(),
    angularVelocity: body.getAngularVelocity(),
  })
}

/** Shapes never change, so the copies share them. */
export function copyScene(scene: LoadedScene): LoadedScene {
  const copies = new Map(scene.bodies.map((body) => [body, copyBody(body)]))
  const copyOf = (body: RigidBody) => copies.get(body) ?? body
  const constraints = scene.constraints.map((joint) => {
    const Joint = joint.constructor as new (options: ConstraintOptions) => Constraint
    const bodies = { bodyA: copyOf(joint.bodyA), bodyB: joint.bodyB && copyOf(joint.bodyB) }
    return new Joint({ ...joint.options, ...bodies, name: joint.name, userData: structuredClone(joint.userData) })
  })
  const placements = scene.visuals?.placements.map((each) => ({ ...each, body: each.body && copyOf(each.body) })) ?? []
  return {
    ...scene,
    bodies: [...copies.values()],
    constraints,
    disabledPairs: scene.disabledPairs.map(([a, b]) => [copyOf(a), copyOf(b)]),
    visuals: scene.visuals && { ...scene.visuals, placements },
  }
}

/** The contents of a scene file, taken out of a world of their own. */
export function readSceneFile(text: string, warnings: readonly string[]): LoadedScene {
  const world = World.fromJSON(text)
  const groups = Array.from({ length: 32 }, (_, bit) => world.groups[bit] ?? 2 ** bit)
  const cells = groups.flatMap((a, bit) => groups.slice(bit).map((b): LoadedScene['disabledGroups'][number] => [a, b]))
  const isBody = (object: unknown) => object instanceof RigidBody
  const hasOthers = world.collisionObjects.length > world.bodies.length
  const scene: LoadedScene = {
    bodies: [...world.bodies],
    constraints: [...world.constraints],
    vehicles: [...world.vehicles],
    characters: [...world.characters],
    gravity: world.getGravity(),
    groups: [...world.groups],
    disabledGroups: cells.filter(([a, b]) => !world.getGroupsCollide(a, b)),
    disabledPairs: world.disabledPairs.flatMap(([a, b]) => (isBody(a) && isBody(b) ? [[a, b]] : [])),
    warnings: [...warnings, ...(hasOthers ? ['Collision objects that are not rigid bodies were left out'] : [])],
  }
  for (const vehicle of scene.vehicles ?? []) world.removeVehicle(vehicle)
  for (const character of scene.characters ?? []) world.removeCharacter(character)
  for (const joint of scene.constraints) {
    joint.set({ frameA: joint.getFrameA(), frameB: joint.getFrameB() })
    world.removeConstraint(joint)
  }
  world.dispose()
  return scene
}
