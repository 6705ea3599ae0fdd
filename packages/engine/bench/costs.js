// What Carom costs outside the step: starting, snapshots, allocation, and a mesh of a million triangles.
import { execFileSync } from 'node:child_process'
import { getHeapStatistics } from 'node:v8'
import * as C from '../../../dist/index.js'
import { build } from './engines/carom.js'
import { loadRapier, xyz } from './engines/rapier.js'
import { landscape, scenes } from './scenes.js'

function time(action, repeats = 1) {
  const start = performance.now()
  for (let done = 0; done < repeats; done++) action(done)
  return (performance.now() - start) / repeats
}

const report = (what, value, unit) => console.log(`${what}: ${Number(value.toPrecision(3))} ${unit}`)

function measureStart() {
  const program = `const start = performance.now()
    const { World, RigidBody, SphereShape } = await import('carom')
    const world = new World()
    world.addRigidBody(new RigidBody({ shape: new SphereShape({ radius: 1 }) }))
    world.stepSimulation(1 / 60)
    console.log(String(performance.now() - start))`
  const runs = Array.from({ length: 9 }, () =>
    Number(
      execFileSync(process.execPath, ['--input-type=module', '-e', program], {
        cwd: new URL('../../..', import.meta.url),
      }),
    ),
  )
  report('From import to the end of the first step', runs.sort((a, b) => a - b)[4], 'ms')
}

async function measureSteadyState() {
  const { world, step } = await build(scenes.ziggurat())
  time(step, 3000)
  const heapUsed = () => getHeapStatistics().used_heap_size
  const before = heapUsed()
  const stepMs = time(step, 1000)
  report('Allocated in a steady step', (heapUsed() - before) / 1000, 'bytes')
  const snapshot = world.snapshot()
  report('A snapshot of 1,015 bodies', snapshot.byteLength / 2 ** 20, 'MiB')
  report('Taking it', time(() => world.snapshot(), 100) / stepMs, 'steps')
  report('Restoring it', time(() => world.restore(snapshot), 100) / stepMs, 'steps')
}

async function measureMesh() {
  const mesh = landscape(708, 1)
  const world = new C.World()
  const empty = world.getStats().memoryUsed
  report(
    'Readying 1,002,528 triangles',
    time(() => world.addRigidBody(new C.RigidBody({ shape: new C.TriangleMeshShape(mesh), mass: 0 }))),
    'ms',
  )
  // The shape keeps its own copy of what the world holds.
  report(
    'Their memory, shape and world together',
    ((world.getStats().memoryUsed - empty) * 2) / (mesh.indices.length / 3),
    'bytes a triangle',
  )

  const rapier = await loadRapier()
  const theirs = new rapier.World(xyz([0, 0, 0]))
  theirs.createCollider(rapier.ColliderDesc.trimesh(mesh.positions, mesh.indices))
  theirs.step()
  const spread = (index, salt) => ((index * salt) % 1) * 2 - 1
  const rays = Array.from({ length: 100_000 }, (_, index) => {
    const from = [spread(index, 0.7548776662) * 300, 10, spread(index, 0.569840291) * 300]
    const travel = [spread(index, 0.4142135623) * 50, -20, spread(index, 0.7320508075) * 50]
    return { from, to: from.map((value, axis) => value + travel[axis]), ray: new rapier.Ray(xyz(from), xyz(travel)) }
  })
  const [ourTime, theirTime] = [
    (at) => world.raycast(rays[at].from, rays[at].to),
    (at) => theirs.castRayAndGetNormal(rays[at].ray, 1, true),
  ].map((cast) => Math.min(...[1, 2, 3].map(() => time(cast, rays.length))))
  report('A ray against them', ourTime * 1000, 'µs')
  report("As a share of Rapier's time", ourTime / theirTime, '')
}

measureStart()
await measureSteadyState()
await measureMesh()
