import { ConvexHullShape, RigidBody, TriangleMeshShape, World } from 'carom'
import { describe, expect, test } from 'vitest'
import { Adviser, LIMITS } from '../src/store/advice'
import { createDevtoolsStore } from '../src/store/store'
import { survey } from '../src/store/watch'
import { box, makeYard, run } from './page/yard'

const cube = (side, options) => box(options, [side / 2, side / 2, side / 2])
const mesh = (positions, options) =>
  new RigidBody({ type: 'static', shape: new TriangleMeshShape({ positions }), ...options })
const triangle = (side) => [0, 0, 0, side, 0, 0, 0, 0, side]

function floored(...bodies) {
  const world = new World()
  world.addScene({ bodies: [box({ type: 'static', position: [0, -0.5, 0] }, [100, 0.5, 100]), ...bodies] })
  return world
}

/** Each title, with the names of the bodies in its first case. */
function adviceOn(world, eachLook = () => run(world, 5)) {
  const [store, adviser] = [createDevtoolsStore(world), new Adviser(world)]
  world.on('collisionEnter', (event) => adviser.hearEnter(event))
  for (let look = 0; look < 5; look++) {
    eachLook(look)
    Array.from(survey(store, adviser))
  }
  return store
    .getState()
    .advice.map(({ title, cases }) => [title, ...cases[0].bodies.map(({ name }) => name).sort()].join(' ').trim())
}

function ball(count) {
  const points = Array.from({ length: count }, (_, index) => {
    const y = 1 - (2 * index + 1) / count
    return [Math.cos(index * 2.4) * Math.sqrt(1 - y * y), y, Math.sin(index * 2.4) * Math.sqrt(1 - y * y)]
  })
  return new ConvexHullShape({ points })
}

const name = 'it'

test('a sound world gets no advice', () => expect(adviceOn(makeYard().world)).toEqual([]))

test.each([
  ['Very small moving shapes it', () => [cube(0.004, { name, position: [0, 0.002, 0] })]],
  ['Very large moving shapes it', () => [cube(80, { name, position: [0, 40, 0] })]],
  [
    'Extreme mass ratios in contact anvil it',
    () => [cube(1, { name, position: [0, 0.5, 0] }), cube(1, { name: 'anvil', mass: 1000, position: [0, 1.5, 0] })],
  ],
  ['Hulls with very many vertices it', () => [new RigidBody({ name, shape: ball(400), position: [0, 1, 0] })]],
  ['Huge triangles it', () => [mesh(triangle(5e4), { name })]],
  ['Degenerate triangles it', () => [mesh([...triangle(1), 0, 0, 0, 1, 1, 1, 2, 2, 2], { name })]],
  [
    'Many small static meshes it',
    () => Array.from({ length: 120 }, (_, x) => mesh(triangle(1), { name, position: [x, 0, 0] })),
  ],
  [
    'Bodies that start overlapping it it',
    () => [cube(1, { name, position: [0, 0.5, 0] }), cube(1, { name, position: [0.3, 0.5, 0] })],
  ],
  ['Bodies falling for ever it', () => [cube(1, { name, position: [0, -300, 0] })]],
])('%s', (expected, makeBodies) => expect(adviceOn(floored(...makeBodies()))).toEqual([expected]))

test('a body dropped from high above the floor is not falling for ever', () =>
  expect(adviceOn(floored(cube(1, { position: [0, 900, 0], linearVelocity: [0, -300, 0] })))).toEqual([]))

test('a static body moved every frame is named, and one moved once is not', () => {
  const world = floored(cube(1, { name, type: 'static' }), cube(1, { name: 'once', type: 'static' }))
  const found = adviceOn(world, (look) => {
    for (const body of world.bodies.slice(1, look === 3 ? 3 : 2).reverse()) body.setPosition([look, 5, 0])
    run(world, 1)
  })
  expect(found).toEqual(['Static bodies moved every frame it'])
})

test('steps dropped again and again are reported, but not one long frame', () => {
  const [slow, hiccup] = [floored(), floored()]
  expect(adviceOn(slow, () => slow.stepSimulation(0.2))).toEqual(['Steps being dropped'])
  expect(adviceOn(hiccup, (look) => hiccup.stepSimulation(look === 4 ? 5 : 0.01))).toEqual([])
})

describe('the engine copes right up to the limits', () => {
  test.each([LIMITS.smallest, LIMITS.largest])('five boxes of %s m stand and sleep', (side) => {
    const boxes = [0, 1, 2, 3, 4].map((level) => cube(side, { position: [0, side * (level + 0.5), 0] }))
    run(floored(...boxes), 600)
    expect(boxes[4].getPosition().y / side).toBeCloseTo(4.5, 1)
    expect(boxes[4].sleeping).toBe(true)
  })

  test('a heavy box on a light one sinks under 5 mm', () => {
    const heavy = cube(1, { mass: LIMITS.massRatio, position: [0.1, 1.55, 0] })
    run(floored(cube(1, { position: [0, 0.5, 0] }), heavy), 600)
    expect(heavy.getPosition().y).toBeCloseTo(1.5, 2)
  })
})
