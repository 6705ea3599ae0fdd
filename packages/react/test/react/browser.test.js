import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import react from '@vitejs/plugin-react'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { describeInBrowser, launchBrowser, openPage, serve } from '../../../../scripts/browser.js'

const folder = fileURLToPath(new URL('./page', import.meta.url))
const sceneFile = fileURLToPath(new URL('./page/scene.jsx', import.meta.url))

/** A Vite plugin that edits the scene as an editor would, without touching the file. */
function sceneEditor() {
  let source = readFileSync(sceneFile, 'utf8')
  let watcher
  return {
    name: 'scene-editor',
    enforce: 'pre',
    configureServer(server) {
      watcher = server.watcher
    },
    load: (id) => (id.split('?')[0] === sceneFile ? source : undefined),
    replace(before, after) {
      source = source.replace(before, after)
      watcher.emit('change', sceneFile)
    },
  }
}

describeInBrowser('carom/react in Chromium', () => {
  const editor = sceneEditor()
  let browser
  let server

  beforeAll(async () => {
    // Only the editor's changes reload anything.
    server = await serve(folder, { plugins: [editor, react()], server: { watch: { ignored: ['**/*'] } } })
    browser = await launchBrowser()
  })

  afterAll(async () => {
    await browser?.close()
    await server?.close()
  })

  async function open(query, options) {
    const { page, errors } = await openPage(browser, { viewport: { width: 480, height: 320 }, ...options })
    onTestFinished(async () => {
      await page.context().close()
      expect(errors).toEqual([])
    })
    page.setDefaultTimeout(90_000)
    await page.goto(`${server.url}?${query}`)
    await page.waitForFunction(() => window.handles?.named('crate').sleeping)
    return page
  }

  const passFrames = (page, count) =>
    page.evaluate(async (frames) => {
      for (let frame = 0; frame < frames; frame++) await new Promise(requestAnimationFrame)
    }, count)

  test('R2: Fast Refresh applies an edit, and keeps poses, velocities and joints', async () => {
    const page = await open('fan')
    const read = () =>
      page.evaluate(() => {
        const { world, loop } = handles
        loop.paused = true
        const objects = [world, ...world.bodies, ...world.constraints]
        window.firstObjects ??= objects
        return {
          isSame: objects.map((object, index) => object === window.firstObjects[index]),
          bodies: world.bodies.map((body) => [body.getPosition(), body.getLinearVelocity(), body.getAngularVelocity()]),
          joints: world.constraints.map((joint) => [joint.angle, joint.getFrameA()]),
        }
      })
    const before = await read()
    expect(before.joints[0][0]).toBeGreaterThan(0.3)
    editor.replace('friction={0.25}', 'friction={0.75}')
    await page.waitForFunction(() => handles.named('crate').friction === 0.75)
    expect(await read()).toEqual(before)
  })

  test('R10: on demand, no frames come while all sleep, and an impulse restarts them with no jump', async () => {
    const page = await open('frameloop=demand')
    await passFrames(page, 5)
    const asleepAt = await page.evaluate(() => handles.times.splice(0).at(-1))
    await passFrames(page, 30)
    expect(await page.evaluate(() => handles.times)).toEqual([])
    await page.evaluate(() => handles.named('crate').applyImpulse([0, 3, 0]))
    await page.waitForFunction(() => handles.times.length > 5 && handles.named('crate').sleeping)
    expect((await page.evaluate(() => handles.times[0])) - asleepAt).toBeLessThan(1.01 / 60)
  })

  test('the time that a tab was hidden for is not simulated', async () => {
    const page = await open('')
    const simulated = await page.evaluate(async () => {
      const { world } = handles
      const before = world.time + world.droppedTime
      for (const start = performance.now(); performance.now() - start < 300; );
      document.dispatchEvent(new Event('visibilitychange'))
      await new Promise(requestAnimationFrame)
      return world.time + world.droppedTime - before
    })
    expect(simulated).toBeLessThan(1.01 / 60)
  })

  test('debug adds one draw call', async () => {
    const page = await open('debug&fan')
    const { calls, lines } = await page.evaluate(() => handles.gl.info.render)
    expect([calls, lines > 24]).toEqual([2 + 1, true])
  })

  test('a thousand mounts of <Physics> leave no world, listener or heap behind', async () => {
    const page = await open('frameloop=demand&remount')
    const session = await page.context().newCDPSession(page)
    async function measureAfter(mounts) {
      await page.evaluate((count) => remount(count), mounts)
      for (let round = 0; round < 3; round++) await session.send('HeapProfiler.collectGarbage')
      return {
        worlds: await page.evaluate(() => worlds.filter((world) => world.deref()).length),
        ...(await session.send('Runtime.getHeapUsage')),
        ...(await session.send('Memory.getDOMCounters')),
      }
    }
    // V8's compiled code counts as heap, and grows by a megabyte or more in the first thousand.
    const [before, after] = [await measureAfter(1000), await measureAfter(1000)]
    expect(await page.evaluate(() => worlds.length)).toBe(2000)
    // React keeps the tree before the current one.
    expect(after.worlds).toBeLessThanOrEqual(2)
    expect(after.jsEventListeners).toBeLessThanOrEqual(before.jsEventListeners)
    expect((after.usedSize - before.usedSize) / 1000).toBeLessThan(2000)
  })

  const mouseOf = async (page) => ({
    down: ({ x, y }) => page.mouse.move(x, y).then(() => page.mouse.down()),
    move: ({ x, y }) => page.mouse.move(x, y, { steps: 3 }),
    up: () => page.mouse.up(),
  })

  async function fingerOf(page) {
    const session = await page.context().newCDPSession(page)
    const send = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints })
    return { down: (at) => send('touchStart', at), move: (at) => send('touchMove', at), up: () => send('touchEnd') }
  }

  test.each([
    ['the mouse', 'default', mouseOf],
    ['the mouse', 'unregistered', mouseOf],
    ['a finger', 'default', fingerOf],
  ])('%s drags a body while %s orbit controls rest, and then orbits', async (_, controls, pointerOf) => {
    const page = await open(`controls=${controls}`, { hasTouch: true })
    const pointer = await pointerOf(page)
    const cameraX = () => page.evaluate(() => handles.camera.position.x)
    const start = await page.evaluate(() => handles.pixelOf('crate'))
    const end = { x: start.x + 90, y: start.y - 80 }
    await pointer.down(start)
    await pointer.move(end)
    await page.waitForFunction(({ x, y }) => {
      const at = handles.pixelOf('crate')
      return Math.hypot(at.x - x, at.y - y) < 25
    }, end)
    await pointer.up()
    await page.waitForFunction(() => handles.named('crate').getPosition().y < 1)
    expect(await cameraX()).toBeCloseTo(0, 6)
    await pointer.down({ x: 30, y: 30 })
    await pointer.move({ x: 90, y: 30 })
    await page.waitForFunction(() => Math.abs(handles.camera.position.x) > 1)
  })
})
