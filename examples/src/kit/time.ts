import { useAfterStep, usePhysics } from 'carom/react'
import { useRef, useState } from 'react'

/** Seconds simulated, times `speed`. The component renders again after each step. */
export function useClock(speed = 1): number {
  const [time, setTime] = useState(0)
  const world = usePhysics()
  const last = useRef(world.time)
  useAfterStep(() => {
    const passed = world.time - last.current
    last.current = world.time
    setTime((before) => before + passed * speed)
  })
  return time
}

/** Calls `action` with 0, 1, 2… once in each `period` seconds of simulated time. */
export function useEvery(period: number, action: (turn: number) => void): void {
  const world = usePhysics()
  const clock = useRef({ due: world.time + period, turn: 0 })
  useAfterStep(() => {
    if (world.time < clock.current.due) return
    clock.current.due = world.time + period
    action(clock.current.turn++)
  })
}

/** The numbers of the last `most` things to be dropped, one every `period` seconds. */
export function useDrops(period: number, most: number): number[] {
  const [drops, setDrops] = useState([0])
  useEvery(period, (turn) => setDrops((before) => [...before, turn + 1].slice(-most)))
  return drops
}
