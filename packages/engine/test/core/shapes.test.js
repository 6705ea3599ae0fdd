import * as C from 'carom'
import { BoxGeometry, Matrix3, Matrix4, Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import {
  add,
  addFloor,
  box,
  capsule,
  convexShapes,
  expectNear,
  expectRefusal,
  gridMesh,
  meshOf,
  position,
  rock,
  run,
  seeded,
  sphere,
  turn,
  vec,
} from './kit.js'

function inertiaTensor(body) {
  const axes = new Matrix3().setFromMatrix4(
    new Matrix4().makeRotationFromQuaternion(body.getInertiaQuaternion(turn([0, 1, 0], 0))),
  )
  const { x, y, z } = body.getInertia()
  return axes
    .clone()
    .multiply(new Matrix3(x, 0, 0, 0, y, 0, 0, 0, z))
    .multiply(axes.clone().transpose())
}

/** Integrates over thin columns, each found by a ray from either end. */
function integrate(shape, columns = 110) {
  const world = new C.CollisionWorld()
  world.addCollisionObject(new C.CollisionObject({ shape }))
  const { min, max } = shape.bounds
  const [width, depth] = [(max.x - min.x) / columns, (max.z - min.z) / columns]
  const samples = []
  for (let cell = 0; cell < columns ** 2; cell++) {
    const [x, z] = [min.x + ((cell % columns) + 0.5) * width, min.z + (Math.floor(cell / columns) + 0.5) * depth]
    const [top, bottom] = [9, -9].map((y) => world.raycast([x, y, z], [x, -y, z])?.point.y)
    if (top === undefined || bottom === undefined) continue
    // Two Gauss points give a column's second moments exactly.
    for (const side of [-1, 1])
      samples.push({
        point: new Vector3(x, (top + bottom) / 2 + (side * (top - bottom)) / Math.sqrt(12), z),
        mass: ((top - bottom) * width * depth) / 2,
      })
  }
  const mass = samples.reduce((total, sample) => total + sample.mass, 0)
  const center = samples.reduce(
    (total, sample) => total.addScaledVector(sample.point, sample.mass / mass),
    new Vector3(),
  )
  const tensor = Array.from({ length: 9 }, (_, entry) =>
    samples.reduce((total, sample) => {
      const arm = sample.point.clone().sub(center)
      return (
        total +
        sample.mass *
          ((entry % 4 === 0 ? arm.lengthSq() : 0) -
            arm.getComponent(entry % 3) * arm.getComponent(Math.floor(entry / 3)))
      )
    }, 0),
  )
  return { mass, center, tensor }
}

describe('mass properties agree with integration', () => {
  const { roundedBox: _, ...convex } = convexShapes()
  const compound = new C.CompoundShape({
    children: [
      { shape: box(0.2, 0.1, 0.4), position: [0.7, 0.3, 0], quaternion: turn([1, 1, 0], 0.6) },
      {
        shape: new C.CompoundShape({ children: [{ shape: capsule(0.2, 0.2), position: [-0.3, 0, 0.2] }] }),
        quaternion: turn([0, 0, 1], 0.4),
      },
    ],
  })
  const shapes = { ...convex, compound, mesh: meshOf(new BoxGeometry(1, 0.6, 0.4).rotateX(0.5).translate(0.2, 0.1, 0)) }

  test.each(
    Object.keys(shapes).flatMap((name) => [
      [name, [1, 1, 1]],
      [name, [-1.5, 0.7, 1]],
    ]),
  )('%s scaled by %s', (name, scale) => {
    const shape = shapes[name].scaled(scale)
    const body = new C.RigidBody({ shape })
    const { mass, center, tensor } = integrate(shape)
    expectNear(body.mass, mass, mass * 0.005)
    expectNear(shape.volume, shapes[name].volume * Math.abs(scale[0] * scale[1] * scale[2]), mass * 0.001)
    expectNear(body.getCenterOfMass(), center, 0.003)
    for (const [entry, value] of inertiaTensor(body).elements.entries())
      expectNear(value, tensor[entry], Math.max(...tensor) * 0.01)
  })

  test("a child's density counts, and a given mass scales the whole", () => {
    const shape = new C.CompoundShape({
      children: [
        { shape: box(0.5), density: 6 },
        { shape: box(0.5), position: [4, 0, 0] },
      ],
    })
    const [dense, given] = [{ density: 2 }, { density: 2, mass: 4 }].map(
      (options) => new C.RigidBody({ shape, ...options }),
    )
    expect([dense.mass, dense.getCenterOfMass().x, given.getInertia().y]).toEqual([
      8,
      1,
      expect.closeTo(dense.getInertia().y / 2),
    ])
  })
})

test('a margin rounds the edges and leaves the faces where they are', () => {
  const corners = Array.from({ length: 8 }, (_, corner) => [0, 1, 2].map((axis) => ((corner >> axis) & 1) - 0.5))
  const makers = [
    (margin) => new C.BoxShape({ halfExtents: [0.5, 0.5, 0.5], margin }),
    (margin) => new C.ConvexHullShape({ points: corners, margin }),
    (margin) => new C.CylinderShape({ radius: 0.5, halfHeight: 0.5, margin }),
    (margin) => new C.ConeShape({ radius: 0.5, halfHeight: 0.5, margin }),
  ]
  for (const make of makers) {
    const heightOver = (normal, margin) =>
      C.closestPoints(make(margin), {}, new C.PlaneShape({ normal, offset: -2 }), {}).distance
    expectNear(heightOver([0, 1, 0], 0.1), 1.5, 1e-4)
    expect(heightOver([1, 1, 0], 0.1)).toBeGreaterThan(heightOver([1, 1, 0], 0) + 0.04)
  }
})

describe('C14: awkward hulls and meshes', () => {
  const next = seeded(14)
  const lattice = Array.from({ length: 125 }, (_, at) =>
    vec([at % 5, Math.floor(at / 5) % 5, Math.floor(at / 25)])
      .subScalar(2)
      .multiplyScalar(0.2),
  )
  const CLOUDS = {
    flat: Array.from({ length: 30 }, () => next.vector(1).setY(0)),
    repeated: Array.from({ length: 400 }, (_, at) => lattice[(at % 8) * 17]).concat(lattice[4], lattice[120]),
    'a turned lattice': lattice.map((point) => point.clone().applyQuaternion(turn([1, 2, 3], 1))),
    '10,000 in a box': Array.from({ length: 10_000 }, () => next.vector(0.5)),
    '10,000 on a ball': Array.from({ length: 10_000 }, () => next.vector(1).setLength(0.5)),
  }

  test.each(Object.keys(CLOUDS))('a hull of %s holds every point, and rests on the floor', (name) => {
    const points = CLOUDS[name]
    const shape = new C.ConvexHullShape({ points })
    for (let trial = 0; trial < 50; trial++) {
      const direction = next.vector(1).normalize()
      expectNear(
        direction.dot(vec(shape.getSupport(direction))),
        Math.max(...points.map((point) => point.dot(direction))),
        1e-3,
      )
    }
    const world = new C.World()
    addFloor(world)
    const body = add(world, { shape, position: [0, 1.5, 0], quaternion: next.rotation(), rollingFriction: 0.2 })
    run(world, 4)
    const quaternion = body.getQuaternion(turn([0, 1, 0], 0))
    expectNear(
      position(body).y + Math.min(...points.map((point) => point.clone().applyQuaternion(quaternion).y)),
      0,
      0.005,
    )
  })

  test('a very thin plate that lies askew keeps its rim', () => {
    for (let trial = 0; trial < 100; trial++) {
      const rotation = next.rotation()
      const points = Array.from({ length: 30 }, () =>
        next
          .vector(1)
          .multiply(vec([1, 2e-4, 1]))
          .applyQuaternion(rotation),
      )
      const shape = new C.ConvexHullShape({ points })
      for (const point of points)
        expect(point.dot(vec(shape.getSupport(point)))).toBeGreaterThan(point.lengthSq() - 1e-3)
    }
  })

  test('a turned lattice has six faces and eight vertices', () => {
    const shape = new C.ConvexHullShape({ points: CLOUDS['a turned lattice'] })
    expect([shape.faces.length, shape.points.length / 3, shape.volume]).toEqual([6, 8, expect.closeTo(0.8 ** 3, 4)])
  })

  test('a mesh with zero-area triangles holds a body up', () => {
    const { positions, indices } = gridMesh(4, 1)
    const world = new C.World()
    add(world, {
      shape: new C.TriangleMeshShape({ positions, indices: [12, 12, 12, 11, 12, 13, ...indices, 7, 12, 12] }),
      mass: 0,
    })
    const body = add(world, { shape: box(0.5), position: [0, 1, 0] })
    run(world, 2)
    expectNear(position(body), [0, 0.5, 0], 0.002)
  })
})

test.each([
  [() => new C.ConvexHullShape({ points: [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3] }), /one line/],
  [
    () =>
      new C.ConvexHullShape({
        points: [
          [1, 1, 1],
          [1, 1, 1],
        ],
      }),
    /one place/,
  ],
  [() => new C.ConvexHullShape({ points: [0, 0, 0, 1, Number.NaN, 1] }), /points\[4\].*NaN/],
  [
    () => new C.TriangleMeshShape({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 3] }),
    /indices\[2\].*0 to 2.*3/,
  ],
  [() => new C.TriangleMeshShape({ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0] }), /zero area/],
  [() => new C.TriangleMeshShape({ ...gridMesh(1, 1), friction: [1] }), /each of the 2 triangles/],
  [() => new C.CompoundShape({ children: [] }), /children is empty/],
  [() => new C.CompoundShape({ children: [{ shape: rock(1, 9) }, { shape: 7 }] }), /children\[1\]\.shape/],
  [() => new C.CustomConvexShape({ support: () => [0, Number.NaN, 0] }), /result of support/],
  [() => box(1, -2, 1), /halfExtents\.y.*-2/],
  [() => sphere(0), /radius.*0/],
  [() => sphere(1).scaled([1, 0, 1]), /scale/],
])('a bad shape is refused by name: %#', (make, message) => expectRefusal(make, message))
