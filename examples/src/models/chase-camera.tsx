import { useFrame } from '@react-three/fiber'
import { useRef } from 'react'
import { type Group, Vector3 } from 'three'

const target = new Vector3()
const behind = new Vector3()

/** Put inside something that moves, it has the camera trail it, as if on a tow rope. */
export function ChaseCamera({ distance, height }: { distance: number; height: number }) {
  const anchor = useRef<Group>(null)
  useFrame(({ camera }, delta) => {
    if (!anchor.current) return
    anchor.current.getWorldPosition(target)
    const tail = anchor.current.getWorldDirection(behind).multiplyScalar(-distance * Math.min(2 * delta, 1))
    tail.add(camera.position).sub(target).projectOnPlane(camera.up).setLength(distance)
    camera.position.copy(target).add(tail).addScaledVector(camera.up, height)
    camera.lookAt(target.addScaledVector(camera.up, height / 3))
  })
  return <group ref={anchor} />
}
