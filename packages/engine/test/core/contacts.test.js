import * as C from 'carom'
import { BoxGeometry, TorusGeometry } from 'three'
import { describe, expect, test } from 'vitest'
import {
  add,
  addFloor,
  box,
  capsule,
  convexShapes,
  expectNear,
  gridMesh,
  LAWFUL,
  meshOf,
  position,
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

const poseOf = (body) => ({ position: body.getPosition(), quaternion: body.getQuaternion() })
const cylinder = (radius, halfHeight, axis) => new C.CylinderShape({ radius, halfHeight, axis })
const flatField = (cells, size) =>
  new C.HeightfieldShape({
    heights: new Float32Array((cells + 1) ** 2),
    columns: cells + 1,
    rows: cells + 1,
    size: [size, size],
  })

describe('C1: every shape dropped on every shape', () => {
  const movers = {
    ...convexShapes(),
    compound: new C.CompoundShape({
      children: [
        { shape: box(0.3), position: [0, 0.1, 0] },
        { shape: capsule(0.15, 0.4, 'z'), position: [0, -0.2, 0] },
      ],
    }),
    mesh: meshOf(new BoxGeometry(0.8, 0.6, 0.7)),
  }
  const bases = {
    ...movers,
    plane: new C.PlaneShape(),
    grid: new C.TriangleMeshShape(gridMesh(8, 0.3)),
    heightfield: flatField(8, 2.4),
  }

  test.each(Object.keys(bases))('on %s, held in line, each comes to rest touching it', (baseName) => {
    for (const [name, shape] of Object.entries(movers)) {
      const world = new C.World()
      const base = add(world, { shape: bases[baseName], type: 'static' })
      const body = add(world, {
        shape,
        position: [0.03, 2, 0.02],
        quaternion: turn([1, 2, 3], 0.7),
        linearFactor: [0, 1, 0],
        angularFactor: [0, 0, 0],
      })
      run(world, 2)
      expect(position(body).y, name).toBeGreaterThan(0.2)
      expectNear(C.closestPoints(shape, poseOf(body), base.shape, poseOf(base)).distance, 0, 0.005, name)
    }
  })

  test.each([
    ['box', box(20, 1, 20), -1],
    ['plane', bases.plane, 0],
    ['mesh', new C.TriangleMeshShape(gridMesh(60, 0.7)), 0],
    ['heightfield', flatField(60, 42), 0],
  ])('tumbling freely onto a %s, each settles with its lowest point on the ground', (_, ground, y) => {
    const next = seeded(1)
    for (const [name, shape] of Object.entries(movers)) {
      const world = new C.World()
      add(world, { shape: ground, type: 'static', position: [0, y, 0] })
      const body = add(world, {
        shape,
        position: [0, 2, 0],
        quaternion: next.rotation(),
        angularVelocity: next.vector(3),
        rollingFriction: 0.2,
      })
      run(world, 8)
      expect(body.sleeping, name).toBe(true)
      expectNear(C.closestPoints(shape, poseOf(body), bases.plane, {}).distance, 0, 0.005, name)
    }
  })
})

describe.each([
  ['mesh', () => new C.TriangleMeshShape(gridMesh(110, 1))],
  [
    'unwelded mesh',
    () => {
      const { positions, indices } = gridMesh(110, 1)
      return new C.TriangleMeshShape({
        positions: indices.flatMap((index) => positions.slice(index * 3, index * 3 + 3)),
      })
    },
  ],
  ['heightfield', () => flatField(110, 110)],
  [
    'compound',
    () =>
      new C.CompoundShape({
        children: Array.from({ length: 110 }, (_, cell) => ({
          shape: box(0.5, 0.5, 55),
          position: [cell - 54.5, -0.5, 0],
        })),
      }),
  ],
])('C3: sliding over the seams of a %s', (_, makeFloor) => {
  const floor = makeFloor()
  const sliders = [
    [box(0.5), 0.5],
    [box(0.1), 0.1],
    [sphere(0.5), 0.5],
    [sphere(0.1), 0.1],
    [capsule(0.3, 0.5, 'x'), 0.3],
    [capsule(0.5, 0.3, 'z'), 0.5],
    [cylinder(0.5, 0.5), 0.5],
    [cylinder(0.4, 0.3, 'z'), 0.4],
  ]

  test.each([5, 10])('at %s m/s makes no bump', (speed) => {
    const world = new C.World()
    add(world, { shape: floor, type: 'static', friction: 0 })
    const bodies = sliders.map(([shape, y], lane) =>
      add(world, { shape, position: [-52, y, lane * 3.3 - 20], linearVelocity: [speed, 0, speed / 9], ...LAWFUL }),
    )
    const worst = bodies.map(() => 0)
    run(world, 100 / speed, () => {
      for (const [lane, body] of bodies.entries()) worst[lane] = Math.max(worst[lane], Math.abs(velocity(body).y))
    })
    expect(worst.map((bump) => (bump < 0.01 ? 0 : bump))).toEqual(bodies.map(() => 0))
    for (const body of bodies) expectNear(position(body).x, 48, 0.05)
  })
})

describe('C4: continuous collision', () => {
  const wallMesh = meshOf(new BoxGeometry(0.02, 400, 400))

  test.each([
    ['box', box(0.01, 200, 200)],
    ['mesh', wallMesh],
  ])('none of 1,000 shots at 300 m/s passes a 2 cm %s wall', (_, wall) => {
    const world = weightless()
    const next = seeded(4)
    add(world, { shape: wall, type: 'static' })
    const shots = Array.from({ length: 1000 }, (_, index) =>
      add(world, {
        shape:
          index % 2
            ? sphere(next.between(0.02, 0.2))
            : box(next.between(0.02, 0.2), next.between(0.02, 0.2), next.between(0.02, 0.2)),
        position: [-next.between(1, 9), (index % 32) - 16, Math.floor(index / 32) - 16],
        quaternion: next.rotation(),
        linearVelocity: [300, next.between(-20, 20), next.between(-20, 20)],
        group: 'debris',
        mask: 'static',
      }),
    )
    run(world, 0.5)
    expect(shots.filter((shot) => position(shot).x > 0).length).toBe(0)
  })

  test('no kind of shape passes a single sheet of triangles', () => {
    const next = seeded(5)
    const table = new C.CompoundShape({ children: [-0.3, 0.3].map((x) => ({ shape: box(0.1), position: [x, 0, 0] })) })
    for (const [name, shape] of Object.entries({
      ...convexShapes(),
      table,
      mesh: meshOf(new BoxGeometry(0.5, 0.5, 0.5)),
    })) {
      const world = new C.World()
      add(world, { shape: new C.TriangleMeshShape(gridMesh(20, 20)), type: 'static' })
      const shots = Array.from({ length: 10 }, (_, index) =>
        add(world, {
          shape,
          position: [index * 8 - 40, 3 + next() * 5, 1],
          quaternion: next.rotation(),
          linearVelocity: [0, -200, 0],
        }),
      )
      run(world, 0.5)
      expect(shots.filter((shot) => position(shot).y < 0).length, name).toBe(0)
    }
  })

  test.each([0, 0.1, 0.2, 0.3])('a thin rod swung at 20 rad/s stops at a 2 cm post (from %s rad)', (start) => {
    const world = weightless()
    add(world, { shape: box(0.01, 1, 0.01), type: 'static', position: [0, 0, -0.9] })
    const rod = add(world, {
      shape: box(1, 0.01, 0.01),
      quaternion: turn([0, 1, 0], start),
      angularVelocity: [0, 20, 0],
      linearFactor: [0, 0, 0],
      ...LAWFUL,
    })
    let angle = start
    let before = rotation(rod)
    run(world, 0.25, () => {
      angle += 2 * Math.asin(rotation(rod).multiply(before.invert()).y)
      before = rotation(rod)
      expect(angle).toBeLessThan(Math.PI / 2)
    })
    expect(angle).toBeGreaterThan(1.4)
  })

  test.each([
    [true, true],
    [false, false],
  ])('with ccd %s, two fast bodies meet: %s', (ccd, meet) => {
    const world = weightless()
    const [left] = [-1, 1].map((side) =>
      add(world, { shape: sphere(0.1), position: [side * 4.1, 0, 0], linearVelocity: [-side * 200, 0, 0], ccd }),
    )
    run(world, 0.25)
    expect(position(left).x < 0).toBe(meet)
  })

  test('a fast body that passes close by a corner is not deflected', () => {
    for (const speed of [5, 15, 100]) {
      const world = weightless()
      add(world, { shape: box(0.5), type: 'static' })
      const ball = add(world, { shape: sphere(0.5), position: [-3.03, 1.002, 0], linearVelocity: [speed, 0, 0] })
      run(world, 1)
      expectNear(velocity(ball), [speed, 0, 0], 1e-3)
    }
  })
})

test('C5: a chain of moving tori stays linked', () => {
  const world = new C.World()
  const shape = meshOf(new TorusGeometry(1, 0.25, 8, 16))
  const links = [0, 1, 2, 3].map((index) =>
    add(world, {
      shape,
      type: index ? 'dynamic' : 'static',
      position: [0, -1.3 * index, 0],
      quaternion: turn([0, 1, 0], (index * Math.PI) / 2),
      linearVelocity: [index, 0, index / 2],
    }),
  )
  run(world, 10, () => {
    for (let index = 1; index < links.length; index++)
      expect(position(links[index]).distanceTo(position(links[index - 1]))).toBeLessThan(1.6)
  })
  expect(position(links[3]).y).toBeLessThan(-4)
})

test('a cylinder rolls smoothly, and cylinders and cones stand still on their caps', () => {
  const world = new C.World()
  addFloor(world)
  const wheel = add(world, {
    shape: cylinder(0.5, 0.2, 'z'),
    position: [-20, 0.5, 0],
    linearVelocity: [4, 0, 0],
    angularVelocity: [0, 0, -8],
    ...LAWFUL,
  })
  const shapes = [cylinder(0.5, 0.5), cylinder(0.45, 0.5), new C.ConeShape({ radius: 0.4, halfHeight: 0.5 })]
  const standing = shapes.map((shape, level) => add(world, { shape, position: [0, level + 0.5, 5], ...LAWFUL }))
  run(world, 10, () => expectNear(velocity(wheel), [4, 0, 0], 0.02))
  for (const [level, body] of standing.entries()) {
    expectNear(position(body), [0, level + 0.5, 5], 0.003)
    expect(spin(body).length()).toBeLessThan(1e-3)
  }
})

test('a ball rolls up from a floor onto a ramp of the same mesh without entering it or losing its way', () => {
  const world = new C.World()
  const ground = add(world, {
    shape: new C.TriangleMeshShape(gridMesh(40, 1, (x) => Math.max(x, 0) * 0.5)),
    type: 'static',
    friction: 0,
  })
  const bodies = [sphere(0.4), box(0.4)].map((shape, lane) =>
    add(world, { shape, position: [-5, 0.4, lane * 3.3], linearVelocity: [8, 0, 0], ...LAWFUL }),
  )
  run(world, 1.5, () => {
    for (const body of bodies)
      expect(C.closestPoints(body.shape, poseOf(body), ground.shape, {}).distance).toBeGreaterThan(-0.02)
  })
  for (const body of bodies) expect(position(body).y).toBeGreaterThan(1.5)
})

test('a body falls through a hole in a heightfield, and not beside it', () => {
  const world = new C.World()
  add(world, {
    shape: new C.HeightfieldShape({
      heights: new Array(9).fill(0),
      columns: 3,
      rows: 3,
      size: [4, 4],
      holes: [0, 1, 0, 0],
    }),
  })
  const [over, beside] = [1, -1].map((x) => add(world, { shape: sphere(0.3), position: [x, 1, -1] }))
  run(world, 1)
  expect(position(over).y).toBeLessThan(-2)
  expectNear(position(beside).y, 0.3, 0.002)
})

test('triangles and children have materials of their own', () => {
  const grid = gridMesh(2, 20)
  const perTriangle = (left, right) => [left, left, right, right, left, left, right, right]
  const floors = [
    new C.TriangleMeshShape({ ...grid, friction: perTriangle(0, 2), restitution: perTriangle(0, 0.8) }),
    new C.CompoundShape({
      children: [
        [-10, 0, 0],
        [10, 2, 0.8],
      ].map(([x, friction, restitution]) => ({ shape: box(10, 1, 20), position: [x, -1, 0], friction, restitution })),
    }),
  ]
  for (const shape of floors) {
    const world = new C.World()
    add(world, { shape, type: 'static' })
    const [icy, rough] = [-10, 10].map((x) =>
      add(world, { shape: box(0.5, 0.1, 0.5), position: [x, 0.1, 0], linearVelocity: [0, 0, 3] }),
    )
    const [dull, bouncy] = [-5, 5].map((x) =>
      add(world, { shape: sphere(0.2), position: [x, 0.3, 0], linearVelocity: [0, -10, 0], gravityScale: 0 }),
    )
    run(world, 1)
    expectNear(vec([velocity(icy).z, velocity(rough).z, 0]), [3, 0, 0], 0.01)
    expectNear(vec([velocity(dull).y, velocity(bouncy).y, 0]), [0, 8, 0], 0.05)
  }
})

test.each([0, 0.3])('a frictionless box keeps most of its energy through a faceted half-pipe, dished by %s', (dish) => {
  const world = new C.World()
  add(world, {
    shape: new C.TriangleMeshShape(gridMesh(36, 1 / 3, (x, z) => (x * x) / 12 + dish * z * z)),
    mass: 0,
    friction: 0,
  })
  const body = add(world, {
    shape: box(0.45, 0.225, 0.35),
    position: [-3.6, 1.42, 0],
    quaternion: turn([0, 0, 1], -0.54),
    ...LAWFUL,
  })
  let farthest = -Infinity
  run(world, 3, () => {
    farthest = Math.max(farthest, position(body).x)
  })
  expect(farthest).toBeGreaterThan(3.1)
})
