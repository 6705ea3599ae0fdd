// Long thin bodies spin fast, reach over many triangles, and lie with their centres behind some of them.
import * as C from 'carom'
import { Quaternion, Vector3 } from 'three'
import { expect, test } from 'vitest'
import {
  add,
  box,
  capsule,
  G,
  gridMesh,
  LAWFUL,
  position,
  rotation,
  run,
  seeded,
  spin,
  velocity,
  weightless,
} from './kit.js'

const hills = (x, z) => Math.sin(x / 4) + Math.cos(z / 3 + x / 9)
const ground = new C.TriangleMeshShape(gridMesh(120, 1, hills))
const SHAPES = {
  plank: box(1.2, 0.04, 0.15),
  sheet: box(1, 0.01, 1),
  stick: box(0.02, 1, 0.03),
  needle: capsule(0.02, 1),
  rod: new C.CylinderShape({ radius: 0.04, halfHeight: 1.5 }),
}

const inertiaFrame = (body) => rotation(body).multiply(body.getInertiaQuaternion(new Quaternion()))
const ownSpin = (body) => spin(body).applyQuaternion(inertiaFrame(body).invert())
const ownMomentum = (body) => ownSpin(body).multiply(body.getInertia(new Vector3()))
const energy = (body) => (velocity(body).lengthSq() + ownMomentum(body).dot(ownSpin(body))) / 2 + G * position(body).y

function throwOnHills(shape) {
  const next = seeded(7)
  const world = new C.World()
  add(world, { shape: ground, mass: 0 })
  const bodies = Array.from({ length: 100 }, (_, at) =>
    add(world, {
      shape,
      mass: 1,
      mask: 'static',
      position: [(at % 10) * 5 - 25, next.between(5, 20), Math.floor(at / 10) * 5 - 25],
      quaternion: next.rotation(),
      angularVelocity: next.vector(10),
      linearVelocity: [0, next.between(-20, 0), 0],
    }),
  )
  return { world, bodies }
}

test.each(Object.keys(SHAPES))('a %s thrown on hills gains no energy, and stays on top of them', (name) => {
  const { world, bodies } = throwOnHills(SHAPES[name])
  const least = bodies.map(energy)
  let gain = 0
  run(world, 6, () => {
    for (const [at, now] of bodies.map(energy).entries()) {
      // A step that is cut short at an impact keeps the speed of the whole fall.
      gain = Math.max(gain, now - least[at] * 1.1)
      least[at] = Math.min(least[at], Math.max(now, 0))
    }
  })
  expect(gain).toBeLessThan(25)
  const isUnder = (point) => world.raycast(point, point.clone().setY(5), { mask: 'static' })
  expect(bodies.map(position).filter(isUnder)).toEqual([])
})

test.each(['plank', 'sheet'])('every %s comes to rest, on crests and ridges too', (name) => {
  const { world, bodies } = throwOnHills(SHAPES[name])
  run(world, 15)
  expect(bodies.filter((body) => !body.sleeping).length).toBe(0)
})

test.each([20, 200])(
  'a rod that rolls at %s rad/s as it tumbles keeps its momentum, and tumbles at its rate',
  (roll) => {
    const world = weightless()
    const body = add(world, { ...LAWFUL, shape: SHAPES.needle, mass: 1, angularVelocity: [0, roll, 3] })
    const momentum = () => ownMomentum(body).applyQuaternion(inertiaFrame(body))
    const before = momentum()
    const { x, y, z } = body.getInertia()
    run(world, 2)
    expect(momentum().distanceTo(before)).toBeLessThan(before.length() * 0.01)
    // A symmetric top's axis goes round its angular momentum at |L| / I.
    const axis = new Vector3(0, 1, 0).applyAxisAngle(
      before.clone().normalize(),
      (2 * before.length()) / Math.max(x, y, z),
    )
    expect(new Vector3(0, 1, 0).applyQuaternion(rotation(body)).distanceTo(axis)).toBeLessThan(0.02)
  },
)
