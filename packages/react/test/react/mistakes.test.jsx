import { CaromError } from 'carom'
import {
  BoxCollider,
  createHeadlessRoot,
  Heightfield,
  Hinge,
  InstancedRigidBodies,
  Physics,
  PlaneCollider,
  RigidBody,
  SphereCollider,
  usePhysics,
} from 'carom/react'
import { createRef } from 'react'
import { expect, test, vi } from 'vitest'
import { Boundary, Crate, Cube, mount, silence } from './kit'

const [twice, elsewhere] = [createRef(), createRef()]
const ball = <SphereCollider radius={1} />
const inBody = (child, props) => <RigidBody {...props}>{child}</RigidBody>
const many = (instances) => <InstancedRigidBodies instances={instances}>{ball}</InstancedRigidBodies>

const MISTAKES = {
  '<RigidBody>: it is dynamic but has no shape. Put a mesh or a collider in it': () => <RigidBody />,
  '<RigidBody name="bare">: it is dynamic but has no shape': () => inBody(<mesh />, { name: 'bare', colliders: false }),
  '<RigidBody>: mass must be a finite number, 0 or more, but is -1': () => <Crate mass={-1} />,
  "<RigidBody>: type must be one of 'static', 'kinematic', 'dynamic'": () => <Crate type="fixed" />,
  "<RigidBody>: colliders must be one of 'auto', 'box'": () => <Crate colliders="cuboid" />,
  '<RigidBody>: position must be [x, y, z]': () => <Crate position={[0, Number.NaN, 0]} />,
  '<RigidBody>: rotation must be three finite angles': () => <Crate rotation={[0, 1]} />,
  '<RigidBody>: group names the unknown group "enemmy"': () => <Crate group="enemmy" />,
  '<RigidBody>: onSleep must be a function': () => <Crate onSleep="snore" />,
  '<RigidBody>: there is no prop restitutoin. Did you mean restitution?': () => <Crate restitutoin={1} />,
  '<RigidBody>: there is no prop lockRotations. Use angularFactor': () => <Crate lockRotations />,
  "<RigidBody>: A body with a plane shape cannot be dynamic. Give it the type 'static'": () =>
    inBody(<PlaneCollider />, { type: 'dynamic' }),
  '<BoxCollider>: there is no prop args. Name the sizes': () => <BoxCollider args={[1, 1, 1]} />,
  '<SphereCollider>: radius must be a finite number above 0, but is undefined': () => inBody(<SphereCollider />),
  '<SphereCollider>: friction must be': () => inBody(<SphereCollider radius={1} friction={-1} />),
  '<SphereCollider>: mask names the unknown group': () => inBody(<SphereCollider radius={1} mask="nobody" />),
  '<Heightfield>: heights': () => <Heightfield heights={[0, 0, 0]} columns={2} rows={2} size={[1, 1]} />,
  '<Hinge>: it has no bodyA. Give it the ref of a <RigidBody>, or put it inside one': () => <Hinge />,
  '<Hinge>: bodyB must be a body, or the ref of a <RigidBody>': () => inBody([ball, <Hinge key="j" bodyB="post" />]),
  '<Hinge>: axis must be a direction': () => inBody([ball, <Hinge key="j" axis={[0, 0, 0]} />]),
  '<Hinge>: A joint needs two bodies': () => inBody([ball, <Hinge key="j" bodyB={twice} />], { ref: twice }),
  '<Hinge>: bodyB is in another world': () => (
    <Crate>
      <Physics>
        <Crate ref={elsewhere} />
      </Physics>
      <Hinge bodyB={elsewhere} />
    </Crate>
  ),
  '<InstancedRigidBodies>: instances[1] repeats the key 1': () => many([{ key: 1 }, { key: 1 }]),
  '<InstancedRigidBodies>: in instances[1], mass must be': () => many([{}, { mass: -1 }]),
  '<InstancedRigidBodies>: it has no shape': () => <InstancedRigidBodies instances={[{}]} />,
  '<Physics>: timeScale must be': () => <Physics timeScale={-1} />,
  '<Physics>: gravity must be': () => <Physics gravity={-9.81} />,
}

test.each(Object.entries(MISTAKES))('%s reaches a boundary, and the rest runs on', (message, Mistake) => {
  silence('error')
  const [bystander, onError] = [createRef(), vi.fn()]
  const { world, run } = mount(
    <>
      <Boundary onError={onError}>
        <Mistake />
      </Boundary>
      <Crate ref={bystander} position={[9, 0, 0]} />
    </>,
  )
  run(60)
  const [[error]] = onError.mock.calls
  expect(error).toBeInstanceOf(CaromError)
  expect(error.message).toContain(message)
  expect([world.bodies.length, world.constraints.length]).toEqual([1, 0])
  expect(bystander.current.getLinearVelocity().y).toBeCloseTo(-9.81, 2)
})

test('a prop that turns bad later, or a mesh that does, reaches the boundary too', () => {
  silence('error')
  const [onError, mesh] = [vi.fn(), createRef()]
  const scene = (friction) => (
    <>
      <Boundary onError={onError}>
        <Crate friction={friction} />
      </Boundary>
      <Boundary onError={onError}>{inBody(<Cube ref={mesh} />, { name: 'torn' })}</Boundary>
    </>
  )
  const { world, render, run } = mount(scene(1))
  render(scene(-1))
  mesh.current.position.x = Number.NaN
  run(1)
  expect(onError.mock.calls.map(([{ message }]) => message.split(':')[0])).toEqual([
    '<RigidBody>',
    '<RigidBody name="torn">',
  ])
  expect(world.bodies).toEqual([])
})

test('outside <Physics>, an element or a hook names itself and the cure; the root then renders again', () => {
  silence('error')
  const [root, world] = [createHeadlessRoot(), createRef()]
  const Hook = () => void usePhysics()
  expect(() => root.render(ball)).toThrow('<SphereCollider> must be inside <Physics>. Put <Physics> around it')
  expect(() => root.render(<Hook />)).toThrow('usePhysics() must be inside <Physics>')
  root.render(<Physics ref={world}>{ball}</Physics>)
  expect(world.current.bodies).toHaveLength(1)
  root.unmount()
})

test('props that a component spreads by the way are no mistake', () => {
  expect(mount(<Crate color="red" index={3} label="crate" />).world.bodies).toHaveLength(1)
})
