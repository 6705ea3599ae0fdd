// C2: brute force here is the definition by support functions, searched over directions, and triangles by three.
import * as C from 'carom'
import fc from 'fast-check'
import { Ray, TorusGeometry, Triangle, Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import {
  add,
  box,
  convexShapes,
  expectNear,
  expectRefusal,
  gridMesh,
  meshOf,
  run,
  seeded,
  sphere,
  turn,
  vec,
} from './kit.js'

const SHAPES = Object.entries(convexShapes())
const forSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => void check(seeded(seed))),
    { numRuns, seed: 2, endOnFailure: true },
  )
const pick = (next) => SHAPES[Math.floor(next() * 1e4) % SHAPES.length]
const randomPose = (next, size) => ({ position: next.vector(size), quaternion: next.rotation() })

const reach = (shape, { position, quaternion }, direction) =>
  vec(shape.getSupport(direction.clone().applyQuaternion(quaternion.clone().invert())))
    .applyQuaternion(quaternion)
    .add(position)
    .dot(direction)
const gapAlong = (a, poseA, b, poseB, axis) => -reach(b, poseB, axis.clone().negate()) - reach(a, poseA, axis)

/** The signed distance is the largest gap along any axis. */
function searchGap(a, poseA, b, poseB) {
  const next = seeded(7)
  const sample = (axis) => ({ axis, gap: gapAlong(a, poseA, b, poseB, axis) })
  const starts = Array.from({ length: 200 }, () => sample(next.vector(1).normalize())).sort((x, y) => y.gap - x.gap)
  const climbed = starts.slice(0, 3).map((best) => {
    for (let stride = 0.3; stride > 1e-4; stride *= 0.993) {
      const tried = sample(next.vector(stride).add(best.axis).normalize())
      if (tried.gap > best.gap) best = tried
    }
    return best.gap
  })
  return Math.max(...climbed)
}

function worldWith(shape, pose) {
  const world = new C.CollisionWorld()
  world.addCollisionObject(new C.CollisionObject({ shape, ...pose }))
  return world
}

describe('C2: convex shapes', () => {
  test('closestPoints gives an axis with that very gap, and no search finds a better one', () => {
    forSeeds(400, (next) => {
      const [[nameA, a], [nameB, b]] = [pick(next), pick(next)]
      const [poseA, poseB] = [randomPose(next, 0.7), randomPose(next, 0.7)]
      const { distance, normal, pointA, pointB } = C.closestPoints(a, poseA, b, poseB)
      const what = `${nameA} and ${nameB}`
      expectNear(gapAlong(a, poseA, b, poseB, vec(normal)), distance, 0.002, what)
      expect(searchGap(a, poseA, b, poseB), what).toBeLessThan(distance + 0.002)
      expectNear(vec(pointA).addScaledVector(vec(normal), distance), pointB, 1e-4, what)
      expectNear(vec(pointA).dot(vec(normal)), reach(a, poseA, vec(normal)), 0.002, what)
    })
  })

  test('a ray hits where it first meets the surface, and misses only what it clears', () => {
    const dot = sphere(1e-4)
    forSeeds(400, (next) => {
      const [name, shape] = pick(next)
      const pose = randomPose(next, 0.3)
      const [from, to] = [next.vector(1).setLength(3), next.vector(0.7)]
      const hit = worldWith(shape, pose).raycast(from, to)
      const still = turn([0, 1, 0], 0)
      const end = hit ? from.clone().lerp(to, hit.fraction) : to
      const segment = { getSupport: (direction) => (from.dot(direction) > end.dot(direction) ? from : end) }
      expect(searchGap(segment, { position: vec([0, 0, 0]), quaternion: still }, shape, pose), name).toBeGreaterThan(
        -0.004,
      )
      if (!hit) return
      expectNear(hit.point, end, 1e-4)
      expectNear(C.closestPoints(dot, { position: end }, shape, pose).distance, 0, 0.002, name)
      expectNear(reach(shape, pose, vec(hit.normal)), end.dot(vec(hit.normal)), 0.002, name)
    })
  })

  test('sweeps and times of impact, with turning, stop at the first touch that stepping finds', () => {
    let hits = 0
    forSeeds(150, (next) => {
      const [[nameA, a], [nameB, b]] = [pick(next), pick(next)]
      const [fromA, toA] = [
        { position: next.vector(1).setLength(2.5), quaternion: next.rotation() },
        randomPose(next, 1),
      ]
      const fromB = randomPose(next, 0.3)
      const isSweep = next() < 0.5
      const toB = isSweep ? fromB : randomPose(next, 0.8)
      const hit = isSweep ? worldWith(b, fromB).sweep(a, fromA, toA) : C.timeOfImpact(a, fromA, toA, b, fromB, toB)
      const at = (from, to, time) => ({
        position: from.position.clone().lerp(to.position, time),
        quaternion: from.quaternion.clone().slerp(to.quaternion, time),
      })
      const gapAt = (time) => C.closestPoints(a, at(fromA, toA, time), b, at(fromB, toB, time)).distance
      for (let part = 0; part <= 60; part++)
        expect(gapAt(((hit?.fraction ?? 1) * part) / 60), `${nameA} and ${nameB}`).toBeGreaterThan(-0.002)
      if (hit) expectNear(gapAt(hit.fraction), 0, 0.002, `${nameA} and ${nameB}`)
      if (hit) hits++
    })
    expect(hits).toBeGreaterThan(60)
  })
})

function trianglesOf({ positions, indices }) {
  const corner = (at) => new Vector3().fromArray(positions, indices[at] * 3)
  return Array.from(
    { length: indices.length / 3 },
    (_, index) => new Triangle(corner(index * 3), corner(index * 3 + 1), corner(index * 3 + 2)),
  )
}

describe('C2 and C6: meshes and heightfields against every triangle', () => {
  const heights = Array.from({ length: 15 }, (_, index) => Math.sin(index * 1.7) * 0.5)
  const field = new C.HeightfieldShape({ heights, columns: 3, rows: 5, size: [2, 3] })
  const fieldMesh = {
    positions: heights.flatMap((height, index) => [(index % 3) - 1, height, Math.floor(index / 3) * 0.75 - 1.5]),
    indices: [0, 1, 3, 4, 6, 7, 9, 10].flatMap((at) => [at, at + 3, at + 1, at + 1, at + 3, at + 4]),
  }
  const torus = meshOf(new TorusGeometry(1, 0.4, 9, 17))

  test.each([
    ['a torus', torus, torus],
    ['a 3×5 heightfield', field, fieldMesh],
    ['its mesh', field.toTriangleMesh(), fieldMesh],
  ])('%s', (_, shape, mesh) => {
    const triangles = trianglesOf(mesh)
    forSeeds(300, (next) => {
      const pose = randomPose(next, 5)
      const toWorld = (point) => point.clone().applyQuaternion(pose.quaternion).add(pose.position)
      const world = worldWith(shape, pose)
      const [from, to] = [next.vector(2.5), next.vector(1.5)]
      const ray = new Ray(from, to.clone().sub(from).normalize())
      const distances = triangles.map(
        ({ a, b, c }) => ray.intersectTriangle(a, b, c, false, new Vector3())?.distanceTo(from) ?? Infinity,
      )
      const nearest = Math.min(...distances)
      const hit = world.raycast(toWorld(from), toWorld(to))
      expect(hit !== null).toBe(nearest <= from.distanceTo(to))
      if (hit) expectNear(hit.distance, nearest, 0.002)
      if (hit) expect(hit.triangle).toBe(distances.indexOf(nearest))

      const gapAt = (center) =>
        Math.min(
          ...triangles.map((triangle) => triangle.closestPointToPoint(center, new Vector3()).distanceTo(center)),
        ) - 0.3
      const ball = sphere(0.3)
      expectNear(C.closestPoints(ball, { position: toWorld(from) }, shape, pose).distance, gapAt(from), 0.002)
      expect(world.overlap(ball, { position: toWorld(to) }).length).toBe(gapAt(to) < 0 ? 1 : 0)
      if (gapAt(from) < 0.01) return
      const swept = world.sweep(ball, { position: toWorld(from) }, { position: toWorld(to) })
      for (let part = 1; part <= 12; part++)
        expect(gapAt(from.clone().lerp(to, ((swept?.fraction ?? 1) * part) / 12))).toBeGreaterThan(-0.002)
      if (swept) expectNear(gapAt(from.clone().lerp(to, swept.fraction)), 0, 0.002)
    })
  })

  test('no ray slips between triangles, even along the grid', () => {
    const hills = (x, z) => Math.sin(x) * Math.cos(z)
    const mesh = gridMesh(10, 1, hills)
    const grid = new C.HeightfieldShape({
      heights: mesh.positions.filter((_, at) => at % 3 === 1),
      columns: 11,
      rows: 11,
      size: [10, 10],
    })
    for (const world of [worldWith(grid), worldWith(new C.TriangleMeshShape(mesh))]) {
      for (let x = -5; x <= 5; x++)
        for (let z = -5; z <= 5; z++) expectNear(world.raycast([x, 9, z], [x, -9, z]).point.y, hills(x, z), 1e-4)
    }
  })

  test('a wrong count of heights names the count expected', () => {
    expectRefusal(() => new C.HeightfieldShape({ heights: [1, 2], columns: 3, rows: 5, size: [1, 1] }), /15 values/)
  })
})

test('C7: queries see the current pose before any step and just after a teleport', () => {
  const world = new C.World()
  const body = add(world, { shape: box(0.5) })
  expect(world.raycast([0, 5, 0], [0, -5, 0])).toMatchObject({ body, distance: expect.closeTo(4.5), normal: { y: 1 } })
  run(world, 0.1)
  body.setPosition([30, 0, 0])
  expect(world.raycast([0, 5, 0], [0, -5, 0])).toBe(null)
  expect(world.overlap(sphere(0.2), { position: [30.6, 0, 0] })).toMatchObject([{ body, depth: expect.closeTo(0.1) }])
})

test('filters choose what a query sees, and hits name the child, part and triangle', () => {
  const world = new C.World({ groups: ['enemy'] })
  const mesh = new C.TriangleMeshShape({ ...gridMesh(2, 2), parts: [0, 4] })
  const [sensor, enemy, shy, level] = [
    { shape: box(1), sensor: true, position: [0, 9, 0] },
    { shape: box(1), group: 'enemy', position: [0, 6, 0] },
    { shape: box(1), mask: 'debris', position: [0, 3, 0] },
    { shape: new C.CompoundShape({ children: [{ shape: box(1), position: [9, 0, 0] }, { shape: mesh }] }) },
  ].map((options) => add(world, { type: 'static', ...options }))
  const seen = (filter) => world.raycastAll([0.5, 20, 0.5], [0.5, -1, 0.5], filter).map((hit) => hit.body)
  expect(seen()).toEqual([enemy, shy, level])
  expect(seen({ sensors: true, exclude: enemy })).toEqual([sensor, shy, level])
  expect(seen({ mask: 'enemy' })).toEqual([enemy])
  expect(seen({ group: 'default' })).toEqual([enemy, level])
  expect(world.raycast([0.5, 20, 0.5], [0.5, -1, 0.5], (body) => body === level)).toMatchObject({
    child: 1,
    part: 1,
    triangle: 6,
  })
  expect(world.sweep(sphere(0.1), { position: [9, 5, 0] }, { position: [9, 0, 0] })).toMatchObject({
    child: 0,
    distance: expect.closeTo(3.9),
  })
})

test('a sweep along a floor that it touches is free, and one into it stops at once', () => {
  const world = worldWith(new C.TriangleMeshShape(gridMesh(10, 1)))
  const from = { position: [0, 0.5, 0] }
  expect(world.sweep(box(0.5), from, { position: [0, 2, 0] })).toBe(null)
  expect(world.sweep(box(0.5), from, { position: [0.2, 0.5, 0] })).toBe(null)
  expect(world.sweep(box(0.5), from, { position: [1, 0, 0] }).fraction).toBe(0)
})

test.each(['tree', 'sweep-and-prune', 'brute-force'])(
  'the %s broadphase finds exactly the spheres that overlap, as they move, come and go',
  (broadphase) => {
    const next = seeded(3)
    const world = new C.CollisionWorld({ broadphase })
    const spawn = (name) =>
      new C.CollisionObject({ shape: sphere(next.between(0.2, 1)), position: next.vector(6), name: String(name) })
    const objects = Array.from({ length: 200 }, (_, index) => spawn(index))
    for (const object of objects) world.addCollisionObject(object)
    const nameOf = (a, b) => [a.name, b.name].sort().join()
    for (let round = 0; round < 30; round++) {
      const overlaps = (a, b) =>
        vec(a.getPosition()).distanceTo(vec(b.getPosition())) < a.shape.radius + b.shape.radius + 1e-4
      const expected = objects.flatMap((a, index) =>
        objects
          .slice(0, index)
          .filter((b) => overlaps(a, b))
          .map((b) => nameOf(a, b)),
      )
      expect(
        world
          .performDiscreteCollisionDetection()
          .map(({ bodyA, bodyB }) => nameOf(bodyA, bodyB))
          .sort(),
      ).toEqual(expected.sort())
      for (const object of objects)
        if (next() < 0.2) object.setPosition(next.vector(0.6).add(vec(object.getPosition())))
      world.removeCollisionObject(objects[round])
      objects[round] = spawn(round)
      world.addCollisionObject(objects[round])
    }
  },
)

test('a ray in the plane of a triangle hits nothing beside it, and one that grazes it hits', () => {
  const random = seeded(5)
  const corners = [vec([-1, 0, -1]), vec([1, 0, -1]), vec([0, 0, 1])]
  for (let trial = 0; trial < 300; trial++) {
    const tilt = turn([random() - 0.5, random() - 0.5, random() - 0.5], 3 * random())
    const place = (point) => point.clone().applyQuaternion(tilt)
    const world = new C.CollisionWorld()
    world.addCollisionObject(
      new C.CollisionObject({ shape: new C.TriangleMeshShape({ positions: corners.map(place) }) }),
    )
    expect(world.raycast(place(vec([3.4, 0, -5])), place(vec([-1.6, 0, 5])))).toBeFalsy()
    const hit = world.raycast(place(vec([0, 0.0025, -5])), place(vec([0, -0.0025, 5])))
    expect(hit.distance).toBeCloseTo(5, 1)
    world.dispose()
  }
})
