import { CharacterController, getObject3D, Point2Point, Ragdoll } from 'carom/react'
import { createRef } from 'react'
import { Bone, Group, Skeleton, SkinnedMesh } from 'three'
import { expect, test } from 'vitest'
import { drawnAt, expectNear, Floor, mount, silence } from '../react/kit'

const limb = (side, outward) => [
  [`${side}Collar`, 'chest', [outward * 5, 30, 0]],
  [`${side}UpperArm`, `${side}Collar`, [outward * 15, 0, 0]],
  [`${side}LowerArm`, `${side}UpperArm`, [outward * 22, -20, 0]],
  [`${side}Hand`, `${side}LowerArm`, [outward * 20, -18, 0]],
  [`${side}UpperLeg`, 'pelvis', [outward * 10, -5, 0]],
  [`${side}LowerLeg`, `${side}UpperLeg`, [0, -42, 0]],
  [`${side}Foot`, `${side}LowerLeg`, [0, -42, 0]],
]
const RIG = [['chest', 'pelvis', [0, 15, 0]], ['head', 'chest', [0, 40, 0]], ...limb('left', 1), ...limb('right', -1)]
const PARTS = ['pelvis', ...RIG.map(([name]) => name)].filter((name) => !/Collar|Hand|Foot/.test(name))
const BONES = Object.fromEntries(PARTS.map((name) => [name, name]))

/** In centimetres, facing +X, with its arms down and bones that no part is tied to, as exported models often are. */
function makeModel() {
  const bones = { pelvis: new Bone() }
  bones.pelvis.position.y = 98
  for (const [name, parent, position] of RIG) {
    bones[name] = new Bone()
    bones[name].position.set(...position)
    bones[parent].add(bones[name])
  }
  for (const [name, bone] of Object.entries(bones)) bone.name = name
  const mesh = new SkinnedMesh()
  const model = new Group().add(mesh, bones.pelvis)
  model.scale.setScalar(0.01)
  model.rotation.y = Math.PI / 2
  mesh.bind(new Skeleton(Object.values(bones)))
  return { model, mesh, bones }
}

/** Each bone that starts a part must lie at that part's joint. */
function expectBonesAtJoints(ragdoll, bones, tolerance) {
  for (const joint of ragdoll.constraints) {
    const part = PARTS.find((name) => ragdoll.parts[name] === joint.bodyA)
    const pivot = getObject3D(joint.bodyA).localToWorld(drawnAt(new Group()).copy(joint.getFrameA().position))
    expectNear(drawnAt(bones[part]), pivot, tolerance)
  }
}

test.each([false, true])('it draws a capsule on each part, and names the part that is hit (strict: %s)', (strict) => {
  const [ref, hits] = [createRef(), new Set()]
  const { world, render, run } = mount(
    <group position={[2, 0, 0]} scale={2}>
      <Floor />
      <Ragdoll ref={ref} name="guard" position={[0, 0.2, 0]} onCollisionEnter={({ body }) => hits.add(body.name)} />
    </group>,
    { strict },
  )
  expect([world.bodies.length, world.constraints.length, ref.current.height]).toEqual([12, 10, 3.6])
  run(600)
  for (const body of ref.current.bodies) {
    const [mesh] = getObject3D(body).children
    expectNear(drawnAt(mesh), body.getPosition(), 1e-3)
    expect(mesh.geometry.parameters.radius * mesh.matrixWorld.getMaxScaleOnAxis()).toBeCloseTo(body.shape.radius, 5)
  }
  expect(hits).toContain('guard leftLowerLeg')
  render(null)
  expect([world.bodies, world.constraints]).toEqual([[], []])
})

test('R3: each prop takes effect, then returns to its default, on the same ragdoll', () => {
  const ref = createRef()
  const { render, run } = mount(<Ragdoll ref={ref} />)
  const ragdoll = ref.current
  const defaults = ragdoll.options
  const special = { type: 'kinematic', canSleep: false, ccd: true, group: 'debris', mask: 'static' }
  for (const name of Object.keys(defaults)) {
    const value = name === 'landmarks' ? { crown: [0, 2, 0] } : (special[name] ?? 3)
    render(<Ragdoll ref={ref} {...{ [name]: value }} />)
    expect(ragdoll.options).toEqual({ ...defaults, [name]: value })
    render(<Ragdoll ref={ref} />)
    expect(ragdoll.options).toEqual(defaults)
  }
  run(30)
  render(<Ragdoll ref={ref} position={[5, 0, 0]} linearVelocity={[0, 0, 2]} />)
  expectNear(ragdoll.parts.head.getPosition(), [5, 1.665, 0])
  expectNear(ragdoll.parts.head.getLinearVelocity(), [0, 0, 2])
  expect(ref.current).toBe(ragdoll)
})

test('a joint can hold one of its parts', () => {
  const ref = createRef()
  const scene = (head) => (
    <>
      <Ragdoll ref={ref} />
      <Point2Point bodyA={head} />
    </>
  )
  const { render, run } = mount(scene(null))
  render(scene(ref.current.parts.head))
  run(120)
  expectNear(ref.current.parts.head.getPosition(), [0, 1.665, 0], 5e-3)
})

test('it fits a SkinnedMesh, follows its animation, goes limp, and drives its bones', () => {
  const [ref, { model, mesh, bones }] = [createRef(), makeModel()]
  const scene = (type) => (
    <>
      <Floor />
      <Ragdoll ref={ref} type={type} bones={BONES} position={[3, 0.1, 0]}>
        <primitive object={model} />
      </Ragdoll>
    </>
  )
  const { world, render, run } = mount(scene('kinematic'), { strict: true })
  run(2)
  const ragdoll = ref.current
  expect(ragdoll.height).toBeCloseTo(1.8, 1)
  expect([world.atRest, mesh.frustumCulled]).toEqual([true, false])
  expectBonesAtJoints(ragdoll, bones, 1e-4)
  for (let frame = 0; frame < 30; frame++) {
    bones.leftLowerLeg.rotation.x += 0.03
    model.position.x += 2 / 60
    run(1)
  }
  expect(ragdoll.joints.leftKnee.angle).toBeCloseTo(0.9, 2)
  render(scene('dynamic'))
  run(1)
  expect(ragdoll.parts.head.getLinearVelocity().x).toBeCloseTo(2, 1)
  run(400)
  expect(drawnAt(bones.head).y).toBeLessThan(0.5)
  expectBonesAtJoints(ragdoll, bones, 0.01)
  expectNear(bones.leftLowerLeg.position, [0, -42, 0])
})

test('it waits for a mesh given by a ref, and stands up again when moved', () => {
  const [ref, mesh, { model, bones }] = [createRef(), createRef(), makeModel()]
  const scene = (isLoaded, x) => (
    <Ragdoll ref={ref} bones={{ ...BONES, head: bones.head }} mesh={mesh} position={[x, 0, 0]}>
      {isLoaded && <primitive ref={mesh} object={model} />}
    </Ragdoll>
  )
  const { world, render, run } = mount(scene(false, 0))
  run(5)
  expect(world.bodies).toEqual([])
  render(scene(true, 0))
  run(60)
  expect(drawnAt(bones.pelvis).y).toBeLessThan(-3)
  render(scene(true, 7))
  run(1)
  expectNear(drawnAt(bones.pelvis), [7, 0.98, 0], 0.01)
})

test('inside a walking character it goes along, and once limp it is drawn where it lies', () => {
  const [ref, { model, bones }] = [createRef(), makeModel()]
  const scene = (type) => (
    <>
      <Floor />
      <CharacterController position={[0, 0.91, 0]} walkVelocity={[3, 0, 0]} mask="static">
        <Ragdoll ref={ref} type={type} bones={BONES} group="debris" position={[0, -0.9, 0]}>
          <primitive object={model} />
        </Ragdoll>
      </CharacterController>
    </>
  )
  const { render, run } = mount(scene('kinematic'))
  run(60)
  expect(Math.abs(ref.current.parts.head.getPosition().x - 3)).toBeLessThan(0.15)
  render(scene('dynamic'))
  run(120)
  const { head } = ref.current.parts
  expect(head.getPosition().x).toBeLessThan(7)
  expectNear(drawnAt(getObject3D(head)), head.getInterpolatedPose().position)
  expectBonesAtJoints(ref.current, bones, 0.01)
})

test('a wrong bone is named, with those that there are', () => {
  silence('error')
  const { render } = mount(null)
  const scene = (bones) => (
    <Ragdoll bones={bones}>
      <primitive object={makeModel().model} />
    </Ragdoll>
  )
  expect(() => render(scene({ ...BONES, head: 'Skull' }))).toThrow(/<Ragdoll>: bones.head .*"Skull".* pelvis, chest/)
  expect(() => render(scene({ pelvis: 'pelvis' }))).toThrow(/bones.chest is missing/)
})
