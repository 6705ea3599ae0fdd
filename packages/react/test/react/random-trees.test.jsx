import { BoxCollider, Distance, Hinge, InstancedRigidBodies, RigidBody, SphereCollider } from 'carom/react'
import fc from 'fast-check'
import { createRef, useState } from 'react'
import { expect, test } from 'vitest'
import { Cube, mount } from './kit'

const IDS = [0, 1, 2, 3, 4]
const id = fc.constantFrom(...IDS)
const some = (fields) => fc.record(fields, { requiredKeys: [] })
const keyed = (fields, maxLength) =>
  fc.uniqueArray(fc.record({ id, ...fields }), { selector: (item) => item.id, maxLength })
const size = fc.constantFrom(0.5, 1, 2)
const vector = fc.tuple(size, size, size)

const options = some({
  type: fc.constantFrom('dynamic', 'static', 'kinematic'),
  mass: fc.constantFrom(0, 1, 5),
  friction: size,
  linearFactor: vector,
  group: fc.constantFrom('debris', ['default', 'debris']),
  sensor: fc.boolean(),
  position: vector,
  scale: fc.oneof(size, vector),
})
const part = {
  kind: fc.constantFrom('cube', 'torus', 'box', 'sphere'),
  size,
  props: some({ position: vector }),
  material: some({ friction: size, density: size }),
}
const tree = fc.record({
  scales: fc.tuple(size, size),
  bodies: keyed(
    { group: fc.nat(1), options, mode: some({ colliders: fc.constant('auto') }), parts: keyed(part, 3) },
    5,
  ),
  joints: keyed({ isHinge: fc.boolean(), a: id, b: id, props: some({ breakForce: fc.constant(1e30) }), size }, 4),
  instances: fc.option(keyed({ options }, 3)),
  walls: keyed(part, 2),
})

function Part({ kind, size, props, material }) {
  if (kind === 'box') return <BoxCollider halfExtents={[size, 1, 1]} {...props} {...material} />
  if (kind === 'sphere') return <SphereCollider radius={size} {...props} {...material} />
  if (kind === 'cube') return <Cube size={[size, 1, 1]} position={props.position ?? [0, 0, 0]} />
  return (
    <mesh position={props.position ?? [0, 0, 0]}>
      <torusGeometry args={[size, 0.2, 3, 4]} />
    </mesh>
  )
}

function Tree({ scales, bodies, joints, instances, walls }) {
  const [refs] = useState(() => IDS.map(() => createRef()))
  const body = ({ id, options, mode, parts }) => (
    <RigidBody key={id} ref={refs[id]} name={`body ${id}`} {...options} {...mode}>
      {parts.map((each) => (
        <Part key={each.id} {...each} />
      ))}
    </RigidBody>
  )
  const joint = ({ id, isHinge, a, b, props, size }) => {
    const shared = { name: `joint ${id}`, bodyA: refs[a], bodyB: a === b ? undefined : refs[b], ...props }
    return isHinge ? <Hinge key={id} limits={[0, size]} {...shared} /> : <Distance key={id} max={size} {...shared} />
  }
  return (
    <>
      {joints.map(joint)}
      <group scale={scales[0]}>
        {bodies.filter(({ group }) => group === 0).map(body)}
        <group scale={scales[1]}>{bodies.filter(({ group }) => group === 1).map(body)}</group>
        {walls.map((wall) => (
          <Part key={wall.id} {...wall} props={{ ...wall.props, name: `wall ${wall.id}` }} />
        ))}
        {instances && (
          <InstancedRigidBodies
            instances={instances.map(({ id, options }) => ({ key: id, name: `#${id}`, ...options }))}
          >
            <SphereCollider radius={scales[1]} />
          </InstancedRigidBodies>
        )}
      </group>
    </>
  )
}

function describeShape(shape) {
  const children = shape?.children?.map((child) => ({ ...child, shape: describeShape(child.shape) }))
  return shape && { type: shape.type, bounds: shape.bounds, children }
}

function contentsOf({ bodies, constraints }) {
  const byName = (list) => list.toSorted((a, b) => a.name.localeCompare(b.name))
  const contents = [
    byName(bodies).map(({ name, options, shape }) => ({
      name,
      ...options,
      shape: describeShape(shape),
      motionState: 0,
    })),
    byName(constraints).map(({ name, type, bodyA, bodyB, options }) => [name, type, bodyA.name, bodyB?.name, options]),
  ]
  return JSON.parse(JSON.stringify(contents, (_, value) => (typeof value === 'number' ? value.toFixed(4) : value)))
}

test.each([false, true])('with StrictMode %s, any history of trees ends as a fresh mount of the last', (strict) => {
  const [changed, fresh] = [mount(null, { strict }), mount(null)]
  const history = fc.array(fc.tuple(tree, fc.nat(2)), { minLength: 2, maxLength: 4 })
  let jointsSeen = 0
  const property = fc.property(history, (steps) => {
    for (const [each, frames] of steps) {
      changed.render(<Tree {...each} />)
      changed.run(frames)
    }
    fresh.render(<Tree {...steps.at(-1)[0]} />)
    const contents = [changed, fresh].map(({ world }) => contentsOf(world))
    jointsSeen += fresh.world.constraints.length
    for (const { render } of [changed, fresh]) render(null)
    expect(contents[0]).toEqual(contents[1])
    expect([changed.world.bodies, changed.world.constraints]).toEqual([[], []])
  })
  fc.assert(property, { seed: strict ? 11 : 12, numRuns: 50 })
  expect(jointsSeen).toBeGreaterThan(10)
})
