import * as C from 'carom'
import { describe, expect, test } from 'vitest'
import {
  add,
  addFloor,
  box,
  DT,
  expectNear,
  expectRefusal,
  G,
  gridMesh,
  join,
  position,
  record,
  run,
  seeded,
  sphere,
  vec,
  velocity,
  weightless,
} from './kit.js'

function restingBox(worldOptions, bodyOptions, floorOptions) {
  const world = new C.World(worldOptions)
  const floor = addFloor(world, floorOptions)
  return { world, floor, body: add(world, { shape: box(0.5), position: [0, 0.5, 0], ...bodyOptions }) }
}

describe('collision events', () => {
  test.each(['leaving', 'removal'])('C8: a three-shape body gives one enter, and one exit on %s', (end) => {
    const shape = new C.CompoundShape({
      children: [
        [0, 1],
        [-1, -1],
        [1, -1],
      ].map(([x, z]) => ({ shape: sphere(0.3), position: [x, 0, z] })),
    })
    const { world, body } = restingBox({}, { shape, position: [0, 1, 0] })
    const [enters, exits] = [record(world, 'collisionEnter'), record(world, 'collisionExit')]
    run(world, 3)
    expect([body.sleeping, enters.length, exits.length]).toEqual([true, 1, 0])
    expect(enters[0].contacts.map((contact) => contact.childA ?? contact.childB).sort()).toEqual([0, 1, 2])
    if (end === 'removal') world.removeRigidBody(body)
    else body.setLinearVelocity([0, 10, 0])
    run(world, 0.5)
    expect([enters.length, exits.length]).toEqual([1, 1])
  })

  test('C9: 100 bodies remove themselves in their handler', () => {
    const world = new C.World()
    const floor = addFloor(world)
    for (let index = 0; index < 100; index++) add(world, { shape: sphere(0.3), position: [index - 50, 1, 0] })
    const [enters, exits] = [record(world, 'collisionEnter'), record(world, 'collisionExit')]
    world.on('collisionEnter', ({ bodyA, bodyB }) => world.removeRigidBody(bodyA === floor ? bodyB : bodyA))
    run(world, 1)
    expect([enters.length, exits.length, world.bodies]).toEqual([100, 100, [floor]])
  })

  test.each([[sphere(0.5)], [box(0.5)]])(
    'C10: 1 kg landing at 5 m/s reports its whole impulse, from any height',
    (shape) => {
      for (let height = 0; height < 0.2; height += 0.007) {
        const { world, body } = restingBox(
          {},
          { shape, mass: 1, position: [0, 0.5 + height, 0], linearVelocity: [0, -Math.sqrt(25 - 2 * G * height), 0] },
        )
        const enters = record(world, 'collisionEnter')
        run(world, 0.5)
        expect(enters).toHaveLength(1)
        expectNear(enters[0].impulse, 5.2, 0.3, `from ${height}`)
        expectNear(enters[0].contacts[0].normal, [0, enters[0].bodyA === body ? -1 : 1, 0], 1e-3)
        expectNear(enters[0].contacts[0].point.y, 0, 0.01)
      }
    },
  )

  test('a listener that throws stops neither the others nor the step', () => {
    const { world, body } = restingBox({}, { position: [0, 5, 0] })
    const stop = world.on('afterStep', () => {
      throw new RangeError('mine')
    })
    const steps = record(world, 'afterStep')
    expect(() => world.stepSimulation(3 * DT)).toThrow(RangeError)
    stop()
    world.on('afterStep', () => expectRefusal(() => world.stepSimulation(DT), /from a listener/))
    run(world, 2)
    expect(steps).toHaveLength(123)
    expectNear(position(body).y, 0.5, 0.002)
  })
})

describe('sensors', () => {
  const movers = ['kinematic', 'dynamic'].flatMap((type) => [2, 37, 300].map((speed) => [type, speed]))
  test.each(movers)('C11: a %s body at %s m/s gives one enter and one exit', (type, speed) => {
    const world = weightless()
    const sensor = add(world, { shape: box(0.05, 2, 2), type: 'static', sensor: true })
    const other = add(world, { shape: sphere(0.1), type, position: [-2.1, 0, 0], linearVelocity: [speed, 0, 0] })
    const [enters, exits] = [record(world, 'sensorEnter'), record(world, 'sensorExit')]
    run(world, 2)
    expect([enters, exits, velocity(other).x]).toEqual([[{ sensor, other }], [{ sensor, other }], speed])
  })

  test('a sensor child sees sleeping and kinematic bodies, but not static ones or sensors, while its sibling is solid', () => {
    const world = new C.World()
    const shape = new C.CompoundShape({
      children: [
        { shape: box(5, 0.5, 5), position: [0, -0.5, 0] },
        { shape: box(4), sensor: true },
      ],
    })
    const sleeper = add(world, { shape: box(0.5), position: [0, 0.5, 0] })
    sleeper.sleep()
    const sensor = add(world, { shape, type: 'static' })
    const [kinematic] = [{ type: 'kinematic' }, { type: 'static' }, { type: 'kinematic', sensor: true }].map(
      (options) => add(world, { shape: sphere(0.2), position: [2, 2, 0], ...options }),
    )
    const enters = record(world, 'sensorEnter')
    run(world, 0.1)
    sleeper.wake()
    run(world, 2)
    const seen = enters.filter((event) => event.sensor === sensor)
    expect(new Set(seen.map((event) => event.other))).toEqual(new Set([sleeper, kinematic]))
    expect(seen.map((event) => event.sensorChild)).toEqual([1, 1])
    expectNear(position(sleeper).y, 0.5, 0.002)
  })
})

describe('filters', () => {
  test.each([8, 30])('C12: a ball rises through a one-way platform at %s m/s, then rests on top', (speed) => {
    const world = new C.World()
    const contactFilter = (platform, other) => position(other).y > position(platform).y + 0.3
    add(world, { shape: box(2, 0.1, 2), type: 'static', position: [0, 2, 0], contactFilter })
    const ball = add(world, { shape: sphere(0.25), linearVelocity: [0, speed, 0] })
    let peak = 0
    run(world, 8, () => {
      peak = Math.max(peak, position(ball).y)
    })
    expectNear(peak, speed ** 2 / (2 * G), 0.1)
    expectNear(position(ball).y, 2.35, 0.005)
  })

  const SWITCHES = {
    group: ({ body }, on) => body.set({ group: on ? undefined : 'ghost' }),
    mask: ({ body }, on) => body.set({ mask: on ? undefined : ['default', 'debris'] }),
    "floor's mask": ({ floor }, on) => floor.set({ mask: on ? -1 : ~1 }),
    matrix: ({ world }, on) => world.setGroupsCollide('static', 'default', on),
    pair: ({ world, body, floor }, on) => world.setBodiesCollide(floor, body, on),
    sensor: ({ floor }, on) => floor.set({ sensor: !on }),
    contactFilter: ({ world }, on) => Object.assign(world, { contactFilter: () => on }),
  }
  test.each(
    Object.keys(SWITCHES).flatMap((name) => [
      [name, 0.2],
      [name, 2],
    ]),
  )('C13: the %s, changed after %s s, acts in the next step both ways', (name, wait) => {
    const scene = restingBox({ groups: ['ghost'] }, {}, { mask: 'default' })
    const { world, body, floor } = scene
    run(world, wait)
    SWITCHES[name](scene, false)
    world.stepSimulation(DT)
    expectNear(velocity(body).y, -G * DT, 1e-3)
    expect(world.explainCollision(body, floor).reasons).toHaveLength(1)
    body.sleep()
    world.stepSimulation(DT)
    SWITCHES[name](scene, true)
    world.stepSimulation(DT)
    expect([world.getManifolds(body).length, world.explainCollision(body, floor).canCollide]).toEqual([1, true])
    expectNear(velocity(body).y, 0, 1e-2)
  })

  test('explainCollision agrees with the step for random bodies and rules', () => {
    const next = seeded(13)
    const outcomes = new Set()
    for (let trial = 0; trial < 600; trial++) {
      const world = weightless()
      const bits = () => (next() < 0.5 ? undefined : Math.floor(next() * 8))
      const filter = () => ({ group: bits(), mask: bits(), sensor: next() < 0.1 || undefined })
      const shape = () =>
        next() < 0.3
          ? new C.CompoundShape({ children: [0, 1].map(() => ({ shape: sphere(1), ...filter() })) })
          : sphere(1)
      const [a, b] = [0, 1.9].map((x) =>
        add(world, {
          shape: shape(),
          position: [x, 0, 0],
          type: ['static', 'kinematic', 'dynamic', 'dynamic'][Math.floor(next() * 4)],
          ...filter(),
        }),
      )
      if (next() < 0.4) world.setGroupsCollide(1 << Math.floor(next() * 3), 1 << Math.floor(next() * 3), false)
      if (next() < 0.1) world.setBodiesCollide(a, b, false)
      if (next() < 0.2)
        join(world, C.DistanceConstraint, { bodyA: a, bodyB: b, max: 9, disableCollisions: next() < 0.5 })
      if (next() < 0.1) a.contactFilter = () => false
      const enters = record(world, 'collisionEnter')
      world.stepSimulation(DT)
      const { canCollide, reasons } = world.explainCollision(a, b)
      expect([canCollide, reasons.length === 0], `trial ${trial}`).toEqual([enters.length > 0, enters.length > 0])
      outcomes.add(canCollide)
    }
    expect(outcomes.size).toBe(2)
  })
})

describe('extension points', () => {
  test('a material callback gets part and triangle ids, and can drop a contact or make a conveyor', () => {
    const world = new C.World()
    const materialCallback = (contact) => {
      contact.enabled = contact.triangleB > 1
      // B is the mesh, so this is its surface's motion as the box sees it.
      if (contact.partB === 1) contact.surfaceVelocity.x = -1
    }
    add(world, {
      shape: new C.TriangleMeshShape({ ...gridMesh(2, 10), parts: [0, 4] }),
      type: 'static',
      materialCallback,
    })
    const [dropped, plain, carried] = [
      [-5, -5],
      [5, -5],
      [-5, 5],
    ].map(([x, z]) => add(world, { shape: box(0.5), position: [x, 0.5, z] }))
    run(world, 1)
    expect(position(dropped).y).toBeLessThan(-3)
    expectNear(position(plain), [5, 0.5, -5], 0.002)
    expectNear(velocity(carried), [1, 0, 0], 0.01)
  })

  test('a friction model acts on its own body alone', () => {
    const viscous = ({ slipVelocity }) => vec(slipVelocity).length() / G
    const { world, body } = restingBox(
      {},
      { shape: box(0.5, 0.1, 0.5), position: [0, 0.1, 0], linearVelocity: [4, 0, 0], frictionModel: viscous },
    )
    const plain = add(world, { shape: box(0.5), position: [0, 0.5, 5], linearVelocity: [4, 0, 0] })
    run(world, 1)
    expectNear(velocity(body).x, 4 / Math.E, 0.03)
    expectNear(velocity(plain).x, 0, 1e-3)
  })

  test.each([false, true])('a registered algorithm decides where two types touch (swapped: %s)', (isSwapped) => {
    const { world, body } = restingBox({}, { shape: sphere(0.5), position: [0, 2, 0] })
    const hover = ({ position: { x, y, z } }, up) => ({
      normal: [0, up, 0],
      contacts: [{ point: [x, y - 0.5, z], depth: 0.45 - y }],
    })
    const undo = isSwapped
      ? world.registerCollisionAlgorithm('box', 'sphere', (_, ball) => hover(ball, 1))
      : world.registerCollisionAlgorithm('sphere', 'box', (ball) => hover(ball, -1))
    run(world, 2)
    expectNear(position(body).y, 0.45, 0.002)
    undo()
    run(world, 2)
    expectNear(position(body).y, 0.5, 0.002)
  })

  test('a custom solver replaces the built-in one', () => {
    const frictionless = {
      solve({ dt, contacts }) {
        for (const contact of contacts) {
          const normal = vec(contact.normal)
          const wanted =
            (contact.depth / dt) * (contact.depth > 0 ? 0.2 : 1) - normal.dot(vec(contact.getRelativeVelocity()))
          if (wanted > 0) contact.applyImpulse(normal.multiplyScalar(wanted * contact.getEffectiveMass(contact.normal)))
        }
      },
    }
    const { world, body } = restingBox(
      { solver: frictionless },
      { shape: sphere(0.5), position: [0, 1, 0], linearVelocity: [3, 0, 0] },
    )
    const enters = record(world, 'collisionEnter')
    run(world, 2)
    expectNear(position(body), [6, 0.5, 0], 0.005)
    expect(enters).toHaveLength(1)
  })

  test.each(['contactFilter', 'materialCallback', 'frictionModel'])('a %s may edit the world and throw', (kind) => {
    const { world, body, floor } = restingBox()
    floor[kind] = () => {
      world.removeRigidBody(body)
      floor[kind] = undefined
      expect(world.bodies).toContain(body)
      throw new RangeError('mine')
    }
    expect(() => world.stepSimulation(DT)).toThrow(RangeError)
    expect(world.bodies).toEqual([floor])
    world.addRigidBody(body)
    run(world, 1)
    expectNear(position(body).y, 0.5, 0.002)
  })
})
