// The gallery in Chromium: the wall from the development server, and everything from the static build.

import { execFile } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { preview } from 'vite'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { describeInBrowser, launchBrowser, openPage, serve } from '../../scripts/browser.js'
import { fallenBodies } from './fallen'

const root = fileURLToPath(new URL('..', import.meta.url))
const ids = readdirSync(join(root, 'src/demos')).map((file) => basename(file, '.tsx'))

const SMALL_DESKTOP = { viewport: { width: 840, height: 560 } }
const PHONE = { viewport: { width: 375, height: 667 }, isMobile: true, hasTouch: true }

/** Software rendering is too slow to wait for, so time is also stepped by hand. */
const simulate = (page, seconds) =>
  page.evaluate((steps) => {
    for (let step = 0; step < steps; step++) window.world.stepSimulation(1 / 60)
  }, 60 * seconds)

/** Draws five frames a second at most, which leaves the processor to the test. */
function slowFrames() {
  const request = window.requestAnimationFrame
  const waiting = new Map()
  let lastId = 0
  function runFrame(time) {
    for (const [id, callback] of [...waiting]) if (waiting.delete(id)) callback(time)
    setTimeout(() => request(runFrame), 200)
  }
  window.requestAnimationFrame = (callback) => waiting.set(++lastId, callback) && lastId
  window.cancelAnimationFrame = (id) => waiting.delete(id)
  request(runFrame)
}

async function waitForWorld(page) {
  await page.waitForFunction(() => window.world?.stepCount > 0 || document.querySelector('.failure'))
  expect(await page.locator('.failure').allInnerTexts()).toEqual([])
}

/** How many clearly different colours the canvas shows. Bare ground and sky have only a few. */
const countColors = (page) =>
  page.evaluate(async () => {
    // The canvas can be read only in the frame that drew it.
    await new Promise(requestAnimationFrame)
    const copy = new OffscreenCanvas(200, 200).getContext('2d')
    copy.drawImage(document.querySelector('.stage canvas'), 0, 0, 200, 200)
    const pixels = new Uint32Array(copy.getImageData(0, 0, 200, 200).data.buffer)
    return new Set(pixels.map((pixel) => pixel & 0xf0f0f0)).size
  })

const brickPositions = (page) =>
  page.evaluate(() => window.world.bodies.filter(({ name }) => name === 'brick').map((brick) => brick.getPosition()))

async function countMoved(page, before) {
  const now = await brickPositions(page)
  return now.filter(({ x, y, z }, at) => Math.hypot(x - before[at].x, y - before[at].y, z - before[at].z) > 0.3).length
}

const waitForShot = (page) => page.waitForFunction(() => window.world.bodies.some(({ name }) => name === 'shot'))

async function middleOfCanvas(page) {
  const { x, y, width, height } = await page.locator('.stage canvas').boundingBox()
  return [x + width / 2, y + height / 2]
}

describeInBrowser('the gallery', () => {
  let browser
  beforeAll(async () => {
    browser = await launchBrowser()
  })
  afterAll(() => browser?.close())

  /** Asking any other host for anything counts as an error. */
  async function open(url, device) {
    const { page, errors } = await openPage(browser, device)
    await page.addInitScript(slowFrames)
    page.setDefaultTimeout(100_000)
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin && /^http/.test(request.url()))
        errors.push(request.url())
    })
    await page.goto(url)
    await waitForWorld(page)
    return { page, errors }
  }

  /** Opens a page for one test. */
  async function visit(url, device) {
    const opened = await open(url, device)
    onTestFinished(() => opened.page.context().close())
    return opened
  }

  test('opens on the wall, where a shot moves bricks and Reset puts them back', async () => {
    const server = await serve(root)
    onTestFinished(() => server.close())
    const { page, errors } = await visit(server.url, SMALL_DESKTOP)
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true)
    expect(await page.getByRole('region', { name: 'Source' }).innerText()).toContain("title: 'The wall'")

    const before = await brickPositions(page)
    await simulate(page, 2)
    expect(await countMoved(page, before)).toBe(0)
    await page.keyboard.press('Space')
    await waitForShot(page)
    await simulate(page, 2)
    expect(await countMoved(page, before)).toBeGreaterThan(5)
    await page.getByText(/^\d+\.\d\d ms$/).waitFor()

    const count = await page.evaluate(() => window.world.bodies.length)
    await page.getByRole('button', { name: 'Reset' }).click()
    await page.waitForFunction((count) => window.world?.bodies.length === count - 1, count)
    expect(await countMoved(page, before)).toBe(0)
    expect(errors).toEqual([])
  })

  describe('built to static files, and served from a subfolder', () => {
    let outDir
    let server
    const urlOf = (id) => `${server.resolvedUrls.local[0]}#/${id}`

    beforeAll(async () => {
      outDir = mkdtempSync(join(tmpdir(), 'carom-gallery-'))
      const env = { ...process.env, NODE_ENV: 'production' }
      await promisify(execFile)('npm', ['run', 'site', '--', '--outDir', outDir], { cwd: root, env })
      server = await preview({ root, base: '/gallery/', build: { outDir }, preview: { host: '127.0.0.1', port: 0 } })
    })
    afterAll(async () => {
      await server?.close()
      rmSync(outDir, { recursive: true, force: true })
    })

    describe('going from demo to demo', () => {
      let tour
      beforeAll(async () => {
        tour = await open(urlOf(''), SMALL_DESKTOP)
      })
      afterAll(() => tour?.page.context().close())

      test.each(ids)('runs %s', async (id) => {
        const { page, errors } = tour
        await page.evaluate((id) => {
          window.world = null
          location.hash = `#/${id}`
        }, id)
        await waitForWorld(page)
        expect(await page.locator('nav [aria-current]').getAttribute('href')).toBe(`#/${id}`)
        await simulate(page, 0.5)
        await expect.poll(() => countColors(page), { timeout: 30_000 }).toBeGreaterThan(30)
        // Long enough for whatever slipped through the floor to fall 50 m.
        await simulate(page, 3)
        expect(await page.evaluate(`(${fallenBodies})(window.world)`)).toEqual([])
        expect(errors.splice(0)).toEqual([])
      })
    })

    test('drags a brick with the mouse, without shooting', async () => {
      const { page, errors } = await visit(urlOf('wall'), SMALL_DESKTOP)
      const before = await brickPositions(page)
      const [x, y] = await middleOfCanvas(page)
      await page.mouse.move(x, y)
      await page.mouse.down()
      await page.mouse.move(x + 60, y - 100, { steps: 3 })
      await simulate(page, 2)
      await page.mouse.up()
      expect(await countMoved(page, before)).toBeGreaterThan(0)
      expect(await page.evaluate(() => window.world.bodies.length)).toBe(before.length + 1)
      expect(errors).toEqual([])
    })

    test('switches threads off and on, and opens the devtools', async () => {
      const { page, errors } = await visit(urlOf('threads'), SMALL_DESKTOP)
      await page.waitForFunction(() => window.world.activeThreads > 1)
      await page.getByLabel('Use threads').uncheck()
      await page.waitForFunction(() => window.world.activeThreads === 1)
      await page.getByLabel('Use threads').check()
      await page.waitForFunction(() => window.world.activeThreads > 1)
      await page.getByRole('link', { name: 'Every joint' }).click()
      await page.getByRole('heading', { name: 'Every joint' }).waitFor()
      await page.getByRole('button', { name: 'Devtools', exact: true }).click()
      await page.getByRole('region', { name: 'Physics devtools' }).waitFor()
      expect(errors).toEqual([])
    })

    test('fits a phone, and works by touch', async () => {
      const { page, errors } = await visit(urlOf('joints'), PHONE)
      expect(await page.locator('#root').evaluate((root) => root.scrollWidth)).toBe(PHONE.viewport.width)
      await page.getByRole('button', { name: 'Demos' }).tap()
      await page.getByRole('link', { name: 'The wall' }).tap()
      await page.waitForFunction(() => window.world?.bodies.some(({ name }) => name === 'brick'))
      await page.touchscreen.tap(...(await middleOfCanvas(page)))
      await waitForShot(page)
      const count = await page.evaluate(() => window.world.bodies.length)
      await page.getByRole('button', { name: 'Shoot' }).tap()
      await page.waitForFunction((count) => window.world.bodies.length === count + 1, count)
      expect(errors).toEqual([])
    })
  })
})
