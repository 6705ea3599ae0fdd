// One of each thing that a character has to cope with.
import { Hinge, RigidBody, useBeforeStep } from 'carom/react'
import { useRef } from 'react'
import { accent, Ball, Block, Label, Paint, palette, range, ShapeMesh } from '../kit'
import { rock } from './solids'

const boulder = rock(1.5, 5)

function Ramp({ x, degrees, color }: { x: number; degrees: number; color: string }) {
  const angle = (degrees * Math.PI) / 180
  const length = 1.8 / Math.sin(angle)
  return (
    <group position={[x, 1.8, -6]}>
      <RigidBody type="static" name={`${degrees}° ramp`} rotation={[angle, 0, 0]}>
        <Block size={[2.2, 0.2, length]} position={[0, -0.1, length / 2]} color={color} />
      </RigidBody>
      <Label position={[0, 0.3, 0]}>{`${degrees}°`}</Label>
    </group>
  )
}

function Ferry() {
  const ferry = useRef<RigidBody>(null)
  useBeforeStep(({ time }, dt) =>
    ferry.current?.moveTo({
      position: [7, 0.95 - 0.8 * Math.cos((time + dt) * 0.6), -4 - 3 * Math.sin((time + dt) * 0.3) ** 2],
    }),
  )
  return (
    <RigidBody ref={ferry} type="kinematic" name="ferry" position={[7, 0.15, -4]}>
      <Block size={[2.4, 0.2, 2.4]} color={palette.blue} />
    </RigidBody>
  )
}

export function Playground() {
  return (
    <>
      <RigidBody type="static" name="terrace">
        <Block size={[11, 1.8, 3]} position={[0, 0.9, -7.5]} />
        {range(5).map((step) => (
          <Block key={step} size={[2.6, 0.3 * (step + 1), 0.5]} position={[0, 0.15 * (step + 1), -3.75 - 0.5 * step]} />
        ))}
      </RigidBody>
      <Ramp x={-3.6} degrees={25} color={palette.mint} />
      <Ramp x={3.4} degrees={50} color={palette.rose} />
      <Ferry />
      <RigidBody type="kinematic" name="turntable" position={[-6.5, 0.1, 0]} angularVelocity={[0, 0.8, 0]}>
        <mesh>
          <cylinderGeometry args={[2.2, 2.2, 0.2, 48]} />
          <Paint color={palette.plum} />
        </mesh>
        <Block size={[4.2, 0.21, 0.2]} color={palette.white} userData={{ collider: false }} />
      </RigidBody>
      <RigidBody name="seesaw" position={[-1, 0.45, 5]} rotation={[0, 0, 0.1]} mass={40} angularDamping={4}>
        <Block size={[6, 0.12, 1.4]} color={palette.wood} />
        <Hinge axis={[0, 0, 1]} />
      </RigidBody>
      <Block size={[0.25, 0.38, 1.2]} position={[-1, 0.19, 5]} color={palette.ink} />
      {[10, 40, 400].map((mass, index) => (
        <RigidBody key={mass} name={`${mass} kg crate`} position={[2.5 + 2 * index, 0.5, 1.5]} mass={mass}>
          <Block color={[palette.amber, palette.coral, palette.ink][index]} />
          <Label position={[0, 0.8, 0]}>{`${mass} kg`}</Label>
        </RigidBody>
      ))}
      {range(3).map((index) => (
        <RigidBody key={index} position={[-3 + 0.5 * index, 0.35, 1 + 0.7 * index]} mass={2} rollingFriction={0.05}>
          <Ball radius={0.35} color={accent(index + 2)} />
        </RigidBody>
      ))}
      <RigidBody type="static" name="boulder" position={[-8, -0.4, -5]} colliders="hull">
        <ShapeMesh shape={boulder} faceted />
      </RigidBody>
    </>
  )
}
