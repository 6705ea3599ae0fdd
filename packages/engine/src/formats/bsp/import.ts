import { RigidBody } from '../../dynamics/rigid-body'
import { CaromError, describe } from '../../math/errors'
import { optional, readBoolean, readObject, readPositive } from '../../math/input'
import type { Vec, Vector3 } from '../../math/types'
import { toVector3, vecAt } from '../../math/vector'
import { type CompoundChildOptions, CompoundShape } from '../../shapes/compound'
import type { Shape } from '../../shapes/shape'
import { type FileBytes, readBytes } from '../common/file'
import { emptyScene, type ImportedScene, type Warn, warnInto } from '../common/scene'
import { parseEntities } from './entities'
import { readLumps } from './lumps'
import { Contents, Models } from './models'

export interface BspOptions {
  /** Metres for each map unit. Default 0.0254, an inch. */
  scale?: number
  /** Adds the invisible walls that stop only players, as a body that meets only the 'character' group. Default false. */
  playerClip?: boolean
}

export interface BspEntity {
  classname: string
  /** Every key, as the map has it. */
  properties: Record<string, string>
  /** Its origin, in metres with Y up. */
  position?: Vector3
  /** The brushes of a door, a lift or a trigger, about `position` if it has one. No body is made of them. */
  shape?: Shape
}

export interface BspSpawn {
  classname: string
  /** Its origin, which is about the middle of a player. */
  position: Vector3
  /** Where that player's feet are. Stand a character on this. */
  feet: Vector3
  /** The level direction that the player faces. */
  direction: Vector3
}

export interface BspScene extends ImportedScene {
  entities: BspEntity[]
  /** The starts for a lone player and for deathmatch in the map's order, and then those for teams. */
  spawns: BspSpawn[]
}

/** In map units. */
const ORIGIN_HEIGHT = 24
const SPAWNS = [/^info_player_(start|deathmatch)$/, /^team_ctf_(red|blue)(player|spawn)$/i]

/** The numbers of a key, if it is there and has `count` of them. */
function numbersOf(properties: Record<string, string>, key: string, count: number, warn: Warn): number[] | undefined {
  if (!Object.hasOwn(properties, key)) return undefined
  const numbers = properties[key].trim().split(/\s+/).map(Number)
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers
  warn(`The entity ${describe(properties.classname)}: its ${key}, ${describe(properties[key])}, could not be read`)
  return undefined
}

function spawnOf({ classname, properties, position }: BspEntity, scale: number, warn: Warn): BspSpawn {
  const { x, y, z } = position ?? { x: 0, y: 0, z: 0 }
  const degrees = numbersOf(properties, 'angle', 1, warn)?.[0] ?? numbersOf(properties, 'angles', 3, warn)?.[1] ?? 0
  const yaw = (degrees * Math.PI) / 180
  const direction = { x: Math.cos(yaw), y: 0, z: 0 - Math.sin(yaw) }
  return { classname, position: { x, y, z }, feet: { x, y: y - ORIGIN_HEIGHT * scale, z }, direction }
}

/** Reads a Quake 3 map. Its first body holds the world's solid brushes, and the next its curved patches, if any. */
export function importBsp(data: FileBytes, options: BspOptions = {}): BspScene {
  const scale = optional(readPositive, 'scale', readObject('options', options).scale, 0.0254)
  const wantsClip = optional(readBoolean, 'playerClip', options.playerClip, false)
  const bytes = readBytes('data', data)
  const lumps = readLumps(bytes)
  const scene = emptyScene()
  const warn = warnInto(scene.warnings)
  const toWorld = ([x, y, z]: Vec): Vec => [x * scale, z * scale, 0 - y * scale]
  const models = new Models(lumps, toWorld, warn)
  const modelOf = (user: string, index: number) => {
    const fail = (problem: string): never => {
      throw new CaromError(`${user}: ${problem}`)
    }
    return lumps.models.at({ fail }, index)
  }
  const compoundOf = (children: CompoundChildOptions[]) =>
    children.length > 0 ? new CompoundShape({ children }) : undefined

  const world = modelOf('The header, at offset 64', 0)
  const clips = models.brushesOf(world, Contents.playerClip, Contents.solid)
  const parts = [
    { name: 'brushes', shape: compoundOf(models.hullsOf(models.brushesOf(world, Contents.solid, Contents.trigger))) },
    { name: 'patches', shape: models.patchesOf(world) },
    { name: 'player clip', shape: wantsClip ? compoundOf(models.hullsOf(clips)) : undefined, mask: 'character' },
  ]
  scene.bodies = parts.filter((part) => part.shape).map((part) => new RigidBody({ ...part, type: 'static' }))
  if (scene.bodies.length === 0) warn('The map has no physics: its world has no solid brush or patch')
  if (clips.length > 0 && !wantsClip) warn(`Player clip brushes (${clips.length}) were left out. Pass playerClip: true`)
  const liquids = models.brushesOf(world, Contents.liquid, Contents.solid)
  if (liquids.length > 0) warn(`Brushes of water, slime or lava (${liquids.length}) were left out`)

  const offset = lumps.entities.bytes.byteOffset - bytes.byteOffset
  const entities = parseEntities(lumps.entities.bytes, offset).map((properties): BspEntity => {
    const { classname = '', model: name = '' } = properties
    const origin = numbersOf(properties, 'origin', 3, warn)
    const entity = { classname, properties, position: origin && toVector3(toWorld(vecAt(origin, 0))) }
    if (!/^\*\d+$/.test(name)) return entity
    const model = modelOf(`The entity ${describe(classname)}, after offset ${offset}`, Number(name.slice(1)))
    const isTrigger = classname.startsWith('trigger_')
    const patches = models.patchesOf(model)
    const hulls = models.hullsOf(models.brushesOf(model, isTrigger ? ~0 : Contents.solid))
    const shape = compoundOf(patches ? [...hulls, { shape: patches }] : hulls)
    if (shape && !isTrigger) warn(`The ${classname} ${name} is not part of the world. Its shape is in entities`)
    return { ...entity, shape }
  })
  const gravity = entities[0] && numbersOf(entities[0].properties, 'gravity', 1, warn)
  if (gravity && gravity[0] * scale < 1e30) scene.gravity = toVector3(toWorld([0, 0, 0 - gravity[0]]))
  const spawns = SPAWNS.flatMap((kind) => entities.filter(({ classname }) => kind.test(classname)))
  return { ...scene, entities, spawns: spawns.map((entity) => spawnOf(entity, scale, warn)) }
}
