import type { World } from 'carom'
import { createContext, useContext, useEffect, useEffectEvent } from 'react'
import { createStore } from 'zustand'
import type { Values } from './controls'
import type { Demo } from './demo'

interface SessionState {
  values: Values
  /** The names of the keys that are down. */
  held: Readonly<Record<string, boolean>>
  readouts: Readonly<Record<string, string>>
  /** Counts resets. */
  run: number
  world: World | null
}

/** One visit to a demo: what the page, or a test, shares with its scene. */
export class Session {
  readonly store

  constructor(
    readonly demo: Demo,
    values: Values = {},
  ) {
    const initial = Object.entries(demo.controls ?? {}).map(([name, control]) => [name, control.initial])
    this.store = createStore<SessionState>(() => ({
      values: Object.fromEntries(initial),
      held: {},
      readouts: {},
      run: 0,
      world: null,
    }))
    this.set(values)
  }

  set = (changes: Values): void => {
    const controls = Object.keys(changes).map((name) => this.demo.controls?.[name] ?? this.#lacks('control', name))
    this.store.setState(({ values }) => ({ values: { ...values, ...changes } }))
    if (controls.some((control) => control.resets)) this.reset()
  }

  reset = (): void => this.store.setState(({ run }) => ({ run: run + 1, readouts: {} }))

  attach = (world: World | null): void => this.store.setState({ world })

  hold = (name: string, isDown: boolean): void => {
    if (this.held(name) !== isDown) this.store.setState(({ held }) => ({ held: { ...held, [name]: isDown } }))
  }

  held = (name: string): boolean => {
    if (!this.demo.keys?.[name]) this.#lacks('key', name)
    return this.store.getState().held[name] ?? false
  }

  /** -1, 0 or 1. */
  axis = (negative: string, positive: string): number => Number(this.held(positive)) - Number(this.held(negative))

  show = (label: string, text: string): void => {
    const { readouts } = this.store.getState()
    if (readouts[label] !== text) this.store.setState({ readouts: { ...readouts, [label]: text } })
  }

  #lacks(kind: string, name: string): never {
    throw new Error(`The demo "${this.demo.title}" has no ${kind} named "${name}"`)
  }
}

export const SessionContext = createContext<Session | null>(null)

export function useSession(): Session {
  const session = useContext(SessionContext)
  if (!session) throw new Error("The kit's hooks work only inside a demo")
  return session
}

/** For reading keys in each step, without rendering. */
export const useKeys = (): Pick<Session, 'held' | 'axis'> => useSession()

/** Gives the function that shows a labelled figure beside the step time. It may be called in every frame. */
export const useReadout = (): Session['show'] => useSession().show

/** Calls `onPress` each time the key goes down. */
export function useKeyPress(name: string, onPress: () => void): void {
  const { store } = useSession()
  const pressed = useEffectEvent(onPress)
  useEffect(() => store.subscribe((now, before) => now.held[name] && !before.held[name] && pressed()), [store, name])
}

/** Shows a labelled figure that is worked out while rendering. */
export function Readout({ label, value }: { label: string; value: string }): null {
  const show = useReadout()
  useEffect(() => show(label, value), [show, label, value])
  return null
}
