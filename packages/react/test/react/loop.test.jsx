import { useThree } from '@react-three/fiber'
import { createHeadlessRoot, getObject3D, usePhysicsLoop } from 'carom/react'
import { createRef } from 'react'
import { expect, test, vi } from 'vitest'
import { Crate, drawnAt, mount, STEP } from './kit'

const glider = createRef()
const seen = {}

function Glider() {
  seen.loop = usePhysicsLoop()
  seen.scene = useThree((state) => state.scene)
  return <Crate ref={glider} gravityScale={0} linearVelocity={[1, 0, 0]} />
}

const drawnX = () => drawnAt(getObject3D(glider.current)).x

test.each([
  [{}, 60, 1],
  [{ paused: true }, 0, 0],
  [{ timeScale: 0.5 }, 30, 0.5],
  [{ timeScale: 10 }, 600, 10],
  [{ fixedTimeStep: 1 / 120 }, 120, 1],
  [{ maxSubSteps: 1 }, 30, 0.5],
  [{ maxSubSteps: 0 }, 30, 1],
])('with %o, a second at 30 frames takes %i steps and covers %d m; without, 60 more', (props, steps, distance) => {
  const { world, render, run } = mount(<Glider />, props)
  run(30, 1 / 30)
  expect([world.stepCount, glider.current.getPosition().x]).toEqual([steps, expect.closeTo(distance, 3)])
  render(<Glider />, {})
  run(30, 1 / 30)
  expect(world.stepCount).toBe(steps + 60)
})

test('at 144 frames a second, interpolation moves a mesh evenly', () => {
  const { run } = mount(<Glider />)
  run(5, 1 / 144)
  for (let frame = 0; frame < 20; frame++) {
    const before = drawnX()
    run(1, 1 / 144)
    expect(drawnX() - before).toBeCloseTo(1 / 144, 5)
  }
})

test('a frame after a long stall takes no more than maxSubSteps', () => {
  const { world, run } = mount(<Glider />)
  run(1, 300)
  run(1)
  expect(world.stepCount).toBe(5)
})

test('a paused world is stepped by hand, and its meshes follow', () => {
  const { world, run } = mount(<Glider />, { paused: true })
  seen.loop.step(6)
  expect(drawnX()).toBeCloseTo(0.1, 5)
  world.stepSimulation(0.1, 0)
  run(5)
  expect(drawnX()).toBeCloseTo(0.2, 5)
})

test('a setting of the loop holds until its prop changes, and subscribers hear of both', () => {
  const { world, render, run } = mount(<Glider />)
  const listener = vi.fn()
  seen.loop.subscribe(listener)
  seen.loop.timeScale = 0
  render(<Glider />)
  run(5)
  render(<Glider />, { timeScale: 2 })
  run(5)
  expect([world.stepCount, listener.mock.calls.length]).toEqual([10, 2])
  expect(() => Object.assign(seen.loop, { timeScale: -1 })).toThrow('timeScale must be')
})

test('debug draws every line of the world with one object, which grows as needed', () => {
  const crates = Array.from({ length: 400 }, (_, at) => [at, 2 * at + 2])
  const scene = [<Glider key="glider" />, ...crates.map(([key, y]) => <Crate key={key} position={[0, y, 0]} />)]
  const { render, run } = mount(scene, { debug: true, paused: true })
  run(1, STEP)
  const lines = seen.scene.getObjectsByProperty('isLineSegments', true)
  expect(lines).toHaveLength(1)
  const { drawRange, attributes } = lines[0].geometry
  expect(drawRange.count).toBe(401 * 12 * 2)
  expect(Math.max(...attributes.position.array)).toBeCloseTo(800.5)
  render(scene, {})
  expect(seen.scene.getObjectsByProperty('isLineSegments', true)).toEqual([])
})

test('a headless root refuses a bad dt, and a render after its end', () => {
  const root = createHeadlessRoot()
  expect(() => root.advance(Number.NaN)).toThrow('dt must be')
  root.unmount()
  expect(() => root.render(null)).toThrow('unmounted')
})
