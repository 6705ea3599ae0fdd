import { BoxCollider, getObject3D, RigidBody, SphereCollider } from 'carom/react'
import { createRef, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { Crate, expectNear, Floor, mount } from './kit'

test('each side of a collision hears of the other, with normals that point at it', () => {
  const [crate, onCrate, onFloor, userData] = [createRef(), vi.fn(), vi.fn(), { hp: 1 }]
  const { world, run } = mount(
    <>
      <Floor onCollisionEnter={onFloor} />
      <Crate ref={crate} position={[0, 1, 0]} userData={userData} onCollisionEnter={onCrate} />
    </>,
    { strict: true },
  )
  run(60)
  const [[[fromCrate]], [[fromFloor]]] = [onCrate.mock.calls, onFloor.mock.calls]
  expect([onCrate.mock.calls.length, onFloor.mock.calls.length]).toEqual([1, 1])
  expect([fromCrate.body === crate.current, fromCrate.other === world.bodies[0]]).toEqual([true, true])
  expect(fromFloor.other.userData).toBe(userData)
  expect(fromFloor.otherObject).toBe(getObject3D(crate.current))
  expectNear(fromCrate.contacts[0].normal, [0, -1, 0])
  expectNear(fromFloor.contacts[0].normal, [0, 1, 0])
  expect(fromCrate.impulse).toBeGreaterThan(0)
  expect(fromFloor.impulse).toBe(fromCrate.impulse)
})

test('the latest handler is called, and changing one rebuilds nothing', () => {
  const [crate, heard] = [createRef(), []]
  const scene = (tag) => {
    const note = (name) => () => heard.push(`${tag} ${name}`)
    const handlers = { onSleep: note('sleep'), onWake: note('wake'), onCollisionExit: note('exit') }
    return [<Floor key="floor" />, <Crate key="crate" ref={crate} position={[0, 0.5, 0]} {...handlers} />]
  }
  const { render, run } = mount(scene('old'))
  run(60)
  const { shape } = crate.current
  render(scene('new'))
  expect([crate.current.sleeping, crate.current.shape === shape]).toEqual([true, true])
  crate.current.applyImpulse([0, 5, 0])
  run(10)
  expect(heard).toEqual(['old sleep', 'new wake', 'new exit'])
})

test('each collider of a body hears only of its own contacts, also while another already touches', () => {
  const [table, heard] = [createRef(), []]
  const leg = (name, x, y) => (
    <SphereCollider
      radius={0.5}
      position={[x, y, 0]}
      onCollisionEnter={() => heard.push(`${name} down`)}
      onCollisionExit={() => heard.push(`${name} up`)}
    />
  )
  const { run } = mount(
    <>
      <Floor />
      <RigidBody
        ref={table}
        centerOfMass={[0, 0, 0]}
        inertia={[1, 1, 1]}
        position={[0, 0.6, 0]}
        onCollisionEnter={() => heard.push('body down')}
      >
        {leg('short', 2, 0.5)}
        {leg('long', -2, 0)}
      </RigidBody>
    </>,
  )
  run(90)
  expect(heard).toEqual(['long down', 'body down', 'short down'])
  table.current.setPosition([0, 9, 0])
  run(2)
  expect(heard.slice(3).sort()).toEqual(['long up', 'short up'])
})

test('a sensor collider and its visitor both hear of the visit', () => {
  const heard = []
  const handlers = (name) => ({
    onSensorEnter: ({ other }) => heard.push(`${name} meets ${other.name}`),
    onSensorExit: ({ other }) => heard.push(`${name} leaves ${other.name}`),
  })
  const { run } = mount(
    <>
      <RigidBody type="static" name="tower">
        <BoxCollider sensor halfExtents={[1, 1, 1]} position={[0, -2, 0]} {...handlers('upper')} />
        <BoxCollider sensor halfExtents={[1, 1, 1]} position={[0, -7, 0]} {...handlers('lower')} />
      </RigidBody>
      <Crate name="crate" position={[0, 1, 0]} {...handlers('crate')} />
    </>,
  )
  run(120)
  const visit = (part) => [`${part} meets crate`, 'crate meets tower', `${part} leaves crate`, 'crate leaves tower']
  expect(heard).toEqual([...visit('upper'), ...visit('lower')])
})

test('a handler may unmount its body, and the other side hears that it has left', () => {
  const [onOwnExit, onFloorExit] = [vi.fn(), vi.fn()]
  function Egg() {
    const [isWhole, setWhole] = useState(true)
    return (
      isWhole && <Crate position={[0, 1, 0]} onCollisionEnter={() => setWhole(false)} onCollisionExit={onOwnExit} />
    )
  }
  const { world, run } = mount([<Floor key="floor" onCollisionExit={onFloorExit} />, <Egg key="egg" />])
  run(60)
  expect([world.bodies.length, onOwnExit.mock.calls.length, onFloorExit.mock.calls.length]).toEqual([1, 0, 1])
})

test('a handler that throws keeps the event from nobody, and the world goes on', () => {
  const heard = vi.fn()
  const fail = () => {
    throw new Error('mine')
  }
  const { world, run } = mount(
    <>
      <Floor onCollisionEnter={fail} />
      <Crate position={[-2, 1, 0]} onCollisionEnter={heard} />
      <Crate position={[2, 1, 0]} onCollisionEnter={heard} />
    </>,
  )
  expect(() => run(60)).toThrow('mine')
  run(90)
  expect([heard.mock.calls.length, world.atRest]).toEqual([2, true])
})
