// Opening a scene file into the live world.
import { type CollisionObject, World, type WorldSnapshot } from 'carom'
import { change } from './edits'
import { indicesOf } from './groups'
import type { Field, Store } from './store'

/** Moves everything from `source`, which is used up, in place of what `world` holds. */
function replaceContents(world: World, source: World): void {
  const { collisionObjects, constraints, vehicles, characters, disabledPairs, gravity, groups } = source
  const asleep = source.bodies.filter((body) => body.sleeping)
  world.addGroups(groups)
  // The same name may have another bit here. Bits with no name keep their place, if that is free.
  const places = indicesOf(-1).map((index) => (index < groups.length ? world.groups.indexOf(groups[index]) : index))
  const isFree = (index: number) => index < groups.length || !groups.includes(world.groups[index])
  const moveBits = (bits: number) =>
    indicesOf(bits).reduce((moved, index) => (isFree(index) ? moved | (1 << places[index]) : moved), 0) >>> 0
  const barred = indicesOf(-1).flatMap((a) =>
    indicesOf(-1).flatMap((b) => (source.getGroupsCollide(1 << a, 1 << b) ? [] : [[1 << a, 1 << b].map(moveBits)])),
  )
  source.dispose()
  for (const object of world.collisionObjects) world.removeCollisionObject(object)
  world.setGravity(gravity)
  world.setGroupsCollide(-1, -1, true)
  for (const [a, b] of barred) world.setGroupsCollide(a, b, false)
  const characterOf = new Map<CollisionObject, (typeof characters)[number]>(characters.map((each) => [each.body, each]))
  for (const object of collisionObjects) {
    for (const key of ['group', 'mask'] as const) {
      const bits = object.options[key]
      if (typeof bits === 'number' && bits >>> 0 !== 0xffffffff) object[key] = moveBits(bits)
    }
    const character = characterOf.get(object)
    if (character) world.addCharacter(character)
    else world.addCollisionObject(object)
  }
  for (const constraint of constraints) world.addConstraint(constraint)
  for (const vehicle of vehicles) world.addVehicle(vehicle)
  for (const [a, b] of disabledPairs) world.setBodiesCollide(a, b, false)
  for (const body of asleep) body.sleep()
}

/** Replaces the world's contents as one edit, so that undoing brings back the app's own. A bad file changes nothing. */
export function openScene(store: Store, name: string, text: string): void {
  const { world, frames } = store.getState()
  const source = World.fromJSON(text)
  const before: WorldSnapshot = world.snapshot()
  const field: Field<string | undefined> = {
    target: before,
    key: 'scene',
    label: 'Opened scene',
    isState: true,
    read: () => undefined,
    write(opened) {
      frames.length = 0
      if (opened === undefined) return world.restore(before)
      try {
        replaceContents(world, source)
      } catch (error) {
        world.restore(before)
        throw error
      }
    },
    code: () => '// A scene file was opened here. World.fromJSON(text) loads one.',
  }
  change(store, field, name)
}
