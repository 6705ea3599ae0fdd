// Opening a scene file into the live world.
import { World, type WorldSnapshot } from 'carom'
import { contentsOf, setContents } from './contents'
import { change } from './edits'
import { indicesOf } from './groups'
import type { Field, Store } from './store'

/** Moves everything from `source`, which is used up, in place of what `world` holds. */
function replaceContents(world: World, source: World): void {
  const { gravity, groups } = source
  const contents = contentsOf(source)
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
  world.setGravity(gravity)
  world.setGroupsCollide(-1, -1, true)
  for (const [a, b] of barred) world.setGroupsCollide(a, b, false)
  for (const object of contents.collisionObjects) {
    const owner = contents.characters.find(({ body }) => body === object) ?? object
    for (const key of ['group', 'mask'] as const) {
      const bits = owner.options[key]
      if (typeof bits === 'number' && bits >>> 0 !== 0xffffffff) owner[key] = moveBits(bits)
    }
  }
  setContents(world, contents)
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
