// What the devtools add to a frame in Chromium, in a world of 10,000 awake bodies. Name cases as arguments to run only those.
import { launchBrowser } from '../../../scripts/browser.js'
import { bundle } from '../test/page/bundle.js'

const SIDE = 100
const FRAMES = 240
const TABS = ['Filters', 'Bodies', 'Scene', 'Time', 'Profiler', 'Advice']
const CASES = ['absent', 'closed', ...TABS, 'recording']

/** In the page. The time in the step is taken apart from the rest, because its noise alone is more than what is sought. */
function prepare(side) {
  const { world } = yard
  world.setGroupsCollide('debris', 'player', false)
  for (let index = 0; index < side * side; index++) {
    const position = [(index % side) * 0.55 - 27, 0.2, Math.floor(index / side) * 0.55 - 27]
    world.addRigidBody(box({ position, canSleep: false, group: index % 2 ? 'debris' : 'player' }, [0.2, 0.2, 0.2]))
  }
  run(30)
  const spent = { step: 0, listeners: 0 }
  const timed = (key, action) => (event) => {
    const start = performance.now()
    action(event)
    spent[key] += performance.now() - start
  }
  const on = world.on.bind(world)
  world.on = (name, listener) => on(name, timed('listeners', listener))
  const step = timed('step', () => run(1))
  window.play = async (frames) => {
    Object.assign(spent, { step: 0, listeners: 0 })
    for (let frame = 0; frame < frames; frame++) step(await new Promise(requestAnimationFrame))
    return spent
  }
}

async function setUp(page, name) {
  await page.evaluate((isMounted) => {
    window.remove?.()
    window.remove = isMounted ? mountDevtools(yard.world) : undefined
  }, name !== 'absent')
  if (name === 'absent') return
  if (name === 'closed') return page.getByRole('button', { name: 'Close' }).click()
  await page.getByRole('tab', { name: 'Time' }).click()
  await page.getByRole('checkbox', { name: 'Record' }).setChecked(name === 'recording')
  await page.getByRole('tab', { name: name === 'recording' ? 'Filters' : name }).click()
  if (name === 'Bodies') await page.getByRole('option', { name: /^hero/ }).click()
}

const browser = await launchBrowser()
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
await page.addScriptTag({ content: await bundle('plain.js', 'production') })
await page.evaluate(prepare, SIDE)
const session = await page.context().newCDPSession(page)
await session.send('Performance.enable')
const busyMs = async () =>
  1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value

const rows = []
const chosen = CASES.filter((name) => name === 'absent' || process.argv.length === 2 || process.argv.includes(name))
let baseline
for (const name of chosen) {
  await setUp(page, name)
  await page.evaluate((frames) => play(frames), FRAMES / 4)
  const before = await busyMs()
  const { step, listeners } = await page.evaluate((frames) => play(frames), FRAMES)
  const others = ((await busyMs()) - before - step + listeners) / FRAMES
  baseline ??= others
  const round = (ms) => Number(ms.toFixed(2))
  rows.push({
    case: name,
    'step, ms': round((step - listeners) / FRAMES),
    'added, ms a frame': round(others - baseline),
  })
}
await browser.close()
console.table(rows)
