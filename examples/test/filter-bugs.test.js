import { expect, test } from 'vitest'
import filterBugs from '../src/demos/filter-bugs'
import { runDemo } from './run-demo'

test('each lane is blocked by a different rule, and mending them lands all three', async () => {
  const run = await runDemo(filterBugs)
  await run.advance(2)
  const { world, body } = run
  const blocking = (a, b) =>
    world.explainCollision(body(a), body(b)).rules.flatMap(({ rule, passes }) => (passes ? [] : rule))
  expect([blocking('hero', 'bridge'), blocking('crate', 'shelf'), blocking('barrel', 'ledge')]).toEqual([
    ['matrix'],
    ['maskA'],
    ['pair'],
  ])
  expect(run.readouts.Mended).toBe('0 of 3')

  world.setGroupsCollide('player', 'platform', true)
  body('crate').mask = undefined
  world.setBodiesCollide(body('barrel'), body('ledge'), true)
  await run.advance(6)
  expect(run.readouts.Mended).toBe('3 of 3')
})
