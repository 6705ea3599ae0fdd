import {
  CaromError,
  ConeTwistConstraint,
  CustomConvexShape,
  closestPoints,
  HingeConstraint,
  PlaneShape,
  RaycastVehicle,
  RigidBody,
  SphereShape,
  triangulateShape,
  World,
} from 'carom'
import { Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import { cube, everyShape } from '../scene/every-kind'

const { plane, heightfield, ...solids } = everyShape()
solids.customConvex = new CustomConvexShape({ support: ({ x, y, z }) => [x + 1, y, z] })

function linesOf(world, modes) {
  const lines = []
  world.debugDraw({ drawLine: (from, to, color) => lines.push({ from, to, color }) }, modes)
  return lines
}

const endsOf = (lines) => lines.flatMap(({ from, to }) => [from, to])
const only = (mode) => ({ shapes: false, joints: false, wheels: false, [mode]: true })

function worldOf(...options) {
  const world = new World()
  world.addScene({ bodies: options.map((each) => new RigidBody({ shape: cube, ...each })) })
  return [world, ...world.bodies]
}

function cornersOf({ positions, indices }) {
  const corner = (at) => new Vector3().fromArray(positions, indices[at] * 3)
  return Array.from({ length: indices.length / 3 }, (_, at) => [0, 1, 2].map((side) => corner(at * 3 + side)))
}

describe('triangulateShape', () => {
  test.each(Object.entries(solids))('%s encloses its volume, facing outward', (_, shape) => {
    const volume = cornersOf(triangulateShape(shape)).reduce((sum, [a, b, c]) => sum + a.dot(b.cross(c)) / 6, 0)
    expect(volume / shape.volume).toBeGreaterThan(0.95)
    expect(volume / shape.volume).toBeLessThan(1.01)
  })

  test('a plane is a square that faces its normal, and a heightfield leaves out its holes', () => {
    const square = cornersOf(triangulateShape(new PlaneShape({ normal: [1, 0, 0], offset: 2 }), { planeSize: 4 }))
    expect(square.flat().map(({ x }) => x)).toEqual(Array(6).fill(2))
    expect(square.map(([a, b, c]) => b.sub(a).cross(c.sub(a)).x / 2)).toEqual([8, 8])
    expect(cornersOf(triangulateShape(heightfield))).toHaveLength(2)
  })

  test("its arrays are the caller's own", () => {
    triangulateShape(solids.triangleMesh).positions.fill(9)
    expect(Math.max(...solids.triangleMesh.positions)).toBe(1)
  })
})

describe('debugDraw', () => {
  const pose = { position: [3, 2, 1], quaternion: [0.1, 0.5, 0.3, 0.8] }
  const dot = new SphereShape({ radius: 1e-3 })

  test.each(Object.entries({ ...solids, plane, heightfield }))(
    'the lines of a %s lie on its surface',
    (name, shape) => {
      const [world] = worldOf({ shape, type: 'static', ...pose })
      const ends = endsOf(linesOf(world))
      expect(ends.length).toBeGreaterThanOrEqual(10)
      for (const position of ends) {
        const { distance } = closestPoints(shape, pose, dot, { position })
        // A compound's children may reach into each other.
        expect(name === 'compound' ? distance : Math.abs(distance)).toBeLessThan(0.004)
      }
    },
  )

  test('a box has 12 edges, and a turned one a wider AABB', () => {
    const [world] = worldOf({ quaternion: [0, Math.sin(Math.PI / 8), 0, Math.cos(Math.PI / 8)] })
    expect(linesOf(world)).toHaveLength(12)
    for (const { x, y } of endsOf(linesOf(world, only('aabbs')))) {
      expect(Math.abs(x)).toBeCloseTo(Math.SQRT1_2, 4)
      expect(Math.abs(y)).toBeCloseTo(0.5, 4)
    }
  })

  test('colours tell sleep, unless the caller gives its own, and `bodies` chooses', () => {
    const [world, a, b] = worldOf({}, { position: [5, 0, 0] })
    b.sleep()
    const colors = (modes) => [...new Set(linesOf(world, modes).map(({ color }) => color))]
    expect(colors()).toHaveLength(2)
    expect(colors({ sleep: false })).toHaveLength(1)
    expect(colors({ bodies: [a], color: (body) => (body === a ? 7 : 8) })).toEqual([7])
  })

  test('a resting box shows four upright normals, once each', () => {
    const [world] = worldOf({ shape: plane }, { position: [0, -0.5, 0] })
    world.stepSimulation(1 / 60)
    const normals = linesOf(world, only('contacts')).filter(({ from, to }) => Math.abs(to.y - from.y) > 0.3)
    expect(normals.map(({ from }) => Math.abs(from.x) + Math.abs(from.z) + from.y)).toEqual(
      Array(4).fill(expect.closeTo(0, 2)),
    )
    expect(linesOf(world, { ...only('contacts'), bodies: world.bodies })).toHaveLength(
      linesOf(world, only('contacts')).length,
    )
  })

  test('velocities and axes start at the centre of mass', () => {
    const [world] = worldOf({ position: [1, 0, 0], centerOfMass: [0, 0.25, 0], linearVelocity: [4, 0, 0] })
    const center = { x: 1, y: 0.25, z: 0 }
    expect(linesOf(world, only('velocities'))).toMatchObject([{ from: center, to: { ...center, x: 2 } }])
    expect(linesOf(world, only('centersOfMass'))).toMatchObject(Array(3).fill({ from: center }))
  })

  test("a hinge's sector and a cone's rim reach their limits", () => {
    const [world, bodyA] = worldOf({})
    const limitEnds = (joint) => {
      world.addConstraint(joint)
      const lines = linesOf(world, only('joints'))
      world.removeConstraint(joint)
      return endsOf(lines.filter(({ color }) => color === lines.at(-1).color)).filter(({ x, y, z }) => x || y || z)
    }
    const angles = limitEnds(new HingeConstraint({ bodyA, limits: [-0.5, 2] })).map(({ y, z }) => Math.atan2(z, y))
    expect([Math.min(...angles), Math.max(...angles)]).toEqual([expect.closeTo(-0.5), expect.closeTo(2)])
    const rim = limitEnds(new ConeTwistConstraint({ bodyA, swingSpan1: 0.3, swingSpan2: 0.9 })).filter(
      ({ x }) => x > 0.01,
    )
    expect(Math.max(...rim.map(({ x, z }) => Math.atan2(z, x)))).toBeCloseTo(0.3)
    expect(Math.max(...rim.map(({ x, y }) => Math.atan2(y, x)))).toBeCloseTo(0.9)
  })

  test("a wheel's ray ends on the ground", () => {
    const [world, , chassis] = worldOf({ shape: plane }, { mass: 100 })
    const wheels = [-1, 1].flatMap((x) => [-1, 1].map((z) => ({ position: [x, -0.4, z], radius: 0.3 })))
    world.addVehicle(new RaycastVehicle({ chassis, wheels }))
    for (let step = 0; step < 120; step++) world.stepSimulation(1 / 60)
    expect(linesOf(world, only('wheels'))[0].to).toEqual({
      x: expect.closeTo(-1),
      y: expect.closeTo(-1),
      z: expect.closeTo(-1),
    })
  })

  test('bad arguments are named', () => {
    expect(() => new World().debugDraw({})).toThrow(/drawer.drawLine/)
    expect(() => linesOf(new World(), { aabbs: 1 })).toThrow(CaromError)
  })
})
