import { createContext, use } from 'react'
import { useStore } from 'zustand'
import type { State, Store } from '../store/store'

export const StoreContext = /* @__PURE__ */ createContext<Store | undefined>(undefined)

export const useDevtoolsStore = (): Store => use(StoreContext) as Store

export const useDevtools = <T>(choose: (state: State) => T): T => useStore(useDevtoolsStore(), choose)

/** The world, for a component that shows its live values: it renders again on each tick. */
export function useLiveWorld(): State['world'] {
  useDevtools((state) => state.tick)
  return useDevtoolsStore().getState().world
}

/** Props that highlight bodies in the scene while the pointer or the focus is on an element. */
export function highlighting(store: Store, highlight: State['highlight']) {
  const on = () => store.setState({ highlight })
  const off = () => store.setState({ highlight: undefined })
  return { onPointerEnter: on, onFocus: on, onPointerLeave: off, onBlur: off }
}
