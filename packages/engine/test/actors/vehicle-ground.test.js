import { FixedConstraint, HingeConstraint, RaycastVehicle, RigidBody, SphereShape, World } from 'carom'
import { describe, expect, test } from 'vitest'
import {
  aboutX,
  aboutZ,
  addBox,
  addCar,
  between,
  DT,
  drive,
  flatWorld,
  G,
  radians,
  run,
  settledCar,
  tiltOf,
} from './scenes.js'

describe('J7: a car braked on 10°', () => {
  function parked(turn, options) {
    const world = new World()
    addBox(world, [50, 0.1, 50], [0, -0.1, 0], { quaternion: turn(radians(10)) })
    const car = addCar(world, { quaternion: turn(radians(10)), ...options })
    drive(car, { brake: 8000 })
    return { world, car, chassis: car.chassis }
  }

  test.each([
    ['along', aboutX, 0],
    ['across', aboutZ, 0],
    ['along, with a load on its roof,', aboutX, 200],
  ])('%s the slope does not creep while kept awake', (_, turn, load) => {
    const { world, chassis } = parked(turn, { canSleep: false })
    if (load) addBox(world, [0.5, 0.2, 0.5], [0, 1.55, 0.1], { mass: load, quaternion: turn(radians(10)) })
    run(world, 2)
    const start = chassis.getPosition()
    run(world, 10)
    expect(between(start, chassis.getPosition())).toBeLessThan(0.002)
  })

  test('sleeps, stays asleep while the same controls are set, and wakes on throttle', () => {
    const { world, car, chassis } = parked(aboutX)
    run(world, 4, () => drive(car, { brake: 8000 }))
    expect(chassis.sleeping).toBe(true)
    expect(world.atRest).toBe(true)
    drive(car, { engineForce: -3000 })
    expect(chassis.sleeping).toBe(false)
    run(world, 1)
    expect(car.speed).toBeLessThan(-1.5)
  })

  test('rolls away at g sin θ once the brake is off', () => {
    const { world, car } = parked(aboutX)
    run(world, 4)
    drive(car, {})
    run(world, 2)
    expect(car.speed).toBeCloseTo(2 * G * (Math.sin(radians(10)) - 0.01), 1)
  })

  test.each([
    ['is removed', (world, floor) => world.removeRigidBody(floor)],
    ['is lowered', (_, floor) => floor.setPosition([0, -5, 0])],
    ['stops meeting it', (world) => world.setGroupsCollide('default', 'static', false)],
  ])('a sleeping car falls when its ground %s', (_, change) => {
    const { world, floor, chassis } = settledCar()
    expect(chassis.sleeping).toBe(true)
    change(world, floor)
    run(world, 0.5)
    expect(chassis.getLinearVelocity().y).toBeCloseTo(-G / 2, 2)
  })
})

describe('J8', () => {
  test('a sensor sees the car and does not touch it', () => {
    const events = []
    const [plain, sensed] = [false, true].map((hasSensor) => {
      const { world, car, chassis } = settledCar()
      if (hasSensor) addBox(world, [3, 0.35, 1], [0, 0.35, 6], { sensor: true })
      for (const name of ['sensorEnter', 'sensorExit']) world.on(name, () => events.push(name))
      drive(car, { engineForce: 2400 })
      run(world, 3)
      return chassis.getPosition()
    })
    expect(sensed).toEqual(plain)
    expect(events).toEqual(['sensorEnter', 'sensorExit'])
  })

  test('a platform that starts under a sleeping car carries it', () => {
    const { world, floor, car, chassis } = settledCar({ wheel: { brake: 3000 } }, { type: 'kinematic' })
    expect(chassis.sleeping).toBe(true)
    run(world, 6, (step) => {
      const speed = Math.min(step * DT, 1)
      floor.setLinearVelocity([2 * speed, 0.5 * speed, speed])
    })
    const { x, y, z } = floor.getPosition()
    expect(x).toBeGreaterThan(10)
    expect(between(chassis.getPosition(), { x, y: y + 1.38, z })).toBeLessThan(0.03)
    expect(Math.abs(car.wheels[0].angularSpeed)).toBeLessThan(0.01)
  })

  test.each([30, 300])('it presses on a plank of %d kg with its whole weight, and both sleep', (mass) => {
    const world = new World()
    const plank = addBox(world, [2, 0.1, 4], [0, -0.1, 0], { mass })
    const weld = new FixedConstraint({ bodyA: plank })
    world.addConstraint(weld)
    const { chassis } = addCar(world)
    run(world, 8)
    expect(weld.getAppliedForce().y / ((800 + mass) * G)).toBeCloseTo(1, 1)
    expect([chassis.sleeping, plank.sleeping]).toEqual([true, true])
  })

  test('it tips a seesaw', () => {
    const { world } = flatWorld({ position: [0, -1.2, 0] })
    const plank = addBox(world, [2, 0.1, 7], [0, -0.1, -3], { mass: 100 })
    world.addConstraint(new HingeConstraint({ bodyA: plank }))
    const car = addCar(world, { wheel: { brake: 3000 } })
    run(world, 5)
    expect(tiltOf(plank)).toBeCloseTo(Math.asin(0.5 / 7), 2)
    expect(tiltOf(car.chassis)).toBeCloseTo(tiltOf(plank), 1)
  })

  test('a pebble under a wheel is not shot out', () => {
    const { world, car } = settledCar()
    const pebble = new RigidBody({ shape: new SphereShape({ radius: 0.05 }), mass: 0.05, position: [0.9, 0.05, 3] })
    world.addRigidBody(pebble)
    drive(car, { engineForce: 800 })
    const grounds = new Set()
    run(world, 4, () => {
      for (const wheel of car.wheels) grounds.add(wheel.groundBody)
      expect(between(pebble.getLinearVelocity(), { x: 0, y: 0, z: 0 })).toBeLessThan(10)
    })
    expect(grounds.has(pebble)).toBe(true)
    expect(pebble.getPosition().y).toBeGreaterThan(0.04)
  })

  // Each takes the usual car's left, up and forward to other axes.
  test.each([
    ['z', 'x', ([x, y, z]) => [z, x, y]],
    ['z', 'y', ([x, y, z]) => [-x, z, y]],
    ['y', '-z', ([x, y, z]) => [-x, y, -z]],
  ])('with %s up and %s forward it drives the same', (upAxis, forwardAxis, map) => {
    const usual = settledCar()
    const world = new World({ gravity: map([0, -G, 0]) })
    addBox(world, map([500, 0.5, 500]).map(Math.abs), map([0, -0.5, 0]))
    const chassis = addBox(world, map([0.9, 0.3, 2]).map(Math.abs), map([0, 1, 0]), { mass: 800 })
    const wheels = usual.car.options.wheels.map((wheel) => ({ ...wheel, position: map(wheel.position) }))
    const car = new RaycastVehicle({ chassis, wheels, upAxis, forwardAxis })
    world.addVehicle(car)
    run(world, 2)
    for (const each of [usual, { world, car }]) {
      drive(each.car, { engineForce: 2000, steering: 0.2 })
      run(each.world, 4)
    }
    const [x, y, z] = map(Object.values(usual.chassis.getPosition()))
    expect(car.speed).toBeGreaterThan(8)
    expect(between(chassis.getPosition(), { x, y, z })).toBeLessThan(0.01)
  })
})
