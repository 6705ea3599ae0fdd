// glTF asks whether one collider's systems are a subset of another's list. One group for each set of systems gives
// the same answers from the engine's test of overlapping bits.
import { BUILT_IN_GROUPS, GROUP_COUNT } from '../../collision/groups'
import { readString } from '../../math/input'
import type { GroupInput } from '../../shapes/record'
import { Budget, MOST_CORNERS } from '../common/limits'
import type { Warn } from '../common/scene'
import type { Entry } from './json'

export interface Filter {
  readonly group?: GroupInput
  readonly mask?: GroupInput
}

const ROOM = GROUP_COUNT - BUILT_IN_GROUPS.length

const systemsOf = (filter: Entry) => [...new Set(filter.list('collisionSystems', readString))].sort()

function nameOf(systems: readonly string[]): string {
  const name = systems.join(' + ')
  return (BUILT_IN_GROUPS as readonly string[]).includes(name) ? `${name} system` : name
}

function testOf(filter: Entry): (systems: readonly string[]) => boolean {
  const [allowed, refused] = ['collideWithSystems', 'notCollideWithSystems'].map((key) =>
    filter.has(key) ? new Set(filter.list(key, readString)) : undefined,
  )
  return (systems) =>
    (!allowed || systems.every((each) => allowed.has(each))) && !systems.every((each) => refused?.has(each))
}

/** A collider in no system meets everything, and so does whatever else the world holds in the built-in groups. */
export function readFilters(entries: readonly Entry[], warn: Warn): { groups: string[]; filters: Map<Entry, Filter> } {
  const sets = new Map(entries.map(systemsOf).map((systems) => [nameOf(systems), systems]))
  sets.delete('')
  const size = [...sets.values()].reduce((total, systems) => total + systems.length, 0)
  new Budget('pairs of filters and systems', MOST_CORNERS).spend(size * entries.length)
  const tests = entries.map(testOf)
  const passes = (name: string, test: (typeof tests)[number]) => test(sets.get(name) ?? [])
  // A set that nothing refuses works as well without a group, so those give way first.
  const isRefused = (name: string) => tests.some((test) => !passes(name, test))
  const needed = sets.size > ROOM ? [...sets.keys()].filter(isRefused) : [...sets.keys()]
  const groups = needed.slice(0, ROOM)
  for (const name of needed.slice(ROOM))
    warn(`collisionFilters: A world has room for ${ROOM} groups, so the system "${name}" cannot be refused by others`)
  const filters = entries.map((entry, index): [Entry, Filter] => {
    const name = nameOf(systemsOf(entry))
    const met = groups.filter((group) => passes(group, tests[index]))
    const mask = met.length < groups.length ? [...BUILT_IN_GROUPS, ...met] : undefined
    return [entry, { group: groups.includes(name) ? name : undefined, mask }]
  })
  return { groups, filters: new Map(filters) }
}
