// Groups, masks and the world's matrix, as the filters that other readers see.
import type { World } from '../../world/world'
import { type Collider, Table } from '../common/export'

export class FilterWriter {
  readonly #world: World
  readonly #filters = new Table<readonly [group: number, mask: number]>()

  constructor(world: World) {
    this.#world = world
  }

  indexOf({ group = 0, mask = 0 }: Collider): number {
    return this.#filters.indexOf([this.#world.groupBits(group), this.#world.groupBits(mask)])
  }

  /** Each combination of groups is one system, so that readers agree whether they test for subsets or for overlap. */
  toJson(): object[] {
    const { groups } = this.#world.space
    const nameOf = (bits: number) => groups.namesOf(bits).join(' + ') || 'no group'
    const systems = [...new Set(this.#filters.list.map(([group]) => group))]
    return this.#filters.list.map(([group, mask]) => {
      const refused = systems.filter((other) => !(other & mask) || !groups.allows(group, other))
      return {
        collisionSystems: [nameOf(group)],
        notCollideWithSystems: refused.length > 0 ? refused.map(nameOf) : undefined,
      }
    })
  }
}
