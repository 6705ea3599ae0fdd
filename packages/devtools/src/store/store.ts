// The state of one mounted panel. The world itself stays the truth: panels read it afresh on each `tick`.
import type {
  CharacterController,
  CollisionObject,
  Constraint,
  RaycastVehicle,
  StageName,
  World,
  WorldSnapshot,
} from 'carom'
import { createStore, type StoreApi } from 'zustand/vanilla'
import { type EventKind, loadSettings, type Settings, saveSettings } from './settings'

export type Subject = CollisionObject | Constraint | RaycastVehicle | CharacterController
export type Pair = readonly [CollisionObject, CollisionObject]

/** One thing that can be changed, and how to say that change in an app's source. */
export interface Field<T = unknown> {
  readonly target: object
  readonly key: string
  readonly label: string
  /** The step changes it too, as it does a pose, so a rewind does not put it back. */
  readonly isState?: boolean
  read(): T
  write(value: T): void
  code(value: T): string
  jsx?(value: T): { element: string; prop: string } | undefined
}

export interface Edit {
  readonly field: Field
  readonly before: unknown
  readonly after: unknown
}

/** Lists by group have one entry for each of the 32 bits. */
export interface Census {
  readonly counts: readonly number[]
  /** By `cellOf(a, b)`: bodies of one group whose own mask leaves out the other. */
  readonly overrides: ReadonlyMap<number, readonly CollisionObject[]>
}

export interface Contacts {
  /** By `cellOf(a, b)`: pairs that touch. */
  readonly cells: ReadonlyMap<number, number>
  readonly points: number
  /** Pairs that overlap, but that a rule keeps apart. */
  readonly filtered: readonly { pair: Pair; reason: string }[]
  readonly islands: ReadonlyMap<CollisionObject, number>
}

export interface Advice {
  readonly title: string
  readonly cure: string
  readonly count: number
  /** The first few. */
  readonly cases: readonly { bodies: readonly CollisionObject[]; detail: string }[]
}

export interface LogEntry {
  readonly id: number
  readonly step: number
  readonly time: number
  readonly kind: EventKind
  readonly name: string
  readonly subjects: readonly Subject[]
  readonly detail: string
}

/** What paces the world: the world itself, or the loop of its `<Physics>`. */
export interface Clock {
  paused: boolean
  timeScale: number
  step?(): void
}

export interface State {
  readonly world: World
  readonly clock: Clock
  /** Whether elements say what the world holds. A rewind cannot mount or unmount them, so it adds and removes nothing. */
  readonly isDeclared: boolean
  /** Whether there is a scene to draw in and pick from. */
  readonly hasView: boolean
  open: boolean
  settings: Settings
  tick: number
  selected: Subject | undefined
  /** The two bodies to explain, and which of them the next pick replaces. */
  pair: readonly [CollisionObject | undefined, CollisionObject | undefined]
  slot: 0 | 1
  /** What the pointer or the focus rests on: the bodies of some groups, or some bodies. */
  highlight: number | readonly CollisionObject[] | undefined
  edits: readonly Edit[]
  /** Edits that were taken back, which a recorded frame may still hold. */
  undone: readonly Edit[]
  /** Whether the three below have been filled in yet. */
  isSurveyed: boolean
  census: Census
  contacts: Contacts
  advice: readonly Advice[]
  // These three change in place with each step, and are read on each tick.
  readonly frames: WorldSnapshot[]
  readonly log: LogEntry[]
  readonly samples: Record<StageName, number>[]
  /** In seconds: the app's fixed step, once one has been seen. */
  stepLength: number | undefined
  /** What the panel has changed of the clock, as the app had it. */
  appClock: Partial<Clock> | undefined
  notice: { text: string; isError: boolean } | undefined
}

export type Store = StoreApi<State>

export function createDevtoolsStore(world: World, open = true, hasView = false, loop?: Clock): Store {
  return createStore<State>(() => ({
    world,
    clock: loop ?? world,
    isDeclared: loop !== undefined,
    hasView,
    open,
    settings: loadSettings(),
    tick: 0,
    selected: undefined,
    pair: [undefined, undefined],
    slot: 0,
    highlight: undefined,
    edits: [],
    undone: [],
    isSurveyed: false,
    census: { counts: [], overrides: new Map() },
    contacts: { cells: new Map(), points: 0, filtered: [], islands: new Map() },
    advice: [],
    frames: [],
    log: [],
    samples: [],
    stepLength: undefined,
    appClock: undefined,
    notice: undefined,
  }))
}

export function refresh(store: Store, changes?: Partial<State>): void {
  store.setState(({ tick }) => ({ ...changes, tick: tick + 1 }))
}

export function configure(store: Store, changes: Partial<Settings>): void {
  const settings = { ...store.getState().settings, ...changes }
  store.setState({ settings, highlight: undefined })
  saveSettings(settings)
}

export function inspect(store: Store, selected: Subject): void {
  store.setState({ selected })
  configure(store, { tab: 'Bodies' })
}

export function putInPair(store: Store, body: CollisionObject | undefined, slot = store.getState().slot): void {
  const [a, b] = store.getState().pair
  store.setState({ pair: slot === 0 ? [body, b] : [a, body], slot: slot === 0 ? 1 : 0 })
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** Runs something the user asked for, and shows why if it fails. */
export function attempt(store: Store, action: () => void): void {
  try {
    refresh(store, { notice: undefined })
    action()
  } catch (error) {
    refresh(store, { notice: { text: messageOf(error), isError: true } })
  }
}
