// Each demo does what its blurb says.
import { expect, test, vi } from 'vitest'
import bridge from '../src/demos/bridge'
import chain from '../src/demos/chain'
import algorithm from '../src/demos/collision-algorithm'
import concaveMesh from '../src/demos/concave-mesh'
import customSolver from '../src/demos/custom-solver'
import decomposition from '../src/demos/decomposition'
import gjk from '../src/demos/gjk'
import joints from '../src/demos/joints'
import sensors from '../src/demos/sensors'
import wall from '../src/demos/wall'
import { runDemo } from './run-demo'

const named = (run, name) => run.world.bodies.filter((body) => body.name === name)
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z)
const speedOf = (body) => Math.hypot(...Object.values(body.getLinearVelocity()))

/** What `measure` gives after each frame. */
async function sample(run, seconds, measure) {
  const samples = []
  for (let frame = 0; frame < 60 * seconds; frame++) {
    await run.advance(1 / 60)
    samples.push(measure())
  }
  return samples
}

test('the wall stands, and falls asleep', async () => {
  const run = await runDemo(wall)
  const bricks = named(run, 'brick').map((brick) => [brick, brick.getPosition()])
  await run.advance(4)
  expect(Math.max(...bricks.map(([brick, start]) => distance(brick.getPosition(), start)))).toBeLessThan(0.02)
  expect(run.world.atRest).toBe(true)
})

test('the bridge bears its crates, and breaks under a boulder', async () => {
  const run = await runDemo(bridge)
  await run.advance(4)
  expect(run.readouts['Ropes broken']).toBe('0')
  for (const crate of named(run, 'crate')) expect(crate.getPosition().y).toBeGreaterThan(4)
  await run.tap('drop')
  await run.advance(4)
  expect(Number(run.readouts['Ropes broken'])).toBeGreaterThan(1)
  expect(run.body('boulder').getPosition().y).toBeLessThan(1.5)
})

test('the chain stays linked, also when one end is let go', async () => {
  const run = await runDemo(chain)
  const links = run.world.bodies.filter((body) => body.name.startsWith('link'))
  const widestGap = () =>
    Math.max(...links.slice(1).map((link, at) => distance(link.getPosition(), links[at].getPosition())))
  await run.advance(2)
  await run.set({ holds: false })
  // Linked rings of 0.5 m with tubes of 0.13 m are at most 0.74 m apart, and coarse ones a little more.
  expect(Math.max(...(await sample(run, 4, widestGap)))).toBeLessThan(0.85)
  expect(links.at(-1).getPosition().y).toBeLessThan(2)
})

test('the icy lane takes a box up the far side, and the rough one holds it', async () => {
  const run = await runDemo(concaveMesh)
  const farthest = async (name) =>
    Math.max(...(await sample(run, 2.6, () => run.body(name)?.getPosition().x ?? -Infinity)))
  expect(await farthest('Rough')).toBeLessThan(-2)
  expect(await farthest('Icy')).toBeGreaterThan(3)
})

test('each gate sees only balls of its colour, until the filters are off', async () => {
  const run = await runDemo(sensors)
  const seen = new Set()
  run.world.on('sensorEnter', ({ sensor, other }) => seen.add(`${other.name} in ${sensor.name}`))
  await run.advance(6)
  expect([...seen].sort()).toEqual(['amber in amber gate', 'coral in coral gate', 'teal in teal gate'])
  await run.set({ filters: false })
  await run.advance(5)
  expect(seen).toContain('teal in coral gate')
})

test.each([
  [true, 'falls through the top hoop'],
  [false, 'lands on the top disc'],
])('with our own algorithm %s, a ball %s', async (isOwn) => {
  const run = await runDemo(algorithm, { isOwn })
  await run.advance(1)
  expect(run.body('ball').getPosition().y < 4.7).toBe(isOwn)
})

test('the small solver holds the stack, and syrup gives the speed at which friction meets the slope', async () => {
  const run = await runDemo(customSolver)
  await run.advance(1.5)
  expect(named(run, 'stack').at(-1).getPosition().y).toBeCloseTo(2.5, 1)
  expect(speedOf(run.body('Syrup'))).toBeCloseTo(Math.tan(0.35) / 0.3, 1)
  expect(speedOf(run.body('Plain'))).toBeGreaterThan(2)
})

test('the decomposed mugs hold marbles', async () => {
  const run = await runDemo(decomposition)
  await vi.waitUntil(() => run.body('marble'), { timeout: 100_000 })
  await run.advance(3)
  const { x, y, z } = run.body('marble').getPosition()
  expect(Math.hypot(x + 2, z)).toBeLessThan(0.8)
  expect(y).toBeLessThan(0.7)
})

test.each([-1.5, 0.2, 1.5])("the GJK demo ends at the engine's distance, from bearing %f", async (bearing) => {
  const run = await runDemo(gjk, { bearing, speed: 4 })
  const estimates = await sample(run, 3, () => Number.parseFloat(run.readouts.Estimate))
  expect(Math.min(...estimates)).toBeCloseTo(Number.parseFloat(run.readouts.closestPoints), 2)
})

test("the joints' sliders move their limits", async () => {
  const run = await runDemo(joints)
  const [hinge] = run.world.getConstraints(run.body('hinge'))
  const [slider] = run.world.getConstraints(run.body('slider'))
  await run.advance(1.2)
  expect([hinge.angle, slider.position]).toEqual([expect.closeTo(1.1, 1), expect.closeTo(1, 1)])
  await run.set({ swing: 0.5, travel: 0.4 })
  await run.advance(0.7)
  expect([hinge.angle, slider.position]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.4, 1)])
})
