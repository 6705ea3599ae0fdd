import { readFileSync } from 'node:fs'
import {
  CaromError,
  CustomConvexShape,
  DistanceConstraint,
  FixedConstraint,
  HingeConstraint,
  RigidBody,
  World,
} from 'carom'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { cube, everyKind } from './every-kind'

const FIXTURE = readFileSync(new URL('fixtures/scene-v1.json', import.meta.url), 'utf8')

const reopen = (world) => World.fromJSON(JSON.stringify(world))
const named = (world, name) => world.collisionObjects.find((body) => body.name === name)
const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z)

function run(world, steps) {
  for (let step = 0; step < steps; step++) world.stepSimulation(1 / 60)
  return world
}

function expectSameMotion(one, other, steps, tolerance) {
  const [a, b] = [run(one, steps).bodies, run(other, steps).bodies]
  expect(b.map((body) => body.name)).toEqual(a.map((body) => body.name))
  for (const [index, body] of a.entries())
    expect(gap(body.getPosition(), b[index].getPosition()), `${index} ${body.name}`).toBeLessThan(tolerance)
}

function oneBody(options) {
  const world = new World()
  const body = new RigidBody({ shape: cube, ...options })
  world.addRigidBody(body)
  return { world, body }
}

describe('a saved world', () => {
  test('moves as the original does', () => expectSameMotion(everyKind(), reopen(everyKind()), 50, 1e-3))

  test('goes on as the original does when saved in mid-flight', () => {
    const world = run(everyKind(), 20)
    expectSameMotion(world, reopen(world), 10, 0.01)
  })

  test('is plain JSON, and saving it again changes no list', () => {
    const file = everyKind().toJSON()
    expect(JSON.parse(JSON.stringify(file))).toStrictEqual(file)
    expect(file.warnings).toEqual([])
    const again = World.fromJSON(file).toJSON()
    for (const key of ['groups', 'disabledGroups', 'disabledPairs', 'bodies', 'vehicles', 'characters'])
      expect(again[key]).toEqual(file[key])
  })

  test('keeps whole turns of a hinge', () => {
    const { world, body } = oneBody({ gravityScale: 0 })
    world.addConstraint(new HingeConstraint({ bodyA: body, limits: [0, 8], motor: { angle: 7, velocity: 5 } }))
    const copy = reopen(run(world, 120))
    expect(copy.constraints[0].angle).toBeCloseTo(7, 2)
    expect(run(copy, 30).constraints[0].angle).toBeCloseTo(7, 2)
  })

  test("keeps a stretched spring's rest length, and a broken joint broken", () => {
    const { world, body } = oneBody({ mass: 1, canSleep: false })
    world.addConstraint(
      new DistanceConstraint({ bodyA: body, anchor: [0, 2, 0], spring: { stiffness: 9.81, damping: 6 } }),
    )
    world.addConstraint(new FixedConstraint({ bodyA: body, breakForce: 1 }))
    const [spring, weld] = run(reopen(run(world, 300)), 300).constraints
    expect(spring.distance).toBeCloseTo(3, 1)
    expect(weld.broken).toBe(true)
  })

  test('leaves a kinematic body where its last moveTo took it', () => {
    const { world, body } = oneBody({ type: 'kinematic' })
    body.moveTo({ position: [1, 0, 0] })
    expect(run(reopen(run(world, 1)), 10).bodies[0].getPosition().x).toBeCloseTo(1, 4)
  })

  test('says what it could not carry', () => {
    const loop = {}
    loop.self = loop
    const shape = new CustomConvexShape({ support: ({ x, y, z }) => [x, y, z] })
    const { world } = oneBody({ name: 'odd', shape, contactFilter: () => true, userData: loop })
    world.materialCallback = () => {}
    expect(world.toJSON().warnings).toEqual([
      'The materialCallback was not saved, for the world',
      'The contactFilter was not saved, for "odd"',
      'userData that is not plain JSON was not saved, for "odd"',
      'A CustomConvexShape was saved as the hull of its support points',
    ])
    expect(reopen(world).bodies[0].mass / ((4 / 3) * Math.PI)).toBeCloseTo(1, 1)
  })
})

describe('version 1', () => {
  test('still opens with everything in it', () => {
    const world = World.fromJSON(FIXTURE)
    const odd = named(world, 'Infinity')
    expect(world.collisionObjects.map(({ name }) => name)).toEqual(everyKind().collisionObjects.map(({ name }) => name))
    expect(odd.shape).toBe(named(world, 'minkowskiSum').shape.a)
    expect([odd.group, odd.userData, odd.getInertia().y]).toEqual([
      'Infinity',
      { tags: ['Infinity', null], x: 1 },
      Infinity,
    ])
    expect(world.constraints[2].limits).toEqual([-Infinity, 1])
    expect(world.getGroupsCollide('debris', 'player')).toBe(false)
    expect(world.getGroupsCollide('default', 2 ** 31)).toBe(false)
    expect(world.getBodiesCollide(odd, named(world, 'sleeper'))).toBe(false)
    expect(named(world, 'sleeper').sleeping).toBe(true)
    expect(named(world, 'zone')).not.toBeInstanceOf(RigidBody)
    expect(world.characters[0].body).toBe(named(world, 'walker'))
    expect(world.vehicles[0].wheels.map((wheel) => wheel.engineForce)).toEqual([50, 50, 50, 50])
    expectSameMotion(everyKind(), world, 50, 1e-3)
  })

  test('opens as a Windows editor saves it', () => {
    const world = World.fromJSON(`\uFEFF${FIXTURE.replaceAll('\n', '\r\n')}`)
    expectSameMotion(everyKind(), world, 50, 1e-3)
  })
})

describe('a bad file', () => {
  const changed = (change) => {
    const file = JSON.parse(FIXTURE)
    change(file)
    return file
  }
  const doubling = (entry) => (file) => {
    file.shapes = [{ type: 'sphere', radius: 1 }, ...Array.from({ length: 60 }, (_, below) => entry(below))]
  }

  test.each([
    ['{"format":', /not JSON/],
    [null, /not a scene file/],
    [changed((file) => file.version++), /version 2, which is newer/],
    [changed((file) => Object.assign(file.bodies[3], { mass: -1 })), /broken: bodies\[3\]: mass must be/],
    [changed((file) => Object.assign(file.constraints[1], { bodyB: 99 })), /constraints\[1\]: bodyB is 99/],
    [changed((file) => Object.assign(file.shapes[0], { type: 'constructor' })), /shapes\[0\]: type must be/],
    [changed((file) => file.shapes.unshift({ type: 'compound', children: [{ shape: 0 }] })), /0 shapes before it/],
    [changed(doubling((below) => ({ type: 'minkowskiSum', a: below, b: below }))), /more than 64 sums/],
    [changed(doubling((shape) => ({ type: 'compound', children: Array(600).fill({ shape }) }))), /multiply/],
  ])('is refused by name %#', (file, message) => {
    expect(() => World.fromJSON(file)).toThrow(CaromError)
    expect(() => World.fromJSON(file)).toThrow(message)
  })

  test('ends in a world that steps or in a CaromError, however it is damaged', () => {
    const places = (value, path) =>
      Object.entries(typeof value === 'object' && value ? value : {}).flatMap(([key, item]) => [
        [...path, key],
        ...places(item, [...path, key]),
      ])
    const odd = [
      undefined,
      null,
      0,
      -1,
      1,
      3,
      0.5,
      1e-30,
      1e30,
      1e300,
      2 ** 32,
      'Infinity',
      '-Infinity',
      '__proto__',
      true,
      [],
      {},
      [0, 0, 0],
      [[]],
      { length: 3 },
      { toString: 0 },
    ]
    const damage = fc.tuple(
      fc.constantFrom(...places(JSON.parse(FIXTURE), [])),
      fc.oneof({ arbitrary: fc.constantFrom(...odd), weight: 4 }, fc.jsonValue({ maxDepth: 2 })),
    )
    const outcomes = { opened: 0, refused: 0 }
    const property = fc.property(fc.array(damage, { minLength: 1, maxLength: 2 }), (damages) => {
      const file = JSON.parse(FIXTURE)
      // Weighing these takes most of the time.
      for (const body of file.bodies) if (/^(multiSphere|minkowskiSum)$/.test(body.name)) body.type = 'static'
      for (const [path, value] of damages) {
        const holder = path.slice(0, -1).reduce((item, key) => item?.[key], file)
        if (typeof holder === 'object' && holder) holder[path.at(-1)] = structuredClone(value)
      }
      let world
      try {
        world = World.fromJSON(JSON.stringify(file))
      } catch (error) {
        if (!(error instanceof CaromError)) throw error
        outcomes.refused++
        return
      }
      world.on('outOfRange', () => {})
      run(world, 2).dispose()
      outcomes.opened++
    })
    fc.assert(property, { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 250), endOnFailure: true })
    expect(Math.min(outcomes.opened, outcomes.refused)).toBeGreaterThan(10)
  })
})
