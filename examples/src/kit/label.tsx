import { useFrame } from '@react-three/fiber'
import { createContext, useContext, useEffect, useMemo, useRef } from 'react'
import { type Group, Vector3 } from 'three'
import type { Triple } from './demo'

/** The element over the canvas that holds the labels. A headless scene has none. */
export const LabelLayer = createContext<HTMLElement | null>(null)

const onScreen = new Vector3()

/** Text that stays over a point of the scene. `lift` raises it in metres, whichever way its parent is turned. */
export function Label({ position, lift = 0, children }: { position?: Triple; lift?: number; children: string }) {
  const layer = useContext(LabelLayer)
  const tag = useMemo(() => layer && document.createElement('span'), [layer])
  const anchor = useRef<Group>(null)

  useEffect(() => {
    if (!tag) return
    tag.textContent = children
    layer?.append(tag)
    return () => tag.remove()
  }, [layer, tag, children])

  useFrame(({ camera, size }) => {
    if (!tag || !anchor.current) return
    const { x, y, z } = anchor.current.getWorldPosition(onScreen).addScaledVector(camera.up, lift).project(camera)
    tag.style.visibility = Math.abs(z) < 1 ? 'visible' : 'hidden'
    tag.style.translate = `${((1 + x) * size.width) / 2}px ${((1 - y) * size.height) / 2}px`
  })

  return <group ref={anchor} position={position} />
}
