import { useThree } from '@react-three/fiber'
import { CharacterController, RigidBody, useBeforeStep } from 'carom/react'
import { useRef, useState } from 'react'
import { type Group, MathUtils, Vector3 } from 'three'
import { Block, defineDemo, Ground, Paint, palette, slider, useKeyPress, useKeys, useReadout } from '../kit'
import { Playground } from '../models/playground'

const UP = new Vector3(0, 1, 0)
const walk = new Vector3()
const view = new Vector3()

function Player({ stepHeight, maxSlope }: { stepHeight: number; maxSlope: number }) {
  const player = useRef<CharacterController>(null)
  const figure = useRef<Group>(null)
  const camera = useThree((state) => state.camera)
  const keys = useKeys()
  const show = useReadout()

  useBeforeStep(() => {
    camera.getWorldDirection(view)
    walk.set(keys.axis('left', 'right'), 0, keys.axis('forward', 'back')).setLength(4)
    player.current?.setWalkVelocity(walk.applyAxisAngle(UP, Math.atan2(-view.x, -view.z)))
    if (walk.length() > 0) figure.current?.rotation.set(0, Math.atan2(walk.x, walk.z), 0)
    show('Standing on', player.current?.groundBody?.name ?? 'nothing')
  })
  useKeyPress('jump', () => player.current?.jump(6))

  return (
    <CharacterController
      ref={player}
      name="player"
      position={[0, 1, 0]}
      stepHeight={stepHeight}
      maxSlope={maxSlope}
      gravityScale={1.5}
    >
      <group ref={figure}>
        <mesh>
          <capsuleGeometry args={[0.3, 1.2, 8, 20]} />
          <Paint color={palette.teal} />
        </mesh>
        <Block size={[0.42, 0.14, 0.2]} position={[0, 0.55, 0.22]} color={palette.white} />
      </group>
    </CharacterController>
  )
}

function Goal() {
  const [isReached, setReached] = useState(false)
  return (
    <RigidBody
      type="static"
      name="goal"
      sensor
      position={[0, 2.81, -7.5]}
      onSensorEnter={() => setReached(true)}
      onSensorExit={() => setReached(false)}
    >
      <Block size={[2, 2, 2]} color={isReached ? palette.amber : palette.blue} opacity={isReached ? 0.5 : 0.2} />
    </RigidBody>
  )
}

export default defineDemo({
  title: 'Character',
  group: 'Actors',
  order: 3,
  blurb: 'It climbs stairs, rides platforms, pushes what it can and sets off sensors.',
  camera: { position: [0, 14, 23], target: [0, 0.5, -1] },
  controls: {
    stepHeight: slider('Step height', 0.35, { min: 0, max: 1.1, step: 0.05, unit: 'm' }),
    maxSlope: slider('Steepest slope', 45, { min: 10, max: 70, step: 1, unit: '°' }),
  },
  keys: {
    forward: { label: 'Forward', codes: ['ArrowUp', 'KeyW'] },
    back: { label: 'Back', codes: ['ArrowDown', 'KeyS'] },
    left: { label: 'Left', codes: ['ArrowLeft', 'KeyA'] },
    right: { label: 'Right', codes: ['ArrowRight', 'KeyD'] },
    jump: { label: 'Jump', codes: ['Space'] },
  },

  Scene: ({ stepHeight, maxSlope }) => (
    <>
      <Ground />
      <Playground />
      <Goal />
      <Player stepHeight={stepHeight} maxSlope={MathUtils.degToRad(maxSlope)} />
    </>
  ),
})
