'use client'

export * from './actors'
export {
  BoxCollider,
  CapsuleCollider,
  Collider,
  type ColliderProps,
  ConeCollider,
  ConvexHullCollider,
  CustomConvexCollider,
  CylinderCollider,
  Heightfield,
  MeshCollider,
  MinkowskiSumCollider,
  MultiSphereCollider,
  PlaneCollider,
  SphereCollider,
  type SurfaceColliderProps,
  TriangleMeshCollider,
} from './elements/colliders'
export { InstancedRigidBodies, type InstancedRigidBodiesProps } from './elements/instanced-rigid-bodies'
export { ConeTwist, Distance, Fixed, Generic6Dof, Hinge, type JointProps, Point2Point, Slider } from './elements/joints'
export { Physics, type PhysicsProps } from './elements/physics'
export { RigidBody, type RigidBodyProps } from './elements/rigid-body'
export { getObject3D } from './events/links'
export type { BodyBreakEvent, BodyEvent, BreakEvent, CollisionEvent, PairEvent } from './events/types'
export { createHeadlessRoot, type HeadlessRoot } from './headless'
export { type DragOptions, useDragBodies } from './hooks/use-drag-bodies'
export { type StepCallback, useAfterStep, useBeforeStep, usePhysics, usePhysicsLoop } from './hooks/use-physics'
export type { PhysicsLoop } from './loop/loop'
export type { GroupName, Groups, Register } from './reconciler/groups'
export type { InstanceProps } from './reconciler/instances'
export type { BodyInput } from './reconciler/joint'
export * from './scenes'
export type { ColliderMode } from './shapes/geometry'
