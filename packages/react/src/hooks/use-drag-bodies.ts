import { type RootState, useStore, useThree } from '@react-three/fiber'
import type { RigidBody, World } from 'carom'
import { useEffect, useLayoutEffect, useRef } from 'react'
import { type Ray, Raycaster, Vector2, Vector3 } from 'three'
import type { Groups } from '../reconciler/groups'
import { useHost } from '../reconciler/use-element'
import { Drag } from './drag'

export interface DragOptions {
  /** Default true. */
  enabled?: boolean
  /** The groups that the pointer sees; it reaches through the rest. Default all. */
  mask?: Groups
  /** Return false for a body that may not be picked up. Only dynamic ones ever are. */
  filter?: (body: RigidBody) => boolean
  onDragStart?: (body: RigidBody) => void
  onDragEnd?: (body: RigidBody) => void
}

/** In metres, for a camera that sees without end. */
const LONGEST_REACH = 1e4

function rayThrough(event: PointerEvent, { gl, camera }: RootState): Ray {
  const { left, top, width, height } = gl.domElement.getBoundingClientRect()
  const pointer = new Vector2((2 * (event.clientX - left)) / width - 1, 1 - (2 * (event.clientY - top)) / height)
  const raycaster = new Raycaster()
  raycaster.setFromCamera(pointer, camera)
  return raycaster.ray
}

function pickUp(world: World, event: PointerEvent, state: RootState, { mask, filter }: DragOptions): Drag | undefined {
  const ray = rayThrough(event, state)
  const hit = world.raycast(ray.origin, ray.at(Math.min(state.camera.far, LONGEST_REACH), new Vector3()), { mask })
  if (hit?.body.type !== 'dynamic' || filter?.(hit.body) === false) return undefined
  return new Drag(world, hit.body, new Vector3().copy(hit.point), state.camera.getWorldDirection(new Vector3()))
}

/** Lets the mouse, or each finger, pick up dynamic bodies. Camera controls rest while one is held. */
export function useDragBodies(options: DragOptions = {}): void {
  const { world } = useHost('useDragBodies()')
  const store = useStore()
  const surface = useThree((state): unknown => state.events.connected || state.gl.domElement)
  const latest = useRef(options)
  const { enabled = true } = options
  useLayoutEffect(() => {
    latest.current = options
  })

  useEffect(() => {
    if (!enabled || typeof HTMLElement === 'undefined' || !(surface instanceof HTMLElement)) return
    const drags = new Map<number, Drag>()
    const listening = new AbortController()
    const page = surface.ownerDocument
    const listen = { capture: true, signal: listening.signal }
    let heldControls: { enabled?: boolean } | undefined

    const press = (event: PointerEvent) => {
      if (event.button !== 0 || drags.has(event.pointerId)) return
      const state = store.getState()
      // A button laid over the canvas keeps its own presses.
      if (event.target !== surface && event.target !== state.gl.domElement) return
      const drag = pickUp(world, event, state, latest.current)
      if (!drag) return
      drags.set(event.pointerId, drag)
      const controls = state.controls as { enabled?: boolean } | null
      if (controls?.enabled) heldControls = Object.assign(controls, { enabled: false })
      latest.current.onDragStart?.(drag.body)
    }
    const move = (event: PointerEvent) => {
      const drag = drags.get(event.pointerId)
      drag?.follow(rayThrough(event, store.getState()))
      // Controls that fiber does not know of cannot be turned off, so they are kept from seeing the pointer move.
      if (drag && !heldControls) event.stopImmediatePropagation()
    }
    const release = ({ pointerId }: { pointerId: number }) => {
      const drag = drags.get(pointerId)
      if (!drag) return
      drags.delete(pointerId)
      drag.release()
      if (drags.size === 0 && heldControls) heldControls.enabled = true
      if (drags.size === 0) heldControls = undefined
      latest.current.onDragEnd?.(drag.body)
    }
    // A browser that takes a touch for scrolling cancels its pointer.
    const keepTouch = (event: TouchEvent) => drags.size > 0 && event.cancelable && event.preventDefault()

    page.addEventListener('pointerdown', press, listen)
    page.addEventListener('pointermove', move, listen)
    page.addEventListener('pointerup', release, listen)
    page.addEventListener('pointercancel', release, listen)
    surface.addEventListener('touchmove', keepTouch, { ...listen, passive: false })
    return () => {
      listening.abort()
      for (const pointerId of drags.keys()) release({ pointerId })
    }
  }, [enabled, surface, store, world])
}
