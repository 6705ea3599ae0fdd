import { useThree } from '@react-three/fiber'
import { RigidBody } from 'carom/react'
import { useState } from 'react'
import { type Ray, Vector3 } from 'three'
import { Block, blend, defineDemo, Ground, palette, range, seeded, slider, toggle, useKeyPress, useTap } from '../kit'

const random = seeded(1)
const sunset = [palette.plum, palette.coral, palette.amber]

// Each course is shifted by half a brick, and the wall curves a little.
const bricks = range(12).flatMap((row) =>
  range(10 - (row % 2)).map((column) => ({
    id: `${row} ${column}`,
    angle: (column - 4.5 + (row % 2) / 2) * 0.13,
    y: 0.25 + row * 0.5,
    color: blend(sunset, row / 11 + random(-0.13, 0.13)),
  })),
)

export default defineDemo({
  title: 'The wall',
  group: 'Basics',
  order: 0,
  blurb: 'Bricks stack and fall asleep. Drag one out, or tap anywhere to shoot.',
  camera: { position: [9, 9, 17.5], target: [0.7, 2.3, 0] },
  controls: {
    speed: slider('Shot speed', 30, { min: 10, max: 150, step: 1, unit: 'm/s' }),
    ccd: toggle('Continuous collision', true),
  },
  keys: { shoot: { label: 'Shoot', codes: ['Space'] } },

  Scene({ speed, ccd }) {
    const camera = useThree((state) => state.camera)
    const [shots, setShots] = useState<{ id: number; from: Vector3; velocity: Vector3 }[]>([])

    function shoot({ origin, direction }: Pick<Ray, 'origin' | 'direction'>) {
      const from = origin.clone().addScaledVector(direction, 4)
      const velocity = direction.clone().multiplyScalar(speed)
      // Aim up a little, to make up for the fall.
      velocity.y += 70 / speed
      setShots((shots) => [...shots.slice(-30), { id: (shots.at(-1)?.id ?? 0) + 1, from, velocity }])
    }
    useTap(shoot)
    useKeyPress('shoot', () => shoot({ origin: camera.position, direction: camera.getWorldDirection(new Vector3()) }))

    return (
      <>
        <Ground />
        {bricks.map(({ id, angle, y, color }) => (
          <RigidBody
            key={id}
            name="brick"
            mass={2}
            position={[8.4 * Math.sin(angle), y, 8 - 8.4 * Math.cos(angle)]}
            rotation={[0, -angle, 0]}
          >
            <Block size={[1, 0.5, 0.6]} color={color} />
          </RigidBody>
        ))}
        {shots.map(({ id, from, velocity }) => (
          <RigidBody
            key={id}
            name="shot"
            mass={20}
            position={from}
            linearVelocity={velocity}
            linearDamping={0.2}
            ccd={ccd}
          >
            <Block size={[0.7, 0.7, 0.7]} color={palette.teal} />
          </RigidBody>
        ))}
      </>
    )
  },
})
