// Points and lines that explain a result. They are drawn last, so that see-through shapes do not dim them.
import type { Vector3 as Point } from 'carom'
import { Quaternion, Vector3 } from 'three'
import { palette } from './look'
import { range } from './numbers'

const Y = new Vector3(0, 1, 0)

interface Mark {
  color?: string
  radius?: number
}

export function Dot({ at, color = palette.ink, radius = 0.07 }: Mark & { at: Point }) {
  return (
    <mesh renderOrder={1} position={[at.x, at.y, at.z]} scale={radius}>
      <sphereGeometry args={[1, 16, 10]} />
      <meshBasicMaterial color={color} transparent />
    </mesh>
  )
}

export function Segment({ from, to, color = palette.ink, radius = 0.02 }: Mark & { from: Point; to: Point }) {
  const span = new Vector3().copy(to).sub(from)
  const middle = new Vector3().copy(from).addScaledVector(span, 0.5)
  const length = span.length()
  if (length < 1e-6) return null
  const turn = new Quaternion().setFromUnitVectors(Y, span.normalize())
  return (
    <mesh renderOrder={1} position={middle} quaternion={turn} scale={[radius, length, radius]}>
      <cylinderGeometry args={[1, 1, 1, 8]} />
      <meshBasicMaterial color={color} transparent />
    </mesh>
  )
}

/** Surface points, each with its normal. */
export function Pins({ pins, color = palette.ink }: Mark & { pins: readonly { point: Point; normal: Point }[] }) {
  return range(pins.length).map((slot) => {
    const { point, normal } = pins[slot]
    return (
      <group key={slot}>
        <Dot at={point} color={color} />
        <Segment from={point} to={new Vector3().copy(normal).multiplyScalar(0.6).add(point)} color={color} />
      </group>
    )
  })
}
