import { CaromError, Ragdoll, World } from 'carom'
import { expect, test } from 'vitest'
import { aboutX, aboutY, addStairs, between, DT, flatWorld, G, radians, run } from './scenes.js'

const ORIGIN = { x: 0, y: 0, z: 0 }
const widestGap = (ragdoll) => Math.max(...ragdoll.constraints.map((joint) => between(joint.getOffset(), ORIGIN)))

/** In radians. */
function pastLimit(joint) {
  const { x, y, z } = joint.getAngles()
  if (joint.type === 'hinge') return Math.max(joint.limits[0] - x, x - joint.limits[1], Math.hypot(y, z))
  const share = Math.hypot(y / joint.swingSpan1, z / joint.swingSpan2)
  return Math.max(Math.abs(x) - joint.twistSpan, share > 1 ? Math.hypot(y, z) * (1 - 1 / share) : 0)
}

function addRagdoll(world, options) {
  const ragdoll = new Ragdoll(options)
  world.addRagdoll(ragdoll)
  return ragdoll
}

test('J6: 50 ragdolls down stairs hold together, and all sleep within 15 s', () => {
  const { world } = flatWorld()
  addStairs(world, 20, 0.25, 0.35, 10)
  const ragdolls = Array.from({ length: 50 }, (_, index) => {
    const row = Math.floor(index / 10)
    const position = [7.5 - row * 0.9, 5.5 + (index % 3) * 0.4, (index % 10) * 1.9 - 8.5]
    return addRagdoll(world, {
      position,
      quaternion: aboutY(-Math.PI / 2 + Math.sin(index)),
      linearVelocity: [-3, 0, 0],
    })
  })
  run(world, 15)
  expect(ragdolls.filter((ragdoll) => !ragdoll.sleeping).length).toBe(0)
  expect(Math.max(...ragdolls.map(widestGap))).toBeLessThan(0.02)
  expect(Math.max(...ragdolls.flatMap((ragdoll) => ragdoll.constraints.map(pastLimit)))).toBeLessThan(radians(5))
  expect(Math.max(...ragdolls.map((ragdoll) => ragdoll.parts.pelvis.getPosition().y))).toBeLessThan(5)
})

test.each([0.3, 1.8, 10])('one of %d m has that height and its mass, and starts at ease', (height) => {
  const world = new World({ gravity: [0, 0, 0] })
  const ragdoll = addRagdoll(world, { height, mass: 50, position: [1, 2, 3] })
  run(world, 0.3)
  expect(ragdoll.bodies.reduce((total, body) => total + body.mass, 0)).toBeCloseTo(50, 6)
  expect(world.raycast([1, 20, 3], [1, 0, 3]).point.y).toBeCloseTo(2 + height, 3)
  expect(world.raycast([1 + 0.055 * height, 0, 3], [1 + 0.055 * height, 20, 3]).point.y).toBeCloseTo(2, 3)
  expect(Math.max(...ragdoll.bodies.map((body) => between(body.getLinearVelocity(), ORIGIN)))).toBeLessThan(1e-3)
})

test.each([
  ['leftLowerLeg', 'leftKnee', -1],
  ['rightLowerLeg', 'rightKnee', -1],
  ['leftLowerArm', 'leftElbow', 1],
  ['rightLowerArm', 'rightElbow', 1],
])('the %s folds one way only', (child, joint, way) => {
  const [folded, straight] = [way, -way].map((z) => {
    const world = new World({ gravity: [0, 0, z * G] })
    const ragdoll = addRagdoll(world, { jointFriction: 0 })
    for (const body of ragdoll.bodies) if (body !== ragdoll.parts[child]) body.type = 'static'
    run(world, 8)
    return ragdoll.joints[joint].angle
  })
  expect(folded).toBeCloseTo(Math.PI / 2, 0)
  expect(Math.abs(straight)).toBeLessThan(radians(2))
})

test('a hip lifts the leg far forward, and only a little back', () => {
  const [forward, back] = [1, -1].map((z) => {
    const world = new World({ gravity: [0, 0, z * G] })
    const { parts } = addRagdoll(world)
    parts.pelvis.type = 'static'
    run(world, 6)
    const { y, z: ahead } = parts.leftUpperLeg.getPosition()
    return Math.atan2(ahead, 0.52 * 1.8 - y)
  })
  expect(forward).toBeGreaterThan(radians(75))
  expect(back).toBeGreaterThan(radians(-32))
  expect(back).toBeLessThan(radians(-15))
})

test('landmarks in another pose keep the limits human', () => {
  const landmarks = { leftElbow: [0.3, 1.15, 0], leftWrist: [0.3, 1.15, 0.26] }
  const ragdoll = addRagdoll(new World(), { landmarks })
  expect(ragdoll.joints.leftElbow.angle).toBeCloseTo(Math.PI / 2, 3)
  expect(widestGap(ragdoll)).toBeLessThan(1e-6)
  expect(Math.max(...ragdoll.constraints.map(pastLimit))).toBeLessThan(1e-3)
})

test('a kinematic ragdoll stands, moves, goes limp with its speed, and can be stood up again', () => {
  const { world } = flatWorld()
  const ragdoll = addRagdoll(world, { type: 'kinematic', quaternion: aboutX(0.05), position: [0, 0.1, 0] })
  const { head } = ragdoll.parts
  ragdoll.setLinearVelocity([0, 0, 2])
  run(world, 1)
  expect(head.getPosition().y).toBeGreaterThan(1.7)
  ragdoll.type = 'dynamic'
  world.stepSimulation(DT)
  expect(head.getLinearVelocity().z).toBeCloseTo(2, 1)
  run(world, 8)
  expect(head.getPosition().y).toBeLessThan(0.5)
  expect(ragdoll.sleeping).toBe(true)
  world.removeRagdoll(ragdoll)
  expect([world.bodies.length, world.constraints.length]).toEqual([1, 0])
  world.addRagdoll(ragdoll)
  ragdoll.setPose({ position: [5, 0, 0] })
  expect(between(head.getPosition(), { x: 5, y: 0.925 * 1.8, z: 0 })).toBeLessThan(1e-5)
  expect(widestGap(ragdoll)).toBeLessThan(1e-5)
})

test('a change of height keeps the joints together', () => {
  const { world } = flatWorld()
  const ragdoll = addRagdoll(world, { position: [0, 5, 0] })
  ragdoll.parts.head.applyImpulse([20, 0, 30])
  run(world, 0.5)
  const reach = () => between(ragdoll.parts.head.getPosition(), ragdoll.parts.leftLowerLeg.getPosition())
  const before = reach()
  ragdoll.height = 0.9
  expect(reach()).toBeCloseTo(before / 2, 2)
  expect(widestGap(ragdoll)).toBeLessThan(1e-5)
})

test('bad input is named, and leaves nothing in the world', () => {
  const world = new World()
  const ragdoll = addRagdoll(new World())
  for (const [attempt, message] of [
    [() => new Ragdoll({ height: 0 }), /height/],
    [() => new Ragdoll({ landmarks: { tail: [0, 0, 0] } }), /landmarks has no option "tail"/],
    [() => new Ragdoll({ landmarks: { neck: [0, 1, 0], crown: [0, 1, 0] } }), /neck and crown/],
    [() => world.addRagdoll(ragdoll), /another world/],
    [() => addRagdoll(world, { group: 'ghosts' }), /ghosts/],
  ]) {
    expect(attempt).toThrow(CaromError)
    expect(attempt).toThrow(message)
  }
  expect(world.bodies).toEqual([])
})
