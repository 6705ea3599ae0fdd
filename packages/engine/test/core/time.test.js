import * as C from 'carom'
import { describe, expect, test } from 'vitest'
import {
  add,
  addFloor,
  box,
  DT,
  expectNear,
  LAWFUL,
  position,
  record,
  run,
  seeded,
  sphere,
  turn,
  vec,
  velocity,
  weightless,
} from './kit.js'

const uneven = seeded(10)
const RATES = [
  ['30 Hz', () => 1 / 30],
  ['60 Hz', () => 1 / 60],
  ['144 Hz', () => 1 / 144],
  ['uneven rates', () => uneven.between(0.002, 0.04)],
]

describe('D9: sleep', () => {
  function sleepingStack() {
    const world = new C.World()
    const floor = addFloor(world)
    const stack = Array.from({ length: 10 }, (_, level) =>
      add(world, { shape: box(0.5), position: [0, level + 0.5, 0] }),
    )
    const [sleeps, wakes] = [record(world, 'sleep'), record(world, 'wake')]
    run(world, 3)
    expect(stack.filter((body) => body.sleeping)).toHaveLength(10)
    expect([sleeps.length, wakes.length, world.atRest]).toEqual([10, 0, true])
    return { world, floor, stack, wakes }
  }

  test.each([
    ['is hit', ({ world }) => add(world, { shape: sphere(0.3), position: [-2, 5.5, 0], linearVelocity: [10, 0, 0] })],
    ['loses its floor', ({ world, floor }) => world.removeRigidBody(floor)],
    ['has its floor moved', ({ floor }) => floor.setPosition([0, -2, 0])],
    ['has a wall moved into it', ({ world }) => add(world, { shape: box(0.5), mass: 0, position: [0.9, 3.5, 0] })],
    ['feels gravity change', ({ world }) => world.setGravity([5, 0, 0])],
    ['loses a box', ({ world, stack }) => world.removeRigidBody(stack.splice(3, 1)[0])],
  ])('a stack of ten sleeps, and wakes when it %s', (_, disturb) => {
    const scene = sleepingStack()
    disturb(scene)
    run(scene.world, 0.25)
    expect(scene.stack.filter((body) => body.sleeping)).toHaveLength(0)
    expect(scene.wakes.length).toBeGreaterThanOrEqual(scene.stack.length)
  })

  test('bodies never sleep while they fall, however slowly, alone or touching', () => {
    const world = new C.World({ gravity: [0, -0.05, 0] })
    const bodies = [
      [0, 0],
      [5, 0],
      [5, 1],
    ].map(([x, y]) => add(world, { shape: box(0.5), position: [x, y, 0] }))
    run(world, 3)
    for (const body of bodies) expectNear(velocity(body).y, -0.15, 1e-4)
  })

  test('a body put to sleep stays where it is, even in the air, until it is woken', () => {
    const world = new C.World()
    addFloor(world)
    const [resting, hanging] = [0.5, 3].map((y) => new C.RigidBody({ shape: box(0.5), position: [0, y, 0] }))
    for (const body of [resting, hanging]) {
      body.sleep()
      world.addRigidBody(body)
    }
    run(world, 0.25)
    expect([resting.sleeping, hanging.sleeping, position(hanging).y]).toEqual([true, true, 3])
    hanging.wake()
    run(world, 2)
    expectNear(position(hanging).y, 1.5, 0.005)
  })
})

describe.each(RATES)('at %s', (_, frameTime) => {
  test('D10: the motion state advances by speed × frame time', () => {
    const world = weightless()
    const motionState = new C.DefaultMotionState()
    add(world, { shape: sphere(0.5), motionState, linearVelocity: [10, 0, 0] })
    while (world.stepCount === 0) world.stepSimulation(frameTime())
    for (let frame = 0; frame < 300; frame++) {
      const [before, dt] = [motionState.position.x, frameTime()]
      world.stepSimulation(dt)
      expectNear(motionState.position.x - before, 10 * dt, 1e-4)
    }
  })

  test('D11: a force given in every frame acts for all of the time', () => {
    const world = weightless()
    const body = add(world, { shape: sphere(0.5), mass: 2 })
    while (world.stepCount < 120) {
      body.applyForce([10, 0, 0])
      world.stepSimulation(frameTime())
    }
    expectNear(velocity(body).x, 5 * world.time, 1e-3)
  })

  test.each(['moveTo', 'a motion state'])('D13: a box rides a turning platform driven by %s', (means) => {
    const world = new C.World()
    const motionState = new C.DefaultMotionState()
    const platform = add(world, { shape: box(3, 0.25, 3), type: 'kinematic', motionState })
    const rider = add(world, { shape: box(0.25), position: [1, 0.5, 0] })
    for (let time = 0; time < 10; ) {
      const dt = frameTime()
      time += dt
      const eased = time < 1 ? (time * time) / 2 : time - 0.5
      const pose = { position: vec([eased, 0, 0]), quaternion: turn([0, 1, 0], eased / 2) }
      if (means === 'moveTo') platform.moveTo(pose)
      else
        motionState.setWorldTransform({
          position: { ...pose.position },
          quaternion: { x: 0, y: pose.quaternion.y, z: 0, w: pose.quaternion.w },
        })
      world.stepSimulation(dt)
    }
    const onPlatform = position(rider)
      .sub(position(platform))
      .applyQuaternion(platform.getQuaternion(turn([0, 1, 0], 0)).invert())
    expectNear(position(platform).x, 9.5, 0.05)
    expectNear(onPlatform, [1, 0.5, 0], 0.03)
  })

  test('a kinematic body ends exactly at its last target, and stays there', () => {
    const world = new C.World()
    const body = add(world, { shape: box(1), type: 'kinematic' })
    body.moveTo({ position: [1, 2, 3] })
    for (let frame = 0; frame < 30; frame++) world.stepSimulation(frameTime())
    expectNear(position(body), [1, 2, 3], 1e-5)
    expect([velocity(body).length(), world.atRest]).toEqual([0, true])
  })
})

test('D12: a huge delta runs maxSubSteps steps, and the next frame runs one', () => {
  const world = new C.World()
  expect([
    world.stepSimulation(120),
    world.stepSimulation(DT),
    world.stepSimulation(120, 7),
    world.stepSimulation(DT * 1.01),
  ]).toEqual([4, 1, 7, 1])
  expectNear(world.droppedTime, 240 - 11 * DT, 1e-9)
})

test('maxSubSteps 0 takes one step of dt; pausing takes none, and the time scale slows', () => {
  const world = weightless()
  const body = add(world, { shape: sphere(1), linearVelocity: [1, 0, 0] })
  expect(world.stepSimulation(0.25, 0)).toBe(1)
  world.paused = true
  expect(world.stepSimulation(1)).toBe(0)
  world.stepOnce()
  Object.assign(world, { paused: false, timeScale: 0.25 })
  run(world, 1)
  expectNear(position(body).x, 0.5 + DT, 1e-5)
})

test('a force given in beforeStep acts for that step alone', () => {
  const world = weightless()
  const body = add(world, { shape: sphere(1), mass: 1, ...LAWFUL })
  const stop = world.on('beforeStep', () => body.applyForce([60, 0, 0]))
  world.stepSimulation(3.5 * DT)
  stop()
  run(world, 1)
  expectNear(velocity(body).x, 3, 1e-5)
})

test('a motion state is read on adding, follows its offset, and is written once on sleep and on teleport', () => {
  const world = new C.World()
  addFloor(world)
  const motionState = new C.DefaultMotionState({ position: [3, 2, 0], offset: { position: [0, 1, 0] } })
  const body = add(world, { shape: box(0.5), motionState })
  expectNear(position(body), [3, 1, 0], 1e-6)
  run(world, 3)
  expectNear(motionState.position, [3, 1.5, 0], 1e-3)
  let writes = 0
  motionState.setWorldTransform = () => writes++
  run(world, 1)
  body.setPosition([0, 9, 0])
  expect(writes).toBe(1)
})

test('D14: 100,000 bodies with shapes of their own come and go in under 1 MB', () => {
  const world = new C.World()
  addFloor(world)
  world.stepSimulation(DT)
  const before = world.getStats().memory
  for (let cycle = 0; cycle < 100_000; cycle++) {
    const body = add(world, { shape: box(0.1 + (cycle % 97) / 100), position: [0, 0.1, 0] })
    if (cycle % 4 === 0) world.stepSimulation(DT)
    world.removeRigidBody(body)
  }
  expect(world.getStats().memory - before).toBeLessThan(1e6)
})

test('after a restore, a kinematic body takes as a target the pose that it had reached before', () => {
  const world = new C.World()
  const motionState = new C.DefaultMotionState()
  const body = add(world, { shape: box(1), type: 'kinematic', motionState })
  const moveTo = (x) => {
    motionState.position.x = x
    world.stepSimulation(DT)
  }
  moveTo(1)
  const snapshot = world.snapshot()
  moveTo(2)
  world.restore(snapshot)
  moveTo(2)
  expectNear(position(body), [2, 0, 0], 1e-5)
})

test('a snapshot keeps a target that a kinematic body has yet to read from its motion state', () => {
  const world = new C.World()
  const motionState = new C.DefaultMotionState()
  const body = add(world, { shape: box(1), type: 'kinematic', motionState })
  motionState.position.x = 1
  const snapshot = world.snapshot()
  motionState.position.x = 5
  world.stepSimulation(DT)
  world.restore(snapshot)
  expectNear(position(body), [0, 0, 0], 1e-5)
  world.stepSimulation(DT)
  expectNear(position(body), [1, 0, 0], 1e-5)
})
