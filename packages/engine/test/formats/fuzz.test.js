// Every input ends in a result or a CaromError. FUZZ_ROUNDS makes it run for longer.
import { CaromError, World } from 'carom'
import { exportCollada, exportGltf, importBsp, importCollada, importGltf } from 'carom/formats'
import { expect, test } from 'vitest'
import { boxBrush, embedded, writeBsp } from './kit'
import { randomFrom, randomWorld } from './worlds'

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 150)
/** For one input of a few kilobytes. Far above what any needs: they catch a reader that runs away. */
const [MOST_MS, MOST_BYTES] = [10_000, 2 ** 28]
const NUMBERS = [0, -1, 1, 2, 3, 0.5, 1e-30, 1e-7, 1e9, 1e30, -1e38, 1e300, 2 ** 31]
const WORDS = [
  ...NUMBERS,
  '',
  'INF',
  '-INF',
  'NaN',
  '1,5',
  '__proto__',
  'constructor',
  '#model',
  '#node0',
  '#mesh0',
  '%',
]
const VALUES = [
  ...NUMBERS,
  null,
  true,
  '',
  'Infinity',
  '__proto__',
  'toString',
  [],
  {},
  [0, 0, 0],
  [[]],
  [null],
  undefined,
]
const ELEMENTS = [
  '<scale>0 1 1</scale>',
  '<scale>-1 2 1e-9</scale>',
  '<skew>90 1 0 0 0 1 0</skew>',
  '<lookat>0 0 0 0 0 0 0 0 0</lookat>',
  '<instance_node url="#node0"/>',
  '<instance_physics_model url="#model"/>',
  '<mass>0</mass>',
  '<density>0</density>',
  '<shape/>',
]

function mutateXml(text, { pick, below }) {
  const replaceOne = (pattern, replace) => {
    const match = pick([...text.matchAll(pattern)])
    return match ? text.slice(0, match.index) + replace(match[0]) + text.slice(match.index + match[0].length) : text
  }
  const element = new RegExp(`<(${pick([...text.matchAll(/<(\w+)/g)])?.[1]})\\b[^>]*(/>|>.*?</\\1>)`, 'gs')
  return pick([
    () => replaceOne(/(?<=[> :,[])-?\d[\d.e-]*/g, () => pick(WORDS)),
    () => replaceOne(/(?<=[> :,[])-?\d[\d.e-]*/g, () => pick(NUMBERS)),
    () => replaceOne(/(?<==")[^"]*/g, () => pick(WORDS)),
    () => replaceOne(element, () => ''),
    () => replaceOne(element, (found) => found + pick([found, pick(ELEMENTS)])),
    () => replaceOne(/<translate>/g, (found) => pick(ELEMENTS) + found),
    () => (below(4) ? text : text.slice(0, below(text.length))),
  ])()
}

function mutateJson(text, { pick }) {
  const json = JSON.parse(text)
  const slots = []
  const visit = (holder) => {
    for (const key of Object.keys(holder).slice(0, Array.isArray(holder) ? 8 : undefined)) {
      slots.push([holder, key])
      if (holder[key] && typeof holder[key] === 'object') visit(holder[key])
    }
  }
  visit(json)
  const [[holder, key], [other, otherKey]] = [pick(slots), pick(slots)]
  const like = typeof holder[key] === 'number' ? NUMBERS : VALUES
  holder[pick([key, key, key, key, otherKey, 'scale'])] = structuredClone(
    pick([pick(VALUES), pick(like), pick(like), other[otherKey]]),
  )
  return JSON.stringify(json)
}

function mutateBytes(bytes, { pick, below }) {
  if (bytes.length < 8 || below(20) === 0) return bytes.slice(0, below(bytes.length))
  const copy = bytes.slice()
  const view = new DataView(copy.buffer)
  const at = 4 * below(Math.floor(copy.length / 4))
  pick([
    () => view.setInt32(at, pick(NUMBERS), true),
    () => view.setFloat32(at, pick([...NUMBERS, NaN]), true),
    () => view.setUint8(below(copy.length), below(256)),
  ])()
  return copy
}

const arch = [-50, 0, 50].map((y) => [-80, 0, 80].map((x) => [x, y, x ? 0 : 99]))
const MAP = writeBsp(
  [
    { brushes: [boxBrush([0, 0, 0], [64, 64, 64], [1, 1, 1, 150])], patches: [arch] },
    { brushes: [boxBrush([0, 0, 0], [8, 8, 8])] },
  ],
  [
    { classname: 'worldspawn', gravity: 800 },
    { classname: 'func_door', model: '*1' },
    { classname: 'info_player_start', origin: '1 2 3' },
  ],
)

const plainGltf = async (world) =>
  JSON.stringify(embedded(await exportGltf(world)), (key, value) => (key === 'extras' ? undefined : value))
const readSceneFile = (text) => {
  World.fromJSON(text).dispose()
}

test.each([
  ['our COLLADA', exportCollada, mutateXml, importCollada],
  ['plain COLLADA', (world) => exportCollada(world).replace(/<extra>.*?<\/extra>/gs, ''), mutateXml, importCollada],
  ['our glTF', async (world) => JSON.stringify(embedded(await exportGltf(world))), mutateJson, importGltf],
  ['plain glTF', plainGltf, mutateJson, importGltf],
  ['a .glb', exportGltf, mutateBytes, importGltf],
  ['a map', () => MAP, mutateBytes, importBsp],
  ['a scene file', JSON.stringify, mutateJson, readSceneFile],
])(
  '%s, damaged',
  async (_name, write, mutate, read) => {
    const files = await Promise.all([2, 3, 5, 8, 13, 21].map((seed) => write(randomWorld(seed))))
    const failures = new Map()
    const outcomes = { read: 0, refused: 0 }
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = randomFrom(seed)
      let data = random.pick(files)
      for (let count = random.below(3); count >= 0; count--) data = mutate(data, random)
      const world = new World()
      const [start, memory] = [performance.now(), process.memoryUsage.rss()]
      try {
        const scene = await read(data)
        if (scene) world.addScene(scene)
        outcomes.read++
      } catch (error) {
        outcomes.refused++
        expect(world.bodies).toHaveLength(0)
        if (!(error instanceof CaromError)) failures.set(error.message, `seed ${seed}: ${error.stack.slice(0, 500)}`)
      }
      expect(performance.now() - start, `seed ${seed}`).toBeLessThan(MOST_MS)
      expect(process.memoryUsage.rss() - memory, `seed ${seed}`).toBeLessThan(MOST_BYTES)
      world.dispose()
    }
    expect([...failures.values()]).toEqual([])
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(ROUNDS / 50)
  },
  120_000 + ROUNDS * 100,
)
