import { useStore } from '@react-three/fiber'
import { useEffect, useEffectEvent } from 'react'
import { type Ray, Raycaster, Vector2 } from 'three'

/** In pixels. A pointer that moves farther was dragging. */
const TAP_SLACK = 5

/** Reports each click or tap on the canvas as a ray from the camera. */
export function useTap(onTap: (ray: Ray) => void): void {
  const fiber = useStore()
  const tapped = useEffectEvent(onTap)
  useEffect(() => {
    const canvas = fiber.getState().gl.domElement
    const listening = new AbortController()
    let pressedAt: Vector2 | undefined

    const press = ({ button, isPrimary, clientX, clientY }: PointerEvent) => {
      pressedAt = button === 0 && isPrimary ? new Vector2(clientX, clientY) : undefined
    }
    const release = ({ clientX, clientY }: PointerEvent) => {
      const isTap = pressedAt && pressedAt.distanceTo(new Vector2(clientX, clientY)) <= TAP_SLACK
      pressedAt = undefined
      if (!isTap) return
      const { left, top, width, height } = canvas.getBoundingClientRect()
      const caster = new Raycaster()
      const onScreen = new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height)
      caster.setFromCamera(onScreen, fiber.getState().camera)
      tapped(caster.ray)
    }

    canvas.addEventListener('pointerdown', press, { signal: listening.signal })
    // The orbit controls capture the pointer, so the canvas does not see it come up.
    canvas.ownerDocument?.addEventListener('pointerup', release, { signal: listening.signal })
    return () => listening.abort()
  }, [fiber])
}
