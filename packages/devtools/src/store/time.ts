// Pausing, stepping, recording and rewinding.
import { contentsOf, setContents } from './contents'
import { reapply } from './edits'
import { type Clock, refresh, type Store } from './store'

/** In seconds: how far back the timeline reaches, memory allowing. */
export const HISTORY = 10
export const MEGABYTE = 2 ** 20
/** In seconds: the longest gap between frames. A world too large for that gets a shorter history. */
const LONGEST_GAP = 1

export const recordedBytes = (store: Store): number =>
  store.getState().frames.reduce((bytes, frame) => bytes + frame.byteLength, 0)

function capture(store: Store): void {
  const { world, frames, settings } = store.getState()
  frames.push(world.snapshot())
  let excess = recordedBytes(store) - settings.memoryCap * MEGABYTE
  while (frames.length > 0 && (excess > 0 || frames[0].time < world.time - HISTORY))
    excess -= frames.shift()?.byteLength ?? 0
}

/** Records after each step, or as often as spreads the memory cap over the history. Returns the function that stops. */
export function record(store: Store): () => void {
  const { world, frames } = store.getState()
  let dueAt = -Infinity
  const take = () => {
    // A step taken from a rewound frame starts a new future.
    while (frames.length > 0 && frames[frames.length - 1].stepCount >= world.stepCount) {
      frames.pop()
      dueAt = -Infinity
    }
    if (world.time < dueAt && dueAt - world.time <= LONGEST_GAP) return
    capture(store)
    const share = (frames.at(-1)?.byteLength ?? Infinity) / (store.getState().settings.memoryCap * MEGABYTE)
    dueAt = world.time + Math.min(HISTORY * share, LONGEST_GAP)
  }
  take()
  const stop = world.on('afterStep', take)
  return () => {
    stop()
    frames.length = 0
  }
}

export function setClock<Key extends 'paused' | 'timeScale'>(store: Store, key: Key, value: Clock[Key]): void {
  const { clock, appClock } = store.getState()
  const before = { [key]: clock[key], ...appClock }
  clock[key] = value
  refresh(store, { appClock: before })
}

/** Hands the clock back as the app had it. */
export function releaseClock(store: Store): void {
  const { clock, appClock } = store.getState()
  Object.assign(clock, appClock)
  store.setState({ appClock: undefined })
}

export function stepOnce(store: Store): void {
  const { world, clock, stepLength } = store.getState()
  setClock(store, 'paused', true)
  if (clock.step) clock.step()
  else world.stepOnce(stepLength)
  refresh(store)
}

/** Pauses at a recorded frame. The present is recorded first, so that the timeline can return to it. */
export function rewind(store: Store, index: number): void {
  const { world, frames } = store.getState()
  const frame = frames[index]
  if (!frame) return
  setClock(store, 'paused', true)
  if (world.stepCount > frames[frames.length - 1].stepCount) capture(store)
  const declared = store.getState().isDeclared && contentsOf(world)
  world.restore(frame)
  if (declared) setContents(world, declared)
  reapply(store)
  refresh(store)
}
