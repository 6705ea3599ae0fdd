// Everything that an open panel does in the background. A closed one has no listener and no timer.
import { Adviser } from './advice'
import { listenLightly, logEvents } from './log'
import { messageOf, refresh, type State, type Store } from './store'
import { surveyContacts, surveyGroups, type Walk } from './survey'
import { record, releaseClock } from './time'

export const SAMPLE_COUNT = 240
/** In milliseconds: between redraws of the panel, and between the starts of two surveys. */
const TICK = 250
/** From this many bodies the step needs the time more, and ticks come half as often. */
const CROWD = 2000
/** In milliseconds: what a survey may take in one frame; more after an edit, while paused, or where frames are slow anyway. */
const BUDGET = { least: 0.25, most: 4, shareOfFrame: 0.015 }

/** Keeps `start` running for as long as what `choose` picks from the state stays the same, and again after. */
export function follow<T>(store: Store, choose: (state: State) => T, start: (value: T) => (() => void)[]): () => void {
  let value = choose(store.getState())
  let stops: (() => void)[] = []
  const stopAll = () => {
    for (const stop of stops.splice(0)) stop()
  }
  stops = start(value)
  const unsubscribe = store.subscribe((state) => {
    if (choose(state) === value) return
    value = choose(state)
    stopAll()
    stops = start(value)
  })
  return () => {
    unsubscribe()
    stopAll()
  }
}

export function* survey(store: Store, adviser: Adviser): Walk<void> {
  const { world, settings } = store.getState()
  const census = yield* surveyGroups(world)
  store.setState({ census })
  adviser.begin()
  const wantsIslands = settings.coloring === 'island' && settings.layers.includes('shapes')
  store.setState({ contacts: yield* surveyContacts(world, census, wantsIslands, (a, b) => adviser.hearTouch(a, b)) })
  store.setState({ advice: yield* adviser.review(), isSurveyed: true })
}

function runFrames(store: Store, adviser: Adviser): () => void {
  let walk: Walk<void> | undefined
  let edits: State['edits'] | undefined
  let [lastFrame, lastTick] = [performance.now(), 0]
  function frame() {
    request = requestAnimationFrame(frame)
    const now = performance.now()
    const isFresh = edits !== store.getState().edits
    const budget =
      isFresh || store.getState().clock.paused
        ? BUDGET.most
        : Math.max((now - lastFrame) * BUDGET.shareOfFrame, BUDGET.least)
    edits = store.getState().edits
    lastFrame = now
    if (isFresh) walk = undefined
    if (isFresh || now - lastTick >= TICK * (store.getState().world.collisionObjects.length < CROWD ? 1 : 2)) {
      lastTick = now
      walk ??= survey(store, adviser)
      refresh(store)
    }
    try {
      const end = now + Math.min(budget, BUDGET.most)
      for (let turn = 0; walk && (turn % 4 !== 1 || performance.now() < end); turn++)
        if (walk.next().done) walk = undefined
    } catch (error) {
      // A survey calls the app's contact filters, which may throw.
      walk = undefined
      store.setState({ notice: { text: messageOf(error), isError: true } })
    }
  }
  let request = requestAnimationFrame(frame)
  return () => cancelAnimationFrame(request)
}

function profile(store: Store): () => void {
  const { world, samples } = store.getState()
  const wasProfiling = world.profiling
  world.profiling = true
  const stop = world.on('afterStep', ({ dt }) => {
    if (samples.push(world.getStats().stages) > SAMPLE_COUNT) samples.shift()
    if (dt !== store.getState().stepLength) store.setState({ stepLength: dt })
  })
  return () => {
    stop()
    world.profiling = wasProfiling
  }
}

/** Returns the functions that stop it. */
export function watchWorld(store: Store): (() => void)[] {
  const { world } = store.getState()
  const adviser = new Adviser(world)
  return [
    runFrames(store, adviser),
    profile(store),
    listenLightly(world, 'collisionEnter', (event) => adviser.hearEnter(event)),
    follow(
      store,
      ({ settings }) => settings.events,
      (kinds) => logEvents(store, kinds),
    ),
    follow(
      store,
      ({ settings }) => settings.recording,
      (isOn) => (isOn ? [record(store)] : []),
    ),
    () => releaseClock(store),
  ]
}
