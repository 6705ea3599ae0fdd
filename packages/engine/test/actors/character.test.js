import {
  CapsuleShape,
  CaromError,
  CharacterController,
  ConvexHullShape,
  closestPoints,
  DefaultMotionState,
  HeightfieldShape,
  RigidBody,
  TriangleMeshShape,
  World,
} from 'carom'
import { describe, expect, test } from 'vitest'
import {
  aboutY,
  aboutZ,
  addBox,
  addCharacter,
  addStairs,
  between,
  DT,
  flatWorld,
  G,
  gridMesh,
  radians,
  run,
  STANDING,
  staysGrounded,
  walk,
} from './scenes.js'

/** A slope that rises along +X from x = 1. */
function addSlope(world, degrees) {
  const [sine, cosine] = [Math.sin(radians(degrees)), Math.cos(radians(degrees))]
  addBox(world, [10, 0.5, 20], [1 + 10 * cosine + sine / 2, 10 * sine - cosine / 2, 0], {
    quaternion: aboutZ(radians(degrees)),
  })
}

/** A mesh from a side view, drawn along Z. */
function addProfile(world, points) {
  const positions = points.flatMap(([x, y]) => [x, y, -3, x, y, 3])
  const indices = points.slice(1).flatMap((_, index) => [0, 1, 2, 2, 1, 3].map((corner) => 2 * index + corner))
  world.addRigidBody(new RigidBody({ shape: new TriangleMeshShape({ positions, indices }), mass: 0 }))
}

test('it falls under gravity, lands, and lets the world rest', () => {
  const { world, floor } = flatWorld()
  const character = addCharacter(world, [0, 100, 0])
  expect(character.getPosition().y).toBeCloseTo(100 - G / 8, 3)
  expect(character.grounded).toBe(false)
  run(world, 5)
  expect(character.getPosition().y).toBeCloseTo(STANDING, 3)
  expect([character.groundBody, character.getGroundNormal().y]).toEqual([floor, 1])
  expect(world.atRest).toBe(true)
  world.removeRigidBody(floor)
  expect(world.atRest).toBe(false)
})

describe('J9: walls', () => {
  test.each([15, 45, 80])('keeps its speed along a wall of separate boxes, met at %d°', (degrees) => {
    const { world } = flatWorld()
    for (let z = -2; z < 20; z++) addBox(world, [0.5, 2, 0.5], [0.9, 2, z])
    const character = addCharacter(world)
    const along = 5 * Math.cos(radians(degrees))
    const end = walk(world, character, [5 * Math.sin(radians(degrees)), 0, along], 3, () =>
      expect(character.getLinearVelocity().z / along).toBeGreaterThan(0.99),
    )
    expect(end.x).toBeCloseTo(0.09, 3)
  })

  test.each([20, 90, 150])('comes to rest in a corner of %d°', (degrees) => {
    const { world } = flatWorld()
    for (const side of [1, -1])
      addBox(world, [10, 2, 0.01], [3, 2, 0], { quaternion: aboutY(radians((side * degrees) / 2)) })
    const character = addCharacter(world, [-1, 1, 0.1])
    const end = walk(world, character, [4, 0, 0], 2)
    expect(end.x).toBeCloseTo(3 - 0.32 / Math.sin(radians(degrees / 2)), 2)
    expect(between(end, walk(world, character, [4, 0, 0], 0.5))).toBeLessThan(1e-3)
  })

  test('does not pass a thin wall at 300 m/s', () => {
    const { world } = flatWorld()
    addBox(world, [0.01, 2, 5], [7, 2, 0])
    expect(walk(world, addCharacter(world), [300, 0, 0], 0.2).x).toBeCloseTo(6.68, 2)
  })
})

describe('J9: stairs', () => {
  const FLIGHTS = [0.5, 2, 8].flatMap((speed) => [
    [0.3, 0.3, speed],
    [0.3, 0.6, speed],
    [0.17, 0.25, speed],
    [0.35, 0.4, speed],
  ])

  describe.each(['boxes', 'a mesh'])('of %s', (kind) => {
    test.each(FLIGHTS)(
      'rise %d, tread %d: walks up and down at %d m/s without leaving the ground',
      (rise, tread, speed) => {
        const { world } = flatWorld()
        const corners = [0, 1, 2, 3, 4, 5].flatMap((step) =>
          [step, step + 1].map((level) => [1 + step * tread, level * rise]),
        )
        if (kind === 'boxes') addStairs(world, 6, rise, tread)
        else addProfile(world, [...corners, [30, 6 * rise]])
        const character = addCharacter(world)
        const top = walk(world, character, [speed, 0, 0], 6 / speed, staysGrounded(character))
        expect(top.y).toBeCloseTo(6 * rise + STANDING, 2)
        expect(top.x).toBeGreaterThan(5.7)
        const bottom = walk(world, character, [-speed, 0, 0], 6 / speed, staysGrounded(character))
        expect(bottom.y).toBeCloseTo(STANDING, 2)
      },
    )
  })

  test('climbs them at a slant, beside a wall, and stands still half way', () => {
    const { world } = flatWorld()
    addStairs(world, 10, 0.3, 0.3)
    addBox(world, [20, 10, 0.5], [0, 0, 2])
    const character = addCharacter(world)
    const halfWay = walk(world, character, [1, 0, 2], 2.2)
    expect(halfWay.y).toBeGreaterThan(2)
    expect(between(halfWay, walk(world, character, [0, 0, 0], 2, staysGrounded(character)))).toBeLessThan(2e-3)
  })

  test.each([
    [0.37, {}, 0],
    [0.2, { stepHeight: 0.1 }, 0],
    [0.6, { stepHeight: 0.65 }, 0.6],
  ])('a step of %d m with %o leaves it at %d m', (rise, options, level) => {
    const { world } = flatWorld()
    addStairs(world, 1, rise, 1)
    expect(walk(world, addCharacter(world, [0, 1, 0], options), [3, 0, 0], 2).y).toBeCloseTo(level + STANDING, 2)
  })

  test('does not step up where there is no head room', () => {
    const { world } = flatWorld()
    addStairs(world, 1, 0.3, 1)
    addBox(world, [10, 0.5, 5], [0, 2.45, 0])
    const end = walk(world, addCharacter(world), [3, 0, 0], 2)
    expect(end.x).toBeLessThan(1)
    expect(end.y + 0.9).toBeLessThan(1.95)
  })

  test('walks off a cliff into a fall', () => {
    const { world } = flatWorld()
    addStairs(world, 1, 3, 1)
    const character = addCharacter(world, [2, 4, 0])
    walk(world, character, [-2, 0, 0], 0.75)
    expect(character.grounded).toBe(false)
    expect(walk(world, character, [-2, 0, 0], 1.25).y).toBeCloseTo(STANDING, 2)
  })
})

describe('J9: slopes', () => {
  test.each([20, 44])('walks up and down %d° at its full speed, and stands on it', (degrees) => {
    const { world } = flatWorld()
    addSlope(world, degrees)
    const character = addCharacter(world)
    const top = walk(world, character, [4, 0, 0], 2, staysGrounded(character))
    expect(top.x).toBeCloseTo(8, 1)
    expect(between(top, walk(world, character, [0, 0, 0], 2))).toBeLessThan(1e-3)
    expect(walk(world, character, [-8, 0, 0], 1, staysGrounded(character)).y).toBeCloseTo(STANDING, 2)
  })

  test('is stopped by 50°, slides along it, and cannot jump up it', () => {
    const { world } = flatWorld()
    addSlope(world, 50)
    const character = addCharacter(world)
    const end = walk(world, character, [4, 0, 2], 3, staysGrounded(character))
    expect(end.y).toBeCloseTo(STANDING, 2)
    expect(end.z).toBeCloseTo(6, 1)
    walk(world, character, [4, 0, 0], 6, () => {
      character.jump(4)
      expect(character.getPosition().y).toBeLessThan(STANDING + 16 / (2 * G) + 0.02)
    })
  })

  test('slides down 50° at g sin θ', () => {
    const { world } = flatWorld()
    addSlope(world, 50)
    const character = addCharacter(world, [7, 8.25, 0])
    const speed = () => between(character.getLinearVelocity(), { x: 0, y: 0, z: 0 })
    const earlier = speed()
    run(world, 0.5, () => expect(character.grounded).toBe(false))
    expect((speed() - earlier) / 0.5).toBeCloseTo(G * Math.sin(radians(50)), 1)
  })

  test('can jump out of a steep gully', () => {
    const world = new World()
    addProfile(world, [
      [-2, 4],
      [0, 0],
      [2, 4],
    ])
    const character = addCharacter(world, [0.3, 3, 0])
    run(world, 2)
    expect(character.jump(5)).toBe(true)
  })
})

describe('jumps', () => {
  test('reach v²/2g, and not from the air', () => {
    const { world } = flatWorld()
    const character = addCharacter(world)
    expect([character.jump(5), character.jump(50)]).toEqual([true, false])
    let highest = 0
    run(world, 1.1, () => {
      highest = Math.max(highest, character.getPosition().y)
    })
    expect(highest - STANDING).toBeCloseTo(25 / (2 * G), 2)
    expect(character.grounded).toBe(true)
  })

  test('end at a ceiling at once', () => {
    const { world } = flatWorld()
    addBox(world, [5, 0.5, 5], [0, 2.6, 0])
    const character = addCharacter(world)
    character.jump(10)
    run(world, 0.35, () => expect(character.getPosition().y + 0.9).toBeLessThan(2.1))
    expect(character.grounded).toBe(true)
  })

  test('pass up through a one-way platform and land on it', () => {
    const { world } = flatWorld()
    addBox(world, [2, 0.05, 2], [0, 2, 0], { contactFilter: (_, other) => other.getPosition().y > 2.9 })
    const character = addCharacter(world)
    character.jump(8)
    run(world, 2)
    expect(character.getPosition().y).toBeCloseTo(2.05 + STANDING, 2)
  })
})

describe('ground', () => {
  test.each([0.5, 0, -0.2])('put into a mesh with its centre at %d m, it comes out on top', (height) => {
    const world = new World()
    world.addRigidBody(new RigidBody({ shape: gridMesh(10, 10, () => 0), mass: 0 }))
    expect(
      between(addCharacter(world, [0.2, height, 0.3]).getPosition(), { x: 0.2, y: STANDING, z: 0.3 }),
    ).toBeLessThan(1e-3)
  })

  const hills = (x, z) => 0.6 * Math.sin(x * 0.7) * Math.cos(z * 0.5)
  const heights = Array.from({ length: 41 * 41 }, (_, index) => hills((index % 41) - 20, Math.floor(index / 41) - 20))
  const dome = Array.from({ length: 81 }, (_, index) => [(index % 9) * 5 - 20, Math.floor(index / 9) * 5 - 20])

  test.each([
    ['a mesh', () => gridMesh(40, 40, hills)],
    ['a heightfield', () => new HeightfieldShape({ heights, columns: 41, rows: 41, size: [40, 40] })],
    ['a hull', () => new ConvexHullShape({ points: dome.flatMap(([x, z]) => [x, -(x * x + z * z) / 100, z]) })],
  ])('keeps to %s and to its line', (_, makeShape) => {
    const world = new World()
    const shape = makeShape()
    world.addRigidBody(new RigidBody({ shape, mass: 0 }))
    const character = addCharacter(world, [0, 1.2, 0])
    const end = walk(world, character, [4, 0, 3], 3, () => {
      const { distance } = closestPoints(character.body.shape, { position: character.getPosition() }, shape, {})
      expect(character.grounded).toBe(true)
      expect(Math.abs(distance - 0.01)).toBeLessThan(0.004)
    })
    expect(Math.hypot(end.x - 12, end.z - 9)).toBeLessThan(0.01)
  })

  test('with Z up it stands along Z, and climbs', () => {
    const world = new World({ gravity: [0, 0, -G] })
    addBox(world, [20, 20, 0.5], [0, 0, -0.5])
    addBox(world, [5, 5, 0.15], [6, 0, 0.15])
    const character = addCharacter(world, [0, 0, 1])
    expect(between(walk(world, character, [2, 1, 0], 2), { x: 4, y: 2, z: 0.3 + STANDING })).toBeLessThan(0.05)
    expect(world.raycast([4, 2, 5], [4, 2, 0]).point.z).toBeCloseTo(2.11, 1)
  })

  test('a random walk through clutter never ends a step inside anything', () => {
    let seed = 7
    const random = (span) => {
      seed = (seed * 16807) % 2147483647
      return (seed / 2147483647 - 0.5) * span
    }
    const { world } = flatWorld()
    for (let count = 0; count < 120; count++) {
      const quaternion = count % 2 ? aboutY(random(6)) : [random(1), random(1), random(1), random(1)]
      addBox(
        world,
        [0.6 + random(1), 0.4 + random(0.7), 0.6 + random(1)],
        [random(20), 0.5 + random(count % 3 ? 2 : 5), random(20)],
        { quaternion },
      )
    }
    const character = addCharacter(world, [0, 5, 0])
    let travelled = 0
    run(world, 120, (step) => {
      const position = character.getPosition()
      if (step % 40 === 0) character.setWalkVelocity([random(12) - position.x / 3, 0, random(12) - position.z / 3])
      if (step % 100 === 0) character.jump(6)
      const [deepest] = world.overlap(character.body.shape, { position }, { mask: 'static' })
      expect(deepest?.depth ?? 0).toBeLessThan(0.01)
      travelled += between(character.getLinearVelocity(), { x: 0, y: 0, z: 0 }) * DT
    })
    expect(travelled).toBeGreaterThan(300)
  })
})

test('a contact filter may remove it, or throw', () => {
  const { world, floor } = flatWorld()
  const [gone, kept] = [0, 3].map((x) => addCharacter(world, [x, 1, 0]))
  for (const character of [gone, kept]) character.setWalkVelocity([0, 0, 6])
  floor.contactFilter = (_, other) => {
    if (other === kept.body) throw new Error('from the filter')
    world.removeRigidBody(other)
  }
  expect(() => world.stepSimulation(DT)).toThrow('from the filter')
  floor.contactFilter = undefined
  run(world, 1)
  expect(world.bodies).toEqual([floor, kept.body])
  expect(between(kept.getPosition(), { x: 3, y: STANDING, z: 6.1 })).toBeLessThan(1e-3)
})

test('its motion state is drawn between steps, and gives it no target', () => {
  const { world } = flatWorld()
  const shown = []
  const motionState = new DefaultMotionState()
  const character = addCharacter(world, [0, 1, 0], { motionState, walkVelocity: [2, 0, 0] })
  for (let frame = 0; frame < 144; frame++) {
    world.stepSimulation(1 / 144)
    shown.push(motionState.position.x)
  }
  expect(shown[101] - shown[100]).toBeCloseTo(2 / 144, 5)
  expect(character.getPosition().x).toBeCloseTo(3, 3)
})

test('it crouches on the spot, and fits under a beam', () => {
  const { world } = flatWorld()
  addBox(world, [0.5, 0.5, 3], [2, 1.8, 0])
  const character = addCharacter(world)
  expect(walk(world, character, [2, 0, 0], 2).x).toBeLessThan(1.3)
  character.halfHeight = 0.2
  expect(character.getPosition().y).toBeCloseTo(0.51, 2)
  expect(walk(world, character, [2, 0, 0], 2, staysGrounded(character)).x).toBeGreaterThan(5)
})

test('a snapshot replays exactly, and its options make it again', () => {
  const { world } = flatWorld()
  addStairs(world, 5, 0.3, 0.4)
  addBox(world, [0.4, 0.4, 0.4], [5, 1.9, 0.4], { mass: 10 })
  const character = addCharacter(world, [0, 1, 0], { stepHeight: 0.32 })
  for (const jumps of [false, true]) {
    walk(world, character, [2, 0, 0.1], 0.6)
    if (jumps) character.jump(3)
    const snapshot = world.snapshot()
    const play = () => {
      run(world, 3)
      return world.bodies.map((body) => body.getPosition())
    }
    const first = play()
    character.set({ radius: 0.5, gravityScale: 3 })
    character.setWalkVelocity([0, 0, 9])
    world.removeRigidBody(character.body)
    expect(world.characters).toEqual([])
    world.restore(snapshot)
    expect(play()).toEqual(first)
    world.restore(snapshot)
  }
  expect(new CharacterController(character.options).options).toEqual(character.options)
  expect(character.options).toMatchObject({ stepHeight: 0.32, airVelocity: [0, 3, 0], walkVelocity: [2, 0, 0.1] })
})

test('bad input is named, and changes nothing', () => {
  const { world } = flatWorld()
  const character = addCharacter(world)
  const before = character.options
  for (const [attempt, message] of [
    [() => new CharacterController({ radius: 0 }), /radius/],
    [() => new CharacterController({ maxSlope: 45 }), /maxSlope must be in radians/],
    [() => character.set({ radius: 1, group: 'ghosts' }), /ghosts/],
    [() => character.setWalkVelocity([NaN, 0, 0]), /walkVelocity/],
    [() => character.jump(), /speed/],
    [() => world.addCharacter(character), /already in this world/],
    [() => world.addCharacter(new CharacterController({ mask: 'ghosts' })), /ghosts/],
  ]) {
    expect(attempt).toThrow(CaromError)
    expect(attempt).toThrow(message)
  }
  expect([character.options, world.characters]).toEqual([before, [character]])
})

test('a dynamic capsule that cannot turn also walks: upright, level over seams, and along a wall', () => {
  const world = new World()
  world.addRigidBody(new RigidBody({ shape: gridMesh(40, 40, () => 0), mass: 0 }))
  addBox(world, [0.5, 2, 20], [2, 2, 0])
  const shape = new CapsuleShape({ radius: 0.3, halfHeight: 0.6 })
  const body = new RigidBody({ shape, mass: 80, position: [0, 0.9, 0], angularFactor: [0, 0, 0], friction: 0 })
  world.addRigidBody(body)
  run(world, 3, () => {
    body.setLinearVelocity([2, body.getLinearVelocity().y, 4])
    expect(body.getPosition().y).toBeCloseTo(0.9, 2)
  })
  expect(between(body.getPosition(), { x: 1.2, y: 0.9, z: 12 })).toBeLessThan(0.1)
  expect(body.getQuaternion().w).toBe(1)
})
