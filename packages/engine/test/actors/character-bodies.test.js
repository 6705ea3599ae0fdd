import { FixedConstraint, HingeConstraint, SliderConstraint, World } from 'carom'
import { describe, expect, test } from 'vitest'
import { aboutZ, addBox, addCharacter, between, flatWorld, G, run, STANDING, staysGrounded, walk } from './scenes.js'

describe('J9: platforms', () => {
  test.each([[[2, 0, 1]], [[0, 3, 0]], [[1, -5, 0]]])('rides one at %j', (velocity) => {
    const { world, floor } = flatWorld({ type: 'kinematic' })
    const character = addCharacter(world)
    floor.setLinearVelocity(velocity)
    run(world, 3, staysGrounded(character))
    const { x, y, z } = floor.getPosition()
    expect(between(character.getPosition(), { x, y: y + 0.5 + STANDING, z })).toBeLessThan(2e-3)
  })

  test('goes round with a turntable', () => {
    const { world, floor } = flatWorld({ type: 'kinematic' })
    const character = addCharacter(world, [3, 1, 0])
    floor.setAngularVelocity([0, 1, 0])
    run(world, 10)
    expect(between(character.getPosition(), { x: 3 * Math.cos(10), y: STANDING, z: -3 * Math.sin(10) })).toBeLessThan(
      0.01,
    )
  })

  test('lands where it jumped from', () => {
    const { world, floor } = flatWorld({ type: 'kinematic' })
    const character = addCharacter(world)
    floor.setLinearVelocity([4, 0, 0])
    run(world, 0.5)
    character.jump(5)
    run(world, 2)
    expect(Math.abs(character.getPosition().x - floor.getPosition().x)).toBeLessThan(0.01)
  })

  test('is held back by a wall, and shoved by a kinematic one but not through another', () => {
    const { world, floor } = flatWorld({ type: 'kinematic' })
    addBox(world, [0.05, 2, 5], [2, 2.1, 0])
    const character = addCharacter(world)
    floor.setLinearVelocity([2, 0, 0])
    run(world, 2)
    expect(character.getPosition().x).toBeCloseTo(1.64, 2)
    floor.setLinearVelocity([0, 0, 0])
    character.setPosition([0, 1, 0])
    const ram = addBox(world, [2, 2, 5], [-3, 2, 0], { type: 'kinematic', linearVelocity: [1, 0, 0] })
    run(world, 1.5)
    expect(character.getPosition().x - ram.getPosition().x).toBeCloseTo(2.31, 2)
    run(world, 1.3, () => expect(character.getPosition().x).toBeLessThan(1.7))
  })

  test('rides a lift on a joint, and lets it sleep', () => {
    const world = new World()
    const lift = addBox(world, [1, 0.1, 1], [0, -0.1, 0], { mass: 50 })
    const slider = new SliderConstraint({ bodyA: lift, axis: [0, 1, 0], motor: { position: 3, velocity: 2 } })
    world.addConstraint(slider)
    const character = addCharacter(world)
    run(world, 4, staysGrounded(character))
    expect(character.getPosition().y).toBeCloseTo(3 + STANDING, 2)
    expect(world.atRest).toBe(true)
  })

  test('tips a seesaw as it walks over', () => {
    const { world } = flatWorld()
    const plank = addBox(world, [3, 0.06, 0.7], [4, 0.45, 0], { mass: 40, quaternion: aboutZ(0.13) })
    world.addConstraint(new HingeConstraint({ bodyA: plank, axis: [0, 0, 1] }))
    const character = addCharacter(world)
    walk(world, character, [1.5, 0, 0], 4.2, staysGrounded(character))
    walk(world, character, [0, 0, 0], 3)
    expect(plank.getQuaternion().z).toBeCloseTo(-0.065, 2)
    expect([character.groundBody, world.atRest]).toEqual([plank, true])
  })

  test('weighs on a dynamic one, which can still sleep', () => {
    const world = new World()
    const plank = addBox(world, [2, 0.1, 2], [0, -0.1, 0], { mass: 20 })
    const weld = new FixedConstraint({ bodyA: plank })
    world.addConstraint(weld)
    addCharacter(world)
    run(world, 2)
    expect(weld.getAppliedForce().y / (100 * G)).toBeCloseTo(1, 2)
    expect(plank.sleeping).toBe(true)
  })
})

describe('J9: other bodies', () => {
  test.each([1, 20, 100])('pushes a crate of %d kg along, upright', (mass) => {
    const { world } = flatWorld()
    const crate = addBox(world, [0.5, 0.5, 0.5], [2, 0.5, 0], { mass })
    const character = addCharacter(world)
    const end = walk(world, character, [2, 0, 0], 4)
    expect(end.x).toBeGreaterThan(6.5)
    expect(end.y).toBeCloseTo(STANDING, 2)
    expect(crate.getPosition().x - end.x).toBeCloseTo(0.83, 1)
    expect(crate.getQuaternion().w).toBeGreaterThan(0.999)
  })

  test('cannot move a crate whose friction is more than its strength, or crush one into a wall', () => {
    for (const mass of [200, 1]) {
      const { world } = flatWorld()
      const crate = addBox(world, [0.5, 0.5, 0.5], [2, 0.5, 0], { mass })
      if (mass === 1) addBox(world, [0.5, 2, 5], [3, 2, 0])
      const end = walk(world, addCharacter(world), [3, 0, 0], 4)
      expect(crate.getPosition().x).toBeCloseTo(2, 2)
      expect(end.x).toBeCloseTo(1.19, 2)
    }
  })

  test('two that walk into each other stop', () => {
    const { world } = flatWorld()
    const [a, b] = [-2, 2].map((x) => addCharacter(world, [x, 1, 0]))
    b.setWalkVelocity([-3, 0, 0])
    walk(world, a, [3, 0, 0], 2, () => expect(b.getPosition().x - a.getPosition().x).toBeGreaterThan(0.595))
    expect(Math.abs(a.getLinearVelocity().x)).toBeLessThan(1e-3)
  })

  test('sensors and rays see it; its mask lets it through', () => {
    const { world } = flatWorld()
    addBox(world, [0.5, 2, 2], [2, 2, 0], { sensor: true })
    addBox(world, [0.5, 2, 2], [4, 2, 0], { group: 'debris' })
    const character = addCharacter(world, [0, 1, 0], { mask: ['static', 'sensor'] })
    const events = []
    for (const name of ['sensorEnter', 'sensorExit']) world.on(name, ({ other }) => events.push([name, other]))
    expect(walk(world, character, [3, 0, 0], 2).x).toBeCloseTo(6, 3)
    expect(events).toEqual([
      ['sensorEnter', character.body],
      ['sensorExit', character.body],
    ])
    expect(world.raycast([6, 5, 0], [6, 0, 0], { mask: 'character' }).body).toBe(character.body)
  })

  test.each([
    ['the floor', [0, 0.2, 0]],
    ['a wall', [2.2, 1, 0]],
    ['the middle of a block', [3, 1, 0.1]],
  ])('gets out of %s', (_, position) => {
    const { world } = flatWorld()
    addBox(world, [1, 3, 1], [3, 3, 0])
    const character = addCharacter(world, position)
    expect(
      world.overlap(character.body.shape, { position: character.getPosition() }, { exclude: character.body }),
    ).toEqual([])
    expect(character.getPosition().y).toBeCloseTo(STANDING, 2)
  })
})
