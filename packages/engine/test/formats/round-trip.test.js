import { readFileSync } from 'node:fs'
import * as Carom from 'carom'
import { exportCollada, exportGltf, importCollada, importGltf } from 'carom/formats'
import { validateBytes } from 'gltf-validator'
import { SaxesParser } from 'saxes'
import { Matrix4 } from 'three'
import { describe, expect, test } from 'vitest'
import { embedded, expectNear, expectRefusal, rotation, run, worldOf } from './kit'
import { randomWorld } from './worlds'

const SEEDS = Array.from({ length: 32 }, (_, seed) => seed)
const FORMATS = {
  COLLADA: {
    write: exportCollada,
    read: importCollada,
    withoutExtras: (text) => text.replace(/<extra>.*?<\/extra>/gs, ''),
    fixture: 'version-1.dae',
  },
  glTF: {
    write: exportGltf,
    read: importGltf,
    withoutExtras: (bytes) => JSON.stringify(embedded(bytes), (key, value) => (key === 'extras' ? undefined : value)),
    fixture: 'version-1.gltf',
  },
}
const SETTINGS = [
  'name',
  'type',
  'userData',
  'friction',
  'restitution',
  'frictionCombine',
  'linearDamping',
  'gravityScale',
  'ccd',
  'sensor',
  'group',
  'mask',
]

function expectSamePose(actual, expected) {
  expectNear(actual.position, expected.position)
  expect(Math.abs(rotation(actual.quaternion).dot(rotation(expected.quaternion)))).toBeCloseTo(1, 6)
}

const poseOf = (body) => ({ position: body.getPosition(), quaternion: body.getQuaternion() })

function tensorOf(body) {
  const turn = new Matrix4().makeRotationFromQuaternion(rotation(body.getInertiaQuaternion()))
  return turn.clone().scale(body.getInertia()).multiply(turn.transpose()).elements
}

function expectSameMotion(actual, expected) {
  expectSamePose(poseOf(actual), poseOf(expected))
  if (expected.type !== 'dynamic') return
  expectNear(actual.getLinearVelocity(), expected.getLinearVelocity())
  expectNear(actual.getAngularVelocity(), expected.getAngularVelocity())
  expectNear(actual.getCenterOfMass(), expected.getCenterOfMass())
  expect(actual.mass / expected.mass).toBeCloseTo(1, 6)
  const tensor = tensorOf(expected)
  for (const [at, value] of tensorOf(actual).entries()) expect((value - tensor[at]) / tensor[0]).toBeCloseTo(0, 5)
}

const ownOptions = ({ options }) =>
  Object.fromEntries(Object.entries(options).filter(([key]) => !/^(frame|anchor|axis|min|max|spring$)/.test(key)))

function expectSameWorld(actual, expected) {
  expectNear(actual.gravity, expected.gravity)
  expect(actual.groups).toEqual(expected.groups)
  expect([actual.bodies.length, actual.constraints.length]).toEqual([
    expected.bodies.length,
    expected.constraints.length,
  ])
  for (const [index, body] of expected.bodies.entries()) {
    const copy = actual.bodies[index]
    expectSameMotion(copy, body)
    for (const key of SETTINGS) expect(copy[key], key).toEqual(body[key])
    expect(copy.getAngularFactor()).toEqual(body.getAngularFactor())
    expect(copy.shape?.type).toBe(body.shape?.type)
    if (body.shape) expectNear(copy.shape.bounds.max, body.shape.bounds.max)
    if (body.shape) expect(copy.shape.volume).toBeCloseTo(body.shape.volume, 4)
    for (const [other, each] of expected.bodies.slice(0, index).entries())
      expect(actual.explainCollision(copy, actual.bodies[other]).canCollide).toBe(
        expected.explainCollision(body, each).canCollide,
      )
  }
  for (const [index, joint] of expected.constraints.entries()) {
    const copy = actual.constraints[index]
    expect([copy.type, copy.name, ownOptions(copy)]).toEqual([joint.type, joint.name, ownOptions(joint)])
    for (const side of ['bodyA', 'bodyB'])
      expect(actual.bodies.indexOf(copy[side])).toBe(expected.bodies.indexOf(joint[side]))
    expectSamePose(copy.getFrameA(), joint.getFrameA())
    expectSamePose(copy.getFrameB(), joint.getFrameB())
  }
}

describe.each(Object.entries(FORMATS))('%s', (_name, { write, read, withoutExtras, fixture }) => {
  test.each(SEEDS)('random world %i comes back whole', async (seed) => {
    const world = randomWorld(seed)
    const scene = await read(await write(world, { visuals: seed % 8 === 0 }))
    expect(scene.warnings).toEqual([])
    expectSameWorld(worldOf(scene), world)
  })

  test('a reader that ignores our extras still gets the masses and poses', async () => {
    for (const seed of SEEDS.slice(0, 16)) {
      const world = randomWorld(seed)
      const { bodies } = await read(withoutExtras(await write(world)))
      const [actual, expected] = [bodies, world.bodies].map((all) => all.filter(({ type }) => type === 'dynamic'))
      expect(actual).toHaveLength(expected.length)
      for (const [index, body] of expected.entries()) expectSameMotion(actual[index], body)
    }
  })

  test.each([
    ['hinge', Carom.HingeConstraint, { limits: [-0.3, 0.8] }],
    ['slider', Carom.SliderConstraint, { limits: [-0.4, 0.1] }],
    [
      'six-axis joint',
      Carom.Generic6DofConstraint,
      { linearLower: [0, -0.5, 0], angularLower: [-0.2, 0, 0], angularUpper: [0.6, 0, 0] },
    ],
  ])('and a %s that moves the same way', async (_kind, Joint, options) => {
    const world = new Carom.World()
    const bodyA = new Carom.RigidBody({
      shape: new Carom.BoxShape({ halfExtents: [0.5, 0.2, 0.3] }),
      position: [1, 0, 0],
      angularDamping: 0.05,
    })
    world.addRigidBody(bodyA)
    world.addConstraint(new Joint({ bodyA, anchor: [0, 0, 0], axis: [0.2, 0.3, 1], ...options }))
    const copy = worldOf(await read(withoutExtras(await write(world))))
    expectNear(run(copy, 2).bodies[0].getPosition(), run(world, 2).bodies[0].getPosition(), 5e-3)
    expect(bodyA.getPosition().y).toBeLessThan(-0.1)
  })

  test('a rod keeps its length, wherever its bodies are when it is saved', async () => {
    const world = new Carom.World()
    const bodyA = new Carom.RigidBody({ mass: 1, position: [2, 0, 0] })
    world.addRigidBody(bodyA)
    world.addConstraint(new Carom.DistanceConstraint({ bodyA, anchor: [0, 0, 0] }))
    bodyA.setPosition([2.5, 0, 0])
    expect(run(worldOf(await read(await write(world))), 1).constraints[0].distance).toBeCloseTo(2, 2)
  })

  test('says what it cannot carry', async () => {
    const world = new Carom.World()
    world.addRigidBody(new Carom.RigidBody({ name: 'door', mass: 1, contactFilter: () => true, userData: new Map() }))
    const warnings = []
    await write(world, { onWarning: (message) => warnings.push(message) })
    expect(warnings).toEqual([expect.stringMatching(/contactFilter of body "door"/), expect.stringMatching(/userData/)])
    await expectRefusal(() => write({}), /must be a World/)
  })

  test('reads the first version of its extras, and refuses a later one', async () => {
    const text = readFileSync(new URL(`fixtures/${fixture}`, import.meta.url), 'utf8')
    const world = worldOf(await read(text))
    const [floor, door] = world.bodies
    expect(floor).toMatchObject({ name: 'floor', type: 'static', shape: { type: 'heightfield' } })
    expect(door).toMatchObject({ name: 'the "door"', mass: 20, linearDamping: 0.25, group: 'player' })
    expect(world.constraints[0]).toMatchObject({ type: 'hinge', limits: [0, 2], motor: { velocity: 1 } })
    expect([world.getBodiesCollide(floor, door), world.getGroupsCollide('player', 'debris')]).toEqual([false, false])
    await expectRefusal(() => read(text.replace(/"version": ?1/, '"version":2')), /version 2.*Update Carom/)
  })
})

test('exported glTF passes the Khronos validator', async () => {
  for (const [seed, world] of [new Carom.World(), ...SEEDS.map(randomWorld)].entries()) {
    const { issues } = await validateBytes(await exportGltf(world, { visuals: seed % 8 === 1 }))
    expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([])
  }
})

const MATERIAL = '(instance_physics_material )?'
const TRANSFORMS = '(translate |rotate )*'
/** From the 1.4.1 schema: the children that each element may have, by its name or its parent's and its own. */
const ORDER = {
  COLLADA: 'asset (library_\\w+ )*scene ',
  asset: 'contributor created modified unit up_axis ',
  physics_model: '(rigid_body )*(rigid_constraint )*',
  rigid_body: 'technique_common (extra )*',
  'rigid_body technique_common': `(dynamic )?(mass )?(mass_frame )?(inertia )?${MATERIAL}(shape )+`,
  'physics_material technique_common': 'dynamic_friction restitution static_friction ',
  mass_frame: '(translate |rotate )+',
  shape: `(hollow )?${MATERIAL}(instance_geometry|plane|box|sphere|(tapered_)?(cylinder|capsule)) ${TRANSFORMS}`,
  cylinder: 'height radius ',
  tapered_cylinder: 'height radius1 radius2 ',
  rigid_constraint: 'ref_attachment attachment technique_common (extra )*',
  'rigid_constraint technique_common': 'enabled interpenetrate limits (spring )?',
  limits: 'swing_cone_and_twist linear ',
  spring: '(angular )?(linear )?',
  physics_scene: 'instance_physics_model technique_common (extra )*',
  instance_physics_model: '(instance_rigid_body )*(instance_rigid_constraint )*',
  'instance_rigid_body technique_common': 'angular_velocity velocity ',
  mesh: 'source vertices triangles ',
  node: `${TRANSFORMS}(instance_geometry )?`,
  scene: 'instance_physics_scene instance_visual_scene ',
}

test('exported COLLADA keeps the order and the names of the 1.4.1 schema', () => {
  const checked = new Set()
  for (const seed of SEEDS) {
    const parser = new SaxesParser({ xmlns: true })
    const open = [{ name: '', children: '' }]
    parser.on('opentag', ({ name, attributes }) => {
      open.at(-1).children += `${name} `
      open.push({ name, children: '' })
      expect(attributes.name?.value ?? 'none').toMatch(/^[A-Za-z_][\w.-]*$/)
    })
    parser.on('closetag', () => {
      const { name, children } = open.pop()
      const key = [`${open.at(-1).name} ${name}`, name].find((each) => each in ORDER)
      if (key) checked.add(key)
      if (key) expect(children, key).toMatch(new RegExp(`^${ORDER[key]}$`))
    })
    parser.write(exportCollada(randomWorld(seed), { visuals: seed === 1 })).close()
  }
  expect([...checked].sort()).toEqual(Object.keys(ORDER).sort())
})
