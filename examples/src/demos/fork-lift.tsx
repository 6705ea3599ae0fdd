import { Generic6Dof, Hinge, RigidBody, useBeforeStep } from 'carom/react'
import { type RefObject, useRef, useState } from 'react'
import { Block, defineDemo, Ground, palette, useKeys } from '../kit'
import { Tyre } from '../models/rally'
import { Fork, LoadedPallet, Mast, TruckBody } from '../models/warehouse'

const RADIUS = 0.34
/** The truck's parts meet everything but each other. */
const PART = { group: 'truck', mask: ['default', 'static'] } as const

/** -1, 0 or 1 from two keys. The component renders again when it changes, and the joints' props follow. */
function useAxis(negative: string, positive: string): number {
  const keys = useKeys()
  const [axis, setAxis] = useState(0)
  useBeforeStep(() => setAxis(keys.axis(negative, positive)))
  return axis
}

/** A wheel on a hinge, driven at `speed` m/s if one is given. */
function RoadWheel({ on, speed }: { on: RefObject<RigidBody | null>; speed?: number }) {
  const motor = speed === undefined ? undefined : { velocity: speed / RADIUS, maxTorque: 900 }
  return (
    <RigidBody name="wheel" mass={60} friction={1.5} {...PART}>
      <Tyre radius={RADIUS} width={0.24} />
      <Hinge bodyB={on} axis={[1, 0, 0]} motor={motor} />
    </RigidBody>
  )
}

function SteeredWheel({ on, angle }: { on: RefObject<RigidBody | null>; angle: number }) {
  const knuckle = useRef<RigidBody>(null)
  return (
    <>
      <RigidBody ref={knuckle} name="knuckle" mass={60} colliders={false}>
        <Hinge bodyB={on} axis={[0, 1, 0]} motor={{ angle, velocity: 1.5, maxTorque: 5000 }} />
      </RigidBody>
      <RoadWheel on={knuckle} />
    </>
  )
}

function ForkLift() {
  const truck = useRef<RigidBody>(null)
  const mast = useRef<RigidBody>(null)
  const drive = useAxis('back', 'forward')
  const steer = useAxis('left', 'right')
  const lift = useAxis('lower', 'raise')
  const tilt = useAxis('tiltBack', 'tiltForward')
  return (
    <>
      <RigidBody ref={truck} name="truck" position={[0, 0.5, 0]} mass={1200} centerOfMass={[0, 0, -0.2]} {...PART}>
        <TruckBody />
      </RigidBody>
      {[-0.66, 0.66].map((x) => (
        <group key={x} position={[x, RADIUS, 0]}>
          <group position={[0, 0, 0.7]}>
            {/* The outer wheel of a bend has farther to go. */}
            <RoadWheel on={truck} speed={1.8 * drive * (1 + 0.47 * steer * x)} />
          </group>
          <group position={[0, 0, -0.75]}>
            <SteeredWheel on={truck} angle={0.6 * steer} />
          </group>
        </group>
      ))}
      <RigidBody ref={mast} name="mast" position={[0, 0.15, 1.2]} mass={150} {...PART}>
        <Mast />
        <Hinge
          bodyB={truck}
          axis={[1, 0, 0]}
          limits={[-0.2, 0.05]}
          motor={{ velocity: 0.15 * tilt, maxTorque: 20_000 }}
        />
      </RigidBody>
      <RigidBody name="fork" position={[0, 0.1, 1.32]} mass={80} friction={0.8} {...PART}>
        <Fork />
        <Generic6Dof
          bodyB={mast}
          linearUpper={[0, 2, 0]}
          motors={{ linearY: { velocity: 0.6 * lift, maxForce: 8000 } }}
        />
      </RigidBody>
    </>
  )
}

export default defineDemo({
  title: 'Fork lift',
  group: 'Actors',
  order: 2,
  blurb: 'Hinges, a six-axis joint and cylinder wheels. Only friction holds the pallet on the fork.',
  camera: { position: [15, 8, -4], target: [0, 0.8, 4] },
  physics: { groups: ['truck'] },
  keys: {
    forward: { label: 'Forward', codes: ['ArrowUp'] },
    back: { label: 'Back', codes: ['ArrowDown'] },
    left: { label: 'Left', codes: ['ArrowLeft'] },
    right: { label: 'Right', codes: ['ArrowRight'] },
    raise: { label: 'Raise', codes: ['KeyW'] },
    lower: { label: 'Lower', codes: ['KeyS'] },
    tiltBack: { label: 'Tilt back', codes: ['KeyA'] },
    tiltForward: { label: 'Tilt forward', codes: ['KeyD'] },
  },

  Scene: () => (
    <>
      <Ground />
      <ForkLift />
      <LoadedPallet name="pallet" position={[0, 0, 4]} color={palette.teal} />
      <LoadedPallet name="second pallet" position={[-3.5, 0, 5]} color={palette.plum} />
      <RigidBody type="static" name="dock" position={[-1, 0.5, 9]}>
        <Block size={[7, 1, 2.4]} />
      </RigidBody>
    </>
  ),
})
