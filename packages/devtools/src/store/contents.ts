// Moves things into and out of a world in bulk.
import type { CharacterController, CollisionObject, World } from 'carom'

export type Contents = Pick<World, 'collisionObjects' | 'constraints' | 'vehicles' | 'characters' | 'disabledPairs'>

/** A world's lists are replaced, never changed, so these stay as they are now. */
export function contentsOf({ collisionObjects, constraints, vehicles, characters, disabledPairs }: World): Contents {
  return { collisionObjects, constraints, vehicles, characters, disabledPairs }
}

function without<T>(list: readonly T[], others: readonly T[]): readonly T[] {
  if (list === others) return []
  const known = new Set(others)
  return list.filter((item) => !known.has(item))
}

/** Makes the world hold just these things. What it holds already is left undisturbed. */
export function setContents(world: World, wanted: Contents): void {
  for (const object of without(world.collisionObjects, wanted.collisionObjects)) world.removeCollisionObject(object)
  for (const joint of without(world.constraints, wanted.constraints)) world.removeConstraint(joint)
  for (const vehicle of without(world.vehicles, wanted.vehicles)) world.removeVehicle(vehicle)
  const characters = new Map<CollisionObject, CharacterController>(wanted.characters.map((each) => [each.body, each]))
  const added = new Set(without(wanted.collisionObjects, world.collisionObjects))
  for (const object of added) {
    const character = characters.get(object)
    if (character) world.addCharacter(character)
    else world.addCollisionObject(object)
  }
  for (const joint of without(wanted.constraints, world.constraints)) world.addConstraint(joint)
  for (const vehicle of without(wanted.vehicles, world.vehicles)) world.addVehicle(vehicle)
  for (const [a, b] of wanted.disabledPairs) if (added.has(a) || added.has(b)) world.setBodiesCollide(a, b, false)
}
