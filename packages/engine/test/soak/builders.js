// Awkward clouds of points, for the hull and mesh builders. Each ends in a shape that is right, or in a CaromError.
import assert from 'node:assert/strict'
import {
  CaromError,
  CollisionObject,
  CollisionWorld,
  ConvexHullShape,
  RigidBody,
  TriangleMeshShape,
  World,
} from 'carom'
import { Box3, Euler, Ray, Triangle, Vector3 } from 'three'
import { Random } from './random.js'

/** Points as JSON, one to an item, so that a failing cloud can be shrunk. */
export function writeCloud(seed) {
  const random = new Random(seed)
  const signed = () => random.next() * 2 - 1
  const ball = () => new Vector3(signed(), signed(), signed())
  const clusters = random.times(1 + random.below(6), ball)
  const make = random.pick([
    ball,
    () => ball().normalize(),
    () => ball().multiplyScalar(2).round(),
    () =>
      ball()
        .setY(0)
        .normalize()
        .setY(random.pick([-1, 1])),
    () => ball().multiplyScalar(3).clampScalar(-1, 1),
    () => random.pick(clusters).clone(),
    () => ball().multiplyScalar(random.chance(0.05) ? 1 : 1e-4),
  ])
  const size = random.pick([1, 1, 1, 1, 1e-3, 1e3, 1e-12, 1e-30, 1e12, 1e30])
  const stretch = new Vector3(...random.times(3, () => size * random.pick([1, 1, 1, 1, 0.1, 1e-3, 1e-4, 1e-6, 0])))
  const turn = random.chance(0.5) ? new Euler(signed() * 3, signed() * 3, signed() * 3) : new Euler()
  const offset = ball().multiplyScalar(size * random.pick([0, 0, 1, 100, 1e5]))
  const noise = random.pick([0, 0, 1e-7, 1e-5, 1e-3])
  return random.times(3 * random.pick([1, 2, 3, 4, 10, 30, 100]), () => {
    const point = make().addScaledVector(ball(), noise).multiply(stretch).applyEuler(turn).add(offset)
    return JSON.stringify(point.toArray().map(Math.fround))
  })
}

function build(make) {
  try {
    return make()
  } catch (error) {
    if (!(error instanceof CaromError)) throw error
  }
}

const readCloud = (items) => items.map((item) => new Vector3(...JSON.parse(item)))

function checkFalling(shape, size) {
  const world = new World()
  world.on('outOfRange', () => {})
  // A shape that is sound may still be too heavy for a body, or reach too far for a world.
  const body = build(() => {
    world.addRigidBody(new RigidBody({ shape, type: 'static' }))
    return new RigidBody({ shape, position: [0, size * 0.1, 0], angularVelocity: [1, 2, 3] })
  })
  if (!body) return
  world.addRigidBody(body)
  for (let step = 0; step < 2; step++) world.stepSimulation(1 / 60)
  const values = [body.getPosition(), body.getQuaternion(), body.getLinearVelocity()].flatMap(Object.values)
  assert(values.every(Number.isFinite), `a ${shape.type} keeps a finite pose`)
  world.dispose()
}

/** Returns whether a shape was made. */
export function checkHull(items) {
  const points = readCloud(items)
  const hull = build(() => new ConvexHullShape({ points }))
  if (!hull) return false
  const box = new Box3().setFromPoints(points)
  const size = box.getSize(new Vector3()).length()
  const random = new Random(0)
  for (let trial = 0; trial < 30; trial++) {
    const direction = new Vector3(...random.times(3, () => random.next() - 0.5)).normalize()
    const expected = Math.max(...points.map((point) => point.dot(direction)))
    assert(
      Math.abs(direction.dot(hull.getSupport(direction)) - expected) <= size * 1e-3,
      'a hull reaches as far as its points',
    )
  }
  assert(hull.volume > 0 && hull.volume < size ** 3, 'a hull has a volume')
  checkFalling(hull, size)
  // A margin moves every face inwards, which is a second hull to build.
  const rounded = build(() => new ConvexHullShape({ points, margin: size * 0.02 }))
  assert(rounded, 'points that make a hull make one with a margin')
  checkFalling(rounded, size)
  return true
}

function checkRays(mesh, points, size) {
  const world = new CollisionWorld()
  world.addCollisionObject(new CollisionObject({ shape: mesh }))
  const triangles = Array.from(
    { length: points.length / 3 },
    (_, at) => new Triangle(...points.slice(at * 3, at * 3 + 3)),
  )
  const isStout = (triangle) => triangle.getArea() > size * size * 0.01
  for (const triangle of triangles.filter(isStout).slice(0, 10)) {
    const normal = triangle.getNormal(new Vector3())
    const ray = new Ray(triangle.getMidpoint(new Vector3()).addScaledVector(normal, size), normal.clone().negate())
    const hit = world.raycast(ray.origin, ray.at(size * 2, new Vector3()))
    assert(hit && hit.distance <= size * 1.01, 'a ray at a triangle hits it, or one before it')
    const nearest = triangles[hit.triangle].closestPointToPoint(new Vector3().copy(hit.point), new Vector3())
    assert(!(nearest.distanceTo(hit.point) > size * 0.01), 'a hit lies on the triangle that it names')
  }
  world.dispose()
}

/** Returns whether a shape was made. */
export function checkMesh(items) {
  const points = readCloud(items).slice(0, 90)
  points.length -= points.length % 3
  const mesh = build(() => new TriangleMeshShape({ positions: points }))
  if (!mesh) return false
  const box = new Box3().setFromPoints(points)
  const size = box.getSize(new Vector3()).length()
  assert(mesh.volume >= 0 && mesh.volume < Infinity, 'a mesh has a volume')
  // Beyond this, single precision cannot place a ray well enough to judge it.
  if (size > 1e-3 && size < 1e4 && box.min.length() < size * 200) checkRays(mesh, points, size)
  checkFalling(mesh, size)
  return true
}
