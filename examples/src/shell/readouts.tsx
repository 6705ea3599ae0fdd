import type { World } from 'carom'
import { useEffect, useState } from 'react'
import { useStore } from 'zustand'
import { useSession } from '../kit/session'

const REFRESH_MS = 500

declare global {
  interface Window {
    /** The open demo's world, to try things on from the console. */
    world: World | null
  }
}

function useWorldFigures(world: World | null): Record<string, string> {
  const [figures, setFigures] = useState({})
  useEffect(() => {
    window.world = world
    if (!world) return
    let [started, spent, steps] = [0, 0, 0]
    const stops = [
      world.on('beforeStep', () => {
        started = performance.now()
      }),
      world.on('afterStep', () => {
        spent += performance.now() - started
        steps++
      }),
    ]
    const timer = setInterval(() => {
      if (steps === 0) return
      const { bodies, awakeBodies } = world.getStats()
      const step = { Step: `${(spent / steps).toFixed(2)} ms` }
      setFigures(bodies > 1 ? { ...step, Awake: `${awakeBodies} of ${bodies}` } : step)
      spent = steps = 0
    }, REFRESH_MS)
    return () => {
      clearInterval(timer)
      for (const stop of stops) stop()
    }
  }, [world])
  return figures
}

/** The step time, and whatever the demo shows beside it. */
export function Readouts() {
  const { store } = useSession()
  const figures = useWorldFigures(useStore(store, (state) => state.world))
  const readouts = useStore(store, (state) => state.readouts)
  return (
    <dl className="readouts">
      {Object.entries({ Step: '…', ...figures, ...readouts }).map(([label, text]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  )
}
