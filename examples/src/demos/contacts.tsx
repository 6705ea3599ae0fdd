import { BoxShape, CollisionObject, CollisionWorld, CylinderShape, SphereShape } from 'carom'
import { useState } from 'react'
import { Vector3 } from 'three'
import { defineDemo, Ground, Pins, palette, Readout, ShapeMesh, slider, turned, useClock } from '../kit'

const slab = new BoxShape({ halfExtents: [2.5, 0.4, 2.5] })
const movers = [
  { shape: new BoxShape({ halfExtents: [0.75, 0.6, 0.75] }), color: palette.amber },
  { shape: new CylinderShape({ radius: 0.7, halfHeight: 0.62 }), color: palette.teal },
  { shape: new SphereShape({ radius: 0.75 }), color: palette.plum },
]

// No mass, no gravity and no stepping: only shapes at poses.
function createWorld() {
  const world = new CollisionWorld()
  for (const { shape } of movers) world.addCollisionObject(new CollisionObject({ shape }))
  world.addCollisionObject(new CollisionObject({ shape: slab, position: [0, 0.4, 0] }))
  return world
}

function poseAt(time: number, index: number) {
  const phase = time + index * 2.1
  const position = new Vector3().setFromCylindricalCoords(
    1.25 + 0.45 * Math.sin(time * 1.3),
    0.4 * time + index * 2.1,
    1.3,
  )
  return { position, quaternion: turned(0.2 * Math.sin(phase), phase / 2, 0.1 * Math.cos(phase)) }
}

export default defineDemo({
  title: 'Collision only',
  group: 'Queries',
  order: 0,
  blurb: 'A CollisionWorld finds contact points and normals for shapes that you move yourself.',
  camera: { position: [5.5, 7, 9], target: [0, 0.7, 0] },
  controls: { speed: slider('Speed', 0.7, { min: 0, max: 2, step: 0.1 }) },

  Scene({ speed }) {
    const [world] = useState(createWorld)
    const time = useClock(speed)
    const poses = movers.map((_, index) => poseAt(time, index))
    for (const [index, pose] of poses.entries()) world.collisionObjects[index].setPose(pose)

    const contacts = world.performDiscreteCollisionDetection().flatMap((manifold) => manifold.contacts)

    return (
      <>
        <Ground />
        <ShapeMesh shape={slab} position={[0, 0.4, 0]} color={palette.ice} opacity={0.6} />
        {movers.map(({ shape, color }, index) => (
          <ShapeMesh key={color} shape={shape} color={color} opacity={0.55} {...poses[index]} />
        ))}
        <Pins pins={contacts} color={palette.coral} />
        <Readout label="Contacts" value={`${contacts.length}`} />
      </>
    )
  },
})
