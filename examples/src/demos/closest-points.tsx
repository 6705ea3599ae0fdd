import { BoxShape, CapsuleShape, ConeShape, CylinderShape, closestPoints } from 'carom'
import { Vector3 } from 'three'
import { choice, Dot, defineDemo, Ground, palette, Readout, Segment, ShapeMesh, slider, turned, useClock } from '../kit'
import { rock } from '../models/solids'

const stone = rock(1.5, 8)
const shapes = {
  Cone: new ConeShape({ radius: 0.8, halfHeight: 1 }),
  Box: new BoxShape({ halfExtents: [0.9, 0.6, 0.5] }),
  Capsule: new CapsuleShape({ radius: 0.5, halfHeight: 0.7 }),
  Cylinder: new CylinderShape({ radius: 0.8, halfHeight: 0.6 }),
}

export default defineDemo({
  title: 'Closest points',
  group: 'Queries',
  order: 1,
  blurb: 'closestPoints gives the gap between two shapes, or how deep they overlap. It needs no world.',
  camera: { position: [1, 5, 11], target: [0, 1.7, 0] },
  controls: {
    kind: choice('Shape', ['Cone', 'Box', 'Capsule', 'Cylinder']),
    apart: slider('Centres apart', 3.6, { min: 0.5, max: 5, step: 0.05, unit: 'm' }),
    speed: slider('Speed', 0.5, { min: 0, max: 2, step: 0.1 }),
  },

  Scene({ kind, apart, speed }) {
    const time = useClock(speed)
    const poseA = { position: new Vector3(-apart / 2, 2, 0), quaternion: turned(0.4 * time, 0.7 * time, 0) }
    const poseB = { position: new Vector3(apart / 2, 2, 0), quaternion: turned(time, 0, 0.6 * time + 0.5) }

    const { distance, pointA, pointB } = closestPoints(stone, poseA, shapes[kind], poseB)

    const color = distance < 0 ? palette.coral : palette.ink
    return (
      <>
        <Ground />
        <ShapeMesh shape={stone} {...poseA} color={palette.teal} opacity={0.75} faceted />
        <ShapeMesh shape={shapes[kind]} {...poseB} color={palette.amber} opacity={0.75} />
        <Dot at={pointA} color={color} />
        <Dot at={pointB} color={color} />
        <Segment from={pointA} to={pointB} color={color} />
        <Readout label="Distance" value={`${distance.toFixed(3)} m`} />
      </>
    )
  },
})
