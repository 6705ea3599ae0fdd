import { HeightfieldShape } from 'carom'
import { Collider, RigidBody } from 'carom/react'
import { useMemo } from 'react'
import type { Vector3 } from 'three'
import { Ball, blend, defineDemo, Ground, palette, resetting, ShapeMesh, seeded, slider, useDrops } from '../kit'
import { mountains } from '../models/mountains'
import { rock } from '../models/solids'

const SIDE = 72
const boulder = rock(0.7, 3)

const slopes = ['#e3d9b4', palette.mint, palette.teal, '#7e93ad', palette.white, palette.white]
const byHeight = (_triangle: number, { y }: Vector3) => blend(slopes, y / 12)

function Faller({ index }: { index: number }) {
  const random = seeded(index)
  const color = [palette.coral, palette.amber, palette.rose][index % 3]
  return (
    <RigidBody position={[random(-5, 5), 17, random(-5, 5)]} rollingFriction={0.06} restitution={0.2}>
      {index % 2 ? <Ball radius={0.55} color={color} /> : <ShapeMesh shape={boulder} color={color} faceted />}
    </RigidBody>
  )
}

export default defineDemo({
  title: 'Terrain',
  group: 'Shapes',
  order: 1,
  blurb: 'A heightfield is stored as heights, and things roll over its seams without a bump.',
  camera: { position: [26, 27, 47], target: [0, 4, 0] },
  controls: { peak: resetting(slider('Peak', 12, { min: 3, max: 14, step: 1, unit: 'm' })) },

  Scene({ peak }) {
    const land = useMemo(
      () => new HeightfieldShape({ heights: mountains(SIDE, peak), columns: SIDE, rows: SIDE, size: [44, 44] }),
      [peak],
    )
    return (
      <>
        <Ground />
        <Collider shape={land} />
        <ShapeMesh shape={land} color={byHeight} faceted />
        {useDrops(0.1, 150).map((index) => (
          <Faller key={index} index={index} />
        ))}
      </>
    )
  },
})
