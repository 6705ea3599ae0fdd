import { useFrame } from '@react-three/fiber'
import { CompoundShape, type RigidBody, triangulateShape } from 'carom'
import type { BspSpawn } from 'carom/formats'
import { CharacterController, type LoadedScene, PhysicsScene, useBeforeStep } from 'carom/react'
import { useRef, useState } from 'react'
import { Vector3 } from 'three'
import { defineDemo, files, palette, Readout, range, resetting, ShapeMesh, useKeyPress, useKeys } from '../kit'
import { courtyard } from '../models/courtyard'

const SAMPLE = courtyard()
const UP = new Vector3(0, 1, 0)
/** A Quake player is 1.42 m tall at an inch to the unit, and climbs steps of 0.46 m. */
const PLAYER = { radius: 0.35, halfHeight: 0.36, stepHeight: 0.47, gravityScale: 2 }
const EYE_HEIGHT = 0.6

function Player({ spawn }: { spawn: BspSpawn }) {
  const player = useRef<CharacterController>(null)
  const [facing] = useState(() => new Vector3().copy(spawn.direction))
  const start = new Vector3().copy(spawn.feet).addScaledVector(UP, PLAYER.radius + PLAYER.halfHeight + 0.02)
  const keys = useKeys()

  useBeforeStep((_world, dt) => {
    const character = player.current
    facing.applyAxisAngle(UP, 2.2 * dt * keys.axis('right', 'left'))
    character?.setWalkVelocity(facing.clone().multiplyScalar(5 * keys.axis('back', 'forward')))
    if (character && character.getPosition().y < start.y - 45) character.setPosition(start)
  })
  useKeyPress('jump', () => player.current?.jump(6.9))
  useFrame(({ camera }) => {
    camera.position.copy(player.current?.body.getInterpolatedPose().position ?? start).addScaledVector(UP, EYE_HEIGHT)
    camera.lookAt(camera.position.clone().add(facing))
  })

  return <CharacterController ref={player} name="player" position={start.toArray()} {...PLAYER} />
}

/** A tint for each brush, so that the walls of a map with no textures can be told apart. */
const TINTS = ['#e9dcc3', '#d9b99b', '#b9cfc4', '#e3c08a', '#c2c8dc']

function painterOf({ children }: CompoundShape): (triangle: number) => string {
  const tints = children.flatMap(({ shape }, brush) =>
    range(triangulateShape(shape).indices.length / 3).map(() => TINTS[brush % TINTS.length]),
  )
  return (triangle) => tints[triangle]
}

function drawWalls({ name, shape }: RigidBody) {
  if (!shape || name === 'player clip') return null
  return <ShapeMesh shape={shape} color={shape instanceof CompoundShape ? painterOf(shape) : palette.teal} />
}

export default defineDemo({
  title: 'Quake map',
  group: 'Tools',
  blurb: 'Walk a Quake 3 map: its brushes are convex hulls and its curves are triangles. Drop a .bsp of your own.',
  camera: { position: [-8, 1.3, 0], target: [0, 1.3, 0], fov: 62, orbit: false, shadowRadius: 20 },
  controls: { dropped: resetting(files('Open', '.bsp')) },
  keys: {
    forward: { label: 'Forward', codes: ['ArrowUp', 'KeyW'] },
    back: { label: 'Back', codes: ['ArrowDown', 'KeyS'] },
    left: { label: 'Turn left', codes: ['ArrowLeft', 'KeyA'] },
    right: { label: 'Turn right', codes: ['ArrowRight', 'KeyD'] },
    jump: { label: 'Jump', codes: ['Space'] },
  },
  drag: false,

  Scene({ dropped }) {
    const [map, setMap] = useState<LoadedScene>()
    const spawn = map?.spawns?.[0]
    return (
      <>
        <PhysicsScene
          src={dropped[0] ?? SAMPLE}
          options={{ playerClip: true }}
          applyGravity={false}
          renderShape={drawWalls}
          onLoad={setMap}
        />
        {spawn && <Player spawn={spawn} />}
        {map && <Readout label="Spawn points" value={String(map.spawns?.length ?? 0)} />}
      </>
    )
  },
})
