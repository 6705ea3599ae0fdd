import { expect, test, vi } from 'vitest'
import bsp from '../src/demos/bsp'
import viewer from '../src/demos/viewer'
import { runDemo } from './run-demo'

const loaded = (condition) => vi.waitFor(() => expect(condition()).toBeTruthy(), { timeout: 60_000 })

test.each(viewer.controls.sample.options)("the viewer's %s sample knocks its tower down", async (sample) => {
  const run = await runDemo(viewer, { sample })
  await loaded(() => run.body('brick 4.0'))
  await run.advance(4)
  expect(run.body('brick 4.0').getPosition().y).toBeLessThan(1.8)
  expect(run.body('mill').getAngularVelocity().y).toBeCloseTo(1.2, 1)
})

test("the player walks from the map's start up the stairs to the terrace", async () => {
  const run = await runDemo(bsp)
  await loaded(() => run.world.characters.length)
  await run.press('forward')
  await run.advance(4.5)
  const [player] = run.world.characters
  expect(player.grounded).toBe(true)
  expect(player.getPosition().y).toBeCloseTo(72 * 0.0254 + 0.71, 1)
})
