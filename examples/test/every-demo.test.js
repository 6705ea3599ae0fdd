import { afterEach, describe, expect, test, vi } from 'vitest'
import { fallenBodies } from './fallen'
import { runDemo } from './run-demo'

const demos = Object.entries(import.meta.glob('../src/demos/*.tsx', { import: 'default' }))

/** The values that a visitor can take a control to, at its ends. */
function extremesOf(control) {
  if (control.kind === 'slider') return [control.min, control.max]
  if (control.kind === 'toggle') return [!control.initial]
  return control.kind === 'choice' ? control.options : []
}

afterEach(() => vi.restoreAllMocks())

describe.each(demos)('%s, headless', (_path, load) => {
  test('keeps its bodies through every key and the ends of every control', async () => {
    const logError = vi.spyOn(console, 'error')
    const demo = await load()
    const run = await runDemo(demo)
    await run.advance(1)
    for (const key of Object.keys(demo.keys ?? {})) {
      await run.press(key)
      await run.advance(0.1)
      await run.release(key)
    }
    // Long enough for whatever slipped through the floor to fall 50 m.
    await run.advance(3.5)
    expect(run.world.stepCount).toBeGreaterThan(0)
    expect(fallenBodies(run.world)).toEqual([])

    for (const [name, control] of Object.entries(demo.controls ?? {})) {
      for (const value of extremesOf(control)) {
        await run.set({ [name]: value })
        await run.advance(0.1)
      }
    }
    expect(fallenBodies(run.world)).toEqual([])
    expect(logError).not.toHaveBeenCalled()
  })
})
