import { useFrame, useStore } from '@react-three/fiber'
import { createContext, useLayoutEffect, useRef } from 'react'
import type { Host } from '../reconciler/host'
import type { Loop } from './loop'

export const LoopContext = /* @__PURE__ */ createContext<Loop | undefined>(undefined)

/** Before every `useFrame` that gives no priority. A positive one would turn fiber's rendering off. */
export const STEP_PRIORITY = -2

/** Steps the world in each frame. With `frameloop="demand"`, it asks for frames only while something moves. */
export function useFrameLoop(host: Host, loop: Loop): void {
  const store = useStore()
  const watch = useRef<number>(undefined)

  // Any call on any body may wake it, so a resting world is watched. That reads three numbers and draws nothing.
  const watchForMotion = () => {
    const { frameloop, invalidate } = store.getState()
    watch.current = undefined
    if (frameloop !== 'demand') return
    if (loop.isBusy) invalidate()
    else if (!loop.paused) watch.current = requestAnimationFrame(watchForMotion)
  }

  useLayoutEffect(() => {
    const rest = () => {
      loop.wasIdle = true
    }
    const page = globalThis.document as Document | undefined
    page?.addEventListener?.('visibilitychange', rest)
    host.isShown = true
    host.onChange = loop.invalidate = () => store.getState().invalidate()
    if (store.getState().frameloop !== 'never') rest()
    return () => {
      page?.removeEventListener?.('visibilitychange', rest)
      host.isShown = false
      host.onChange = loop.invalidate = undefined
      if (watch.current !== undefined) cancelAnimationFrame(watch.current)
      watch.current = undefined
    }
  }, [host, loop, store])

  useFrame(({ frameloop, invalidate }, delta) => {
    // Where there is no DOM, fiber goes on calling a component that Suspense has hidden.
    if (!host.isShown) return
    try {
      if (loop.paused) host.runFrame()
      else loop.advance(delta)
    } finally {
      loop.wasIdle = frameloop === 'demand' && !loop.isBusy
      if (loop.wasIdle) watch.current ??= requestAnimationFrame(watchForMotion)
      else if (frameloop === 'demand') invalidate()
    }
  }, STEP_PRIORITY)
}
