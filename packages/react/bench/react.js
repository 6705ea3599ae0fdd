// Carom's elements beside @react-three/rapier's, in one run and without drawing.
// After a build: node packages/react/bench/react.js [--cpu]. With --cpu it counts processor time, for a busy machine.
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { installPeers } from '../../../scripts/peers.js'

// React chooses its build when it is loaded.
process.env.NODE_ENV = 'production'
const { createElement: h, useEffect } = await import('react')
const carom = await import('../../../dist/react.js')
const rapier = await installPeers({ '@react-three/rapier': '2.2.0' })('@react-three/rapier')

const BODIES = 1000
const INSTANCES = 5000
const ROUNDS = 5
const STEP = 1 / 60

const cpuTime = () => Object.values(process.cpuUsage()).reduce((total, part) => total + part) / 1000
const now = process.argv.includes('--cpu') ? cpuTime : () => performance.now()
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]
setFlagsFromString('--expose-gc')
/** So that neither library pays for the other's garbage. */
const collectGarbage = runInNewContext('gc')
const tick = () => new Promise((resolve) => setImmediate(resolve))

const LIBRARIES = {
  carom: { ...carom, useWorld: carom.usePhysics, fixed: 'static', countOf: (world) => world.bodies.length },
  rapier: {
    ...rapier,
    useWorld: () => rapier.useRapier().world,
    fixed: 'fixed',
    countOf: (world) => world.colliders.len(),
  },
}

const cell = (index, side, gap) => [
  gap * (index % side),
  0.5 + gap * Math.floor(index / side ** 2),
  gap * (Math.floor(index / side) % side),
]

/** In the first, bodies press on each other. In the second they only tumble, which leaves mostly the elements' own cost. */
const SCENES = {
  stacked: (index) => ({ position: cell(index, 16, 1.05) }),
  adrift: (index) => ({
    position: cell(index, 10, 4).map((at) => at + 4),
    gravityScale: 0,
    angularVelocity: [1, 2, 3],
  }),
}

const cube = (args) => h('mesh', null, h('boxGeometry', { args }), h('meshBasicMaterial'))

function timeFrames(root, count, dt) {
  const start = now()
  for (let frame = 0; frame < count; frame++) root.advance(dt)
  return (now() - start) / count
}

/** Mounting lasts from the render until every body has its collider, in a world that has already loaded. */
async function measure({ Physics, RigidBody, useWorld, fixed, countOf }, propsOf) {
  const root = carom.createHeadlessRoot()
  let world
  function Probe() {
    const found = useWorld()
    useEffect(() => {
      world = found
    })
  }
  const floor = h(RigidBody, { type: fixed, position: [0, -0.5, 0] }, cube([200, 1, 200]))
  const show = async (count) => {
    const bodies = Array.from({ length: count }, (_, key) =>
      h(RigidBody, { key, canSleep: false, ...propsOf(key) }, cube([1, 1, 1])),
    )
    root.render(h(Physics, null, h(Probe), floor, bodies))
    while (!world || countOf(world) <= count) await tick()
  }
  await show(0)
  collectGarbage()
  const start = now()
  await show(BODIES)
  const mount = now() - start
  timeFrames(root, 60, STEP)
  const frame = timeFrames(root, 120, STEP)
  root.unmount()
  return { mount, frame }
}

/** The share of mounting that is React's and three's, whichever library is used. */
function measureMeshesAlone() {
  const root = carom.createHeadlessRoot()
  collectGarbage()
  const start = now()
  root.render(Array.from({ length: BODIES }, (_, key) => h('group', { key }, cube([1, 1, 1]))))
  const time = now() - start
  root.unmount()
  return time
}

/** A frame too short for a step still writes every interpolated pose, so it costs the syncing alone. */
function measureInstances() {
  const root = carom.createHeadlessRoot()
  const instances = Array.from({ length: INSTANCES }, (_, key) => ({ key, ...SCENES.adrift(key) }))
  const mesh = h('instancedMesh', { args: [undefined, undefined, INSTANCES] }, h('boxGeometry'))
  root.render(h(carom.Physics, null, h(carom.InstancedRigidBodies, { instances, canSleep: false }, mesh)))
  timeFrames(root, 10, STEP)
  collectGarbage()
  const times = Array.from({ length: 9 }, () => timeFrames(root, 100, STEP / 1000))
  root.unmount()
  return median(times)
}

const rows = {}
for (const [scene, propsOf] of Object.entries(SCENES)) {
  const results = { carom: [], rapier: [] }
  for (let round = 0; round < ROUNDS; round++)
    for (const name of Object.keys(results)) results[name].push(await measure(LIBRARIES[name], propsOf))
  for (const cost of ['frame', 'mount']) {
    const [ours, theirs] = Object.values(results).map((list) => median(list.map((result) => result[cost])))
    const figures = { 'carom ms': ours, 'rapier ms': theirs, ratio: ours / theirs }
    rows[`${cost}, ${BODIES} ${scene}`] = Object.fromEntries(
      Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]),
    )
  }
}
const alone = median(Array.from({ length: ROUNDS }, measureMeshesAlone))
rows[`mount, ${BODIES} meshes with no physics`] = { 'carom ms': Number(alone.toFixed(2)) }
rows[`sync, ${INSTANCES} instances`] = { 'carom ms': Number(measureInstances().toFixed(2)) }
console.table(rows)
