import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import * as C from 'carom'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { describeInBrowser, launchBrowser, openPage, serve } from '../../../../scripts/browser.js'
import { CrewRecord, PostRecord, Region } from '../../generated/layout'
import { add, box, expectRefusal, join, sphere } from './kit.js'
import { buildMixedScene, hashAfter } from './page/mixed-scene.js'

const FRAMES = 300
const alone = hashAfter(buildMixedScene(), FRAMES)

test('the hash notices the smallest nudge', () => {
  const world = buildMixedScene()
  world.bodies[100].setLinearVelocity([1e-6, 0, 0])
  expect(hashAfter(world, FRAMES)).not.toBe(alone)
})

test.each([2, 3])('%s threads give the bits of one, also when they come and go mid-run', async (threads) => {
  const world = buildMixedScene({ threads })
  hashAfter(world, 20)
  expect(world.activeThreads).toBe(1)
  await world.threadsReady
  expect(world.activeThreads).toBe(threads)
  hashAfter(world, 200)
  world.threads = 1
  hashAfter(world, 20)
  world.threads = threads
  await world.threadsReady
  expect(hashAfter(world, FRAMES - 240)).toBe(alone)
  world.dispose()
})

test('a restored world replays bit for bit, whatever was done to it since', () => {
  const world = buildMixedScene()
  hashAfter(world, 100)
  const { bodies, constraints } = world
  const snapshot = world.snapshot()
  for (const body of bodies.slice(2, 200)) world.removeRigidBody(body)
  for (let count = 0; count < 900; count++)
    add(world, { shape: sphere(0.2 + count / 1e4), position: [count % 30, 20, count / 30] })
  bodies[300].set({ shape: box(2), mass: 40 })
  join(world, C.FixedConstraint, { bodyA: bodies[301], bodyB: bodies[302], disableCollisions: true })
  world.removeVehicle(world.vehicles[0])
  world.setGroupsCollide('default', 'default', false)
  world.setGravity([0, 1, 0])
  hashAfter(world, 15)
  for (let replay = 0; replay < 2; replay++) {
    world.restore(snapshot)
    expect(world.bodies.every((body, index) => body === bodies[index])).toBe(true)
    expect(world.constraints.length).toBe(constraints.length)
    expect(hashAfter(world, FRAMES - 100)).toBe(alone)
  }
})

function replaceWorkers(program) {
  const { Worker } = process.getBuiltinModule('node:worker_threads')
  class Stand extends Worker {
    constructor(_, options) {
      super(program, options)
    }
  }
  vi.spyOn(process, 'getBuiltinModule').mockReturnValue({ Worker: Stand })
}

test('a worker that cannot start leaves the world on one thread, saying so', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  replaceWorkers('throw new Error("no room")')
  const world = buildMixedScene({ threads: 2 })
  await world.threadsReady
  expect([world.activeThreads, hashAfter(world, FRAMES), warn.mock.calls]).toEqual([
    1,
    alone,
    [[expect.stringContaining('no room')]],
  ])
  vi.restoreAllMocks()
})

test('a worker that takes a block and dies gives an error, not a hang, and the world goes on', async () => {
  const share = Region.Crew / 4 + CrewRecord.posts + PostRecord.words + PostRecord.unclaimed
  const saboteur = `const { parentPort, workerData } = require('node:worker_threads')
    const ints = new Int32Array(workerData.memory.buffer)
    parentPort.postMessage('ready')
    for (let taken = false; !taken; ) {
      const range = Atomics.load(ints, ${share})
      taken = (range & 0xffff) < range >> 16 && Atomics.compareExchange(ints, ${share}, range, range + 1) === range
    }`
  replaceWorkers(saboteur)
  const world = buildMixedScene({ threads: 2 })
  await world.threadsReady
  vi.restoreAllMocks()
  expectRefusal(() => hashAfter(world, 5000), /worker stopped/)
  hashAfter(world, 30)
  expect(world.activeThreads).toBe(1)
  expect(world.bodies.every((body) => Number.isFinite(body.getPosition().y))).toBe(true)
})

function runInNode(program, ...flags) {
  const cwd = fileURLToPath(new URL('../../../..', import.meta.url))
  const args = [...flags, '--input-type=module', '-e', program]
  return JSON.parse(execFileSync(process.execPath, args, { cwd, timeout: 60_000 }))
}

test('idle workers use no CPU and do not keep Node alive', () => {
  const program = `import { World } from 'carom'
    const world = new World({ threads: 2 })
    await world.threadsReady
    await new Promise((resolve) => setTimeout(resolve, 300))
    const before = process.cpuUsage()
    await new Promise((resolve) => setTimeout(resolve, 1000))
    console.log(JSON.stringify([world.activeThreads, process.cpuUsage(before).user < 2e5]))`
  expect(runInNode(program)).toEqual([2, true])
})

test('a worker that has fallen asleep wakes for a step, and takes blocks of its own share', () => {
  const post = Region.Crew / 4 + CrewRecord.posts + PostRecord.words
  const program = `import { RigidBody, SphereShape, World } from 'carom'
    const world = new World({ threads: 2, gravity: [0, 0, 0] })
    const shape = new SphereShape({ radius: 0.4 })
    for (let at = 0; at < 3000; at++)
      world.addRigidBody(new RigidBody({ shape, position: [at % 50, at / 50, 0], canSleep: false }))
    await world.threadsReady
    const read = (at) => Atomics.load(world.space.kernel.ints, at)
    // Only its owner moves the front of a share.
    const hasWorked = () => (read(${post + PostRecord.unclaimed}) & 0xffff) > read(${post + PostRecord.blocks}) / 2
    let wakings = 0
    for (let step = 0; step < 2000 && wakings < 3; step++) {
      while (read(${Region.Crew / 4 + CrewRecord.sleepers}) === 0) await new Promise((resolve) => setTimeout(resolve, 1))
      Atomics.store(world.space.kernel.ints, ${post + PostRecord.unclaimed}, 0)
      world.stepSimulation(1 / 60)
      if (hasWorked()) wakings++
    }
    console.log(String(wakings))`
  // A worker never leaves the code that it started in, so each of V8's compilers is tried.
  for (const flag of ['--liftoff-only', '--no-liftoff']) expect(runInNode(program, flag)).toBe(3)
})

describeInBrowser('in Chromium', () => {
  const ISOLATED = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' }
  let browser
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser.close())

  test.each([
    ['an isolated page', ISOLATED, 2],
    ['a plain page', {}, 1],
  ])("%s gives Node's bits", async (_, headers, threads) => {
    const server = await serve(fileURLToPath(new URL('page', import.meta.url)), { server: { headers } })
    const { page, errors } = await openPage(browser)
    const warnings = []
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()))
    try {
      await page.goto(server.url)
      await page.waitForFunction(() => window.simulate)
      for (let run = 0; run < 2; run++)
        expect(await page.evaluate((frames) => window.simulate(2, frames), FRAMES)).toEqual({ hash: alone, threads })
      expect([errors, warnings]).toEqual([
        [],
        threads === 1 ? [expect.stringContaining('Cross-Origin-Opener-Policy')] : [],
      ])
    } finally {
      await server.close()
    }
  })
})
