import * as C from 'carom'
import { expect, test, vi } from 'vitest'
import {
  add,
  addFloor,
  box,
  DT,
  expectNear,
  expectRefusal,
  G,
  gridMesh,
  hashOf,
  join,
  position,
  record,
  run,
  sphere,
  velocity,
} from './kit.js'

function addStack(world) {
  addFloor(world)
  return [0, 1, 2].map((level) => add(world, { shape: box(0.5), position: [0, level + 0.5, 0] }))
}

test.each([
  [({ body }) => body.setPosition([0, Number.NaN, 0]), /position.*NaN/],
  [({ body }) => body.setQuaternion([0, 0, 0, 0]), /zero quaternion/],
  [({ body }) => body.applyImpulse([1, 2]), /impulse.*\[1, 2\]/],
  [({ body }) => body.set({ friction: 2, mass: -1 }), /mass.*-1/],
  [({ body }) => body.set({ friction: 2, group: 'plyer' }), /unknown group "plyer"/],
  [({ body }) => body.set({ type: 'dinamic' }), /type must be one of/],
  [({ body }) => body.set({ shape: undefined }), /no shape needs a mass/],
  [({ body }) => body.set({ shape: new C.PlaneShape(), type: 'dynamic' }), /plane shape cannot be dynamic/],
  [({ body }) => body.moveTo({ position: [0, 9, 0] }), /needs a kinematic body/],
  [({ world, body }) => world.addRigidBody(body), /already in this world/],
  [({ body }) => new C.World().addRigidBody(body), /already in another world/],
  [({ world }) => add(world, { shape: sphere(1), mask: ['default', 'enemy'] }), /mask names the unknown group "enemy"/],
  [({ world }) => world.stepSimulation(-1), /dt.*-1/],
  [({ world }) => world.setGravity([0, Infinity, 0]), /gravity/],
  [({ world }) => world.on('colision', () => {}), /name must be one of/],
  [({ world }) => world.restore(new C.World().snapshot()), /another world/],
])('bad input is refused by name and changes nothing: %#', (misuse, message) => {
  const [world, twin] = [new C.World(), new C.World()]
  const [body] = addStack(world)
  addStack(twin)
  expectRefusal(() => misuse({ world, body }), message)
  for (const each of [world, twin]) run(each, 0.5)
  expect([hashOf(world), body.friction]).toEqual([hashOf(twin), 0.5])
})

test('every option can change while a body runs, and a removed body keeps its state', () => {
  const world = new C.World()
  addFloor(world)
  const body = add(world, { shape: box(0.5), type: 'kinematic', position: [0, 20, 0] })
  expect(body.group).toBe('kinematic')
  body.set({ type: 'dynamic', gravityScale: 2 })
  run(world, 1)
  expectNear(position(body).y, 20 - G, 0.05)
  world.removeRigidBody(body)
  body.applyImpulse([0, 2 * G, 0])
  expectNear(velocity(body).y, 0, 1e-3)
  body.shape = sphere(2)
  world.addRigidBody(body)
  run(world, 3)
  expect([body.group, body.sleeping, body.mass]).toEqual(['default', true, expect.closeTo((32 * Math.PI) / 3)])
  expectNear(position(body).y, 2, 0.002)
  body.set({ type: undefined, mass: 0 })
  expect(body.type).toBe('static')
})

test.each([
  ['flies at 1e30 m/s', { linearVelocity: [1e30, 1e30, 0] }],
  ['is a million metres away', { position: [2e6, 0, 0] }],
  ['is pushed beyond single precision', { gravityScale: 1e38 }],
])('a body that %s is reported by name, and harms no other island', (_, options) => {
  const [world, twin] = [new C.World(), new C.World()]
  const [stack, twinStack] = [addStack(world), addStack(twin)]
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const wild = add(world, { shape: box(0.5, 0.2, 0.3), name: 'wild', position: [20, 5, 0], ...options })
  for (const each of [world, twin]) run(each, 1)
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"wild"')]])
  warn.mockRestore()
  expect(stack.map(position)).toEqual(twinStack.map(position))
  expect(Number.isFinite(position(wild).length())).toBe(true)
})

test.each(['before', 'after'])('an impulse beyond single precision, %s adding, is reported in the step', (when) => {
  const world = new C.World()
  const body = new C.RigidBody({ shape: box(0.5, 0.2, 0.3), mass: 0.01 })
  const onOutOfRange = vi.fn()
  world.on('outOfRange', onOutOfRange)
  if (when === 'after') world.addRigidBody(body)
  body.applyImpulse([1e38, 0, 0], [0, 0, 1e30])
  if (when === 'before') world.addRigidBody(body)
  const velocities = () => [body.getLinearVelocity(), body.getAngularVelocity()].flatMap(Object.values)
  expect(velocities().every(Number.isFinite)).toBe(true)
  world.stepSimulation(1 / 60)
  expect(velocities().every(Number.isFinite)).toBe(true)
  expect(onOutOfRange).toHaveBeenCalledOnce()
})

test('a 1e9 mass ratio and a joint that cannot be met are reported, stay finite, and harm no other island', () => {
  const [world, twin] = [new C.World(), new C.World()]
  const [stack, twinStack] = [addStack(world), addStack(twin)]
  const reports = record(world, 'outOfRange')
  const [light] = [
    [1e-3, 0.5],
    [1e6, 1.5],
  ].map(([mass, y]) => add(world, { shape: box(0.5), mass, position: [20, y, 0] }))
  const torn = add(world, { shape: box(0.5), position: [40, 5, 0] })
  for (const x of [35, 45]) join(world, C.FixedConstraint, { bodyA: torn, pivotA: [0, 0, 0], pivotB: [x, 5, 0] })
  for (const each of [world, twin]) run(each, 3)
  expect(stack.map(position)).toEqual(twinStack.map(position))
  const reasonFor = (body) => reports.find((event) => event.body === body)?.reason
  expect([reasonFor(light), reasonFor(torn)]).toEqual([
    expect.stringMatching(/crushed/),
    expect.stringMatching(/joint/),
  ])
  for (const body of world.bodies) expect(position(body).length()).toBeLessThan(100)
})

test('a thousand bodies made at one point part', () => {
  const world = new C.World({ gravity: [0, 0, 0] })
  const shape = sphere(0.1)
  const bodies = Array.from({ length: 1000 }, () => add(world, { shape }))
  run(world, 3)
  const crowded = bodies.filter(
    (body) => world.overlap(shape, { position: position(body) }, { exclude: body })[0]?.depth > 0.05,
  )
  expect(crowded.length).toBe(0)
})

test('running out of memory is a CaromError, and the world stays usable', () => {
  const world = new C.World({ memoryLimit: 4e6 })
  const stack = addStack(world)
  run(world, 0.1)
  expectRefusal(
    () => add(world, { shape: new C.TriangleMeshShape(gridMesh(400, 1)), mass: 0 }),
    /Out of physics memory/,
  )
  const extra = []
  expectRefusal(() => {
    for (;;)
      extra.push(
        add(world, {
          shape: stack[0].shape,
          position: [10 + (extra.length % 20) * 0.9, 0.5 + Math.floor(extra.length / 20) * 0.9, 0],
        }),
      )
  }, /Out of physics memory/)
  expectRefusal(() => world.stepSimulation(DT), /Out of physics memory/)
  for (const body of extra) world.removeRigidBody(body)
  stack[2].setPosition([5, 3, 0])
  run(world, 2)
  expectNear(position(stack[2]), [5, 0.5, 0], 0.005)
})

test('a thousand worlds can be made and dropped, and a disposed one gives its bodies back', () => {
  let body
  for (let count = 0; count < 1000; count++) {
    const world = new C.World()
    body = add(world, { shape: sphere(1) })
    world.stepSimulation(DT)
    if (count % 2) world.dispose()
  }
  expectNear(velocity(body).y, -G * DT, 1e-6)
  const next = new C.World()
  next.addRigidBody(body)
  next.dispose()
  expectRefusal(() => next.stepSimulation(DT), /disposed/)
})

test('an hour of spawning and removing keeps memory flat', () => {
  const world = new C.World()
  addFloor(world)
  const alive = []
  const memoryAfter = (minutes) => {
    run(world, minutes * 60, (step) => {
      if (step % 20) return
      alive.push(
        add(world, { shape: step % 40 ? sphere(0.3) : box(0.3), position: [Math.sin(step), 2, Math.cos(step)] }),
      )
      if (alive.length > 8) world.removeRigidBody(alive.shift())
    })
    return world.getStats().memory
  }
  const settled = memoryAfter(5)
  expect(memoryAfter(55) - settled).toBeLessThanOrEqual(65536)
})

test.each([
  [false, /SIMD/],
  [true, /wasm-unsafe-eval/],
])('where the kernel cannot be compiled, the message says what to do (valid: %s)', async (isValid, message) => {
  vi.resetModules()
  const fresh = await import('carom')
  vi.spyOn(WebAssembly, 'validate').mockReturnValue(isValid)
  vi.spyOn(WebAssembly, 'Module').mockImplementation(
    class {
      constructor() {
        throw new WebAssembly.CompileError('refused')
      }
    },
  )
  expect(() => new fresh.World().stepSimulation(DT)).toThrow(message)
  vi.restoreAllMocks()
})
