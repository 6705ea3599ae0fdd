// Other people's files, which lie beside the project and are no part of it.
import { existsSync, readFileSync } from 'node:fs'
import { CharacterController } from 'carom'
import { importBsp, importCollada, importGltf } from 'carom/formats'
import { expect, test } from 'vitest'
import { expectNear, run, vector, worldOf } from './kit'

const CORPUS = new URL('../../../../../shared/corpus/', import.meta.url)
const bytesOf = (path) => readFileSync(new URL(path, CORPUS))
const expected = existsSync(CORPUS) ? JSON.parse(bytesOf('expected.json')) : {}
const filesIn = (folder) => Object.entries(expected).filter(([path]) => path.startsWith(folder))
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)
const leavesOf = ({ shape }) => shape?.children ?? (shape ? [{ shape }] : [])

if (!existsSync(CORPUS)) test('the corpus', (context) => context.skip('There is no corpus at ../shared/corpus.'))

/** Nothing may go much faster than falling would make it. */
function expectCalm(scene) {
  const world = worldOf(scene)
  const speedOf = (body) => vector(body.getLinearVelocity()).length()
  for (let step = 1; step <= 600; step++) {
    world.stepSimulation(1 / 60)
    const isCalm = (body) => speedOf(body) < 10 + step / 6 && Number.isFinite(vector(body.getPosition()).length())
    expect(
      world.bodies.filter((body) => !isCalm(body)).map(({ name }) => name),
      `step ${step}`,
    ).toEqual([])
  }
}

test.each(filesIn('collada'))('%s', (path, facts) => {
  const scene = importCollada(bytesOf(path))
  const dynamic = scene.bodies.filter(({ type }) => type === 'dynamic')
  expect([scene.bodies.length, dynamic.length, scene.constraints.length]).toEqual([
    facts.rigidBodies,
    facts.dynamicBodies,
    facts.constraints,
  ])
  expect(scene.bodies.flatMap(leavesOf)).toHaveLength(sum(Object.values(facts.shapes)))
  expect(scene.bodies.filter((body) => leavesOf(body).length > 1)).toHaveLength(facts.compoundBodies)
  if (facts.dynamicBodiesWithStatedMass === dynamic.length)
    expect(sum(dynamic.map(({ mass }) => mass))).toBeCloseTo(facts.totalDynamicMass ?? 0, 5)
  if (facts.gravity) expectNear(scene.gravity, [0, -vector(facts.gravity).length(), 0])
  for (const joint of scene.constraints) expectNear(joint.getOffset(), [0, 0, 0], 0.02)
  expectCalm(scene)
})

test.each(filesIn('gltf'))('%s', async (path, facts) => {
  const scene = await importGltf(bytesOf(path), { resolve: (uri) => bytesOf(`gltf/${uri}`) })
  const count = (...types) => scene.bodies.filter(({ type }) => types.includes(type)).length
  expect([count('dynamic', 'kinematic'), count('kinematic'), scene.constraints.length]).toEqual([
    facts.nodesWithMotion,
    facts.kinematicNodes,
    facts.joints,
  ])
  const isSensor = scene.bodies.flatMap((body) => leavesOf(body).map((leaf) => leaf.sensor ?? body.sensor))
  expect([isSensor.length, isSensor.filter(Boolean).length]).toEqual([
    facts.nodesWithCollider + facts.nodesWithTrigger,
    facts.nodesWithTrigger,
  ])
  expectCalm(scene)
})

test.each(filesIn('bsp'))('%s', (path, facts) => {
  const scene = importBsp(bytesOf(path))
  expect(scene.bodies[0].shape.children).toHaveLength(facts.solidWorldBrushes)
  expect(scene.bodies).toHaveLength(facts.patchFaces > 0 ? 2 : 1)
  const [x, y, z] = facts.firstSpawn.origin
  expectNear(scene.spawns[0].position, vector([x, z, -y]).multiplyScalar(0.0254))
  const world = worldOf(scene)
  for (const { feet } of scene.spawns) {
    const character = new CharacterController({ position: [feet.x, feet.y + 0.9, feet.z] })
    world.addCharacter(character)
    run(world, 1.5)
    expect(character.grounded).toBe(true)
    expectNear({ ...character.getPosition(), y: feet.y }, feet, 0.05)
    world.removeCharacter(character)
  }
})
