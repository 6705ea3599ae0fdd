import type { World } from 'carom'
import { reject } from '../transforms/read'

/** How a `<Physics>` turns frames into steps. A value assigned here holds until the prop of that name changes. */
export interface PhysicsLoop {
  /** Whether frames leave the world as it is. */
  paused: boolean
  /** Simulated seconds for each real one. */
  timeScale: number
  /** In seconds. */
  fixedTimeStep: number
  /** The most steps in a frame at a `timeScale` of 1. With 0, each frame is one step of its own length. */
  maxSubSteps: number
  /** Takes fixed steps now, paused or not, and shows where they end. */
  step(count?: number): void
  /** Calls the listener after each change to the four settings. Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void
}

export const LOOP_DEFAULTS = { paused: false, timeScale: 1, fixedTimeStep: 1 / 60, maxSubSteps: 4 }
type Settings = typeof LOOP_DEFAULTS

const RULES: Record<keyof Settings, [expected: string, test: (value: number) => boolean]> = {
  paused: ['true or false', (value) => typeof value === 'boolean'],
  timeScale: ['a finite number, 0 or more', (value) => Number.isFinite(value) && value >= 0],
  fixedTimeStep: ['a number of seconds above 0', (value) => Number.isFinite(value) && value >= 1e-9],
  maxSubSteps: ['a whole number, 0 or more', (value) => (Number.isInteger(value) || value === Infinity) && value >= 0],
}

/** In seconds. A step as long as its frame is cut to this, so that a stall cannot throw bodies about. */
const LONGEST_STEP = 1 / 15

export class Loop implements PhysicsLoop {
  declare paused: boolean
  declare timeScale: number
  declare fixedTimeStep: number
  declare maxSubSteps: number
  /** Whether the time since the last frame was spent waiting, and is not to be simulated. */
  wasIdle = false
  /** Asks for a frame to be drawn. */
  invalidate: (() => void) | undefined
  readonly #world: World
  readonly #settings = { ...LOOP_DEFAULTS }
  readonly #listeners = new Set<() => void>()

  constructor(world: World) {
    this.#world = world
    for (const name of Object.keys(RULES) as (keyof Settings)[])
      Object.defineProperty(this, name, { get: () => this.#settings[name], set: (value) => this.#set(name, value) })
  }

  /** Whether the next frame would move anything. */
  get isBusy(): boolean {
    return !this.paused && this.timeScale > 0 && !this.#world.atRest
  }

  step(count = 1): void {
    if (!Number.isInteger(count) || count < 0) reject('count', 'a whole number, 0 or more', count)
    for (let step = 0; step < count; step++) this.#world.stepSimulation(this.fixedTimeStep, 0)
    this.invalidate?.()
  }

  subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener)
    return () => this.#listeners.delete(listener)
  }

  /** Runs a frame of `delta` real seconds. */
  advance(delta: number): void {
    const { timeScale, fixedTimeStep, maxSubSteps } = this.#settings
    const dt = Math.max(this.wasIdle ? Math.min(delta, fixedTimeStep) : delta, 0) * timeScale
    if (maxSubSteps === 0) this.#world.stepSimulation(Math.min(dt, Math.max(LONGEST_STEP, fixedTimeStep)), 0)
    else this.#world.stepSimulation(dt, Math.ceil(maxSubSteps * Math.max(timeScale, 1)), fixedTimeStep)
  }

  #set(name: keyof Settings, given: unknown): void {
    const value = given ?? LOOP_DEFAULTS[name]
    const [expected, test] = RULES[name]
    if (!test(value as number)) reject(name, expected, value)
    if (value === this.#settings[name]) return
    Object.assign(this.#settings, { [name]: value })
    this.invalidate?.()
    for (const listener of [...this.#listeners]) listener()
  }
}
