import { createServer } from 'node:http'
import * as Carom from 'carom'
import { exportCollada, exportGltf } from 'carom/formats'
import { forgetPhysicsScene, getObject3D, PhysicsScene } from 'carom/react'
import { createRef, Suspense } from 'react'
import { Box3, Vector3 } from 'three'
import { expect, onTestFinished, test, vi } from 'vitest'
import { splitGlb } from '../../../engine/test/formats/kit'
import { Boundary, expectNear, mount, silence } from '../react/kit'

const loaded = (condition) => vi.waitFor(() => expect(condition()).toBeTruthy(), { timeout: 20_000 })
const middleOf = (body) => {
  const object = getObject3D(body)
  object.updateWorldMatrix(true, true)
  return new Box3().setFromObject(object).getCenter(new Vector3())
}

/** A crate over a floor, and a ball on a hinge, on the Moon. */
function yard() {
  const world = new Carom.World({ gravity: [0, -2, 0] })
  const box = (...halfExtents) => new Carom.BoxShape({ halfExtents })
  const bodies = [
    new Carom.RigidBody({ name: 'floor', shape: box(2, 0.5, 2), mass: 0, position: [0, -0.5, 0] }),
    new Carom.RigidBody({ name: 'crate', shape: box(0.5, 0.5, 0.5), position: [0, 1.5, 0] }),
    new Carom.RigidBody({ name: 'bob', shape: box(0.1, 0.1, 0.1), position: [5, 3, 0] }),
  ]
  const hinge = new Carom.HingeConstraint({ bodyA: bodies[2], anchor: [5, 4, 0], axis: [0, 0, 1] })
  world.addScene({ bodies, constraints: [hinge] })
  return world
}

const encode = (text) => new TextEncoder().encode(text)
const FILES = {
  COLLADA: (world) => new Blob([exportCollada(world)]),
  glTF: (world) => exportGltf(world, { visuals: true }),
  'a scene file': (world) => encode(JSON.stringify(world)),
}

test.each(Object.entries(FILES))(
  'two copies of %s each run where they are put, and leave no trace',
  async (_name, write) => {
    const src = await write(yard())
    const [ref, onLoad] = [createRef(), vi.fn()]
    const { world, run, render } = mount(
      <Suspense>
        <PhysicsScene src={src} applyGravity={false} />
        <group position={[0, 10, 0]}>
          <PhysicsScene ref={ref} src={src} rotation={[0, Math.PI / 2, 0]} onLoad={onLoad} />
        </group>
      </Suspense>,
      { strict: true },
    )
    await loaded(() => onLoad.mock.calls.length)
    expect([world.bodies.length, world.constraints.length, world.gravity.y]).toEqual([6, 2, -2])
    run(180)
    const [, crate, bob] = ref.current.bodies
    expectNear(crate.getPosition(), [0, 10.5, 0], 0.01)
    expectNear(bob.getPosition(), [0, 13, -5], 0.01)
    for (const body of world.bodies) expectNear(middleOf(body), body.getPosition(), 0.01)
    expect(onLoad).toHaveBeenCalledOnce()
    expect(ref.current.warnings).toEqual([])
    render(null)
    expect([world.bodies.length, world.constraints.length, world.gravity.y]).toEqual([0, 0, -9.81])
  },
)

test("a scene file's vehicles and characters come too, and a new src replaces them", async () => {
  const saved = yard()
  saved.addCharacter(new Carom.CharacterController({ position: [1.5, 1, 1.5] }))
  saved.addVehicle(
    new Carom.RaycastVehicle({ chassis: saved.bodies[1], wheels: [{ position: [0, 0, 0], radius: 0.3 }] }),
  )
  const show = (src) => (
    <Suspense>
      <PhysicsScene src={src} />
    </Suspense>
  )
  const { world, run, render } = mount(show(encode(JSON.stringify(saved))))
  await loaded(() => world.bodies.length === 4)
  run(60)
  expect([world.vehicles.length, world.characters[0].grounded]).toEqual([1, true])
  const next = yard()
  next.setGravity([0, -5, 0])
  render(show(encode(JSON.stringify(next))))
  await loaded(() => world.bodies.length === 3)
  run(1)
  expect([world.vehicles.length, world.characters.length, world.gravity.y]).toEqual([0, 0, -5])
  render(null)
  run(1)
  expect(world.gravity.y).toBe(-9.81)
})

test('a URL brings its neighbours, and a failure reaches the boundary until it is forgotten', async () => {
  silence('error')
  const saved = yard()
  saved.bodies[1].shape = new Carom.ConvexHullShape({ points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1] })
  const { json, binary } = splitGlb(await exportGltf(saved))
  json.buffers[0].uri = 'yard.bin'
  const [files, requests] = [{}, []]
  const server = createServer(({ url }, response) => {
    requests.push(url)
    response.writeHead(files[url] ? 200 : 404).end(files[url])
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => server.close())
  const src = `http://127.0.0.1:${server.address().port}/yard.gltf`
  const [onError, onLoad] = [vi.fn(), vi.fn()]
  const show = (key) => (
    <Boundary key={key} onError={onError}>
      <Suspense>
        <PhysicsScene src={src} onLoad={onLoad} />
      </Suspense>
    </Boundary>
  )
  const { world, render } = mount(show('first'))
  await loaded(() => onError.mock.calls.length)
  expect(onError.mock.calls[0][0]).toMatchObject({
    name: 'CaromError',
    message: expect.stringMatching(/yard.gltf.*404/),
  })
  Object.assign(files, { '/yard.gltf': JSON.stringify(json), '/yard.bin': binary })
  forgetPhysicsScene(src)
  render(show('second'))
  await loaded(() => onLoad.mock.calls.length)
  expect([world.bodies.length, requests]).toEqual([3, ['/yard.gltf', '/yard.gltf', '/yard.bin']])
})

test('a scene file that is not UTF-8 opens with a warning', async () => {
  const src = Buffer.from(JSON.stringify(yard()).replace('crate', 'boîte'), 'latin1')
  const ref = createRef()
  mount(
    <Suspense>
      <PhysicsScene ref={ref} src={src} />
    </Suspense>,
  )
  await loaded(() => ref.current)
  expect(ref.current.bodies[1].name).toBe('boîte')
  expect(ref.current.warnings).toEqual([expect.stringContaining('Latin-1')])
})
