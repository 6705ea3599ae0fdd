// The event log.
import type { World, WorldEventName, WorldEvents } from 'carom'
import type { EventKind } from './settings'
import type { Store, Subject } from './store'
import { short } from './subjects'

const LONGEST_LOG = 2000
/** Each event costs the step a little, so past this many in one step a listener takes a rest. */
const FLOOD = 60
const REST_STEPS = 120

/** `world.on`, for a listener that would rather miss events than slow the app down. */
export function listenLightly<Name extends WorldEventName>(
  world: World,
  name: Name,
  listener: (event: WorldEvents[Name]) => void,
  onFlood?: () => void,
): () => void {
  let [count, rest] = [0, 0]
  const hear = (event: WorldEvents[Name]) => {
    if (++count <= FLOOD) return listener(event)
    stop()
    rest = REST_STEPS
    onFlood?.()
  }
  let stop = world.on(name, hear)
  const stopCounting = world.on('afterStep', () => {
    count = 0
    if (rest > 0 && --rest === 0) stop = world.on(name, hear)
  })
  return () => {
    stop()
    stopCounting()
  }
}

let nextId = 0

/** Returns the functions that stop it. */
export function logEvents(store: Store, kinds: readonly EventKind[]): (() => void)[] {
  const { world, log } = store.getState()
  const dropFuture = () => {
    while (log.length > 0 && log[log.length - 1].step > world.stepCount) log.pop()
  }
  function watch<Name extends WorldEventName>(
    kind: EventKind,
    name: Name,
    subjectsOf: (event: WorldEvents[Name]) => Subject[],
    detailOf?: (event: WorldEvents[Name]) => string,
  ) {
    const add = (subjects: Subject[], detail = '') => {
      log.push({ id: nextId++, step: world.stepCount, time: world.time, kind, name, subjects, detail })
      if (log.length > LONGEST_LOG) log.splice(0, LONGEST_LOG / 10)
    }
    const skip = () => add([], `over ${FLOOD} in one step; not logged for ${REST_STEPS} steps`)
    if (!kinds.includes(kind)) return []
    return listenLightly(world, name, (event) => add(subjectsOf(event), detailOf?.(event)), skip)
  }
  return [
    world.on('beforeStep', dropFuture),
    watch(
      'collisions',
      'collisionEnter',
      ({ bodyA, bodyB }) => [bodyA, bodyB],
      ({ impulse }) => `${short(impulse, 3)} N·s`,
    ),
    watch('collisions', 'collisionExit', ({ bodyA, bodyB }) => [bodyA, bodyB]),
    watch('sensors', 'sensorEnter', ({ sensor, other }) => [sensor, other]),
    watch('sensors', 'sensorExit', ({ sensor, other }) => [sensor, other]),
    watch('sleep', 'sleep', ({ body }) => [body]),
    watch('sleep', 'wake', ({ body }) => [body]),
    watch('breaks', 'break', ({ constraint }) => [constraint]),
  ].flat()
}
