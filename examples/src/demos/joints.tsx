import type { RigidBody as Body } from 'carom'
import { ConeTwist, Distance, Fixed, Generic6Dof, Hinge, Point2Point, RigidBody, Slider } from 'carom/react'
import { type ReactNode, useRef, useState } from 'react'
import { Ball, Block, defineDemo, Ground, Label, Paint, palette, Ropes, slider, useEvery } from '../kit'

/** A place on the board, with a peg that ends at its origin. */
function Peg({ at, name, children }: { at: number; name: string; children: ReactNode }) {
  return (
    <group position={at < 4 ? [3.4 * at - 5.1, 6.3, 0] : [3.4 * at - 17, 2.8, 0]}>
      <Block size={[3.25, 3.35, 0.2]} position={[0, -0.6, -1.1]} color={palette.white} />
      <Block size={[0.1, 0.1, 1]} position={[0, 0, -0.5]} color={palette.ink} />
      <Ball radius={0.13} color={palette.ink} />
      <Label position={[0, 0.75, -1]}>{name}</Label>
      {children}
    </group>
  )
}

export default defineDemo({
  title: 'Every joint',
  group: 'Joints',
  order: 0,
  blurb: 'Joints are elements, and every prop is live: move a slider, or pull on a body.',
  camera: { position: [2.5, 6.5, 20], target: [0.2, 3.8, 0] },
  controls: {
    swing: slider('Hinge limit', 1.1, { min: 0, max: 4, step: 0.1, unit: 'rad' }),
    spin: slider('Hinge motor', 1.5, { min: 0, max: 8, step: 0.5, unit: 'rad/s' }),
    travel: slider('Slider limit', 1, { min: 0, max: 1.2, step: 0.1, unit: 'm' }),
    speed: slider('Slider motor', 1.2, { min: 0, max: 4, step: 0.2, unit: 'm/s' }),
    cone: slider('Cone span', 0.5, { min: 0.1, max: 1.2, step: 0.05, unit: 'rad' }),
    stiffness: slider('Springs', 40, { min: 15, max: 200, step: 5, unit: 'N/m' }),
  },

  Scene({ swing, spin, travel, speed, cone, stiffness }) {
    const arm = useRef<Body>(null)
    // The motors turn round every two seconds.
    const [way, setWay] = useState(1)
    useEvery(2, () => setWay(-way))

    return (
      <>
        <Ground />
        <Ropes />
        <Peg at={0} name="Point2Point">
          <RigidBody name="point2Point" position={[0.45, -0.45, 0.45]} angularVelocity={[0, 4, 0]}>
            <Block size={[0.9, 0.9, 0.9]} color={palette.coral} />
            <Point2Point anchor={[-0.45, 0.45, -0.45]} />
          </RigidBody>
        </Peg>
        <Peg at={1} name="Hinge">
          <RigidBody name="hinge" mass={1}>
            <Block size={[0.45, 1.7, 0.2]} position={[0, -0.65, 0]} color={palette.amber} />
            <Hinge axis={[0, 0, 1]} limits={[-swing, swing]} motor={{ velocity: way * spin, maxTorque: 30 }} />
          </RigidBody>
        </Peg>
        <Peg at={2} name="Slider">
          <Block size={[2 * travel + 0.8, 0.1, 0.1]} color={palette.ink} />
          <RigidBody name="slider" mass={1}>
            <Block size={[0.7, 1.3, 0.5]} position={[0, -0.4, 0]} color={palette.mint} />
            <Slider axis={[1, 0, 0]} limits={[-travel, travel]} motor={{ velocity: way * speed, maxForce: 30 }} />
          </RigidBody>
        </Peg>
        <Peg at={3} name="ConeTwist">
          <mesh position={[0, -0.7 * Math.cos(cone), 0]} scale={[Math.sin(cone), Math.cos(cone), Math.sin(cone)]}>
            <coneGeometry args={[1.4, 1.4, 40]} />
            <Paint color={palette.teal} opacity={0.25} />
          </mesh>
          <RigidBody name="coneTwist" mass={1} linearVelocity={[3, 0, 1.5]}>
            <Block size={[0.1, 1.5, 0.1]} position={[0, -0.75, 0]} color={palette.teal} />
            <Block size={[0.8, 0.35, 0.35]} position={[0, -1.6, 0]} color={palette.teal} />
            <ConeTwist axis={[0, -1, 0]} swingSpan1={cone} swingSpan2={cone} twistSpan={0.6} />
          </RigidBody>
        </Peg>
        <Peg at={4} name="Generic6Dof">
          <Block size={[0.08, 2, 0.08]} position={[0, -1, 0]} color={palette.ink} />
          <RigidBody name="generic6Dof" mass={1} position={[0, -0.5, 0]}>
            <Block size={[1.4, 0.3, 0.9]} color={palette.blue} />
            <Generic6Dof
              linearLower={[0, -1.3, 0]}
              linearUpper={[0, 0.2, 0]}
              angularLower={[0, 1, 0]}
              angularUpper={[0, -1, 0]}
              springs={{ linearY: { stiffness, target: -0.3 } }}
              motors={{ angularY: { velocity: 1.5, maxTorque: 2 } }}
            />
          </RigidBody>
        </Peg>
        <Peg at={5} name="Fixed">
          <RigidBody ref={arm} name="arm" mass={1} position={[0, -0.8, 0]}>
            <Block size={[0.25, 1.6, 0.2]} color={palette.plum} />
            <Hinge anchor={[0, 0.8, 0]} axis={[0, 0, 1]} />
          </RigidBody>
          <RigidBody name="fixed" mass={1} position={[0.6, -1.35, 0]}>
            <Block size={[0.95, 0.5, 0.5]} color={palette.amber} />
            <Fixed bodyB={arm} disableCollisions />
          </RigidBody>
        </Peg>
        <Peg at={6} name="Distance">
          <RigidBody name="distance" mass={1} position={[0.9, -0.9, 0]}>
            <Ball radius={0.4} color={palette.rose} />
            <Distance anchor={[-0.9, 0.9, 0]} max={1.8} spring={{ length: 1, stiffness, damping: 0.1 }} />
          </RigidBody>
        </Peg>
      </>
    )
  },
})
