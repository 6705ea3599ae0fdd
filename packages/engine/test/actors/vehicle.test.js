import { BoxShape, CaromError, CompoundShape, RaycastVehicle, RigidBody, Wheel, World } from 'carom'
import { describe, expect, test } from 'vitest'
import {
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
  settledCar,
  tiltOf,
} from './scenes.js'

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
