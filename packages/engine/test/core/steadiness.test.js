// Structures that are in balance must stay where they were built, and come to rest with sleep turned off.
import * as C from 'carom'
import { expect, test } from 'vitest'
import { add, addFloor, box, join, LAWFUL, position, rotation, run, sphere, vec, velocity } from './kit.js'

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).flat()
const part = (shape, position, mass = 1) => ({ shape, position, mass })
const cube = box(0.5)

const column = (count, size, massOf = () => 1) =>
  times(count, (level) => part(box(size / 2), [(level % 2) * size * 0.04, (level + 0.5) * size, 0], massOf(level)))

const loaded = (mass, count, size) => [...column(count, size), part(box(size), [0, (count + 1) * size, 0], mass)]

const pyramid = (rows, topMass) =>
  times(rows, (row) =>
    times(rows - row, (at) => part(cube, [(at + row / 2) * 1.05, row + 0.5, 0], row === rows - 1 ? topMass : 1)),
  )

const brick = box(0.5, 0.25, 0.25)
const wall = (width, height) =>
  times(height, (row) => times(width, (at) => part(brick, [at * 1.01 + (row % 2) * 0.4, row * 0.5 + 0.25, 0])))

const legs = [-1, 1].flatMap((x) => [-1, 1].map((z) => part(box(0.1, 0.5, 0.1), [x, 0.5, z])))

// Each has the most that any body may ever stray, in metres.
test.each([
  ...[5, 10, 15, 20, 25].map((count) => [`a tower of ${count} boxes`, column(count, 1), 0.05]),
  ...[0.02, 0.1, 0.3].map((size) => [`15 cubes of ${size} m`, column(15, size), 0.015]),
  ...[10, 30, 100, 300, 1000].map((mass) => [`${mass} kg on 1 kg`, loaded(mass, 1, 1), 0.02]),
  ...[0.05, 0.2, 3].map((size) => [`100 kg on 1 kg of ${size} m`, loaded(100, 1, size), 0.012]),
  ...[2, 5].map((count) => [`50 kg on ${count} of 1 kg`, loaded(50, count, 1), 0.03]),
  ['boxes each twice as heavy as the one below', column(8, 1, (level) => 2 ** level), 0.05],
  ['100 kg on a pyramid', pyramid(10, 100), 0.04],
  ['a heavy table on loose legs', [...legs, part(box(1.3, 0.1, 1.3), [0, 1.1, 0], 100)], 0.01],
  ['a wall 20 bricks high', wall(12, 20), 0.06],
])('%s stands still', (_, parts, limit) => {
  const world = new C.World()
  addFloor(world)
  const bodies = parts.map((options) => add(world, { ...LAWFUL, ...options }))
  let farthest = 0
  run(world, 10, () => {
    for (const [at, body] of bodies.entries())
      farthest = Math.max(farthest, position(body).distanceTo(vec(parts[at].position)))
  })
  expect(farthest).toBeLessThan(limit)
  expect(Math.max(...bodies.map((body) => velocity(body).length()))).toBeLessThan(0.01)
})

test.each([10, 100, 300])('a chain of 1 kg links swings a %s kg ball without opening', (mass) => {
  const world = new C.World()
  const link = box(0.2, 0.05, 0.05)
  const bodies = times(16, (at) =>
    add(world, {
      ...LAWFUL,
      shape: at < 15 ? link : sphere(0.2),
      mass: at === 0 ? 0 : at < 15 ? 1 : mass,
      position: [at * 0.4, 0, 0],
    }),
  )
  for (const [at, bodyA] of bodies.slice(1).entries())
    join(world, C.Point2PointConstraint, {
      bodyA,
      bodyB: bodies[at],
      anchor: [at * 0.4 + 0.2, 0, 0],
      disableCollisions: true,
    })
  const end = (body, x) => vec([x, 0, 0]).applyQuaternion(rotation(body)).add(position(body))
  let widest = 0
  run(world, 10, () => {
    for (let at = 1; at < bodies.length; at++)
      widest = Math.max(widest, end(bodies[at], -0.2).distanceTo(end(bodies[at - 1], 0.2)))
  })
  expect(widest).toBeLessThan(0.05)
})
