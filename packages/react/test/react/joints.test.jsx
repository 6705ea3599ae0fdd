import { RigidBody as Body, SphereShape } from 'carom'
import { Distance, Fixed, Hinge, Point2Point, Slider } from 'carom/react'
import { createRef } from 'react'
import { describe, expect, test } from 'vitest'
import { Crate, expectNear, mount } from './kit'

describe.each([false, true])('R8, with StrictMode %s', (strict) => {
  const [a, b, joint] = [createRef(), createRef(), createRef()]
  const scene = ({ hasJoint = true, hasB = true, keyOfB = 'b' } = {}) => [
    hasJoint && <Hinge key="joint" ref={joint} bodyA={a} bodyB={b} anchor={[1, 0, 0]} axis={[0, 0, 1]} />,
    <Crate key="a" ref={a} position={[2, 0, 0]} />,
    hasB && <Crate key={keyOfB} ref={b} type="static" />,
  ]

  test('a joint before its bodies is one constraint, and none once a body unmounts', () => {
    const { world, render, run } = mount(scene(), { strict })
    expect(world.constraints).toEqual([joint.current])
    run(30)
    expect(joint.current.angle).toBeLessThan(-0.3)
    render(scene({ hasB: false }))
    expect([world.constraints, joint.current]).toEqual([[], null])
  })

  test('a joint waits for a late body, and moves to one that replaces it', () => {
    const { world, render } = mount(scene({ hasB: false }), { strict })
    expect(world.constraints).toEqual([])
    for (const keyOfB of ['first', 'second']) {
      render(scene({ keyOfB }))
      expect(world.constraints.map(({ bodyB }) => bodyB === b.current)).toEqual([true])
    }
  })

  test('a joint toggled 100 times is one constraint', () => {
    const { world, render, run } = mount(scene(), { strict })
    for (let toggle = 1; toggle <= 100; toggle++) {
      render(scene({ hasJoint: toggle % 2 === 0 }))
      if (toggle % 7 === 0) run(1)
      expect(world.constraints).toHaveLength(1 - (toggle % 2))
    }
  })
})

test("anchor and axis are in the parent's space", () => {
  const [door, joint] = [createRef(), createRef()]
  const { run } = mount(
    <group position={[10, 0, 0]} rotation={[0, 0, Math.PI / 2]} scale={2}>
      <Crate ref={door} gravityScale={0} />
      <Slider ref={joint} bodyA={door} anchor={[1, 0, 0]} axis={[1, 0, 0]} motor={{ position: 3, maxForce: 1e3 }} />
    </group>,
  )
  expectNear(joint.current.getFrameB().position, [10, 2, 0])
  run(180)
  expectNear(door.current.getPosition(), [10, 3, 0], 0.01)
})

test('a joint that mounts inside a moving body is placed by the simulated pose, not the drawn one', () => {
  const joint = createRef()
  const scene = (isHeld) => (
    <Crate linearVelocity={[30, 0, 0]} angularVelocity={[0, 0, 5]} scale={2}>
      <group position={[0, 0.25, 0]}>{isHeld && <Point2Point ref={joint} position={[0, 0.25, 0]} />}</group>
    </Crate>
  )
  const { render, run } = mount(scene(false))
  run(10)
  render(scene(true))
  expectNear(joint.current.getFrameA().position, [0, 1, 0])
})

test('a changed motor wakes the body and keeps the zero of the angle', () => {
  const joint = createRef()
  const scene = (angle) => (
    <Crate>
      <Hinge ref={joint} anchor={[0, 0, 0]} axis={[0, 1, 0]} motor={{ angle, maxTorque: 50 }} />
    </Crate>
  )
  const { world, render, run } = mount(scene(1))
  run(180)
  expect(world.atRest).toBe(true)
  render(scene(-0.5))
  run(180)
  expect(joint.current.angle).toBeCloseTo(-0.5, 2)
})

test('a joint takes a body that was made by hand, once it is in the world', () => {
  const post = new Body({ type: 'static', shape: new SphereShape({ radius: 0.1 }), position: [0, 3, 0] })
  const { world, run } = mount(
    <Crate>
      <Distance bodyB={post} />
    </Crate>,
  )
  expect(world.constraints).toEqual([])
  world.addRigidBody(post)
  run(60)
  expect(world.constraints[0].distance).toBeCloseTo(3, 2)
})

test('a broken joint tells its element and its bodies, and stays broken through renders', () => {
  const [post, heard] = [createRef(), []]
  const scene = () => (
    <>
      <Crate ref={post} type="static" name="post" position={[0, 2, 0]} />
      <Crate onBreak={({ other }) => heard.push(other.name)}>
        <Fixed name="weld" bodyB={post} breakForce={5} onBreak={({ constraint }) => heard.push(constraint.name)} />
      </Crate>
    </>
  )
  const { world, render, run } = mount(scene())
  run(10)
  render(scene())
  run(10)
  expect([heard, world.constraints[0].broken]).toEqual([['weld', 'post'], true])
})
