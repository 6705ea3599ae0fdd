import { Quaternion, Vector3 } from 'three'
import { expect, test } from 'vitest'
import car from '../../src/demos/car'
import character from '../../src/demos/character'
import forkLift from '../../src/demos/fork-lift'
import ragdolls from '../../src/demos/ragdolls'
import { landHeight } from '../../src/models/rally'
import { runDemo } from '../run-demo'

async function hold(run, keys, seconds) {
  for (const key of keys) await run.press(key)
  await run.advance(seconds)
  for (const key of keys) await run.release(key)
}

async function holdUntil(run, key, isDone) {
  await run.press(key)
  for (let look = 0; !isDone(); look++) {
    expect(look, `holding ${key}`).toBeLessThan(200)
    await run.advance(0.05)
  }
  await run.release(key)
}

const placeOf = (body) => body.getPosition(new Vector3())

test('the fork lift lifts its pallet, carries it round a bend and back, and sets it on the dock', async () => {
  const run = await runDemo(forkLift)
  const [truck, fork, pallet] = ['truck', 'fork', 'pallet'].map(run.body)
  const crates = run.world.bodies.filter(({ name }) => name === 'pallet crate')
  expect(run.body('wheel').shape.children[0].shape.type).toBe('cylinder')
  await holdUntil(run, 'forward', () => placeOf(fork).z > 2.7)
  await run.advance(1.5)
  await holdUntil(run, 'raise', () => placeOf(pallet).y > 1.3)
  const height = placeOf(pallet).y
  await hold(run, ['back', 'left'], 1.5)
  await run.advance(1.5)
  expect(Math.abs(truck.getQuaternion().y)).toBeGreaterThan(0.2)
  await run.press('left')
  await holdUntil(run, 'forward', () => truck.getQuaternion().y > -0.05)
  await run.release('left')
  expect(placeOf(pallet).y).toBeCloseTo(height, 1)
  await holdUntil(run, 'forward', () => placeOf(pallet).z > 8.3)
  await run.advance(1)
  await holdUntil(run, 'lower', () => placeOf(fork).y < 1.13)
  await hold(run, ['back'], 2)
  expect(placeOf(pallet).y).toBeCloseTo(1, 2)
  expect(placeOf(pallet).z - placeOf(fork).z).toBeGreaterThan(2.5)
  expect(crates.map((crate) => placeOf(crate).y.toFixed(1))).toEqual(['1.5', '1.5', '2.0'])
})

test.each([
  ['Heightfield', 'Y'],
  ['Mesh', 'Y'],
  ['Heightfield', 'Z'],
  ['Mesh', 'Z'],
])('the car drives over the %s with %s up, turns, and brakes to a stop', async (ground, up) => {
  const run = await runDemo(car, { ground, up })
  const [vehicle] = run.world.vehicles
  const upward = run.world.getGravity(new Vector3()).negate().normalize()
  const toYUp = new Quaternion().setFromUnitVectors(upward, new Vector3(0, 1, 0))
  const place = () => placeOf(vehicle.chassis).applyQuaternion(toYUp)
  const heights = []
  run.world.on('afterStep', () => {
    const { x, y, z } = place()
    heights.push(y)
    expect(y - landHeight(x, z)).toBeGreaterThan(0.3)
    expect(upward.clone().applyQuaternion(vehicle.chassis.getQuaternion(new Quaternion())).dot(upward)).toBeGreaterThan(
      0.8,
    )
  })
  expect(run.body('land').shape.type).toBe(ground === 'Mesh' ? 'triangleMesh' : 'heightfield')
  await hold(run, ['forward'], 4)
  expect(place().z).toBeGreaterThan(30)
  await hold(run, ['left'], 2)
  await hold(run, ['brake'], 5)
  expect(place().x).toBeGreaterThan(5)
  expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(2)
  expect(Math.abs(vehicle.speed)).toBeLessThan(0.01)
})

test('the character climbs the stairs to the goal, and a lower step height stops it', async () => {
  const run = await runDemo(character, { stepHeight: 0.2 })
  const entered = []
  run.world.on('sensorEnter', ({ sensor, other }) => entered.push([sensor.name, other.name]))
  await hold(run, ['forward'], 2)
  expect(run.readouts['Standing on']).toBe('ground')
  await run.set({ stepHeight: 0.35 })
  await hold(run, ['forward'], 1.1)
  expect(placeOf(run.body('player')).y).toBeCloseTo(2.71, 2)
  expect(entered).toEqual([['goal', 'player']])
})

test('the ragdolls tumble down the stairs', async () => {
  const run = await runDemo(ragdolls)
  const heads = run.world.bodies.filter(({ name }) => name === 'head')
  await run.advance(4)
  expect(heads.length).toBe(5)
  for (const head of heads) expect(placeOf(head).y).toBeLessThan(3.5)
})
