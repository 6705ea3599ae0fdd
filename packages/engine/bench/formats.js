// Times each importer on a scene and on one ten times as large, then on the corpus beside the project, if it is there.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { transformSync } from 'esbuild'
import { exportCollada, exportGltf, importBsp, importCollada, importGltf } from '../../../dist/formats.js'
import { BoxShape, ConvexHullShape, HingeConstraint, RigidBody, World } from '../../../dist/index.js'

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc')
const CORPUS = new URL('../../../../shared/corpus/', import.meta.url)

const writer = readFileSync(new URL('../../../examples/src/models/bsp-writer.ts', import.meta.url), 'utf8')
const { code } = transformSync(writer, { loader: 'ts' })
const { boxBrush, writeBsp } = await import(`data:text/javascript,${encodeURIComponent(code)}`)

/** Boxes of many sizes, every tenth a hull of its own, hinged in pairs. */
function worldOf(count) {
  const world = new World()
  const bodies = Array.from({ length: count }, (_, at) => {
    const points = Array.from({ length: 36 }, (_, index) => Math.sin(at + index * index))
    const shape =
      at % 10 ? new BoxShape({ halfExtents: [0.5, 0.2 + at / count, 0.5] }) : new ConvexHullShape({ points })
    return new RigidBody({ shape, position: [3 * (at % 100), 0, 3 * Math.floor(at / 100)] })
  })
  const constraints = bodies.flatMap((bodyA, at) =>
    at % 2 ? new HingeConstraint({ bodyA, bodyB: bodies[at - 1] }) : [],
  )
  world.addScene({ bodies, constraints })
  return world
}

function mapOf(count) {
  const brushes = Array.from({ length: count }, (_, at) => {
    const [x, y] = [64 * (at % 100), 64 * Math.floor(at / 100)]
    return boxBrush([x, y, 0], [x + 60, y + 60, 60], [1, 1, 1, x + y + 150])
  })
  return writeBsp([{ brushes }], [{ classname: 'worldspawn' }])
}

async function memoryInUse() {
  await setImmediate()
  collectGarbage()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}

/** The memory is what letting go of the scene frees, which leaves out what the runtime keeps of a file for a while. */
async function measure(file, read) {
  const start = performance.now()
  const held = { scene: await read() }
  const row = { file, ms: Math.round(performance.now() - start), bodies: held.scene.bodies.length }
  await read()
  const before = await memoryInUse()
  held.scene = undefined
  return { ...row, 'MB kept': Number(((before - (await memoryInUse())) / 1e6).toFixed(1)) }
}

const FORMATS = [
  ['COLLADA', (count) => Buffer.from(exportCollada(worldOf(count))), importCollada],
  ['glTF', (count) => exportGltf(worldOf(count)), importGltf],
  ['BSP', mapOf, importBsp],
]
const rows = []
for (const [name, write, read] of FORMATS) {
  await read(await write(1000))
  for (const count of [1000, 10_000]) {
    const data = await write(count)
    rows.push(await measure(`${name}, ${count} shapes`, () => read(data)))
  }
}
const READERS = { collada: importCollada, gltf: importGltf, bsp: importBsp }
for (const [folder, read] of existsSync(CORPUS) ? Object.entries(READERS) : []) {
  const resolve = (name) => readFileSync(new URL(`${folder}/${name}`, CORPUS))
  for (const name of readdirSync(new URL(folder, CORPUS)).filter((each) => !each.endsWith('.bin')))
    rows.push(await measure(name, () => read(resolve(name), { resolve })))
}
console.table(rows)
