// What the overlay shows for the panel's state.
import type { CollisionObject, DebugDrawer, DebugModes } from 'carom'
import { colorAt, groupsOf } from '../store/groups'
import { LAYERS, type Layer } from '../store/settings'
import type { State } from '../store/store'
import { bodiesOf } from '../store/subjects'

export const MARKS = { selected: 0x1e90ff, highlight: 0xffd400, pair: [0xff4fa3, 0x00d9c0] }
const NO_ISLAND = 0x9ca3af

const only = (layers: readonly Layer[]): DebugModes =>
  Object.fromEntries(LAYERS.map((layer) => [layer, layers.includes(layer)]))

function colorOf({ world, settings, contacts }: State, body: CollisionObject): number | undefined {
  if (settings.coloring === 'sleep') return undefined
  const index = settings.coloring === 'group' ? groupsOf(world, body)[0] : contacts.islands.get(body)
  return index === undefined ? NO_ISLAND : colorAt(index)
}

export function drawOverlay(state: State, drawer: DebugDrawer): void {
  const { world, settings, selected, pair, highlight } = state
  const mark = (bodies: readonly CollisionObject[], color: number, layers: Layer[] = ['shapes']) =>
    world.debugDraw(drawer, { ...only(layers), bodies, color: () => color })
  if (settings.layers.length > 0)
    world.debugDraw(drawer, { ...only(settings.layers), color: (body) => colorOf(state, body) })
  if (settings.tab === 'Filters') for (const [slot, body] of pair.entries()) mark(body ? [body] : [], MARKS.pair[slot])
  else if (selected) mark(bodiesOf(selected), MARKS.selected, ['shapes', 'joints', 'wheels'])
  if (highlight === undefined) return
  const isInGroups = (body: CollisionObject) => (world.groupBits(body.group) & Number(highlight)) !== 0
  mark(typeof highlight === 'number' ? world.collisionObjects.filter(isInGroups) : highlight, MARKS.highlight)
}
