// A few seeds of what `npm run soak` runs for long.
import { BoxShape, RigidBody, World } from 'carom'
import { describe, expect, test } from 'vitest'
import { BodyRecord, EdgeRecord } from '../../generated/layout'
import { findFault } from './shrink.js'
import { checkStructures } from './structures.js'
import { TRIALS } from './trials.js'

const SEEDS = { calls: 20, hulls: 200, meshes: 100 }

test.each(Object.keys(TRIALS))('random %s end in a result or a CaromError', (name) => {
  const { write, run } = TRIALS[name]
  let results = 0
  for (let seed = 0; seed < SEEDS[name]; seed++) {
    const fault = findFault((items) => {
      if (run(items)) results++
    }, write(seed))
    if (fault) expect.fail(`Seed ${seed}: ${fault.kind}\n${fault.report()}`)
  }
  expect(results).toBeGreaterThan(SEEDS[name] / 2)
})

test.each([
  ['a kinematic motion state throws', 7051],
  ["a joint's bodies blow up", 7076],
  ['a slider drives its bodies into the ground', 7158],
  ['a contact bears a body that is 2,000,000 km off', 7319],
  ['a snapshot is taken just after a motion state was swapped', 21859],
])('the calls stay sound when %s', (_, seed) => {
  expect(findFault(TRIALS.calls.run, TRIALS.calls.write(seed))?.report()).toBeUndefined()
})

test.each([31793, 35374])('a hull that reaches too far for a world is refused (seed %i)', (seed) => {
  expect(findFault(TRIALS.hulls.run, TRIALS.hulls.write(seed))?.report()).toBeUndefined()
})

describe('the checks themselves', () => {
  test('a fault is shrunk to the items that cause it', () => {
    const run = (items) => {
      if (items.includes(17) && items.includes(60)) throw new Error('both')
    }
    expect(findFault(run, [...Array(100).keys()]).report()).toMatch(/^17\n60\n\n/)
  })

  test.each([
    ['awake bodies', ({ ints }, at) => ints[at + BodyRecord.node]++],
    ['leaf', ({ ints }, at) => ints[at + BodyRecord.treePlace]++],
    ['link back', (kernel, at) => kernel.point(kernel.follow(at + BodyRecord.firstEdges) + EdgeRecord.previousOfA, at)],
  ])('damage to the kernel is seen: %s', (message, damage) => {
    const world = new World()
    const shape = new BoxShape({ halfExtents: [1, 1, 1] })
    for (const y of [0, 2]) world.addRigidBody(new RigidBody({ shape, position: [0, y, 0] }))
    world.stepSimulation(1 / 60)
    checkStructures(world)
    damage(world.space.kernel, world.bodies[0].at)
    expect(() => checkStructures(world)).toThrow(message)
  })
})
