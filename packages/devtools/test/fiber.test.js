import { afterAll, beforeAll, expect, test } from 'vitest'
import { describeInBrowser, launchBrowser, openPage } from '../../../scripts/browser.js'
import { bundle } from './page/bundle.js'

describeInBrowser('<PhysicsDevtools>', () => {
  let browser, page, errors
  const poll = (read) => expect.poll(() => page.evaluate(read), { timeout: 20_000 })
  const role = (kind, name) => page.getByRole(kind, { name, exact: typeof name === 'string' })
  /** The heights between which the overlay last drew, and how many lines. */
  const overlay = () =>
    poll(() => {
      const { geometry } = fiber.scene.getObjectByName('Physics devtools overlay')
      const heights = Array.from({ length: geometry.drawRange.count }, (_, at) => geometry.attributes.position.getY(at))
      return [
        heights.length / 2,
        ...(heights.length ? [Math.min(...heights).toFixed(1), Math.max(...heights).toFixed(1)] : []),
      ]
    })

  async function clickAt(y) {
    const { x, y: top, width, height } = await page.locator('canvas').boundingBox()
    const share = await page.evaluate((at) => fiber.camera.position.clone().set(0, at, 0.5).project(fiber.camera).y, y)
    await page.mouse.click(x + width / 2, top + ((1 - share) * height) / 2)
  }

  beforeAll(async () => {
    browser = await launchBrowser()
    ;({ page, errors } = await openPage(browser))
    await page.addScriptTag({ content: await bundle('fiber.jsx') })
  })
  afterAll(() => browser.close())

  test('works with the scene, survives a re-render, and leaves nothing behind', async () => {
    await page.evaluate(() => show({ devtools: false }))
    await poll(() => window.world?.bodies[2]?.sleeping).toBe(true)
    await page.evaluate(() => show({ paused: true }))
    await role('button', 'Resume').click()
    expect(await page.locator('carom-devtools').count()).toBe(1)

    await role('checkbox', 'player × enemy').hover()
    await overlay().toEqual([24, '-1.5', '0.5'])
    await clickAt(0)
    await clickAt(-1)
    await page.getByText('They are touching').waitFor()

    await role('tab', 'Bodies').click()
    await clickAt(0)
    await page.getByRole('option', { name: /^hero/, selected: true }).waitFor()
    await overlay().toEqual([12, '-0.5', '0.5'])
    await role('textbox', 'Mass').fill('9')
    await role('group', 'hero: mask').getByLabel('enemy').uncheck()
    await page.evaluate(() => show({ paused: true, late: true }))
    const meshHeight = () => fiber.scene.getObjectByName('hero').matrixWorld.elements[13]
    await poll(meshHeight).toBeCloseTo(-1, 2)
    expect(await page.evaluate(() => [world.bodies[2].mass, world.bodies[2].mask])).toEqual([9, 'static'])

    await role('tab', 'Time').click()
    await role('slider', 'Timeline').fill('0')
    await poll(meshHeight).toBeCloseTo(0, 2)
    // Elements mounted and unmounted since then stay as React has them.
    await poll(() => world.bodies.map(({ name }) => name)).toEqual(['floor', 'guard', 'hero', 'late'])
    await role('button', 'Resume').click()
    await poll(meshHeight).toBeCloseTo(-1, 2)

    await role('tab', 'Scene').click()
    await role('checkbox', 'AABBs').check()
    await overlay().toEqual([60, '-2.5', '-0.5'])

    await page.evaluate(() => show({ devtools: false }))
    await poll(() => fiber.scene.getObjectByName('Physics devtools overlay') !== undefined).toBe(false)
    await page.evaluate(() => show())
    await role('region', 'Physics devtools').waitFor()
    await page.evaluate(() => unmountApp())
    await poll(() => document.querySelectorAll('carom-devtools').length).toBe(0)
    expect(errors).toEqual([])
  })
})
