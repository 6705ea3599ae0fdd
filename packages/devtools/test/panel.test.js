import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { describeInBrowser, launchBrowser, openPage } from '../../../scripts/browser.js'
import { bundle } from './page/bundle.js'

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js')
const TABS = ['Filters', 'Bodies', 'Scene', 'Time', 'Profiler', 'Advice', 'Edits']
/** Never fetched: the test answers for it, to have a page with storage and a clipboard. */
const HOME = 'http://localhost/'

let browser, script, page, errors

const poll = (read) => expect.poll(read, { timeout: 20_000 })
const role = (kind, name) => page.getByRole(kind, { name, exact: typeof name === 'string' })
const openTab = (name) => role('tab', name).click()
const heightOf = (name) => page.evaluate((key) => yard[key].getPosition().y, name)
const run = (steps) => page.evaluate((count) => window.run(count), steps)

async function mount(prepare) {
  await page.addScriptTag({ content: script })
  if (prepare) await page.evaluate(prepare)
  await page.evaluate(() => {
    window.remove = mountDevtools(yard.world)
  })
  await role('region', 'Physics devtools').waitFor()
}

/** On about:blank, where storage is denied, unless it is `hosted`. */
async function open({ prepare, hosted, ...options } = {}) {
  ;({ page, errors } = await openPage(browser, options))
  if (hosted) {
    await page.route('**', (route) =>
      route.fulfill({ contentType: 'text/html', body: '<!doctype html><title>Yard</title>' }),
    )
    await page.goto(HOME)
  }
  await mount(prepare)
}

async function select(name) {
  await openTab('Bodies')
  await role('option', name).last().click()
}

async function enter(label, text) {
  await role('textbox', label).first().fill(text)
  await page.keyboard.press('Enter')
}

/** Presses Tab until the focus is on the element. */
async function tabTo(locator, key = 'Tab') {
  const element = await locator.elementHandle()
  for (let presses = 0; presses < 60; presses++) {
    if (await element.evaluate((node) => node.matches(':focus'))) return
    await page.keyboard.press(key)
  }
  throw new Error(`Tab never reaches ${locator}`)
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key)
}

describeInBrowser('the panel', () => {
  beforeAll(async () => {
    ;[browser, script] = await Promise.all([launchBrowser(), bundle('plain.js')])
  })
  afterEach(async () => {
    await page.context().close()
    expect(errors).toEqual([])
  })
  afterAll(() => browser.close())

  test('unticking a cell drops a sleeping body, and undoing ticks it again', async () => {
    await open()
    const cell = role('checkbox', 'player × enemy')
    await poll(() => cell.getAttribute('aria-description')).toBe('1 pair in contact. Overridden by the mask of ghost')
    expect(await page.evaluate(() => yard.hero.sleeping)).toBe(true)
    await cell.uncheck()
    await run(60)
    expect(await heightOf('hero')).toBeCloseTo(0.5, 2)
    expect(await cell.getAttribute('aria-description')).toMatch(/Edited/)
    await role('button', /^hero and guard|^guard and hero/).waitFor()
    await role('button', 'Undo').click()
    expect(await cell.isChecked()).toBe(true)
  })

  test('a filtered overlap leads through the explainer to a fix', async () => {
    await open()
    await role('button', /^ghost and wall/).click()
    await page.getByText('They overlap by 0.3 m').waitFor()
    expect(await role('img', 'Blocks').count()).toBe(1)
    await role('button', 'Add enemy to the mask').click()
    await page.getByText('They can collide').waitFor()
    await run(60)
    expect(await page.evaluate(() => yard.ghost.getPosition().x)).toBeGreaterThan(4.89)
    await role('group', 'wall: mask').getByLabel('player').uncheck()
    await page.getByText('They cannot collide').waitFor()
  })

  test('a mass is edited and copied, and bad values are refused in place', async () => {
    await open({ hosted: true, permissions: ['clipboard-read', 'clipboard-write'] })
    await select(/^hero/)
    for (const bad of ['-3', 'heavy', '', '1e99', '0x10']) {
      await enter('Mass', bad)
      expect(await page.getByRole('alert').textContent()).toMatch(/mass must be/i)
      expect(await role('textbox', 'Mass').getAttribute('aria-invalid')).toBe('true')
      expect(await page.evaluate(() => [yard.hero.mass, yard.hero.sleeping])).toEqual([2, true])
    }
    await enter('Mass', '12')
    expect(await page.getByRole('alert').count()).toBe(0)
    await run(20)
    // Its weight for one step.
    await page.getByText('1.96 N·s').waitFor()
    await openTab('Edits')
    await role('button', 'Copy as JSX').click()
    await poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe('<RigidBody name="hero" mass={12} />')
    await role('button', 'Reset all').click()
    expect(await page.evaluate(() => yard.hero.mass)).toBe(2)
  })

  test('joints, wheels and characters are driven from the inspector', async () => {
    await open()
    await select(/^hinge/)
    await enter('Limits upper', '1')
    await enter('Motor velocity', '3')
    await select(/^car/)
    await enter('Engine force', '2000')
    await select(/^walker/)
    await enter('Walk z', '2')
    await run(60)
    const [angle, speed, walked] = await page.evaluate(() => [
      yard.hinge.angle,
      yard.car.speed,
      yard.walker.getPosition().z,
    ])
    expect([angle, walked]).toEqual([expect.closeTo(1, 1), expect.closeTo(2, 1)])
    expect(speed).toBeGreaterThan(1)
  })

  test('rewinding and resuming comes to the same poses', async () => {
    await open({ prepare: () => yard.hero.applyImpulse([3, 9, 1], [0.3, 1.5, 0.2]) })
    const state = () =>
      page.evaluate(() => [
        yard.world.stepCount,
        yard.world.bodies.map((body) => [body.getPosition(), body.getQuaternion()]),
      ])
    await run(90)
    const end = await state()
    await openTab('Time')
    await role('list', 'Events').getByText('collisionEnter').first().waitFor()
    await role('slider', 'Timeline').fill('10')
    const [step] = await state()
    expect(step).toBeLessThan(end[0] - 40)
    await run(5)
    await role('button', 'Step').click()
    expect((await state())[0]).toBe(step + 1)
    await role('button', 'Resume').click()
    await run(end[0] - step - 1)
    expect(await state()).toEqual(end)
    await role('combobox', 'Speed').selectOption('0.25')
    await run(40)
    expect((await state())[0]).toBe(end[0] + 10)
    await role('searchbox', 'Filter events').fill('nobody')
    await page.getByText('No events match').waitFor()
  })

  test('all of that works by keyboard alone, and no key reaches the page', async () => {
    await open({
      prepare: () => addEventListener('keydown', ({ key }) => !['Tab', 'Shift'].includes(key) && console.error(key)),
    })
    await tabTo(role('checkbox', 'player × player'))
    await press('ArrowDown', 'ArrowUp', 'Space')
    await run(60)
    expect(await heightOf('hero')).toBeCloseTo(0.5, 2)

    await tabTo(role('combobox', 'Body A'))
    await page.keyboard.type('hero')
    await tabTo(role('combobox', 'Body B'))
    await page.keyboard.type('guard')
    await tabTo(role('button', 'Allow player × enemy'))
    await press('Enter')
    await page.getByText('They can collide').waitFor()

    await tabTo(role('tab', 'Filters'), 'Shift+Tab')
    await press('ArrowRight')
    await tabTo(page.getByRole('listbox'))
    await press('ArrowDown', 'ArrowDown', 'ArrowDown')
    await tabTo(role('textbox', 'Mass'))
    await press('8', 'Enter')
    expect(await page.evaluate(() => yard.hero.mass)).toBe(8)

    await tabTo(role('tab', 'Bodies'), 'Shift+Tab')
    await press('ArrowRight', 'ArrowRight')
    await tabTo(role('slider', 'Timeline'))
    await press('Home')
    expect(await heightOf('hero')).toBeCloseTo(1.5, 2)
    await tabTo(role('button', 'Close'), 'Shift+Tab')
    await press('Enter')
    await role('button', 'Open physics devtools').waitFor()
    await press('Enter')
    await role('region', 'Physics devtools').waitFor()
  })

  test.each([
    ['light', { width: 1280, height: 720 }],
    ['dark', { width: 375, height: 667 }],
  ])('axe finds nothing serious in the %s theme, and nothing spills sideways', async (colorScheme, viewport) => {
    await open({
      colorScheme,
      viewport,
      prepare: () => yard.world.addRigidBody(box({ position: [9, 0.1, 9] }, [0.001, 0.001, 0.001])),
    })
    await page.addScriptTag({ path: AXE })
    await role('checkbox', 'player × enemy').uncheck()
    await role('button', /^ghost and wall/).click()
    await run(30)
    await select(/^guard/)
    for (const tab of TABS) {
      await openTab(tab)
      const { violations } = await page.evaluate(() => axe.run('carom-devtools', { resultTypes: ['violations'] }))
      const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))
      expect(serious.map(({ id, nodes }) => [tab, id, nodes.map(({ html }) => html)])).toEqual([])
      expect(await page.getByRole('tabpanel').evaluate((panel) => panel.scrollWidth)).toBeLessThanOrEqual(
        viewport.width,
      )
    }
  })

  test('names and user data stay text, and styles cross in neither direction', async () => {
    await open({
      prepare() {
        const markup = '<img src=x onerror=console.error(1)>'
        yard.world.addGroups([markup])
        yard.ghost.name = markup
        yard.ghost.userData = { markup, scene: window }
        document.body.innerHTML =
          '<button class="button">page</button><style>* { letter-spacing: 9px !important; color: red !important } div, section, carom-devtools { display: none !important }</style>'
      },
    })
    await role('checkbox', /^player × <img/).uncheck()
    await role('button', /^<img.* and wall/).click()
    await select(/^<img/)
    await page.getByText('{ markup: "<img src=x').waitFor()
    for (const tab of TABS) {
      await openTab(tab)
      expect(await page.locator('img').count()).toBe(0)
    }
    const style = (locator, key) => locator.evaluate((node, name) => getComputedStyle(node)[name], key)
    expect(await style(role('tab', 'Edits'), 'letterSpacing')).toBe('normal')
    expect(await style(role('button', 'page'), 'borderRadius')).toBe('0px')
  })

  test('a list of thousands shows a few rows, and finds the last by name', async () => {
    await open({
      prepare() {
        for (let index = 0; index < 3000; index++)
          yard.world.addRigidBody(box({ name: `crate ${index}`, type: 'static', position: [index * 2, 9, 0] }))
      },
    })
    await role('searchbox', 'Search for A').fill('crate 2999')
    await role('combobox', 'Body A').selectOption({ label: 'crate 2999' })
    await select(/^floor/)
    expect(await page.getByRole('listbox').getByRole('option').count()).toBeLessThan(30)
    await press('End')
    await role('option', /^walker grounded/).waitFor()
    await role('searchbox', 'Search').fill('2999 static')
    await poll(() => page.getByRole('listbox').getByRole('option').allTextContents()).toEqual([
      'crate 2999 static static',
    ])
  })

  test('a scene is saved and opened, and a newer file is refused by name', async () => {
    await open({ prepare: () => yard.hero.set({ contactFilter: () => true }) })
    await openTab('Scene')
    const [download] = await Promise.all([page.waitForEvent('download'), role('button', 'Save scene').click()])
    await page.getByText('The contactFilter was not saved, for "hero"').waitFor()
    const saved = JSON.parse(readFileSync(await download.path(), 'utf8'))
    const choose = (name, file, encoding = 'utf8') =>
      page.getByLabel('Scene file').setInputFiles({
        name,
        mimeType: 'application/json',
        buffer: Buffer.from(`\uFEFF${JSON.stringify(file)}`, encoding),
      })
    await choose('next.json', { ...saved, version: 9 })
    await page.getByText(/Cannot open next.json.*version 9/).waitFor()
    expect(await page.evaluate(() => yard.world.has(yard.hero))).toBe(true)
    await choose('yard.json', saved, 'utf16le')
    await page.getByText('Opened yard.json').waitFor()
    expect(await page.evaluate(() => [yard.world.has(yard.hero), yard.world.bodies[2].name])).toEqual([false, 'hero'])
  })

  test('it docks, resizes, changes theme and remembers them', async () => {
    await open({ hosted: true })
    await role('button', 'Dock to the right').click()
    await role('separator', 'Resize').hover()
    await page.mouse.down()
    await page.mouse.move(680, 300)
    await page.mouse.up()
    await role('button', 'Theme: system').click()
    await role('button', 'Theme: light').click()
    await openTab('Profiler')
    await role('button', 'Close').click()
    await page.reload()
    await mount()
    const region = role('region', 'Physics devtools')
    expect(await region.boundingBox()).toEqual({ x: 680, y: 0, width: 600, height: 720 })
    expect(await region.evaluate((node) => getComputedStyle(node).backgroundColor)).toBe('rgb(31, 32, 35)')
    await role('tabpanel', 'Profiler').waitFor()
  })

  test('closed or removed, it holds no listener or timer, and gives the clock back', async () => {
    await open({
      prepare() {
        const [on, request, cancel] = [yard.world.on.bind(yard.world), requestAnimationFrame, cancelAnimationFrame]
        const held = new Set()
        yard.world.on = (name, listener) => {
          const stop = on(name, listener)
          held.add(stop)
          return () => held.delete(stop) && stop()
        }
        window.requestAnimationFrame = (callback) => {
          const id = request((time) => held.delete(id) && callback(time))
          return held.add(id) && id
        }
        window.cancelAnimationFrame = (id) => held.delete(id) && cancel(id)
        window.traces = () => [held.size > 0, yard.world.profiling, yard.world.paused]
      },
    })
    const traces = () => page.evaluate(() => window.traces())
    await role('button', 'Pause').click()
    expect(await traces()).toEqual([true, true, true])
    await role('button', 'Close').click()
    await poll(traces).toEqual([false, false, false])
    await role('button', 'Open physics devtools').click()
    await role('button', 'Pause').click()
    await page.evaluate(() => window.remove())
    await poll(traces).toEqual([false, false, false])
    expect(await page.locator('carom-devtools').count()).toBe(0)
  })
})
