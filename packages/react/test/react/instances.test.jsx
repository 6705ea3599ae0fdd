import { BoxCollider, InstancedRigidBodies } from 'carom/react'
import { createRef } from 'react'
import { Frustum, Matrix4, OrthographicCamera, Quaternion, Raycaster, Vector3 } from 'three'
import { expect, test, vi } from 'vitest'
import { expectNear, Floor, mount, STEP, stateOf } from './kit'

const [bodies, mesh] = [createRef(), createRef()]
const grid = (count) =>
  Array.from({ length: count }, (_, key) => ({ key, position: [2 * (key % 40), 5, 2 * Math.floor(key / 40)] }))

const Cubes = ({ capacity, children, ...props }) => (
  <InstancedRigidBodies ref={bodies} {...props}>
    <instancedMesh ref={mesh} args={[undefined, undefined, capacity ?? props.instances.length]}>
      <boxGeometry />
      <meshBasicMaterial />
    </instancedMesh>
    {children}
  </InstancedRigidBodies>
)

function drawn(index) {
  const [matrix, position, quaternion, scale] = [new Matrix4(), new Vector3(), new Quaternion(), new Vector3()]
  mesh.current.updateWorldMatrix(true, false)
  mesh.current.getMatrixAt(index, matrix)
  matrix.premultiply(mesh.current.matrixWorld).decompose(position, quaternion, scale)
  return { position, quaternion, scale }
}

test.each([undefined, 10])(
  'R9: from 1,000 to 1,001 to 500 with room for %s, survivors keep their state',
  (capacity) => {
    const { world, render, run } = mount(<Cubes instances={grid(1000)} capacity={capacity} />, { strict: true })
    for (const instances of [
      grid(1001),
      grid(1001)
        .filter(({ key }) => key % 2)
        .reverse(),
    ]) {
      run(3)
      const before = new Map(bodies.current.map((body) => [body, stateOf(body)]))
      render(<Cubes instances={instances} capacity={capacity} />)
      const survivors = bodies.current.filter((body) => before.has(body))
      expect(survivors).toHaveLength(Math.min(instances.length, 1000))
      expect(survivors.map(stateOf)).toEqual(survivors.map((body) => before.get(body)))
      expect([world.bodies.length, mesh.current.count]).toEqual([instances.length, instances.length])
      run(1)
      const heights = bodies.current.map((body) => body.getPosition().y)
      run(1, 1.5 * STEP)
      for (const [index, body] of bodies.current.entries()) {
        const [x, , z] = instances[index].position
        expectNear(drawn(index).position, [x, (heights[index] + body.getPosition().y) / 2, z])
      }
      run(1, 0.5 * STEP)
    }
    render(null)
    expect(world.bodies).toEqual([])
  },
)

test("an instance's options come before the element's, and are live", () => {
  const scene = (own, friction) => <Cubes friction={friction} instances={[{ key: 'a', ...own }, { key: 'b' }]} />
  const { render } = mount(scene({ friction: 1, scale: [2, 1, 3], name: 'big' }, 0.1))
  const summary = () => bodies.current.map(({ friction, mass, name }) => [friction, mass, name])
  expect(summary()).toEqual([
    [1, 6, 'big'],
    [0.1, 1, ''],
  ])
  expectNear(drawn(0).scale, [2, 1, 3])
  render(scene({ position: [7, 0, 0] }))
  expect(summary()).toEqual([
    [0.5, 1, ''],
    [0.5, 1, ''],
  ])
  expectNear(drawn(0).scale, [1, 1, 1])
  expectNear(drawn(0).position, [7, 0, 0])
})

test('instances under a moved, turned and scaled group are drawn where their bodies are', () => {
  const { run } = mount(
    <group position={[1, 2, 3]} rotation={[0, Math.PI / 2, 0]} scale={2}>
      <Cubes position={[0, 1, 0]} instances={[{ position: [1, 0, 0], angularVelocity: [1, 2, 3] }]} />
    </group>,
    { interpolation: false },
  )
  const [body] = bodies.current
  expectNear(body.getPosition(), [1, 4, 1])
  expect(body.mass).toBeCloseTo(8)
  run(20)
  expectNear(drawn(0).position, body.getPosition())
  expectNear(drawn(0).scale, [2, 2, 2])
  expect(drawn(0).quaternion.angleTo(body.getQuaternion(new Quaternion()))).toBeLessThan(2e-3)
})

test('three still sees and picks an instance that has flown far away', () => {
  const { run } = mount(
    <Cubes gravityScale={0} instances={[{}, { position: [3, 0, 0], linearVelocity: [100, 0, 0] }]} />,
  )
  const camera = new OrthographicCamera(100, 105, 1, -1, -1, 1)
  const frustum = new Frustum().setFromProjectionMatrix(camera.projectionMatrix)
  expect(frustum.intersectsObject(mesh.current)).toBe(false)
  run(60)
  expect(frustum.intersectsObject(mesh.current)).toBe(true)
  const picker = new Raycaster(drawn(1).position.add({ x: 0.1, y: 9, z: 0.2 }), new Vector3(0, -1, 0))
  expect(picker.intersectObject(mesh.current)).toMatchObject([{ instanceId: 1 }])
})

test('events name the instance, colliders give the shape, and sleeping instances are not uploaded', () => {
  const [shared, own] = [vi.fn(), vi.fn()]
  const instances = [{ position: [0, 1, 0] }, { position: [5, 1, 0], onCollisionEnter: own }]
  const { run } = mount(
    <>
      <Floor />
      <Cubes instances={instances} onCollisionEnter={shared}>
        <BoxCollider halfExtents={[1, 0.25, 1]} />
      </Cubes>
    </>,
  )
  run(90)
  const summary = (handler) => handler.mock.calls.map(([{ instanceId, other }]) => [instanceId, other.name])
  expect([summary(shared), summary(own)]).toEqual([[[0, 'floor']], [[1, 'floor']]])
  expectNear(drawn(1).position, [5, 0.25, 0], 0.01)
  const { version } = mesh.current.instanceMatrix
  run(5)
  expect(mesh.current.instanceMatrix.version).toBe(version)
})

test('a kinematic instance travels to its new pose', () => {
  const { render, run } = mount(<Cubes type="kinematic" instances={[{ position: [0, 0, 0] }]} />)
  render(<Cubes type="kinematic" instances={[{ position: [1, 0, 0] }]} />)
  run(1)
  expectNear(bodies.current[0].getLinearVelocity(), [60, 0, 0], 0.01)
  run(5)
  expectNear(drawn(0).position, [1, 0, 0])
})
