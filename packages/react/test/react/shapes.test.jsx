import { flushSync } from '@react-three/fiber'
import { BoxShape, SphereShape } from 'carom'
import * as elements from 'carom/react'
import { createRef, useState } from 'react'
import * as THREE from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import { describe, expect, test, vi } from 'vitest'
import { Crate, Cube, mount } from './kit'

const { BoxCollider, Heightfield, MeshCollider, RigidBody, SphereCollider } = elements

const bodyOf = (geometry, props) =>
  mount(
    <RigidBody {...props}>
      <mesh geometry={geometry} />
    </RigidBody>,
  )
const shapeOf = (geometry, props) => bodyOf(geometry, props).world.bodies[0].shape

describe('automatic colliders', () => {
  test.each([
    [new THREE.BoxGeometry(1, 2, 3, 2, 2, 2), { type: 'box', halfExtents: { x: 0.5, y: 1, z: 1.5 } }],
    [new THREE.SphereGeometry(2, 7, 5), { type: 'sphere', radius: 2 }],
    [new THREE.CapsuleGeometry(0.5, 3), { type: 'capsule', radius: 0.5, halfHeight: 1.5 }],
    [new THREE.CylinderGeometry(2, 2, 3), { type: 'cylinder', radius: 2, halfHeight: 1.5 }],
    [new THREE.ConeGeometry(2, 3, 16, 3), { type: 'cone', radius: 2, halfHeight: 1.5 }],
    [new THREE.BoxGeometry().translate(0, 2, 0), { children: [{ shape: { type: 'box' }, position: { y: 2 } }] }],
  ])('are exact for primitive %#', (geometry, expected) => {
    expect(shapeOf(geometry)).toMatchObject(expected)
  })

  test.each([
    ['a torus', new THREE.TorusGeometry()],
    ['half a sphere', new THREE.SphereGeometry(1, 8, 8, 0, Math.PI)],
    ['a tapered cylinder', new THREE.CylinderGeometry(1, 2)],
    ['an open cylinder', new THREE.CylinderGeometry(1, 1, 1, 16, 1, true)],
    ['a prism', new THREE.CylinderGeometry(1, 1, 1, 6)],
    ['a cylinder whose vertices were turned', new THREE.CylinderGeometry(1, 1, 2).rotateX(Math.PI / 2)],
    ['a box whose vertices were squashed', new THREE.BoxGeometry().scale(0.5, 1, 1)],
    ['a plane', new THREE.PlaneGeometry()],
  ])('are triangles when static and a hull when moving, for %s', (_, geometry) => {
    const scene = (type) => (
      <RigidBody type={type}>
        <mesh geometry={geometry} />
      </RigidBody>
    )
    const { world, render } = mount(scene('static'))
    expect(world.bodies[0].shape.type).toBe('triangleMesh')
    render(scene('dynamic'))
    expect(world.bodies[0].shape.type).toBe('convexHull')
  })

  test.each([
    ['box', 0.5, 0.5],
    ['sphere', 2.5, 1.5],
    ['hull', 0.5, 0.5],
    ['mesh', undefined, 0.5],
    ['decompose', undefined, 0.5],
  ])("in the mode '%s' stand at %s in a ring's middle and %s on its rim", async (colliders, middle, rim) => {
    const { heightAt } = bodyOf(new THREE.TorusGeometry(2, 0.5, 8, 16).rotateX(Math.PI / 2), { colliders })
    await vi.waitFor(() => expect(heightAt(2, 0)).toBeCloseTo(rim, colliders === 'decompose' ? 0 : 2), 60_000)
    expect(heightAt(0, 0)).toEqual(middle && expect.closeTo(middle, 2))
  })

  test("'decompose' suspends the world until it is ready", () => {
    const { world, run } = bodyOf(new THREE.OctahedronGeometry(), { colliders: 'decompose' })
    run(10)
    expect(world.stepCount).toBe(0)
  })

  const source = new THREE.OctahedronGeometry(1).attributes.position
  const corners = Array.from(source.array)
  const padded = corners.flatMap((value, at) => (at % 3 === 0 ? [9, 9, value] : [value]))
  const interleaved = new THREE.InterleavedBuffer(new Float32Array(padded), 5)
  const quantised = Int16Array.from(corners, (value) => Math.round(value * 32767))
  const withSpare = new THREE.Float32BufferAttribute([50, 50, 50, ...corners], 3)

  test.each([
    ['non-indexed', source],
    ['interleaved', new THREE.InterleavedBufferAttribute(interleaved, 3, 2)],
    ['quantised', new THREE.BufferAttribute(quantised, 3, true)],
    ['indexed into a shared buffer', withSpare, Array.from({ length: source.count }, (_, at) => at + 1)],
  ])('read geometry that is %s', (_, attribute, index = null) => {
    const geometry = new THREE.BufferGeometry().setAttribute('position', attribute).setIndex(index)
    for (const colliders of ['hull', 'mesh']) expect(shapeOf(geometry, { colliders }).volume).toBeCloseTo(4 / 3, 3)
  })

  test('come from the nodes of a loaded glTF model', async () => {
    const file = {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [
        { translation: [0, 1, 0], children: [1, 2] },
        { mesh: 0, translation: [3, 0, 0], scale: [1, 2, 1] },
        { mesh: 0, translation: [-3, 0, 0], scale: [-1, 1, 1] },
      ],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 24, type: 'VEC3', min: [-1, -1, -1], max: [1, 1, 1] }],
      bufferViews: [{ buffer: 0, byteLength: source.array.byteLength }],
      buffers: [{ byteLength: source.array.byteLength }],
    }
    const loader = new GLTFLoader().register(() => ({ name: 'bytes', loadBufferView: async () => source.array.buffer }))
    const { scene } = await loader.parseAsync(JSON.stringify(file), '')
    const { heightAt } = mount(
      <RigidBody type="static">
        <primitive object={scene} />
      </RigidBody>,
    )
    expect([heightAt(3.25, 0.25), heightAt(-3.25, 0.25)]).toEqual([expect.closeTo(2, 3), expect.closeTo(1.5, 3)])
  })

  test('are shared for each geometry and scale', () => {
    const geometry = new THREE.IcosahedronGeometry()
    const [a, b, c] = [2, 2, 3].map((scale) => shapeOf(geometry, { scale }))
    expect([a === b, a === c]).toEqual([true, false])
    expect(shapeOf(new THREE.BoxGeometry(1, 5, 1))).toBe(shapeOf(new THREE.BoxGeometry(1, 5, 1)))
  })

  test('cover each instance of an InstancedMesh, and leave out a mesh that opts out', () => {
    const mesh = new THREE.InstancedMesh(new THREE.BoxGeometry(), undefined, 2)
    mesh.setMatrixAt(1, new THREE.Matrix4().makeTranslation(4, 1, 0))
    const { heightAt } = mount(
      <RigidBody type="static">
        <primitive object={mesh} />
        <Cube position={[8, 0, 0]} userData={{ collider: false }} />
      </RigidBody>,
    )
    expect([0, 4, 8].map((x) => heightAt(x, 0))).toEqual([expect.closeTo(0.5, 3), expect.closeTo(1.5, 3), undefined])
  })

  test('give way to collider elements, unless they are asked for', () => {
    const scene = (colliders, hasCollider) => (
      <Crate colliders={colliders}>{hasCollider && <BoxCollider halfExtents={[1, 1, 1]} position={[5, 0, 0]} />}</Crate>
    )
    const { world, render } = mount(null)
    const massOf = (...props) => render(scene(...props)) ?? world.bodies[0].mass
    expect([massOf(undefined, true), massOf('auto', true), massOf(undefined, false)]).toEqual([8, 9, 1])
  })
})

describe('R6: the next ray sees', () => {
  test.each([
    ['a swapped geometry', <Cube key="a" />, <Cube key="a" size={[1, 4, 1]} />, 2],
    ['a moved mesh', <Cube key="a" />, <Cube key="a" position={[0, 3, 0]} />, 3.5],
    ['a late mesh', null, <Cube key="a" />, 0.5],
    ['a mesh that has left', <Cube key="a" />, null, undefined],
    ['a resized collider', <SphereCollider key="a" radius={1} />, <SphereCollider key="a" radius={2} />, 2],
    ['a collider that has left', <SphereCollider key="a" radius={1} />, null, undefined],
  ])('%s, though the body did not render', async (_, first, second, height) => {
    const setter = {}
    function Child() {
      const [content, setContent] = useState(first)
      setter.set = setContent
      return <group>{content}</group>
    }
    const { heightAt } = mount(
      <RigidBody type="static">
        <Child />
      </RigidBody>,
    )
    heightAt(0, 0)
    await flushSync(() => setter.set(second))
    expect(heightAt(0, 0)).toEqual(height && expect.closeTo(height, 3))
  })

  test('a mesh that moved in a large scene, as does a step within a few frames', () => {
    const meshes = []
    const bodyAt = (_, x) => (
      <RigidBody key={x} type="static" position={[2 * x, 0, 0]}>
        <Cube ref={(mesh) => void meshes.push(mesh)} />
      </RigidBody>
    )
    const { world, run, heightAt } = mount(Array.from({ length: 300 }, bodyAt))
    for (const mesh of meshes) mesh.scale.y = 2
    run(3)
    expect(world.bodies.filter(({ shape }) => shape.halfExtents.y === 1)).toHaveLength(300)
    for (const mesh of meshes) mesh.scale.y = 4
    run(1)
    expect(meshes.filter((_, x) => Math.abs(heightAt(2 * x, 0) - 2) < 1e-3)).toHaveLength(300)
  })

  test('vertices that were edited', () => {
    const geometry = new THREE.BoxGeometry()
    const { heightAt, run } = bodyOf(geometry, { type: 'static' })
    geometry.translate(0, 2, 0)
    run(1)
    expect(heightAt(0, 0)).toBeCloseTo(2.5, 3)
  })
})

describe('collider elements', () => {
  const ball = new SphereShape({ radius: 0.5 })
  const triangle = { positions: [-1, 1, -1, 0, 1, 1, 1, 1, -1], indices: [0, 1, 2] }
  const support = ({ x, y, z }) => new THREE.Vector3(x, y, z).normalize()

  test.each([
    ['BoxCollider', { halfExtents: [2, 1, 2] }],
    ['SphereCollider', { radius: 1 }],
    ['CapsuleCollider', { radius: 0.25, halfHeight: 0.75 }],
    ['CylinderCollider', { radius: 1, halfHeight: 3, axis: 'x' }],
    ['ConeCollider', { radius: 2, halfHeight: 1, axis: 'z' }],
    ['MultiSphereCollider', { spheres: [-1, 1].map((x) => ({ center: [x, 0, 0], radius: 1 })) }],
    ['PlaneCollider', { offset: 1 }],
    ['ConvexHullCollider', { points: [...triangle.positions, 0, -1, 0] }],
    ['MinkowskiSumCollider', { a: ball, b: new BoxShape({ halfExtents: [1, 0.5, 1] }) }],
    ['CustomConvexCollider', { support }],
    ['TriangleMeshCollider', triangle],
    ['MeshCollider', triangle],
    ['MeshCollider', { type: 'hull', children: <Cube size={[2, 2, 2]} /> }],
    ['Heightfield', { heights: [1, 1, 1, 1], columns: 2, rows: 2, size: [4, 4] }],
    ['Collider', { shape: new SphereShape({ radius: 1 }) }],
  ])('<%s> stands alone as a static body, or is part of one', (name, props) => {
    const Element = Reflect.get(elements, name)
    const { world, render, heightAt } = mount(<Element {...props} position={[5, 2, 0]} name="alone" friction={0.2} />)
    expect(world.bodies).toMatchObject([{ type: 'static', name: 'alone', friction: 0.2 }])
    expect(heightAt(5, 0)).toBeCloseTo(3, 2)
    render(
      <RigidBody type="kinematic" position={[5, 2, 0]}>
        <group scale={2}>
          <Element {...props} position={[0, 1, 0]} />
        </group>
      </RigidBody>,
    )
    expect(world.bodies).toHaveLength(1)
    expect(heightAt(5, 0)).toBeCloseTo(6, 2)
  })

  test('weigh what their mass or density says, at any scale', () => {
    const { world } = mount(
      <RigidBody scale={2} density={0.5}>
        <SphereCollider radius={0.3} mass={10} />
        <BoxCollider halfExtents={[0.5, 0.5, 0.5]} density={3} />
        <BoxCollider halfExtents={[0.5, 0.5, 0.5]} />
        <MeshCollider type="auto" mass={100}>
          <Cube />
          <Cube scale={2} />
        </MeshCollider>
      </RigidBody>,
    )
    expect(world.bodies[0].mass).toBeCloseTo(10 + 24 + 4 + 100, 2)
  })

  test('keep their shape through equal data, and take a friction for each triangle', () => {
    const ref = createRef()
    const scene = (height) => (
      <Heightfield ref={ref} heights={new Float32Array(100).fill(height)} columns={10} rows={10} size={[9, 9]} />
    )
    const { world, render, run, heightAt } = mount(scene(1))
    const shape = ref.current
    render(scene(1))
    expect([ref.current === shape, world.bodies[0].shape === shape]).toEqual([true, true])
    render(scene(2))
    expect(heightAt(0.2, 0.3)).toBeCloseTo(2, 3)
    render(
      <>
        <Heightfield heights={[0, 0, 0, 0]} columns={2} rows={2} size={[50, 50]} friction={[0, 0]} />
        <Crate position={[0, 0.5, 0]} linearVelocity={[2, 0, 0]} />
      </>,
    )
    run(60)
    expect(world.bodies[1].getLinearVelocity().x).toBeCloseTo(2, 1)
  })
})
