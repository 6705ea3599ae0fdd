import type { World } from 'carom'
import { useContext, useLayoutEffect, useRef } from 'react'
import type { PhysicsLoop } from '../loop/loop'
import { LoopContext } from '../loop/use-frame-loop'
import { useHost } from '../reconciler/use-element'

/** The world of the enclosing `<Physics>`. It never changes, so it causes no render. */
export function usePhysics(): World {
  return useHost('usePhysics()').world
}

/** Pauses, slows and single-steps the enclosing `<Physics>`. It never changes, so it causes no render. */
export function usePhysicsLoop(): PhysicsLoop {
  useHost('usePhysicsLoop()')
  return useContext(LoopContext) as PhysicsLoop
}

/** `dt` is the length of the fixed step, in seconds. */
export type StepCallback = (world: World, dt: number) => void

function useStep(hook: string, moment: 'beforeStep' | 'afterStep', callback: StepCallback): void {
  const { world } = useHost(hook)
  const latest = useRef(callback)
  useLayoutEffect(() => {
    latest.current = callback
  })
  useLayoutEffect(() => world.on(moment, ({ dt }) => latest.current(world, dt)), [world, moment])
}

/** Runs before each fixed step. A force or a `moveTo` given here belongs to that step. */
export function useBeforeStep(callback: StepCallback): void {
  useStep('useBeforeStep()', 'beforeStep', callback)
}

/** Runs after each fixed step and its events. */
export function useAfterStep(callback: StepCallback): void {
  useStep('useAfterStep()', 'afterStep', callback)
}
