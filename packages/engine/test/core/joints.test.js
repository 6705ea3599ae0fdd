import * as C from 'carom'
import { Euler } from 'three'
import { describe, expect, test } from 'vitest'
import {
  add,
  box,
  DEGREE,
  DT,
  expectNear,
  expectRefusal,
  G,
  join,
  LAWFUL,
  position,
  record,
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

const cube = (world, options) => add(world, { shape: box(0.5), mass: 1, ...LAWFUL, ...options })
const along = (axis, value) => [0, 1, 2].map((index) => (index === axis ? value : 0))

function periodOf(world, seconds, read) {
  const crossings = []
  let before = read()
  run(world, seconds, (step) => {
    if (before < 0 && read() >= 0) crossings.push((step + before / (before - read())) * DT)
    before = read()
  })
  return (crossings.at(-1) - crossings[0]) / (crossings.length - 1)
}

function load(world, body, seconds, { force = [0, 0, 0], torque = [0, 0, 0] }) {
  const stop = world.on('beforeStep', () => {
    body.applyForce(force)
    body.applyTorque(torque)
  })
  run(world, seconds)
  stop()
}

describe('J1: periods', () => {
  test.each([C.Point2PointConstraint, C.HingeConstraint, C.DistanceConstraint])('a 5° pendulum on a $name', (Type) => {
    const world = new C.World()
    const bob = add(world, {
      shape: sphere(0.05),
      position: [2 * Math.sin(5 * DEGREE), -2 * Math.cos(5 * DEGREE), 0],
      ...LAWFUL,
    })
    join(world, Type, { bodyA: bob, anchor: [0, 0, 0], axis: [0, 0, 1] })
    const period = 2 * Math.PI * Math.sqrt(2 / G)
    expectNear(
      periodOf(world, 15, () => position(bob).x),
      period,
      period * 0.01,
    )
  })

  const stiffness = (4 * Math.PI) ** 2
  test.each([
    [C.DistanceConstraint, { anchor: [-1, 0, 0], spring: { stiffness } }],
    [C.Generic6DofConstraint, { linearLower: [1, 0, 0], springs: { linearX: { stiffness } } }],
  ])('a 2 Hz spring keeps its period and most of its swing', (Type, options) => {
    const world = weightless()
    const bodyA = cube(world, { linearVelocity: [2, 0, 0] })
    join(world, Type, { bodyA, ...options })
    expectNear(
      periodOf(world, 5, () => position(bodyA).x),
      0.5,
      0.005,
    )
    expect(Math.hypot(velocity(bodyA).x, position(bodyA).x * 4 * Math.PI)).toBeGreaterThan(1.8)
  })
})

describe('J2: limits under load', () => {
  test.each([[[-0.5, 1]], [[-4, 7]]])('a hinge holds %s', (limits) => {
    const world = weightless()
    const bodyA = cube(world)
    const hinge = join(world, C.HingeConstraint, { bodyA, axis: [0, 1, 0], limits })
    for (const end of [1, 0]) {
      load(world, bodyA, 2, { torque: [3, end ? 20 : -20, 0] })
      expectNear(hinge.angle, limits[end], 2 * DEGREE)
      expect(rotation(bodyA).angleTo(turn([0, 1, 0], limits[end]))).toBeLessThan(2 * DEGREE)
    }
  })

  test.each([0, 0.7, 2, 4])('a cone holds a 45° swing in heading %s, with a 20° twist', (heading) => {
    const world = weightless()
    const bodyA = cube(world, { angularDamping: 2 })
    const joint = join(world, C.ConeTwistConstraint, {
      bodyA,
      swingSpan1: 45 * DEGREE,
      swingSpan2: 45 * DEGREE,
      twistSpan: 20 * DEGREE,
    })
    const axisNow = () => vec([1, 0, 0]).applyQuaternion(rotation(bodyA))
    world.on('beforeStep', () =>
      bodyA.applyTorque(
        axisNow()
          .cross(vec([0, 30 * Math.cos(heading), 30 * Math.sin(heading)]))
          .addScaledVector(axisNow(), 5),
      ),
    )
    run(world, 3)
    expectNear(axisNow().angleTo(vec([1, 0, 0])), 45 * DEGREE, 2 * DEGREE)
    expectNear(joint.getAngles().x, 20 * DEGREE, 2 * DEGREE)
  })

  test('an elliptical cone has its own span about each axis', () => {
    for (const [axis, span] of [
      [1, 0.3],
      [2, 1],
    ]) {
      const world = weightless()
      const bodyA = cube(world)
      join(world, C.ConeTwistConstraint, { bodyA, swingSpan1: 0.3, swingSpan2: 1, twistSpan: 0 })
      load(world, bodyA, 1, { torque: along(axis, 10) })
      expect(rotation(bodyA).angleTo(turn(along(axis, 1), span))).toBeLessThan(2 * DEGREE)
    }
  })

  test.each([0, 1, 2])('axis %s of a six-axis joint holds both ends, alone or with the rest open', (axis) => {
    for (const range of [(end) => along(axis, end), (end) => [end, end, end]]) {
      const world = weightless()
      const bodyA = cube(world)
      const joint = join(world, C.Generic6DofConstraint, {
        bodyA,
        linearLower: range(-0.2),
        linearUpper: range(0.4),
        angularLower: range(-0.2),
        angularUpper: range(0.4),
      })
      for (const end of [0.4, -0.2]) {
        load(world, bodyA, 1, { force: along(axis, 200 * end), torque: along(axis, 50 * end) })
        expectNear(position(bodyA), along(axis, end), 0.005)
        expect(rotation(bodyA).angleTo(turn(along(axis, 1), end))).toBeLessThan(2 * DEGREE)
        expectNear(joint.getAngles(), along(axis, end), 2 * DEGREE)
      }
    }
  })

  test('a slider, a rope and a weld hold a hanging load', () => {
    const world = new C.World()
    const [sliding, tied, welded] = [0, 3, 6].map((z) => cube(world, { position: [0, 0, z], mass: 10 }))
    const slider = join(world, C.SliderConstraint, { bodyA: sliding, axis: [1, 1, 0], limits: [-1, 1] })
    const rope = join(world, C.DistanceConstraint, { bodyA: tied, anchor: [0, 0.5, 3], max: 2 })
    const weld = join(world, C.FixedConstraint, { bodyA: welded, anchor: [-2, 0, 6] })
    run(world, 2)
    expectNear(position(sliding), [-Math.SQRT1_2, -Math.SQRT1_2, 0], 0.005)
    expectNear(vec([slider.position, rope.distance, position(tied).y]), [-1, 2, -1.5], 0.005)
    expectNear(position(welded), [0, 0, 6], 0.005)
    expectNear(weld.getAppliedForce(), [0, 10 * G, 0], 0.1)
    expectNear(weld.getAppliedTorque(), [0, 0, 20 * G], 0.5)
  })
})

describe('J3: motors', () => {
  function arm(motor) {
    const world = new C.World()
    const bodyA = add(world, { shape: sphere(0.03), mass: 0.1, position: [1, 0, 0] })
    return { world, bodyA, hinge: join(world, C.HingeConstraint, { bodyA, anchor: [0, 0, 0], axis: [0, 0, 1], motor }) }
  }

  test('a small load on a 1 m arm reaches its speed, its angle, and holds it', () => {
    const { world, bodyA, hinge } = arm({ velocity: 2, maxTorque: 5 })
    run(world, 1)
    expectNear(spin(bodyA).z, 2, 0.02)
    hinge.motor = { angle: -0.5, maxTorque: 5 }
    run(world, 3)
    expectNear(position(bodyA), [Math.cos(0.5), -Math.sin(0.5), 0], 0.005)
    expect(bodyA.sleeping).toBe(true)
    hinge.motor = { angle: 0, maxTorque: 5 }
    run(world, 1)
    expectNear(hinge.angle, 0, 0.005)
  })

  test.each([
    [0.95, false],
    [1.05, true],
  ])('with %s of the torque that the load needs, it lifts: %s', (share, lifts) => {
    const { world, hinge } = arm({ velocity: 1, maxTorque: share * 0.1 * G })
    run(world, 0.5)
    expect(hinge.angle > 0).toBe(lifts)
  })

  test('slider, six-axis and cone motors reach their targets, and a stalled one pushes with its maximum', () => {
    const world = new C.World()
    const [lifted, posed, aimed, blocked] = [0, 3, 6, 9].map((z) => cube(world, { position: [0, 0, z] }))
    const target = turn([1, 2, -1], 0.6)
    join(world, C.SliderConstraint, { bodyA: lifted, axis: [0, 1, 0], motor: { position: 2, maxForce: 50 } })
    join(world, C.Generic6DofConstraint, {
      bodyA: posed,
      linearUpper: [0, 0, -1],
      angularUpper: [0, -1, 0],
      motors: { linearZ: { position: 0.5, maxForce: 20 }, angularY: { angle: 4, maxTorque: 5 } },
    })
    join(world, C.ConeTwistConstraint, { bodyA: aimed, motor: { target, maxTorque: 10 } })
    join(world, C.SliderConstraint, { bodyA: blocked, motor: { velocity: 1, maxForce: 30 } })
    const stop = join(world, C.DistanceConstraint, { bodyA: blocked, anchor: [-1, 0, 9] })
    run(world, 3)
    expectNear(position(lifted).y, 2, 0.005)
    expectNear(position(posed).z, 3.5, 0.005)
    expect(rotation(posed).angleTo(turn([0, 1, 0], 4))).toBeLessThan(0.01)
    expect(rotation(aimed).angleTo(target)).toBeLessThan(0.01)
    expectNear(stop.getAppliedForce().x, -30, 1.5)
  })
})

test('J4: every mix of free and locked angles turns through ±90° of pitch without a flip', () => {
  for (let free = 1; free < 8; free++) {
    for (const axis of [0, 1, 2].filter((each) => free & (1 << each))) {
      for (const speed of [2, -2]) {
        const world = weightless()
        const bodyA = cube(world, { angularVelocity: along(axis, speed) })
        join(world, C.Generic6DofConstraint, { bodyA, angularLower: [0, 1, 2].map((each) => (free >> each) & 1) })
        run(world, 1.25, () => expectNear(spin(bodyA), along(axis, speed), 0.01))
        expect(rotation(bodyA).angleTo(turn(along(axis, 1), 1.25 * speed))).toBeLessThan(0.01)
      }
    }
  }
})

test('J4: tumbling under any mix of free, limited and locked angles gains no energy', () => {
  const next = seeded(4)
  for (let trial = 0; trial < 27 * 5; trial++) {
    const mix = trial % 27
    const world = weightless()
    const kinds = [mix % 3, Math.floor(mix / 3) % 3, Math.floor(mix / 9)]
    const [bodyA, bodyB] = [0, 1].map(() => cube(world, { angularVelocity: next.vector(4) }))
    join(world, C.Generic6DofConstraint, {
      bodyA,
      bodyB,
      disableCollisions: true,
      angularLower: kinds.map((kind) => [0, -1, 1][kind]),
      angularUpper: kinds.map((kind) => [0, 1, -1][kind]),
    })
    const energy = () => spin(bodyA).lengthSq() + spin(bodyB).lengthSq()
    const start = energy()
    let most = start
    run(world, 10, () => {
      most = Math.max(most, energy())
    })
    expect(most, `mix ${kinds}`).toBeLessThan(start * 1.02)
  }
})

test.each([
  ['Y', 'YZX'],
  ['Z', 'ZYX'],
])('J4: driven round and round about %s, a joint keeps its other limits under load', (outer, order) => {
  const world = weightless()
  const bodyA = cube(world)
  const ends = (end) => [0.3 * end, ...['Y', 'Z'].map((axis) => (axis === outer ? -end : 0.5 * end))]
  const motors = { [`angular${outer}`]: { velocity: 3 } }
  const joint = join(world, C.Generic6DofConstraint, { bodyA, angularLower: ends(-1), angularUpper: ends(1), motors })
  const inner = outer === 'Y' ? 'z' : 'y'
  run(world, 6, (step) => {
    const euler = new Euler().setFromQuaternion(rotation(bodyA), order)
    const middleAxis = vec(inner === 'z' ? [0, 0, 1] : [0, 1, 0]).applyQuaternion(
      turn(outer === 'Y' ? [0, 1, 0] : [0, 0, 1], euler[outer.toLowerCase()]),
    )
    bodyA.applyTorque(vec([2, 0, 0]).applyQuaternion(rotation(bodyA)).addScaledVector(middleAxis, 4))
    expectNear(joint.getAngles(), [euler.x, euler.y, euler.z], 1e-3)
    if (step > 60) expectNear([euler.x, euler[inner], 0], [0.3, 0.5, 0], 2 * DEGREE)
  })
})

test.each([
  [5, 0],
  [20, 1],
])('J5: a breakForce of 100 N under %s kg breaks %s times', (mass, times) => {
  const world = new C.World()
  const bodyA = cube(world, { mass })
  const constraint = join(world, C.Point2PointConstraint, { bodyA, anchor: [0, 1, 0], breakForce: 100 })
  const breaks = record(world, 'break')
  run(world, 2)
  expect(breaks).toEqual(times ? [{ constraint }] : [])
  expect([constraint.broken, constraint.enabled, position(bodyA).y < -10]).toEqual([times > 0, times === 0, times > 0])
})

test('local frames, one side and a world anchor all describe the same hinge between two moving bodies', () => {
  const [turnA, turnB] = [turn([0, 0, 1], Math.PI / 2), turn([1, 0, 0], Math.PI / 2)]
  const ends = [
    { anchor: [1, 0, 0], axis: [0, 1, 0] },
    { pivotA: [0, -1, 0], axisA: [1, 0, 0] },
    { pivotB: [-1, 0, 0], axisB: [0, 0, -1] },
    { pivotA: [0, -1, 0], pivotB: [-1, 0, 0], axisA: [1, 0, 0], axisB: [0, 0, -1] },
  ].map((options) => {
    const world = weightless()
    const bodyA = cube(world, { quaternion: turnA, angularVelocity: [1, 1, 0] })
    const bodyB = cube(world, { quaternion: turnB, position: [2, 0, 0] })
    const hinge = join(world, C.HingeConstraint, { bodyA, bodyB, ...options })
    expectNear(hinge.angle, 0, 1e-6)
    run(world, 1)
    expectNear(velocity(bodyA).add(velocity(bodyB)), [0, 0, 0], 1e-5)
    expectNear(hinge.getOffset(), [0, 0, 0], 1e-3)
    return position(bodyB).setComponent(1, hinge.angle)
  })
  expect(ends[0].y).toBeGreaterThan(0.1)
  for (const end of ends) expectNear(end, ends[0], 1e-3)
})

test('a joint follows its bodies through changes of type, and goes when one is removed', () => {
  const world = new C.World()
  const [bodyB, bodyA] = [0, -2].map((y) => add(world, { shape: box(0.5), type: 'kinematic', position: [0, y, 0] }))
  const joint = join(world, C.FixedConstraint, { bodyA, bodyB })
  run(world, 0.2)
  bodyA.type = 'dynamic'
  run(world, 2)
  expect(bodyA.sleeping).toBe(true)
  bodyB.setLinearVelocity([1, 0, 0])
  run(world, 1)
  expectNear(position(bodyA), [1, -2, 0], 0.005)
  joint.enabled = false
  run(world, 0.1)
  expect(velocity(bodyA).y).toBeLessThan(-0.9)
  world.removeRigidBody(bodyB)
  expect(world.constraints).toEqual([])
})

test('bad joints are refused by name', () => {
  const world = new C.World()
  const [bodyA, stranger] = [cube(world), cube(new C.World(), { name: 'far' })]
  expectRefusal(() => new C.HingeConstraint({ bodyA, bodyB: bodyA }), /two bodies/)
  expectRefusal(() => new C.HingeConstraint({ bodyA, axis: [0, 0, 0] }), /axis must be a direction/)
  expectRefusal(() => new C.HingeConstraint({ bodyA, motor: { speed: 1 } }), /motor has no option "speed"/)
  expectRefusal(() => join(world, C.FixedConstraint, { bodyA, bodyB: stranger }), /"far", is in another world/)
  expect(world.constraints).toEqual([])
})

test.each([undefined, 1e4, 5])('a motor with a maxTorque of %s stops at the limit', (maxTorque) => {
  const world = new C.World()
  const bodyA = add(world, { shape: box(0.5, 1, 0.05) })
  const hinge = join(world, C.HingeConstraint, {
    bodyA,
    anchor: [-0.5, 0, 0],
    axis: [0, 1, 0],
    limits: [0, 1],
    motor: { velocity: 3, maxTorque },
  })
  run(world, 1)
  expectNear(hinge.angle, 1, 0.01)
})

test.each([
  [C.Point2PointConstraint, 0.35],
  [C.DistanceConstraint, 0.25],
])('a chain at rest in its hanging shape takes up its load without whipping: %#', (Type, half) => {
  const world = new C.World()
  const end = vec([0, 0, 0])
  const advance = (slope, distance) => end.add(vec([1, slope, 0]).setLength(distance))
  const planks = Array.from({ length: 18 }, (_, index) => {
    const slope = (index - 8.5) * 0.045
    const plank = add(world, {
      shape: box(0.27, 0.06, 1),
      mass: index % 17 ? 8 : 0,
      mask: 0,
      position: advance(slope, half),
      quaternion: turn([0, 0, 1], Math.atan(slope)),
    })
    advance(slope, half)
    advance(slope + 0.0225, 0.7 - 2 * half)
    return plank
  })
  const joints = planks
    .slice(1)
    .map((bodyA, index) =>
      join(world, Type, { bodyA, bodyB: planks[index], pivotA: [-half, 0, 0], pivotB: [half, 0, 0] }),
    )
  const height = position(planks[8]).y
  const tension = ((8 * G) / 0.045) * Math.hypot(1, 0.36)
  const load = () => vec(joints[0].getAppliedForce()).length()
  run(world, 3, () => {
    expect(load()).toBeLessThan(2 * tension)
    // It may stretch by half a percent, which lowers its middle by 10 cm, but has no energy to rise with.
    expect(position(planks[8]).y).toBeLessThan(height + 0.005)
    expect(position(planks[8]).y).toBeGreaterThan(height - 0.1)
  })
  expectNear(load(), tension, tension * 0.1)
})
