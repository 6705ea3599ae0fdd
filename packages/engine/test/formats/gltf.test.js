import { RigidBody, TriangleMeshShape, World } from 'carom'
import { exportGltf, importGltf } from 'carom/formats'
import { describe, expect, test, vi } from 'vitest'
import { collada, expectNear, expectRefusal, gltf, run, splitGlb, worldOf } from './kit'

const collider = (rest) => ({ geometry: { shape: 0 }, ...rest })
const crate = (motion = {}, rest = {}) => ({ physics: { motion, collider: collider() }, ...rest })
const read = (parts, options) => importGltf(gltf(parts), options)
const QUARTER_ABOUT_Z = [0, 0, Math.SQRT1_2, Math.SQRT1_2]

const CORNERS = Buffer.from(Float32Array.from([0, 0, 0, 0, 0, 2, 2, 0, 0, 0, 2, 0]).buffer)
const meshParts = (uri = `data:;base64,${CORNERS.toString('base64')}`) => ({
  buffers: [{ uri, byteLength: 48 }],
  bufferViews: [{ buffer: 0, byteLength: 48 }],
  accessors: [{ bufferView: 0, componentType: 5126, count: 4, type: 'VEC3' }],
  meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
})
const hullNode = { mesh: 0, physics: { motion: {}, collider: { geometry: { node: 0, convexHull: true } } } }

describe('bodies', () => {
  test('colliders join the nearest motion, and stand alone without one', async () => {
    const part = { translation: [2, 0, 0], physics: { collider: collider() } }
    const { bodies } = await read({
      nodes: [crate({}, { children: [1, 2], scale: [2, 2, 2] }), part, crate({ isKinematic: true }), part],
    })
    expect(bodies.map(({ type, shape }) => [type, shape.type, shape.volume])).toEqual([
      ['dynamic', 'compound', 16],
      ['kinematic', 'box', 8],
      ['static', 'box', 1],
    ])
    expectNear(bodies[0].getCenterOfMass(), [2, 0, 0])
  })

  test("velocities are in the node's space", async () => {
    const { bodies } = await read({
      nodes: [crate({ linearVelocity: [3, 0, 0], gravityFactor: -1 }, { rotation: QUARTER_ABOUT_Z })],
    })
    expectNear(run(worldOf({ bodies }), 1).bodies[0].getLinearVelocity(), [0, 12.81, 0], 0.01)
  })

  test('a mass or a moment of 0 is infinite', async () => {
    const world = worldOf(await read({ nodes: [crate({ mass: 0, inertiaDiagonal: [0, 1, 0] })] }))
    world.bodies[0].applyTorqueImpulse([1, 1, 1])
    expectNear(world.bodies[0].getAngularVelocity(), [0, 1, 0])
    expectNear(run(world, 1).bodies[0].getPosition(), [0, 0, 0])
  })

  test('a negative scale does not turn a cone over', async () => {
    const shapes = [{ type: 'cylinder', cylinder: { height: 4, radiusTop: 0, radiusBottom: 1 } }]
    const world = worldOf(await read({ shapes, nodes: [crate({}, { scale: [1, -1, 1] })] }))
    expect(world.raycast([0.5, 9, 0], [0.5, -9, 0]).point.y).toBeCloseTo(0)
  })

  test('materials, and triggers gathered into one', async () => {
    const library = { physicsMaterials: [{ restitution: 0.3, frictionCombine: 'minimum' }] }
    const trigger = { physics: { trigger: collider() } }
    const nodes = [
      { physics: { collider: collider({ physicsMaterial: 0 }) } },
      { children: [2, 3], physics: { trigger: { nodes: [2, 3] } } },
      trigger,
      trigger,
    ]
    const { bodies } = await read({ library, nodes })
    expect(bodies).toMatchObject([
      { friction: 0.6, restitution: 0.3, frictionCombine: 'min' },
      { sensor: true, shape: { type: 'compound' } },
    ])
  })

  test("only the scene's nodes count", async () => {
    const scene = await read({ nodes: [crate(), crate({}, { name: 'spare' })], scenes: [{ nodes: [0] }] })
    expect([scene.bodies.length, scene.warnings]).toEqual([1, [expect.stringMatching(/nodes\[1\] "spare"/)]])
  })

  test('filters follow the subset rule, both ways', async () => {
    const collisionFilters = [['a'], ['b'], ['a', 'b'], ['static']].flatMap((collisionSystems) =>
      [{}, { collideWithSystems: ['a'] }, { notCollideWithSystems: ['a', 'static'] }].map((rule) => ({
        collisionSystems,
        ...rule,
      })),
    )
    const nodes = collisionFilters.map((_, collisionFilter) => ({
      physics: { motion: {}, collider: collider({ collisionFilter }) },
    }))
    const world = worldOf(await read({ nodes, library: { collisionFilters } }))
    const within = ({ collisionSystems }, list) => collisionSystems.every((system) => list.includes(system))
    const accepts = (a, b) =>
      (!a.collideWithSystems || within(b, a.collideWithSystems)) && !within(b, a.notCollideWithSystems ?? [])
    for (const [i, a] of collisionFilters.entries())
      for (const [j, b] of collisionFilters.slice(0, i).entries())
        expect(world.explainCollision(world.bodies[i], world.bodies[j]).canCollide).toBe(accepts(a, b) && accepts(b, a))
  })

  test.each([
    ['MSFT_rigid_bodies', 'MSFT_collision_primitives', 'collider', { type: 'convex', convex: { mesh: 0 } }],
    ['KHR_rigid_bodies', 'KHR_collision_shapes', 'shape', { type: 'convex', convex: { mesh: 0 } }],
    [
      'KHR_physics_rigid_bodies',
      'KHR_collision_shapes',
      'shape',
      { type: 'mesh', mesh: { mesh: 0 }, extensions: { KHR_physics_rigid_bodies: { convexHull: true } } },
    ],
  ])('the older %s with %s', async (bodyName, shapeName, key, shape) => {
    const nodes = [{ extensions: { [bodyName]: { motion: {}, collider: { [key]: 0 } } } }]
    const json = {
      asset: { version: '2.0' },
      nodes,
      extensions: { [shapeName]: { [`${key}s`]: [shape] } },
      ...meshParts(),
    }
    expect((await importGltf(JSON.stringify(json))).bodies[0].mass).toBeCloseTo(4 / 3)
  })
})

describe('meshes', () => {
  test('an outside buffer comes only through resolve, and only when it is needed', async () => {
    const resolve = vi.fn(() => CORNERS)
    const parts = { nodes: [hullNode], ...meshParts('a%20b.bin'), images: [{ uri: 'never.png' }] }
    expect((await read(parts, { resolve })).bodies[0].mass).toBeCloseTo(4 / 3)
    await read({ ...parts, nodes: [crate()] }, { resolve })
    expect(resolve.mock.calls).toEqual([['a%20b.bin']])
    await expectRefusal(() => read(parts), /buffers\[0\].*"a%20b.bin".*resolve/)
    await expectRefusal(() => read(parts, { resolve: () => CORNERS.subarray(4) }), /cut off at 44/)
  })

  test('a sparse morph target applies at its weight', async () => {
    const parts = meshParts()
    const sparse = {
      count: 1,
      indices: { bufferView: 0, componentType: 5121 },
      values: { bufferView: 0, byteOffset: 36 },
    }
    parts.accessors.push({ componentType: 5126, count: 4, type: 'VEC3', sparse })
    parts.meshes = [{ weights: [-1], primitives: [{ attributes: { POSITION: 0 }, targets: [{ POSITION: 1 }] }] }]
    expect((await read({ nodes: [hullNode], ...parts })).bodies[0].shape.bounds.min.y).toBeCloseTo(-2)
  })
})

describe('joints', () => {
  const PINNED = { linearAxes: [0, 1, 2], min: 0, max: 0 }
  const joined = async (description, { isReversed = false, mass = 1, gravity } = {}) => {
    const frames = [{}, { translation: [-1, 0, 0] }]
    frames[Number(isReversed)].physics = { joint: { joint: 0, connectedNode: Number(!isReversed) } }
    const nodes = [...frames, crate({ mass }, { translation: [1, 0, 0], children: [1] })]
    return worldOf(await read({ nodes, library: { physicsJoints: [description] } }), { gravity })
  }

  test('a limit is on the connected node, whichever side is the world', async () => {
    const limits = [PINNED, { angularAxes: [0, 1], min: 0, max: 0 }, { angularAxes: [2], min: -0.3, max: 0.6 }]
    for (const [isReversed, angle] of [
      [false, -0.3],
      [true, -0.6],
    ])
      expect(run(await joined({ limits }, { isReversed }), 4).bodies[0].getPosition().y).toBeCloseTo(
        Math.sin(angle),
        1.5,
      )
  })

  test('two angular axes make a cone, and three linear ones a distance', async () => {
    const cone = run(await joined({ limits: [PINNED, { angularAxes: [1, 2], max: 0.5 }] }, { gravity: [0, -7, 7] }), 4)
    expect(cone.bodies[0].getPosition().x).toBeCloseTo(Math.cos(0.5), 1.5)
    const rope = run(await joined({ limits: [{ linearAxes: [0, 1, 2], max: 2 }] }), 0.9)
    expect(rope.constraints[0]).toMatchObject({ type: 'distance', max: 2 })
    expect(rope.constraints[0].distance).toBeLessThan(2.02)
  })

  test.each([
    ['force', 1 - (5 * 9.81) / 100],
    ['acceleration', 1 - 9.81 / 100],
  ])('a drive in %s mode holds 5 kg at %d', async (mode, height) => {
    const limits = [
      { linearAxes: [0, 2], min: 0, max: 0 },
      { angularAxes: [0, 1, 2], min: 0, max: 0 },
    ]
    const drives = [
      { type: 'linear', mode, axis: 1, positionTarget: 1, stiffness: 100, velocityTarget: 0, damping: 25 },
    ]
    const world = await joined({ limits, drives }, { mass: 5 })
    world.bodies[0].canSleep = false
    expect(run(world, 5).bodies[0].getPosition().y).toBeCloseTo(height, 2)
  })
})

describe('a bad file', () => {
  const deep = Array.from({ length: 300 }, (_, at) => ({ children: at < 299 ? [at + 1] : [] }))
  const huge = { ...meshParts(), accessors: [{ componentType: 5126, count: 2 ** 31, type: 'VEC3' }] }

  test.each([
    ['cut off', gltf({ nodes: [crate()] }).slice(0, 70), /cut off at line 1, offset \d+/],
    ['a cycle', gltf({ nodes: [{ children: [1] }, { children: [0] }] }), /nodes\[0\].*cycle/],
    ['deep nodes', gltf({ nodes: deep }), /256 deep/],
    ['deep JSON', `{"asset":${'['.repeat(1e5)}`, /256 deep/],
    ['a missing shape', gltf({ nodes: [crate()], shapes: [] }), /nodes\[0\].*geometry.shape is 0/],
    ['text for a number', gltf({ nodes: [crate({ mass: '1,5' })] }), /motion.mass.*"1,5"/],
    ['a huge accessor', gltf({ nodes: [hullNode], ...huge }), /limit/],
    ['glTF 1', '{"asset":{"version":"1.0"}}', /only glTF 2/],
    ['COLLADA', collada({}), /importCollada/],
    ['a scene file', JSON.stringify(new World()), /World.fromJSON/],
  ])('%s', (_name, text, message) => expectRefusal(() => importGltf(text), message))

  test('a cut .glb names the offset', async () => {
    const world = new World()
    world.addRigidBody(
      new RigidBody({ mass: 0, shape: new TriangleMeshShape({ positions: [0, 0, 0, 0, 0, 1, 1, 0, 0] }) }),
    )
    const bytes = await exportGltf(world)
    expect(splitGlb(bytes).binary.length).toBeGreaterThan(8)
    await expectRefusal(() => importGltf(bytes.subarray(0, -8)), `cut off at offset ${bytes.length - 8}`)
  })

  test('one with no physics, or those of another design, says so', async () => {
    const { warnings } = await read({
      nodes: [{}],
      extensionsUsed: ['OMI_physics_body'],
      extensionsRequired: ['KHR_lights_punctual'],
    })
    expect(warnings).toEqual([expect.stringMatching(/OMI_physics_body/), expect.stringMatching(/no physics/)])
  })
})
