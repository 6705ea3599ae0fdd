import { BoxShape, CapsuleShape, ConeShape, SphereShape } from 'carom'
import { RigidBody, usePhysics } from 'carom/react'
import { Vector3 } from 'three'
import {
  Ball,
  Block,
  blend,
  choice,
  defineDemo,
  Ground,
  Paint,
  Pins,
  palette,
  range,
  Segment,
  ShapeMesh,
  slider,
  turned,
  useClock,
} from '../kit'

const probes = {
  Box: new BoxShape({ halfExtents: [0.26, 0.26, 0.26] }),
  Sphere: new SphereShape({ radius: 0.32 }),
  Capsule: new CapsuleShape({ radius: 0.2, halfHeight: 0.25 }),
  Cone: new ConeShape({ radius: 0.32, halfHeight: 0.32 }),
}

function Probe({ kind, index, time }: { kind: keyof typeof probes; index: number; time: number }) {
  const quaternion = turned(time + index / 4, 0, time / 2)
  const from = new Vector3(index * 0.8 - 4.8, 5.5, 1.3 * Math.sin(time + index / 3))
  const to = from.clone().setY(-1)

  const hit = usePhysics().sweep(probes[kind], { position: from, quaternion }, { position: to, quaternion })

  const stop = from.clone().lerp(to, hit?.fraction ?? 1)
  const color = blend([palette.plum, palette.coral, palette.amber], index / 12)
  return (
    <>
      <ShapeMesh shape={probes[kind]} position={from} quaternion={quaternion} color={color} opacity={0.3} />
      <Segment from={from} to={stop} color={color} radius={0.012} />
      <ShapeMesh shape={probes[kind]} position={stop} quaternion={quaternion} color={color} />
      <Pins pins={hit ? [hit] : []} />
    </>
  )
}

export default defineDemo({
  title: 'Sweep',
  group: 'Queries',
  order: 3,
  blurb: 'world.sweep moves a shape along a line and stops at the first thing it meets. Drag the obstacles.',
  camera: { position: [2, 8, 15.5], target: [0, 2.5, 0] },
  controls: {
    kind: choice('Shape', ['Box', 'Sphere', 'Capsule', 'Cone']),
    speed: slider('Speed', 0.6, { min: 0, max: 2, step: 0.1 }),
  },

  Scene({ kind, speed }) {
    const time = useClock(speed)
    return (
      <>
        <Ground />
        <RigidBody position={[-3.3, 1.3, 0]} rollingFriction={0.1}>
          <Ball radius={1.3} color={palette.ice} />
        </RigidBody>
        <RigidBody position={[0, 0.8, 0]} rotation={[0, 0.5, 0]}>
          <Block size={[1.8, 1.6, 1.8]} color={palette.mint} />
        </RigidBody>
        <RigidBody position={[3.3, 1.2, 0]}>
          <mesh>
            <coneGeometry args={[1.5, 2.4, 48]} />
            <Paint color={palette.teal} />
          </mesh>
        </RigidBody>
        {range(13).map((index) => (
          <Probe key={index} kind={kind} index={index} time={time} />
        ))}
      </>
    )
  },
})
