// A wrecking ball, a tower and a mill, saved in each format for the viewer to open.
import {
  BoxShape,
  CapsuleShape,
  CompoundShape,
  ConeShape,
  CylinderShape,
  HingeConstraint,
  RigidBody,
  type RigidBodyOptions,
  type Shape,
  SphereShape,
  World,
} from 'carom'
import { exportCollada, exportGltf } from 'carom/formats'
import { range } from '../kit'

export const FORMATS = ['COLLADA', 'glTF', 'Carom'] as const
export type Format = (typeof FORMATS)[number]

export async function save(world: World, format: Format, visuals = false): Promise<File> {
  if (format === 'COLLADA') return new File([exportCollada(world, { visuals })], 'scene.dae')
  if (format === 'glTF') return new File([await exportGltf(world, { visuals })], 'scene.glb')
  return new File([JSON.stringify(world)], 'scene.json')
}

const box = (...halfExtents: number[]) => new BoxShape({ halfExtents })

function sampleWorld(): World {
  const world = new World()
  const add = (name: string, shape: Shape, position: number[], options?: RigidBodyOptions) => {
    const body = new RigidBody({ name, shape, position, rollingFriction: 0.1, ...options })
    world.addRigidBody(body)
    return body
  }
  const rim = [-1, 1].flatMap((side) => [
    { shape: box(0.15, 0.5, 5), position: [7 * side, 0.3, 0] },
    { shape: box(7.15, 0.5, 0.15), position: [0, 0.3, 5 * side] },
  ])
  add('tray', new CompoundShape({ children: [{ shape: box(7, 0.2, 5) }, ...rim] }), [0, -0.2, 0], { mass: 0 })

  const brick = box(0.35, 0.25, 0.5)
  for (const row of range(5))
    for (const at of range(5 - row)) add(`brick ${row}.${at}`, brick, [0.5, 0.25 + row / 2, 1.05 * (at - 2 + row / 2)])

  const frame = [
    { shape: box(0.1, 2.5, 0.1), position: [0, -2.5, -3] },
    { shape: box(0.1, 0.1, 1.7), position: [0, 0, -1.4] },
  ]
  const gantry = add('gantry', new CompoundShape({ children: frame }), [-1, 5, 0], { mass: 0 })
  const rod = { shape: new CylinderShape({ radius: 0.04, halfHeight: 1.9 }), position: [0, 1.9, 0] }
  const hammer = new CompoundShape({ children: [{ shape: new SphereShape({ radius: 0.6 }) }, rod] })
  const ball = add('ball', hammer, [-4.3, 3.1, 0], { mass: 1.5, quaternion: [0, 0, -0.5, Math.sqrt(0.75)] })
  world.addConstraint(
    new HingeConstraint({ bodyA: ball, bodyB: gantry, anchor: [-1, 5, 0], axis: [0, 0, 1], disableCollisions: true }),
  )

  const blades = new CompoundShape({ children: [{ shape: box(1.3, 0.25, 0.08) }, { shape: box(0.08, 0.25, 1.3) }] })
  const mill = add('mill', blades, [4.5, 0.35, -2], { mass: 2 })
  world.addConstraint(new HingeConstraint({ bodyA: mill, axis: [0, 1, 0], motor: { velocity: 1.2, maxTorque: 20 } }))

  add('cone', new ConeShape({ radius: 0.5, halfHeight: 0.6 }), [4, 0.6, 2.5])
  add('drum', new CylinderShape({ radius: 0.5, halfHeight: 0.5 }), [-4, 0.5, 3])
  add('pill', new CapsuleShape({ radius: 0.3, halfHeight: 0.5, axis: 'x' }), [-2, 0.3, 3.4])
  return world
}

const samples = new Map<Format, Promise<File>>()

/** The same promise each time, for `use`. */
export function sampleFile(format: Format): Promise<File> {
  const file = samples.get(format) ?? save(sampleWorld(), format)
  samples.set(format, file)
  return file
}
