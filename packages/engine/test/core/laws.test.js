import * as C from 'carom'
import { expect, test } from 'vitest'
import {
  add,
  addFloor,
  box,
  DEGREE,
  DT,
  expectNear,
  G,
  LAWFUL,
  position,
  rotation,
  run,
  seeded,
  sphere,
  spin,
  turn,
  vec,
  velocity,
  weightless,
} from './kit.js'

const localSpin = (body) => spin(body).applyQuaternion(rotation(body).invert())
const energy = (body) =>
  (body.mass * velocity(body).lengthSq() + localSpin(body).dot(localSpin(body).multiply(body.getInertia()))) / 2
const angularMomentum = (body) => localSpin(body).multiply(body.getInertia()).applyQuaternion(rotation(body))

test('D1: gravity, a force and a torque give the velocities of the formulas', () => {
  const world = new C.World()
  const falling = add(world, { shape: sphere(0.5), ...LAWFUL })
  const driven = add(world, { shape: box(0.5), mass: 3, gravityScale: 0, position: [9, 0, 0], ...LAWFUL })
  for (let step = 0; step < 120; step++) {
    driven.applyForce([6, 0, 0])
    driven.applyTorque([0, 1, 0])
    world.stepSimulation(DT)
  }
  expectNear(velocity(falling), [0, -2 * G, 0], 1e-3)
  expectNear(velocity(driven), [4, 0, 0], 1e-3)
  expectNear(spin(driven), [0, 2 / (3 / 6), 0], 1e-3)
})

function onRamp(friction, angle) {
  const world = new C.World()
  const quaternion = turn([0, 0, 1], angle)
  add(world, {
    shape: box(100, 1, 5),
    mass: 0,
    friction,
    quaternion,
    position: vec([0, -1, 0]).applyQuaternion(quaternion),
  })
  const body = add(world, {
    shape: box(0.5),
    mass: 1,
    friction,
    quaternion,
    position: vec([0, 0.5, 0]).applyQuaternion(quaternion),
    ...LAWFUL,
  })
  return { world, body }
}

test.each([0.2, 0.5, 0.8])(
  'D2: with friction %s a box holds below the angle of friction and slides above it',
  (friction) => {
    const held = onRamp(friction, Math.atan(friction) - 1.5 * DEGREE)
    const start = position(held.body)
    run(held.world, 10)
    expectNear(position(held.body), start, 1e-3)

    const angle = Math.atan(friction) + 1.5 * DEGREE
    const { world, body } = onRamp(friction, angle)
    run(world, 4)
    const acceleration = G * (Math.sin(angle) - friction * Math.cos(angle))
    expectNear(velocity(body).length() / 4, acceleration, acceleration * 0.02)
  },
)

test('D3: a sliding box stops after v²/2μg, on its line, in any heading', () => {
  for (let heading = 0; heading < 12; heading++) {
    const world = new C.World()
    const direction = vec([1, 0, 0]).applyQuaternion(turn([0, 1, 0], (heading * Math.PI) / 6))
    addFloor(world)
    const body = add(world, {
      shape: box(0.5),
      position: [0, 0.5, 0],
      linearVelocity: direction.clone().setLength(5),
      ...LAWFUL,
    })
    run(world, 2)
    const stop = 25 / (2 * 0.5 * G)
    const travel = position(body).setY(0)
    expectNear(travel.dot(direction), stop, stop * 0.02)
    expect(travel.projectOnPlane(direction).length()).toBeLessThan(0.01)
  }
})

test('D4: a sliding sphere ends rolling at 5/7 of its speed, and never speeds up', () => {
  const world = new C.World()
  addFloor(world)
  const ball = add(world, { shape: sphere(0.5), position: [-50, 0.5, 0], linearVelocity: [7, 0, 0], ...LAWFUL })
  run(world, 1)
  let speed = velocity(ball).length()
  run(world, 9, () => {
    expect(velocity(ball).length() - speed).toBeLessThan(1e-3)
    speed = velocity(ball).length()
  })
  expectNear(speed, 5, 0.05)
  expectNear(spin(ball).z, -10, 0.1)
})

test.each([0.3, 0.5, 0.7, 0.95])('D5: a ball with restitution %s rebounds to its square', (restitution) => {
  const world = new C.World()
  addFloor(world)
  const ball = add(world, { shape: sphere(0.25), position: [0, 2.25, 0], restitution, ...LAWFUL })
  let peak = 0
  run(world, 2, () => {
    if (velocity(ball).y > 0) peak = Math.max(peak, position(ball).y - 0.25)
  })
  expectNear(peak / 2, restitution ** 2, 0.05)
})

test('D5: equal elastic spheres swap velocities', () => {
  const world = weightless()
  const [a, b] = [
    [-2, 4],
    [2, -1],
  ].map(([x, speed]) =>
    add(world, { shape: sphere(0.5), position: [x, 0, 0], linearVelocity: [speed, 0, 0], restitution: 1, ...LAWFUL }),
  )
  run(world, 2)
  expectNear(velocity(a), [-1, 0, 0], 1e-3)
  expectNear(velocity(b), [4, 0, 0], 1e-3)
})

test.each([
  ['spheres', 1],
  ['boxes', 0.5],
])('D6: %s that collide keep their momentum and gain no energy', (kind, mostRestitution) => {
  const next = seeded(6)
  let collisions = 0
  for (let trial = 0; trial < 150; trial++) {
    const world = weightless()
    world.on('collisionEnter', () => collisions++)
    const restitution = trial % 3 === 0 ? mostRestitution : next() * mostRestitution
    const bodies = [-1, 1].map((side) =>
      add(world, {
        shape:
          kind === 'spheres'
            ? sphere(next.between(0.3, 0.7))
            : box(next.between(0.2, 0.7), next.between(0.2, 0.7), next.between(0.2, 0.7)),
        mass: next.between(0.5, 5),
        position: next.vector(0.3).add(vec([2 * side, 0, 0])),
        quaternion: next.rotation(),
        linearVelocity: [-side * next.between(1, 8), 0, 0],
        angularVelocity: next.vector(3),
        restitution,
        ...LAWFUL,
      }),
    )
    const momentum = () =>
      bodies.reduce((total, body) => total.addScaledVector(velocity(body), body.mass), vec([0, 0, 0]))
    const [startMomentum, startEnergy] = [momentum(), energy(bodies[0]) + energy(bodies[1])]
    const size = bodies[0].mass * velocity(bodies[0]).length()
    run(world, 2, () =>
      expect(energy(bodies[0]) + energy(bodies[1]), `trial ${trial}`).toBeLessThan(startEnergy * 1.001),
    )
    expectNear(momentum(), startMomentum, size * 1e-4)
  }
  expect(collisions).toBeGreaterThan(130)
})

test('D7: a tumbling box keeps its angular momentum', () => {
  const world = weightless()
  const body = add(world, { shape: box(0.5, 1, 1.5), angularVelocity: [3, 3, 3], ...LAWFUL })
  const start = angularMomentum(body)
  run(world, 10, () => expectNear(angularMomentum(body), start, start.length() * 0.02))
})

test.each([[box(0.5)], [sphere(0.5)], [new C.CylinderShape({ radius: 0.5, halfHeight: 0.5 })]])(
  'D8: bodies made inside each other part gently',
  (shape) => {
    for (const offset of [0, 0.1]) {
      const world = weightless()
      const [a, b] = [0, offset].map((x) => add(world, { shape, position: [x, 0, 0], ...LAWFUL }))
      let apart = offset
      run(world, 2, () => {
        expect(velocity(a).sub(velocity(b)).length()).toBeLessThanOrEqual(3)
        expect((position(a).distanceTo(position(b)) - apart) / DT).toBeLessThanOrEqual(3.001)
        apart = position(a).distanceTo(position(b))
      })
      expect(apart).toBeGreaterThan(0.99)
    }
  },
)

test('damping takes speed away at its rate', () => {
  const world = weightless()
  const body = add(world, {
    shape: sphere(1),
    linearVelocity: [4, 0, 0],
    angularVelocity: [0, 4, 0],
    linearDamping: 0.5,
    angularDamping: 1,
  })
  run(world, 2)
  expectNear(velocity(body).x, 4 * Math.exp(-1), 0.01)
  expectNear(spin(body).y, 4 * Math.exp(-2), 0.01)
})

test('factors lock their axes against gravity, impulses and contacts', () => {
  const world = new C.World({ gravity: [3, -G, 2] })
  addFloor(world, { friction: 0 })
  const body = add(world, {
    shape: box(0.5),
    position: [0, 2, 0],
    quaternion: turn([1, 0, 0], 0.3),
    linearFactor: [1, 1, 0],
    angularFactor: [0, 0, 0],
  })
  body.applyImpulse([0, 0, 5], [1, 3, 0])
  run(world, 2)
  expectNear(position(body).x, 6, 0.05)
  expectNear(position(body).z, 0, 1e-6)
  expect(rotation(body).angleTo(turn([1, 0, 0], 0.3))).toBeLessThan(1e-3)
})

test('an impulse off the centre of mass spins a body about that centre, not its origin', () => {
  const world = weightless()
  const body = add(world, { shape: box(0.5), mass: 2, centerOfMass: [1, 0, 0], inertia: [4, 4, 4], ...LAWFUL })
  body.applyImpulse([0, 2, 0], [3, 0, 0])
  run(world, 1)
  expectNear(spin(body), [0, 0, 1], 1e-5)
  expectNear(position(body), [1 - Math.cos(1), 1 - Math.sin(1), 0], 1e-4)
})

test('twisting friction stops a spinning box, and rolling friction a rolling ball, at the rates of their formulas', () => {
  const world = new C.World()
  addFloor(world)
  const top = add(world, { shape: box(0.5), position: [0, 0.5, 5], angularVelocity: [0, 15, 0], ...LAWFUL })
  const ball = add(world, {
    shape: sphere(0.5),
    position: [0, 0.5, 0],
    linearVelocity: [3, 0, 0],
    angularVelocity: [0, 0, -6],
    rollingFriction: 0.1,
    ...LAWFUL,
  })
  run(world, 0.5)
  expectNear(spin(top).y, 15 - 0.5 * (0.5 * G * Math.SQRT1_2 * 6), 0.3)
  expectNear(velocity(ball).x, 3 - 0.5 * ((0.1 * G) / 1.4), 0.02)
  run(world, 5)
  expect(velocity(ball).length() + spin(top).length()).toBeLessThan(1e-3)
})

test.each([
  ['geometricMean', 0.4],
  ['average', 0.5],
  ['min', 0.2],
  ['max', 0.8],
  ['multiply', 0.16],
])('friction 0.2 and 0.8 by %s make %s', (frictionCombine, friction) => {
  const world = new C.World()
  addFloor(world, { friction: 0.2 })
  const body = add(world, {
    shape: box(0.5, 0.1, 0.5),
    position: [0, 0.1, 0],
    friction: 0.8,
    frictionCombine,
    linearVelocity: [9, 0, 0],
  })
  run(world, 1)
  expectNear(velocity(body).x, 9 - friction * G, 0.02)
})

test('a stack 20 km from the origin stands as it does at the origin, and a slow drift there is not lost', () => {
  const world = new C.World()
  addFloor(world, { position: [2e4, -1, -2e4] })
  const stack = [0, 1, 2, 3, 4].map((level) =>
    add(world, { shape: box(0.5), position: [2e4 + 0.01 * level, level + 0.5, -2e4], ...LAWFUL }),
  )
  const drifter = add(world, {
    shape: box(0.5),
    position: [2e4, 20, 0],
    gravityScale: 0,
    linearVelocity: [0.01, 0, 0],
    ...LAWFUL,
  })
  run(world, 5)
  expectNear(position(stack[4]), [2e4 + 0.04, 4.5, -2e4], 0.01)
  expectNear(position(drifter).x, 2e4 + 0.05, 1e-5)
})
