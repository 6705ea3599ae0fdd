import { CompoundShape, HingeConstraint, RigidBody, World } from 'carom'
import { expect, test } from 'vitest'
import { cube } from './every-kind'

function makeScene() {
  const bodies = [new RigidBody({ shape: cube, group: 'crate' }), new RigidBody({ shape: cube, position: [2, 0, 0] })]
  const constraints = [new HingeConstraint({ bodyA: bodies[0], bodyB: bodies[1] })]
  return {
    bodies,
    constraints,
    gravity: [0, 0, -1],
    groups: ['crate'],
    disabledGroups: [['crate', 'debris']],
    disabledPairs: [[...bodies]],
  }
}

test('a scene is added whole', () => {
  const [world, scene] = [new World(), makeScene()]
  world.addScene(scene)
  expect([world.bodies, world.constraints, world.disabledPairs]).toEqual([
    scene.bodies,
    scene.constraints,
    scene.disabledPairs,
  ])
  expect(world.gravity).toEqual({ x: 0, y: 0, z: -1 })
  expect(world.getGroupsCollide('debris', 'crate')).toBe(false)
})

const stray = () => new RigidBody({ shape: cube })
const unknownChild = new CompoundShape({ children: [{ shape: cube, group: 'nobody' }] })

test.each([
  ['bodies', (scene) => scene.bodies[0], /bodies\[2\] is in the scene twice/],
  ['bodies', () => ({}), /bodies\[2\] must be a RigidBody/],
  ['bodies', () => new RigidBody({ shape: unknownChild }), /bodies\[2\].*"nobody"/],
  ['constraints', () => new HingeConstraint({ bodyA: stray() }), /constraints\[1\] joins/],
  ['disabledGroups', () => ['crate', 'nobody'], /disabledGroups\[1\]/],
  ['disabledPairs', (scene) => [scene.bodies[0], stray()], /disabledPairs\[1\]/],
])('a fault in %s adds nothing, and the mended scene still can be added', (list, makeFault, message) => {
  const [world, scene] = [new World(), makeScene()]
  const before = world.toJSON()
  scene[list].push(makeFault(scene))
  expect(() => world.addScene(scene)).toThrow(message)
  expect(world.toJSON()).toEqual(before)
  scene[list].pop()
  world.addScene(scene)
  expect(world.bodies).toHaveLength(2)
})
