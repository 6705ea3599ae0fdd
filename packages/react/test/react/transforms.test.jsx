import { BoxCollider, getObject3D, RigidBody } from 'carom/react'
import fc from 'fast-check'
import { createRef } from 'react'
import { Raycaster, Vector3 } from 'three'
import { expect, test } from 'vitest'
import { Crate, Cube, drawnAt, expectNear, Floor, mount } from './kit'

/** Three's own picking of the drawn mesh is the reference for the engine's ray. */
function expectShapeAsDrawn(world, mesh, body) {
  mesh.updateWorldMatrix(true, false)
  const center = drawnAt(mesh)
  for (let turn = 0; turn < 12; turn++) {
    const direction = new Vector3().setFromSphericalCoords(1, 0.2 + turn / 4.3, turn * 2.4)
    const from = center.clone().addScaledVector(direction, -200)
    const [drawn] = new Raycaster(from, direction).intersectObject(mesh)
    expectNear(world.raycast(from, center, (each) => each === body).point, drawn.point, 2e-3)
  }
}

test('R5: at rest under three moved, turned and scaled groups, mesh and body agree', () => {
  const [body, mesh] = [createRef(), createRef()]
  const { world, run } = mount(
    <>
      <Floor />
      <group position={[1, 6, 2]} rotation={[0.3, 0.5, 0]} scale={1.5}>
        <group position={[0, 1, -1]} rotation={[0, 1, 0.4]} scale={[1, 2, 0.5]}>
          <group position={[2, 0, 0]} rotation={[0.7, 0, 0]} scale={0.8}>
            <RigidBody ref={body} position={[0, 1, 0]}>
              <Cube ref={mesh} />
            </RigidBody>
          </group>
        </group>
      </group>
    </>,
  )
  expectShapeAsDrawn(world, mesh.current, body.current)
  const { shape } = body.current
  run(600)
  expect(body.current.sleeping).toBe(true)
  expect(body.current.shape).toBe(shape)
  expectNear(drawnAt(mesh.current), body.current.getPosition())
  expectShapeAsDrawn(world, mesh.current, body.current)
})

test.each(['group', 'body', 'mesh'])('R5: a scale of [2, 1, 3] on the %s scales the shape, live', (where) => {
  const scene = (scale) => (
    <group scale={where === 'group' ? scale : 1}>
      <RigidBody scale={where === 'body' ? scale : undefined}>
        <Cube scale={where === 'mesh' ? scale : 1} />
      </RigidBody>
    </group>
  )
  const { world, render } = mount(scene([2, 1, 3]))
  expect(world.bodies[0].shape.halfExtents).toEqual({ x: 1, y: 0.5, z: 1.5 })
  expect(world.bodies[0].mass).toBeCloseTo(6)
  render(scene(1))
  expect(world.bodies[0].shape.halfExtents).toEqual({ x: 0.5, y: 0.5, z: 0.5 })
})

test('under any transforms, mirrored and sheared too, the shape is what three draws', () => {
  const triple = (part) => fc.tuple(part, part, part)
  const tenths = fc.integer({ min: -30, max: 30 }).map((value) => value / 10)
  const factor = fc.constantFrom(1, 1, 0.5, 2, -1, -1.5)
  const transform = fc.record({ position: triple(tenths), rotation: triple(tenths), scale: triple(factor) })
  const type = fc.constantFrom('dynamic', 'static', 'kinematic')
  const { world, render, run } = mount(null, { interpolation: false })
  const property = fc.property(triple(transform), transform, type, ([outer, own, inner], moved, type) => {
    const [body, mesh] = [createRef(), createRef()]
    render(null)
    for (const parent of [outer, moved]) {
      render(
        <group {...parent}>
          <RigidBody ref={body} type={type} angularVelocity={type === 'dynamic' ? [1, 2, 3] : undefined} {...own}>
            <Cube ref={mesh} size={[1, 2, 3]} {...inner} />
          </RigidBody>
        </group>,
      )
      run(4)
      expectShapeAsDrawn(world, mesh.current, body.current)
    }
  })
  fc.assert(property, { seed: 5, numRuns: 60 })
})

test('when a group moves, a static body goes with it and a dynamic one stays in the world', () => {
  const [group, wall, crate] = [createRef(), createRef(), createRef()]
  const { run } = mount(
    <group ref={group}>
      <Crate ref={wall} type="static" position={[0, 0, 5]} />
      <Crate ref={crate} gravityScale={0} />
    </group>,
  )
  run(60)
  group.current.position.x = 3
  run(1)
  expectNear(wall.current.getPosition(), [3, 0, 5])
  expectNear(crate.current.getPosition(), [0, 0, 0])
  expectNear(drawnAt(getObject3D(crate.current)), [0, 0, 0])
  expectNear(getObject3D(crate.current).position, [-3, 0, 0])
})

test('a body inside another has its own shape, and is drawn where it is', () => {
  const [outer, inner] = [createRef(), createRef()]
  const { run } = mount(
    <Crate ref={outer} position={[0, 5, 0]} angularVelocity={[0, 3, 0]}>
      <RigidBody ref={inner} position={[4, 0, 0]} gravityScale={0}>
        <BoxCollider halfExtents={[1, 1, 1]} />
      </RigidBody>
    </Crate>,
  )
  run(60)
  expect([outer.current.mass, inner.current.mass]).toEqual([1, 8])
  expectNear(inner.current.getPosition(), [4, 5, 0])
  expectNear(drawnAt(getObject3D(inner.current)), [4, 5, 0])
})

test('a body that grows from a scale of 0 enters the world when it has a size', () => {
  const { world, render } = mount(<Crate scale={0} />)
  expect(world.bodies).toEqual([])
  render(<Crate scale={2} />)
  expect(world.bodies[0].mass).toBeCloseTo(8)
})
