import { useFrame } from '@react-three/fiber'
import { BoxShape } from 'carom'
import {
  BoxCollider,
  createHeadlessRoot,
  getObject3D,
  Hinge,
  Physics,
  Point2Point,
  RigidBody,
  useAfterStep,
  useBeforeStep,
  usePhysics,
} from 'carom/react'
import { Activity, createRef, Profiler, Suspense, use, useEffect, useLayoutEffect, useRef, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { Crate, Cube, drawnAt, expectNear, Floor, later, mount, silence, stateOf } from './kit'

const LINKS = Array.from({ length: 10 }, (_, index) => index)

function Chain({ order = LINKS }) {
  const [refs] = useState(() => LINKS.map(() => createRef()))
  return (
    <>
      {order.map(
        (index) =>
          index > 0 && (
            <Point2Point key={index} bodyA={refs[index]} bodyB={refs[index - 1]} anchor={[1.5 * index - 0.75, 6, 0]} />
          ),
      )}
      {order.map((index) => (
        <Crate
          key={index}
          ref={refs[index]}
          type={index === 0 ? 'static' : 'dynamic'}
          position={[1.5 * index, 6, 0]}
          rotation={[0, 0, 0]}
          linearVelocity={[0, 0, index / 10]}
        />
      ))}
      <Floor />
    </>
  )
}

test('R1: a chain mounted late under StrictMode moves exactly as it does without', () => {
  const mounted = vi.fn()
  const Witness = () => useLayoutEffect(() => void mounted(), [])
  const [plain, strict] = [false, true].map((strict) => {
    const { world, run } = mount([<Chain key="chain" />, <Witness key="witness" />], { strict })
    run(120)
    expect([world.bodies.length, world.constraints.length]).toEqual([11, 9])
    return world.bodies.map(stateOf)
  })
  expect(mounted).toHaveBeenCalledTimes(3)
  expect(plain[9].position.y).toBeLessThan(3)
  expect(strict).toEqual(plain)
})

test('R2: renders with inline arrays and keyed reorders leave the motion exactly as it was', () => {
  const [calm, busy] = [mount(<Chain />), mount(<Chain />, { strict: true })]
  const { bodies, constraints } = busy.world
  for (let round = 0; round < 6; round++) {
    calm.run(15)
    busy.run(15)
    busy.render(<Chain order={round % 2 ? LINKS.map((index) => (index * 3) % 10) : LINKS.toReversed()} />)
  }
  expect(busy.world.bodies).toBe(bodies)
  expect(busy.world.constraints).toBe(constraints)
  expect(bodies.map(stateOf)).toEqual(calm.world.bodies.map(stateOf))
  for (const body of bodies) expectNear(drawnAt(getObject3D(body)), body.getInterpolatedPose().position)
})

test('a render of the parent does not wake a sleeping body', () => {
  const scene = () => [<Floor key="f" />, <Crate key="c" position={[0, 0.5, 0]} userData={{}} onSleep={() => {}} />]
  const { world, render, run } = mount(scene())
  run(90)
  render(scene())
  expect(world.atRest).toBe(true)
})

function Loading({ promise, children }) {
  if (promise) use(promise)
  return children
}

test('R7: nothing falls through a floor that suspends inside <Physics>', async () => {
  const [floor, crate, root] = [later(), createRef(), createHeadlessRoot()]
  root.render(
    <Physics>
      <Crate ref={crate} position={[0, 1, 0]} />
      <Loading promise={floor.promise}>
        <Floor />
      </Loading>
    </Physics>,
  )
  for (let frame = 0; frame < 120; frame++) root.advance(1 / 60)
  floor.resolve()
  await vi.waitFor(() => expect(crate.current).not.toBeNull())
  for (let frame = 0; frame < 120; frame++) root.advance(1 / 60)
  expectNear(crate.current.getPosition(), [0, 0.5, 0], 0.01)
  root.unmount()
})

test('R7: a world that suspends while it runs stands still, and then goes on exactly as if it had not', async () => {
  const [floor, model] = [createRef(), later()]
  const scene = (promise) => (
    <>
      <Chain />
      <Loading promise={promise}>
        <BoxCollider ref={floor} halfExtents={[9, 1, 9]} />
      </Loading>
    </>
  )
  const [calm, paused] = [mount(scene()), mount(scene())]
  calm.run(120)
  paused.run(90)
  paused.render(scene(model.promise))
  paused.run(120)
  expect(floor.current).toBeNull()
  model.resolve()
  await vi.waitFor(() => expect(floor.current).not.toBeNull())
  paused.run(30)
  expect(paused.world.bodies.map(stateOf)).toEqual(calm.world.bodies.map(stateOf))
  paused.render(scene(later().promise))
  paused.root.unmount()
  expect(paused.world.bodies).toEqual([])
})

test('what its own boundary hides leaves the world, and comes back as it was, joints and all', async () => {
  const scene = (promise) => (
    <Suspense>
      <Chain />
      <Loading promise={promise} />
    </Suspense>
  )
  const { world, render, run } = mount(scene())
  run(30)
  const { bodies, constraints } = world
  const read = () => [bodies.map(stateOf), constraints.map((joint) => joint.getFrameA().position)]
  const [before, model] = [read(), later()]
  render(scene(model.promise))
  run(120)
  expect(world.bodies).toEqual([])
  model.resolve()
  await vi.waitFor(() => expect(world.constraints).toHaveLength(9))
  expect(read()).toEqual(before)
  run(30)
  for (const joint of constraints) expectNear(joint.getOffset(), [0, 0, 0], 0.05)
})

test('a body that was rendered out of sight starts from its latest props', async () => {
  const body = createRef()
  const scene = (mode, x) => (
    <Activity mode={mode}>
      <Crate ref={body} position={[x, 0, 0]} />
    </Activity>
  )
  const { world, render } = mount(scene('hidden', 1))
  await new Promise((resolve) => setTimeout(resolve, 20))
  expect(world.bodies).toEqual([])
  render(scene('visible', 2))
  expectNear(body.current.getPosition(), [2, 0, 0])
})

test.each([{}, { mass: 5 }])('a body with %o waits for a mesh that is loading', async (props) => {
  const [model, body] = [later(), createRef()]
  const { world, run } = mount(
    <RigidBody ref={body} position={[0, 3, 0]} {...props}>
      <Suspense>
        <Loading promise={model.promise}>
          <Cube size={[2, 2, 2]} />
        </Loading>
      </Suspense>
    </RigidBody>,
  )
  run(60)
  expectNear(body.current.getPosition(), [0, 3, 0])
  model.resolve()
  await vi.waitFor(() => expect(world.raycast([0, 9, 0], [0, 0, 0])?.point.y).toBeCloseTo(4))
  expect(body.current.mass).toBeCloseTo(props.mass ?? 8)
})

test('a body that has waited for long says so, once', () => {
  const warn = silence('warn')
  mount(<RigidBody name="ghost">{false}</RigidBody>).run(400)
  expect(warn.mock.calls.flat().filter((text) => text.includes('<RigidBody name="ghost">'))).toHaveLength(1)
})

test('R11: handles are harmless after their elements have gone', () => {
  const [door, hinge, ball] = [createRef(), createRef(), createRef()]
  const scene = (hasDoor) => (
    <>
      {hasDoor && (
        <Crate ref={door} position={[5, 0, 0]}>
          <Hinge ref={hinge} />
        </Crate>
      )}
      <Crate ref={ball} />
    </>
  )
  const { root, world, render, run } = mount(scene(true))
  const [body, joint] = [door.current, hinge.current]
  render(scene(false))
  expect([door.current, hinge.current]).toEqual([null, null])
  body.applyImpulse([1, 0, 0])
  body.setPosition([0, -1, 0])
  body.shape = new BoxShape({ halfExtents: [9, 9, 9] })
  joint.motor = { velocity: 1, maxTorque: 1 }
  run(60)
  expect(world.bodies).toEqual([ball.current])
  expect(ball.current.getLinearVelocity().y).toBeCloseTo(-9.81, 2)
  root.unmount()
  expect(world.raycast([0, 9, 0], [0, -9, 0])).toBeNull()
  expect(world.stepSimulation(1 / 60)).toBe(1)
})

test('R12: two <Physics> keep to their own worlds', () => {
  const [up, down, root] = [createRef(), createRef(), createHeadlessRoot()]
  root.render(
    <>
      <Physics gravity={[0, 2, 0]}>
        <Crate ref={up} />
      </Physics>
      <Physics gravity={[0, -2, 0]}>
        <Crate ref={down} />
      </Physics>
    </>,
  )
  for (let frame = 0; frame < 60; frame++) root.advance(1 / 60)
  expectNear(up.current.getPosition(), [0, 1, 0], 0.01)
  expectNear(down.current.getPosition(), [0, -1, 0], 0.01)
  root.unmount()
})

test('R13: 600 frames of moving bodies cause no render', () => {
  const [onRender, onFrame] = [vi.fn(), vi.fn()]
  function Stir() {
    const world = usePhysics()
    useBeforeStep(() => world.bodies[9].applyForce([0, 0, 20 * Math.sin(world.time)]))
    useFrame(onFrame)
  }
  const { world, run } = mount(
    <Profiler id="scene" onRender={onRender}>
      <Chain />
      <Stir />
    </Profiler>,
  )
  expect(onRender).toHaveBeenCalledTimes(1)
  run(600)
  expect([onRender.mock.calls.length, onFrame.mock.calls.length, world.atRest]).toEqual([1, 600, false])
})

test("a component's effects see its bodies, colliders and joints", () => {
  const seen = {}
  function Door() {
    const [world, door, hinge] = [usePhysics(), useRef(null), useRef(null)]
    useLayoutEffect(() => {
      seen.mass = door.current.mass
      seen.hit = world.raycast([0, 9, 0], [0, 0, 0])?.body === door.current
    })
    useEffect(() => {
      seen.joint = hinge.current?.type
    })
    return (
      <>
        <Hinge ref={hinge} bodyA={door} />
        <RigidBody ref={door}>
          <BoxCollider halfExtents={[1, 1, 1]} />
        </RigidBody>
      </>
    )
  }
  mount(<Door />)
  expect(seen).toEqual({ mass: 8, hit: true, joint: 'hinge' })
})

test('step hooks run once for each fixed step, with their latest callbacks, until unmounted', () => {
  const calls = []
  function Hooks({ tag }) {
    useBeforeStep((world, dt) => calls.push([`before ${tag}`, world.stepCount, dt]))
    useAfterStep((world) => calls.push([`after ${tag}`, world.stepCount]))
  }
  const { render, run } = mount(<Hooks tag="a" />, { strict: true, fixedTimeStep: 0.01 })
  run(2, 0.005)
  render(<Hooks tag="b" />)
  run(1, 0.01)
  render(null)
  run(1, 0.01)
  expect(calls).toEqual([
    ['before a', 0, 0.01],
    ['after a', 1],
    ['before b', 1, 0.01],
    ['after b', 2],
  ])
})
