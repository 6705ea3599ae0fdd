import { HeightfieldShape, TriangleMeshShape, triangulateShape } from 'carom'
import { Collider, RaycastVehicle, RigidBody, useBeforeStep, Wheel } from 'carom/react'
import { useMemo, useRef } from 'react'
import { MathUtils, Quaternion, Vector3 } from 'three'
import {
  accent,
  Block,
  blend,
  choice,
  defineDemo,
  palette,
  range,
  resetting,
  ShapeMesh,
  slider,
  type Triple,
  useKeyPress,
  useKeys,
  useReadout,
} from '../kit'
import { ChaseCamera } from '../models/chase-camera'
import { Bodywork, LAND, landHeight, landHeights, Tyre } from '../models/rally'

const CORNERS = [1.3, -1.3].flatMap((z) => [0.95, -0.95].map((x): Triple => [x, 0, z]))
const byHeight = (_triangle: number, { y }: Vector3) =>
  blend(['#e3d9b4', palette.mint, palette.teal, palette.white], (y + 3) / 14)

/** The models are made with Y up, and turned for a world with Z up. */
const WORLDS = {
  Y: { up: [0, 1, 0], turn: [0, 0, 0], behind: [0, 4, -10], axes: { upAxis: 'y', forwardAxis: 'z' } },
  Z: { up: [0, 0, 1], turn: [Math.PI / 2, 0, 0], behind: [0, 10, 4], axes: { upAxis: 'z', forwardAxis: '-y' } },
} as const

function Car({ up, mass, friction }: { up: keyof typeof WORLDS; mass: number; friction: number }) {
  const car = useRef<RaycastVehicle>(null)
  const keys = useKeys()
  const show = useReadout()
  const { turn, axes, up: upward } = WORLDS[up]

  useBeforeStep((_, dt) => {
    if (!car.current) return
    const { speed, wheels } = car.current
    const throttle = keys.axis('back', 'forward')
    const isBraking = keys.held('brake') || throttle * speed < -1 || (throttle === 0 && Math.abs(speed) < 0.5)
    const lock = (0.6 * keys.axis('right', 'left')) / (1 + Math.abs(speed) / 12)
    for (const [index, wheel] of wheels.entries()) {
      wheel.engineForce = isBraking ? 0 : throttle * mass * 1.6 * (1 - Math.abs(speed) / 32)
      wheel.brake = isBraking ? mass * (index < 2 ? 3.6 : 1) : 0
      if (index < 2) wheel.steering += MathUtils.clamp(lock - wheel.steering, -2 * dt, 2 * dt)
    }
    show('Speed', `${Math.round(Math.abs(speed) * 3.6)} km/h`)
  })

  useKeyPress('right-up', () => {
    const chassis = car.current?.chassis
    const position = chassis?.getPosition(new Vector3()).addScaledVector(new Vector3(...upward), 2)
    chassis?.setPose({ position, quaternion: new Quaternion() })
  })

  return (
    <RaycastVehicle ref={car} name="car" mass={mass} position={upward} angularDamping={0.5} {...axes}>
      <group rotation={[...turn]}>
        <Bodywork />
        {CORNERS.map((position) => (
          <Wheel key={`${position}`} position={position} radius={0.45} friction={friction}>
            <Tyre radius={0.45} width={0.36} />
          </Wheel>
        ))}
        <ChaseCamera distance={10} height={4} />
      </group>
    </RaycastVehicle>
  )
}

export default defineDemo({
  title: 'Car',
  group: 'Actors',
  order: 1,
  blurb: 'Four rays with springs and tyres. The springs tune themselves to the mass.',
  camera: ({ up }) => ({
    position: [...WORLDS[up].behind],
    up: [...WORLDS[up].up],
    fov: 50,
    orbit: false,
    shadowRadius: 24,
  }),
  physics: ({ up }) => ({ gravity: WORLDS[up].up.map((part) => -9.81 * part) }),
  controls: {
    ground: choice('Ground', ['Heightfield', 'Mesh']),
    up: resetting(choice('Up', ['Y', 'Z'])),
    mass: slider('Mass', 1000, { min: 100, max: 5000, step: 100, unit: 'kg' }),
    friction: slider('Tyre friction', 1.2, { min: 0.2, max: 2, step: 0.1 }),
  },
  keys: {
    forward: { label: 'Forward', codes: ['ArrowUp', 'KeyW'] },
    back: { label: 'Back', codes: ['ArrowDown', 'KeyS'] },
    left: { label: 'Left', codes: ['ArrowLeft', 'KeyA'] },
    right: { label: 'Right', codes: ['ArrowRight', 'KeyD'] },
    brake: { label: 'Brake', codes: ['Space'] },
    'right-up': { label: 'Set upright', codes: ['KeyU'] },
  },

  Scene({ ground, up, mass, friction }) {
    const land = useMemo(() => {
      const { side, size } = LAND
      const field = new HeightfieldShape({ heights: landHeights(), columns: side, rows: side, size: [size, size] })
      return ground === 'Mesh' ? new TriangleMeshShape(triangulateShape(field)) : field
    }, [ground])
    return (
      <>
        <group rotation={[...WORLDS[up].turn]}>
          <Collider name="land" shape={land} />
          <ShapeMesh shape={land} color={byHeight} faceted />
          {range(14).map((index) => {
            const [x, z] = [(index % 2 ? 4 : -4) + index / 5, 6 + 2.5 * index]
            return (
              <RigidBody key={index} position={[x, landHeight(x, z) + 0.7, z]} mass={15}>
                <Block color={accent(index)} />
              </RigidBody>
            )
          })}
        </group>
        <Car up={up} mass={mass} friction={friction} />
      </>
    )
  },
})
