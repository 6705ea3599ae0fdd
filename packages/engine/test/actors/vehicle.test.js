import {
  BoxShape,
  CaromError,
  CompoundShape,
  FixedConstraint,
  HingeConstraint,
  RaycastVehicle,
  RigidBody,
  SphereShape,
  Wheel,
  World,
} from 'carom'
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
  gridMesh,
  radians,
  run,
  tiltOf,
} from './scenes.js'

function settledCar(options, floorOptions) {
  const { world, floor } = flatWorld(floorOptions)
  const car = addCar(world, options)
  run(world, 2)
  return { world, floor, car, chassis: car.chassis }
}

const totalLoad = (car) => car.wheels.reduce((total, wheel) => total + wheel.suspensionForce, 0)

describe('defaults', () => {
  const SIZES = [
    [5, 0.1],
    [5, 1],
    [800, 1],
    [5000, 1],
    [5000, 2],
  ]

  test.each(SIZES)('%d kg at size %d sits level on its weight, with an off-centre load', (mass, size) => {
    const { world, car, chassis } = settledCar({ mass, size, centerOfMass: [0.2 * size, 0, 0.5 * size] })
    run(world, 2)
    expect(tiltOf(chassis)).toBeLessThan(radians(0.2))
    expect(totalLoad(car) / (mass * G)).toBeCloseTo(1, 1)
    for (const wheel of car.wheels) expect(wheel.suspensionLength / size).toBeCloseTo(0.28, 2)
    expect(chassis.sleeping).toBe(true)
  })

  test.each(SIZES)('%d kg at size %d speeds up by F/m, straight, and corners upright', (mass, size) => {
    const { world, car, chassis } = settledCar({ mass, size })
    drive(car, { engineForce: mass * 3 })
    run(world, 4)
    expect(car.speed / 12).toBeGreaterThan(0.97)
    expect(car.speed / 12).toBeLessThan(1)
    expect(Math.abs(chassis.getPosition().x)).toBeLessThan(0.02)
    drive(car, { engineForce: mass * 3, steering: 0.5 })
    run(world, 8, () => {
      expect(tiltOf(chassis)).toBeLessThan(radians(12))
      expect(car.speed).toBeGreaterThan(1)
    })
  })

  test.each([20, 70])('it straightens by itself after a swerve at %d m/s', (speed) => {
    const { world, car, chassis } = settledCar()
    chassis.setLinearVelocity([0, 0, speed])
    drive(car, { engineForce: 1500, steering: 0.1 })
    run(world, 0.4)
    drive(car, { engineForce: 1500 })
    run(world, 3)
    expect(Math.abs(chassis.getAngularVelocity().y)).toBeLessThan(0.01)
    expect(car.speed).toBeGreaterThan(speed)
  })

  test('a tractor with large rear wheels and a tricycle stand level', () => {
    const front = { position: [0, 0, 1.5], radius: 0.3 }
    const rear = [1, -1].map((x) => ({ position: [x, 0, -1], radius: 0.7 }))
    const { world } = flatWorld()
    const chassis = addBox(world, [0.5, 0.3, 2], [0, 1.5, 0], { mass: 2000 })
    world.addVehicle(new RaycastVehicle({ chassis, wheels: [front, ...rear] }))
    run(world, 4)
    expect(tiltOf(chassis)).toBeLessThan(radians(0.2))
  })

  test('follow a change of mass', () => {
    const { world, car, chassis } = settledCar()
    chassis.mass = 4000
    run(world, 2)
    expect(car.wheels[0].suspensionStiffness).toBeCloseTo((1000 * G) / 0.12, 0)
    expect(car.wheels[0].suspensionLength).toBeCloseTo(0.28, 2)
  })
})

describe('suspension', () => {
  test('sinks by mg/k, and swings at √(k/m)', () => {
    const wheel = { suspensionStiffness: 10_000, compressionDamping: 0, reboundDamping: 0 }
    const { world } = flatWorld()
    const car = addCar(world, { wheel, canSleep: false })
    const rest = 0.4 - (200 * G) / 10_000
    const crossings = []
    let earlier = 0
    run(world, 4, (step) => {
      const offset = car.wheels[0].suspensionLength - rest
      if (earlier < 0 && offset >= 0) crossings.push(step * DT)
      earlier = offset
    })
    expect((crossings[3] - crossings[0]) / 3 / (2 * Math.PI * Math.sqrt(200 / 10_000))).toBeCloseTo(1, 1)
    run(world, 30)
    expect(car.wheels[0].suspensionLength).toBeCloseTo(rest, 3)
  })

  test('rebound damping slows the way up alone', () => {
    const extremes = (reboundDamping) => {
      const { world } = flatWorld()
      const { chassis } = addCar(world, { wheel: { compressionDamping: 0, reboundDamping } })
      const heights = []
      run(world, 1, () => heights.push(chassis.getPosition().y))
      const lowest = Math.min(...heights)
      return [lowest, Math.max(...heights.slice(heights.indexOf(lowest)))]
    }
    const [free, damped] = [extremes(0), extremes(4000)]
    expect(damped[0]).toBeCloseTo(free[0], 2)
    expect(damped[1]).toBeLessThan(free[1] - 0.05)
  })

  test('a spring too weak for the load rests on its stop', () => {
    const { car, chassis } = settledCar({ wheel: { suspensionTravel: 0.15, maxSuspensionForce: 500 } })
    expect(car.wheels[0].suspensionLength).toBeCloseTo(0.25, 3)
    expect(chassis.getPosition().y).toBeCloseTo(0.85, 2)
  })

  test('any stiffness is stable, and a fall of 5 m ends on the wheels', () => {
    for (const wheel of [{ suspensionStiffness: 1e9 }, {}]) {
      const { world, chassis } = settledCar({ wheel, position: [0, 6, 0] })
      run(world, 4)
      expect(chassis.sleeping).toBe(true)
      expect(tiltOf(chassis)).toBeLessThan(radians(0.5))
    }
  })
})

describe('tyres', () => {
  test.each([
    [0.5, 1.2],
    [0.02, 0.24],
  ])('on ground of friction %d, locked wheels stop in v²/2μg with μ = %d', (friction, mu) => {
    const { world, car, chassis } = settledCar({}, { friction })
    chassis.setLinearVelocity([0, 0, 15])
    drive(car, { brake: Infinity })
    run(world, 0.5)
    expect(car.wheels.map((wheel) => [wheel.skidding, wheel.angularSpeed])).toEqual(Array(4).fill([true, 0]))
    expect(car.wheels[0].slip).toBeCloseTo(car.speed, 0)
    run(world, 8)
    expect(chassis.getPosition().z / (15 ** 2 / (2 * mu * G))).toBeCloseTo(1, 1)
  })

  test("a compound child's friction counts", () => {
    const world = new World()
    const children = [{ shape: new BoxShape({ halfExtents: [50, 0.5, 50] }), friction: 0 }]
    world.addRigidBody(new RigidBody({ shape: new CompoundShape({ children }), position: [0, -0.5, 0], mass: 0 }))
    const car = addCar(world)
    drive(car, { engineForce: 4000 })
    run(world, 2)
    expect(Math.abs(car.speed)).toBeLessThan(1e-3)
    expect(car.wheels[2].angularSpeed).toBeGreaterThan(10)
  })

  test('a gentle brake slows it by F/m', () => {
    const { world, car, chassis } = settledCar()
    chassis.setLinearVelocity([0, 0, 20])
    drive(car, { brake: 2400 })
    run(world, 2)
    expect(car.speed).toBeCloseTo(14, 1)
    expect(car.wheels[0].angularSpeed).toBeCloseTo(14 / 0.4, 0)
    expect(car.wheels[0].skidding).toBe(false)
  })

  test('side friction is its own', () => {
    const { world, chassis } = settledCar({ wheel: { sideFriction: 0.3 } })
    chassis.setLinearVelocity([6, 0, 0])
    run(world, 1)
    expect(chassis.getLinearVelocity().x).toBeCloseTo(6 - 0.3 * G, 1)
  })

  test('braking and cornering share one circle', () => {
    const { world, car, chassis } = settledCar({ wheel: { friction: 0.6 } })
    chassis.setLinearVelocity([0, 0, 30])
    drive(car, { brake: 4000, steering: 0.3 })
    let earlier = chassis.getLinearVelocity()
    let most = 0
    run(world, 2, () => {
      const now = chassis.getLinearVelocity()
      most = Math.max(most, Math.hypot(now.x - earlier.x, now.z - earlier.z) / DT / (totalLoad(car) / 800))
      earlier = now
    })
    expect(most).toBeGreaterThan(0.55)
    expect(most).toBeLessThan(0.601)
  })

  test('a slow turn to the left follows the wheelbase', () => {
    const { world, car, chassis } = settledCar({ wheel: { rollingResistance: 0 } })
    chassis.setLinearVelocity([0, 0, 3])
    drive(car, { steering: 0.2 })
    run(world, 2)
    expect(car.speed / chassis.getAngularVelocity().y / (3 / Math.tan(0.2))).toBeCloseTo(1, 1)
    expect(chassis.getPosition().x).toBeGreaterThan(0.5)
  })

  test('roll in a corner grows with rollInfluence', () => {
    const [none, half, full] = [0, 0.5, 1].map((rollInfluence) => {
      const { world, car, chassis } = settledCar({ wheel: { rollInfluence } })
      chassis.setLinearVelocity([0, 0, 12])
      drive(car, { steering: 0.1 })
      run(world, 2)
      return tiltOf(chassis)
    })
    expect(none).toBeLessThan(radians(0.3))
    expect(full / half).toBeCloseTo(2, 0)
  })
})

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

describe('a wheel', () => {
  test('reports its contact, and a pose that touches the ground', () => {
    const { floor, car } = settledCar()
    const [wheel] = car.wheels
    expect([wheel.inContact, wheel.groundBody]).toEqual([true, floor])
    expect(between(wheel.getContactPoint(), { x: 0.9, y: 0, z: 1.5 })).toBeLessThan(1e-3)
    expect(wheel.getContactNormal().y).toBeCloseTo(1, 5)
    expect(between(wheel.getInterpolatedPose().position, { x: 0.9, y: 0.4, z: 1.5 })).toBeLessThan(1e-3)
    wheel.steering = 0.4
    expect(wheel.getLocalPose().quaternion.y).toBeCloseTo(Math.sin(0.2), 3)
  })

  test('moves and spins evenly at 144 Hz', () => {
    const { world, car, chassis } = settledCar({ wheel: { rollingResistance: 0 } })
    chassis.setLinearVelocity([0, 0, 6])
    run(world, 1)
    let earlier
    for (let frame = 0; frame < 100; frame++) {
      world.stepSimulation(1 / 144)
      const { position, quaternion } = car.wheels[0].getInterpolatedPose()
      const angle = 2 * Math.atan2(quaternion.x, quaternion.w)
      if (earlier) expect(position.z - earlier.z).toBeCloseTo(6 / 144, 4)
      if (earlier) expect(Math.sin(angle - earlier.angle)).toBeCloseTo(Math.sin(6 / 144 / 0.4), 3)
      earlier = { z: position.z, angle }
    }
  })

  test('can be taken off and put back', () => {
    const { world, car, chassis } = settledCar()
    const front = car.wheels.slice(0, 2)
    for (const wheel of front) car.removeWheel(wheel)
    run(world, 2)
    expect(tiltOf(chassis)).toBeGreaterThan(radians(5))
    for (const wheel of front) car.addWheel(wheel)
    run(world, 3)
    expect(tiltOf(chassis)).toBeLessThan(radians(0.5))
  })

  test('follows the ground under a kinematic chassis, and moves nothing', () => {
    const { world, car, chassis } = settledCar({ type: 'kinematic', position: [0, 0.8, 0] })
    chassis.setLinearVelocity([0, 0, 2])
    run(world, 1)
    expect(car.wheels[0].suspensionLength).toBeCloseTo(0.2, 4)
    expect(car.wheels[0].angularSpeed).toBeCloseTo(5, 3)
    chassis.type = 'dynamic'
    run(world, 2)
    expect(car.wheels[0].suspensionLength).toBeCloseTo(0.28, 2)
  })
})

describe('in a world', () => {
  test('a snapshot replays exactly, whatever was changed since', () => {
    const world = new World()
    world.addRigidBody(new RigidBody({ shape: gridMesh(40, 100, (x, z) => 0.3 * Math.sin(x) * Math.sin(z)), mass: 0 }))
    const car = addCar(world)
    drive(car, { engineForce: 3000, steering: 0.2 })
    run(world, 2)
    const snapshot = world.snapshot()
    const play = () => {
      const poses = () => car.wheels.map((wheel) => [wheel.getInterpolatedPose(), wheel.getContactPoint(), wheel.slip])
      const before = poses()
      run(world, 2)
      return [before, poses(), car.chassis.getPosition()]
    }
    const first = play()
    drive(car, { brake: 500 })
    car.wheels[0].radius = 0.6
    car.removeWheel(car.wheels[1])
    world.removeRigidBody(car.chassis)
    expect(world.vehicles).toEqual([])
    world.restore(snapshot)
    expect(world.vehicles).toEqual([car])
    expect(play()).toEqual(first)
  })

  test('a removed vehicle drops its chassis', () => {
    const { world, car, chassis } = settledCar()
    world.removeVehicle(car)
    run(world, 1)
    expect(chassis.getPosition().y).toBeCloseTo(0.3, 2)
  })

  test('bad input is named, and changes nothing', () => {
    const { world, car, chassis } = settledCar()
    const position = [0, 0, 0]
    const loose = new RaycastVehicle({ chassis: new RigidBody({ mass: 1 }) })
    const cases = [
      [() => new RaycastVehicle({ chassis, wheels: [{ position, radius: 1 }, { position }] }), /wheels\[1\].*radius/],
      [() => new Wheel({ position, radius: 0 }), /radius .* is 0/],
      [() => new Wheel({ radius: 1 }), /position/],
      [() => new RaycastVehicle({ wheels: [] }), /chassis must be a RigidBody/],
      [() => new RaycastVehicle({ chassis, upAxis: 'z' }), /upAxis and forwardAxis/],
      [() => loose.addWheel(car.wheels[0]), /already on a vehicle/],
      [() => world.addVehicle(loose), /in no world/],
      [() => world.addVehicle(car), /already in this world/],
      [() => new World().addVehicle(new RaycastVehicle({ chassis })), /another world/],
      [() => car.wheels[0].set({ radius: 1, brake: -1 }), /brake/],
      [() => Object.assign(car.wheels[0], { engineForce: NaN }), /engineForce/],
    ]
    const before = car.options
    for (const [attempt, message] of cases) {
      expect(attempt).toThrow(CaromError)
      expect(attempt).toThrow(message)
    }
    expect(car.options).toEqual(before)
  })
})
