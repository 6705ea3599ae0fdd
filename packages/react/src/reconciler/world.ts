import type { World, WorldOptions } from 'carom'
import { LOOP_DEFAULTS, type Loop } from '../loop/loop'
import { reject } from '../transforms/read'
import type { Groups, OwnGroupName } from './groups'
import { ElementNode, type ElementTable } from './node'

type GroupPair = readonly [Groups, Groups]

export interface WorldProps extends Omit<WorldOptions, 'groups'> {
  /** Names for up to 26 collision groups, after the built-in ones. A name keeps its bit once it has been given. */
  groups?: readonly OwnGroupName[]
  /** Pairs of groups that pass through each other. Default none. */
  excludedPairs?: readonly GroupPair[]
  /** Stops time. `usePhysicsLoop().step()` and `world.stepSimulation` still step. Default false. */
  paused?: boolean
  /** Simulated seconds for each real one. Default 1. */
  timeScale?: number
  /** In seconds. Default 1/60. */
  fixedTimeStep?: number
  /** The most steps in a frame; time beyond them is dropped. With 0, each frame is one step of its own length. Default 4. */
  maxSubSteps?: number
  /** Draws bodies between their last two steps, which is smooth but up to a step behind. Default true. */
  interpolation?: boolean
}

class WorldNode extends ElementNode<WorldProps & { loop: Loop }> {
  #excluded: readonly GroupPair[] = []

  exclude(pairs: readonly GroupPair[] = []): void {
    if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2))
      reject('excludedPairs', 'a list of pairs of groups', pairs)
    const { world } = this
    for (const [a, b] of this.#excluded) world.setGroupsCollide(a, b, true)
    this.#excluded = pairs.map(([a, b]) => [world.groupBits(a), world.groupBits(b)])
    for (const [a, b] of this.#excluded) world.setGroupsCollide(a, b, false)
  }
}

const WORLD_PROPS = [
  'gravity',
  'broadphase',
  'solver',
  'threads',
  'interpolation',
  'contactFilter',
  'materialCallback',
] as const satisfies (keyof World & keyof WorldProps)[]

export const PHYSICS: ElementTable<WorldNode, WorldProps & { loop: Loop }> = {
  name: 'Physics',
  create: (setup) => new WorldNode(setup),
  attach: (node) => node.setHandle(node.world),
  props: [
    { names: ['loop', 'memoryLimit', 'debug'] },
    { names: ['groups'], set: (node) => node.world.addGroups(node.props.groups ?? []) },
    { names: ['excludedPairs'], set: (node) => node.exclude(node.props.excludedPairs) },
    { names: WORLD_PROPS, set: (node, changes) => Object.assign(node.world, changes) },
    { names: Object.keys(LOOP_DEFAULTS), set: (node, changes) => Object.assign(node.props.loop, changes) },
  ],
}
