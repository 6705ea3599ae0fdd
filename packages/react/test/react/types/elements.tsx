import type * as Engine from 'carom'
import {
  BoxCollider,
  Heightfield,
  Hinge,
  InstancedRigidBodies,
  type InstanceProps,
  Physics,
  type PhysicsProps,
  RigidBody,
  type RigidBodyProps,
  type Slider,
  useBeforeStep,
  usePhysics,
} from 'carom/react'
import { type ComponentProps, type ComponentRef, type RefObject, useRef } from 'react'
import { Euler, type Mesh, type Object3D, Vector3 } from 'three'
import { expectTypeOf } from 'vitest'

declare module 'carom/react' {
  interface Register {
    groups: 'player' | 'enemy'
  }
}

expectTypeOf<ComponentRef<typeof Physics>>().toEqualTypeOf<Engine.World>()
expectTypeOf<ComponentRef<typeof RigidBody>>().toEqualTypeOf<Engine.RigidBody>()
expectTypeOf<ComponentRef<typeof InstancedRigidBodies>>().toEqualTypeOf<Engine.RigidBody[]>()
expectTypeOf<ComponentRef<typeof Hinge>>().toEqualTypeOf<Engine.HingeConstraint>()
expectTypeOf<ComponentRef<typeof BoxCollider>>().toEqualTypeOf<Engine.BoxShape>()
expectTypeOf<ComponentRef<typeof Heightfield>>().toEqualTypeOf<Engine.HeightfieldShape>()

// Every option of the engine is a prop.
expectTypeOf<Exclude<keyof Engine.RigidBodyOptions, keyof RigidBodyProps>>().toEqualTypeOf<'motionState'>()
expectTypeOf<Exclude<keyof Engine.WorldOptions, keyof PhysicsProps>>().toBeNever()

// What must not compile.
expectTypeOf<{ group: 'enemmy' }>().not.toExtend<RigidBodyProps>()
expectTypeOf<{ mask: ['static', 'playre'] }>().not.toExtend<InstanceProps>()
expectTypeOf<{ groups: ['ghost'] }>().not.toExtend<PhysicsProps>()
expectTypeOf<{ type: 'fixed' }>().not.toExtend<RigidBodyProps>()
expectTypeOf<{ colliders: 'cuboid' }>().not.toExtend<RigidBodyProps>()
expectTypeOf<{ friction: 1 }>().not.toExtend<ComponentProps<typeof BoxCollider>>()
expectTypeOf<{ bodyB: RefObject<Mesh> }>().not.toExtend<ComponentProps<typeof Hinge>>()
expectTypeOf<{ motor: { angle: 1 } }>().not.toExtend<ComponentProps<typeof Slider>>()

export function Scene() {
  const door = useRef<RigidBody>(null)
  const post = useRef<Engine.RigidBody>(null)
  expectTypeOf(usePhysics()).toEqualTypeOf<Engine.World>()
  useBeforeStep((world, dt) => expectTypeOf([world, dt] as const).toEqualTypeOf<readonly [Engine.World, number]>())
  return (
    <Physics gravity={new Vector3()} groups={['player', 'enemy']} debug={{ contacts: true }}>
      <RigidBody ref={post} type="static" rotation={new Euler()} scale={2} mask={['default', 'enemy']} />
      <RigidBody
        ref={door}
        group="player"
        position={[1, 2, 0]}
        rotation={[0, 1, 0, 'YXZ']}
        onClick={({ point }) => expectTypeOf(point).toEqualTypeOf<Vector3>()}
        onCollisionEnter={({ other, otherObject, contacts }) => {
          expectTypeOf(other).toEqualTypeOf<Engine.RigidBody>()
          expectTypeOf(otherObject).toEqualTypeOf<Object3D | undefined>()
          expectTypeOf(contacts).toEqualTypeOf<Engine.Contact[]>()
        }}
        onCollisionExit={(event) => expectTypeOf(event).not.toHaveProperty('contacts')}
        onSleep={(event) => expectTypeOf(event).not.toHaveProperty('other')}
      >
        <BoxCollider halfExtents={[1, 1, 1]} group={8} sensor />
      </RigidBody>
      <Hinge bodyA={door} bodyB={post} limits={[0, 2]} motor={{ velocity: 1 }} />
      <Heightfield heights={[0, 0, 0, 0]} columns={2} rows={2} size={[1, 1]} friction={[0, 1]} restitution={1} />
      <InstancedRigidBodies instances={[{ key: 'a', position: [0, 1, 0], group: 'enemy' }]} />
    </Physics>
  )
}
