import * as engine from 'carom'
import * as elements from 'carom/react'
import { createRef } from 'react'
import { Euler, Quaternion, Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import { Crate, Cube, drawnAt, expectNear, Floor, mount, stateOf } from './kit'

const { BoxCollider, getObject3D, RigidBody } = elements
const callback = () => true

describe('R3: a body', () => {
  const VALUES = {
    type: 'kinematic',
    mass: 7,
    density: 3,
    centerOfMass: [0, 0.1, 0],
    inertia: [1, 2, 3],
    inertiaQuaternion: [0, 1, 0, 0],
    linearDamping: 1,
    angularDamping: 2,
    linearFactor: [1, 0, 1],
    angularFactor: [0, 1, 0],
    gravityScale: 2,
    friction: 0.9,
    restitution: 0.4,
    rollingFriction: 0.1,
    frictionCombine: 'min',
    restitutionCombine: 'average',
    canSleep: false,
    ccd: true,
    sensor: true,
    group: 'debris',
    mask: ['default', 'static'],
    contactFilter: callback,
    materialCallback: callback,
    frictionModel: callback,
    shape: new engine.SphereShape({ radius: 1 }),
  }

  test("has a prop for each of the engine's options", () => {
    const options = Object.keys(new engine.RigidBody({ mass: 1 }).options)
    expect([...Object.keys(VALUES), 'motionState'].sort()).toEqual(options.sort())
  })

  test.each(Object.entries(VALUES))('takes %s, then its default, and nothing else changes', (name, value) => {
    const ref = createRef()
    const { world, render, run } = mount(<Crate ref={ref} angularVelocity={[0, 1, 0]} />)
    run(5)
    const body = ref.current
    const [options, position] = [body.options, body.getPosition()]
    render(<Crate ref={ref} angularVelocity={[0, 1, 0]} {...{ [name]: value }} />)
    expect(body.options).toEqual({ ...options, [name]: value })
    render(<Crate ref={ref} />)
    expect(body.options).toEqual(options)
    expect([ref.current, ...world.bodies].every((each) => each === body)).toBe(true)
    expectNear(body.getPosition(), position, 1e-6)
  })

  test('keeps what was set by hand when another prop changes', () => {
    const ref = createRef()
    const { render } = mount(<Crate ref={ref} friction={0.1} />)
    ref.current.set({ friction: 0.9, mass: 4 })
    render(<Crate ref={ref} friction={0.1} restitution={1} />)
    expect(ref.current.options).toMatchObject({ friction: 0.9, mass: 4, restitution: 1 })
  })

  test('shares its name and userData with its group', () => {
    const [ref, userData] = [createRef(), { hp: 3 }]
    const { render } = mount(<Crate ref={ref} name="crate" userData={userData} visible={false} />)
    expect(ref.current.userData).toBe(userData)
    expect(getObject3D(ref.current)).toMatchObject({ name: 'crate', userData, visible: false })
    render(<Crate ref={ref} />)
    expect([ref.current.name, ref.current.userData, getObject3D(ref.current).visible]).toEqual(['', undefined, true])
  })

  test('takes each part of a pose or velocity when its value changes, and nothing when it is removed', () => {
    const ref = createRef()
    const position = new Vector3(1, 2, 3)
    const { render, run } = mount(<Crate ref={ref} position={position} angularVelocity={[0, 1, 0]} />)
    run(30)
    const { quaternion, linearVelocity } = stateOf(ref.current)
    render(<Crate ref={ref} position={position.setX(4)} angularVelocity={{ x: 0, y: 2, z: 0 }} />)
    expect(stateOf(ref.current)).toMatchObject({ position: { x: 4, y: 2 }, linearVelocity, angularVelocity: { y: 2 } })
    expect(ref.current.getQuaternion().y).toBeCloseTo(quaternion.y, 6)
    run(5)
    const fallen = ref.current.getPosition()
    render(<Crate ref={ref} position={[4, 2, 3]} rotation={[1, 2, 3, 'ZYX']} />)
    expectNear(ref.current.getPosition(), fallen)
    const turned = new Quaternion().setFromEuler(new Euler(1, 2, 3, 'ZYX'))
    expect(ref.current.getQuaternion(new Quaternion()).angleTo(turned)).toBeLessThan(1e-3)
    const state = stateOf(ref.current)
    render(<Crate ref={ref} />)
    expect(stateOf(ref.current)).toEqual(state)
  })
})

const FOR_ALL_JOINTS = { disableCollisions: true, breakForce: 1e4, breakTorque: 1e4, enabled: false }
const JOINTS = {
  Point2Point: {},
  Fixed: {},
  Hinge: { limits: [0, 1], motor: { velocity: 1, maxTorque: 5 } },
  Slider: { limits: [0, 1], motor: { position: 1, maxForce: 5 } },
  ConeTwist: { swingSpan1: 0.1, swingSpan2: 0.2, twistSpan: 0.3, motor: { maxTorque: 2 } },
  Distance: { min: 1, max: 4, spring: { stiffness: 5 } },
  Generic6Dof: {
    linearLower: [-1, 0, 0],
    linearUpper: [1, 0, 0],
    angularLower: [0, -1, 0],
    angularUpper: [0, 1, 0],
    motors: { linearX: { velocity: 1 } },
    springs: { angularY: { stiffness: 2 } },
  },
}
const FRAMES = {
  anchor: [0, 1, 0],
  axis: [0, 0, 1],
  pivotA: [1, 0, 0],
  pivotB: [0, 0, 1],
  axisA: [0, 1, 0],
  axisB: [0, 0, 1],
  frameA: { position: [0, 2, 0] },
  frameB: { quaternion: [0, 1, 0, 0] },
}

test.each(Object.entries(JOINTS))('R3: <%s> takes each option, then its default, as the same joint', (name, own) => {
  const [Joint, ref, values] = [Reflect.get(elements, name), createRef(), { ...FOR_ALL_JOINTS, ...FRAMES, ...own }]
  const scene = (props) => (
    <Crate>
      <Joint ref={ref} {...props} />
    </Crate>
  )
  const { world, render } = mount(scene())
  const joint = ref.current
  const expected = (options) =>
    new (Reflect.get(engine, `${name}Constraint`))({ bodyA: joint.bodyA, ...options }).options
  expect(Object.keys(values).sort()).toEqual(Object.keys(joint.options).sort())
  for (const [key, value] of Object.entries(values)) {
    render(scene({ [key]: value }))
    expect(joint.options).toEqual(expected({ [key]: value }))
    render(scene())
    expect(joint.options).toEqual(expected())
  }
  expect([ref.current, ...world.constraints].map((each) => each === joint)).toEqual([true, true])
})

test.each([
  ['gravity', { x: 1, y: 2, z: 3 }],
  ['broadphase', 'brute-force'],
  ['solver', { solve: callback }],
  ['threads', 2],
  ['interpolation', false],
  ['contactFilter', callback],
  ['materialCallback', callback],
])('R3: <Physics> takes %s, then its default', (name, value) => {
  const { world, render } = mount(null)
  render(null, { [name]: value })
  expect(world[name]).toEqual(value)
  render(null, {})
  expect(world[name]).toEqual(new engine.World()[name])
})

test('R3: a group can be named and used in one commit, and pairs can be excluded and let back', () => {
  const { world, render } = mount(null, { groups: ['player'] })
  const crates = [<Crate key="a" group="player" />, <Crate key="b" group="enemy" />]
  render(crates, { groups: ['enemy', 'player'], excludedPairs: [['player', 'enemy']] })
  expect(world.explainCollision(...world.bodies).canCollide).toBe(false)
  render(crates, { groups: ['enemy', 'player'] })
  expect(world.explainCollision(...world.bodies).canCollide).toBe(true)
})

test.each(Object.entries({ friction: 1, restitution: 1, density: 2, sensor: true, group: 'debris', mask: 1 }))(
  'R3: a collider takes %s, then its default',
  (name, value) => {
    const scene = (props) => (
      <RigidBody>
        <BoxCollider halfExtents={[1, 1, 1]} {...props} />
      </RigidBody>
    )
    const { world, render } = mount(scene())
    const [body] = world.bodies
    const { shape } = body
    render(scene({ [name]: value }))
    expect(body.shape.children).toMatchObject([{ [name]: value }])
    render(scene())
    expect(body.shape).toBe(shape)
  },
)

test('R4: a kinematic body that turns dynamic is the same body, and falls 4.9 m in 1 s', () => {
  const ref = createRef()
  const { render, run } = mount(<Crate ref={ref} type="kinematic" position={[0, 10, 0]} />)
  const body = ref.current
  run(30)
  render(<Crate ref={ref} type="dynamic" position={[0, 10, 0]} />)
  run(60)
  expect(ref.current).toBe(body)
  expect(10 - body.getPosition().y).toBeCloseTo(4.9, 1)
})

describe('a kinematic platform carries a crate when it is moved by', () => {
  const [platform, parent, crate] = [createRef(), createRef(), createRef()]
  const scene = (x) => (
    <>
      <group ref={parent}>
        <RigidBody ref={platform} type="kinematic" position={[x, 0, 0]}>
          <Cube size={[6, 1, 6]} />
        </RigidBody>
      </group>
      <Crate ref={crate} position={[0, 1, 0]} />
      <Floor position={[0, -9, 0]} />
    </>
  )

  test.each([
    ['its props', (x, render) => render(scene(x))],
    ['moveTo', (x) => platform.current.moveTo({ position: [x, 0, 0] })],
    ['its Object3D', (x) => getObject3D(platform.current).position.setX(x)],
    ['its parent', (x) => parent.current.position.setX(x)],
  ])('%s', (_, move) => {
    const { render, run } = mount(scene(0))
    run(60)
    for (let frame = 1; frame <= 120; frame++) {
      move((frame / 120) ** 2, render)
      run(1)
    }
    expectNear(crate.current.getPosition(), [1, 1, 0], 0.03)
    run(10)
    expectNear(platform.current.getPosition(), [1, 0, 0])
    expectNear(drawnAt(getObject3D(platform.current)), [1, 0, 0])
  })
})
