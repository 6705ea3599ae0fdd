import { useStore } from '@react-three/fiber'
import { usePhysics, usePhysicsLoop } from 'carom/react'
import { useEffect, useRef } from 'react'
import { type DevtoolsOptions, mount } from './mount'

export type PhysicsDevtoolsProps = Omit<DevtoolsOptions, 'view'>

/** The devtools, for the `<Physics>` around it. Where there is no page, it does nothing. */
export function PhysicsDevtools(props: PhysicsDevtoolsProps): null {
  const world = usePhysics()
  const loop = usePhysicsLoop()
  const fiber = useStore()
  const latest = useRef(props)
  useEffect(() => {
    latest.current = props
  })
  useEffect(() => {
    if (typeof document === 'undefined') return
    const { scene, gl, invalidate } = fiber.getState()
    const view = {
      scene,
      canvas: gl.domElement,
      invalidate: () => invalidate(),
      get camera() {
        return fiber.getState().camera
      },
    }
    const { defaultOpen } = latest.current
    return mount(world, { view, defaultOpen, onLayout: (insets) => latest.current.onLayout?.(insets) }, loop)
  }, [world, loop, fiber])
  return null
}
