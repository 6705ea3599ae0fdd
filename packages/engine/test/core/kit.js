// What the engine's tests share. The vector maths is three's, so that it owes nothing to the engine's.
import * as C from 'carom'
import { Quaternion, Vector3 } from 'three'
import { expect } from 'vitest'

export const G = 9.81
export const DT = 1 / 60
export const DEGREE = Math.PI / 180

/** For rows that state a law. */
export const LAWFUL = { angularDamping: 0, canSleep: false }

export const box = (x, y = x, z = x) => new C.BoxShape({ halfExtents: [x, y, z] })
export const sphere = (radius) => new C.SphereShape({ radius })
export const capsule = (radius, halfHeight, axis) => new C.CapsuleShape({ radius, halfHeight, axis })
export const vec = (v) => (Array.isArray(v) ? new Vector3(...v) : new Vector3().copy(v))
export const turn = (axis, angle) => new Quaternion().setFromAxisAngle(vec(axis).normalize(), angle)
export const position = (body) => body.getPosition(new Vector3())
export const rotation = (body) => body.getQuaternion(new Quaternion())
export const velocity = (body) => body.getLinearVelocity(new Vector3())
export const spin = (body) => body.getAngularVelocity(new Vector3())
export const weightless = (options) => new C.World({ gravity: [0, 0, 0], ...options })

export function add(world, options) {
  const body = new C.RigidBody(options)
  world.addRigidBody(body)
  return body
}

export function join(world, Type, options) {
  const joint = new Type(options)
  world.addConstraint(joint)
  return joint
}

/** Its top is at y = 0. */
export const addFloor = (world, options) =>
  add(world, { shape: box(100, 1, 100), mass: 0, position: [0, -1, 0], ...options })

export function run(world, seconds, afterStep) {
  for (let step = 0; step < Math.round(seconds / DT); step++) {
    world.stepSimulation(DT)
    afterStep?.(step)
  }
}

export function record(world, name) {
  const events = []
  world.on(name, (event) => events.push(event))
  return events
}

export function expectNear(actual, expected, tolerance, what) {
  const error = typeof expected === 'number' ? Math.abs(actual - expected) : vec(actual).distanceTo(vec(expected))
  expect(error, `${what ?? ''} ${JSON.stringify(actual)} should be ${JSON.stringify(expected)}`).toBeLessThanOrEqual(
    tolerance,
  )
}

export function expectRefusal(action, message) {
  const rethrowOurs = () => {
    try {
      action()
    } catch (error) {
      if (error instanceof C.CaromError) throw error
    }
  }
  expect(rethrowOurs).toThrow(message)
}

export function seeded(seed) {
  const next = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return seed / 2 ** 32
  }
  next.between = (low, high) => low + (high - low) * next()
  next.vector = (size) => new Vector3(next() - 0.5, next() - 0.5, next() - 0.5).multiplyScalar(2 * size)
  next.rotation = () => new Quaternion(next() - 0.5, next() - 0.5, next() - 0.5, next() - 0.5).normalize()
  return next
}

export function gridMesh(cells, cellSize, height = () => 0) {
  const positions = []
  const indices = []
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const [x, z] = [(column - cells / 2) * cellSize, (row - cells / 2) * cellSize]
      const at = positions.push(x, height(x, z), z) / 3 - 1
      if (row < cells && column < cells)
        indices.push(at, at + cells + 1, at + 1, at + 1, at + cells + 1, at + cells + 2)
    }
  }
  return { positions, indices }
}

export const meshOf = (geometry) =>
  new C.TriangleMeshShape({ positions: geometry.attributes.position.array, indices: geometry.index?.array })

export function rock(radius, count, next = seeded(count)) {
  return new C.ConvexHullShape({ points: Array.from({ length: count }, () => next.vector(1).setLength(radius)) })
}

/** One of each convex kind, about a metre across. */
export function convexShapes() {
  return {
    sphere: sphere(0.5),
    box: box(0.5, 0.3, 0.4),
    roundedBox: new C.BoxShape({ halfExtents: [0.4, 0.3, 0.5], margin: 0.1 }),
    capsule: capsule(0.3, 0.3, 'x'),
    cylinder: new C.CylinderShape({ radius: 0.4, halfHeight: 0.3 }),
    cone: new C.ConeShape({ radius: 0.5, halfHeight: 0.4, axis: 'z' }),
    hull: rock(0.55, 20),
    multiSphere: new C.MultiSphereShape({
      spheres: [
        [0.3, 0, 0, 0.3],
        [-0.3, 0, 0.2, 0.2],
        [-0.2, 0, -0.3, 0.25],
      ].map(([x, y, z, radius]) => ({ center: [x, y, z], radius })),
    }),
    sum: new C.MinkowskiSumShape({ a: box(0.2), b: new C.CylinderShape({ radius: 0.2, halfHeight: 0.1 }) }),
    ellipsoid: sphere(0.5).scaled([1, 0.6, 0.8]),
    custom: new C.CustomConvexShape({
      support: ({ x, y, z }) => {
        const across = Math.hypot(x, z) || 1
        return [(0.4 * x) / across, y < 0 ? -0.25 : 0.25, (0.4 * z) / across]
      },
    }),
  }
}

export function hashOf(world) {
  const numbers = world.bodies.flatMap((body) => [
    ...position(body),
    ...rotation(body),
    ...velocity(body),
    ...spin(body),
  ])
  return new Int32Array(Float64Array.from(numbers).buffer).reduce(
    (hash, word) => Math.imul(hash ^ word, 16777619) ^ (hash >>> 15),
    1,
  )
}
