import { setImmediate } from 'node:timers/promises'
import { flushSync } from '@react-three/fiber'
import { createHeadlessRoot } from 'carom/react'
import { onTestFinished } from 'vitest'
import { DemoWorld } from '../src/kit/demo-world'
import { Session } from '../src/kit/session'

const FRAME = 1 / 60

/** Commits a change, and gives whatever the scene is loading a turn. */
async function settle(change) {
  flushSync(change)
  await setImmediate()
}

/** Runs a demo's scene in Node until the test ends. `values` overrides the initial values of its controls. */
export async function runDemo(demo, values) {
  const session = new Session(demo, values)
  const root = createHeadlessRoot()
  root.render(<DemoWorld session={session} />)
  await setImmediate()
  onTestFinished(() => root.unmount())
  const run = {
    get world() {
      return session.store.getState().world
    },
    get readouts() {
      return session.store.getState().readouts
    },
    body: (name) => run.world.bodies.find((body) => body.name === name),
    set: (changes) => settle(() => session.set(changes)),
    press: (key) => settle(() => session.hold(key, true)),
    release: (key) => settle(() => session.hold(key, false)),
    async tap(key) {
      await run.press(key)
      await run.release(key)
    },
    async advance(seconds) {
      for (let frame = 0; frame < Math.round(seconds / FRAME); frame++) {
        root.advance(FRAME)
        await setImmediate()
      }
    },
  }
  return run
}
