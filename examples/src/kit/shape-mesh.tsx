import type { ThreeElements } from '@react-three/fiber'
import { type Shape, triangulateShape } from 'carom'
import { useEffect, useMemo } from 'react'
import { BufferAttribute, BufferGeometry, Color, Vector3 } from 'three'
import { toCreasedNormals } from 'three/addons/utils/BufferGeometryUtils.js'
import { Paint, palette } from './look'

/** In radians. Faces that meet at less than this are shaded as one curve. */
const CREASE = 0.55

type Painter = (triangle: number, corner: Vector3) => string | Color

function geometryOf(shape: Shape, painter: Painter | undefined): BufferGeometry {
  const { positions, indices } = triangulateShape(shape)
  const indexed = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3))
  const geometry = toCreasedNormals(indexed.setIndex(new BufferAttribute(indices, 1)), CREASE)
  if (!painter) return geometry
  const corners = geometry.getAttribute('position')
  const colors = new Float32Array(3 * corners.count)
  for (let at = 0; at < corners.count; at += 3) {
    const color = new Color(painter(at / 3, new Vector3().fromBufferAttribute(corners, at)))
    for (const corner of [0, 1, 2]) color.toArray(colors, 3 * (at + corner))
  }
  return geometry.setAttribute('color', new BufferAttribute(colors, 3))
}

type Props = ThreeElements['mesh'] & {
  shape: Shape
  /** One colour, or a function that gives each triangle's. */
  color?: string | Painter
  opacity?: number
  faceted?: boolean
}

/** Draws any of the engine's shapes. */
export function ShapeMesh({ shape, color = palette.stone, opacity = 1, faceted = false, ...mesh }: Props) {
  const painter = typeof color === 'function' ? color : undefined
  const geometry = useMemo(() => geometryOf(shape, painter), [shape, painter])
  useEffect(() => () => geometry.dispose(), [geometry])
  return (
    <mesh geometry={geometry} userData={{ castShadow: opacity > 0.5 }} {...mesh}>
      <Paint
        color={typeof color === 'string' ? color : 'white'}
        vertexColors={Boolean(painter)}
        flatShading={faceted}
        opacity={opacity}
      />
    </mesh>
  )
}
