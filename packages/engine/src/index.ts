export * from './character'
export type { AlgorithmResult, CollisionAlgorithm, PlacedShape } from './collision/algorithms'
export {
  CollisionObject,
  type CollisionObjectOptions,
  type CollisionObjectSettings,
  type ContactFilter,
  type FrictionModel,
  type MaterialCallback,
} from './collision/collision-object'
export { type BroadphaseName, CollisionWorld, type CollisionWorldOptions } from './collision/collision-world'
export type { Contact, ContactParts, EditableContact, Manifold } from './collision/contact'
export type { CollisionExplanation, CollisionRule, CollisionRuleName } from './collision/explain'
export type { BuiltInGroup } from './collision/groups'
export type { CastHit, OverlapHit, QueryFilter, QueryOptions, SurfaceHit } from './collision/queries'
export { type ClosestPoints, closestPoints, type Impact, timeOfImpact } from './collision/shape-queries'
export {
  Constraint,
  type ConstraintChanges,
  type ConstraintOptions,
  type ConstraintSettings,
  type ConstraintType,
} from './constraints/constraint'
export { Generic6DofConstraint, type Generic6DofSettings, type PerAxis } from './constraints/generic-6dof'
export {
  ConeTwistConstraint,
  type ConeTwistMotor,
  type ConeTwistSettings,
  DistanceConstraint,
  type DistanceSettings,
  type DistanceSpring,
  FixedConstraint,
  HingeConstraint,
  type HingeSettings,
  Point2PointConstraint,
  SliderConstraint,
  type SliderSettings,
} from './constraints/joints'
export type { AngularMotor, Limits, LinearMotor, Spring } from './constraints/rules'
export * from './debug'
export * from './decompose'
export type {
  CombineRule,
  RigidBodyChanges,
  RigidBodyOptions,
  RigidBodySettings,
  RigidBodyType,
} from './dynamics/body-settings'
export type { ConstraintSolver, SolverContact } from './dynamics/custom-solver'
export { DefaultMotionState, type DefaultMotionStateOptions, type MotionState } from './dynamics/motion-state'
export { RigidBody } from './dynamics/rigid-body'
export { CaromError } from './math/errors'
export type { Axis, Pose, Quaternion, QuaternionInput, Transform, Vector3, VectorInput } from './math/types'
export * from './ragdoll'
export * from './scene'
export { type AxialOptions, CapsuleShape, ConeShape, CylinderShape } from './shapes/axial'
export { type BoxOptions, BoxShape } from './shapes/box'
export {
  type ChildOverrides,
  type CompoundChild,
  type CompoundChildOptions,
  type CompoundOptions,
  CompoundShape,
} from './shapes/compound'
export { type ConvexOptions, ConvexShape, ScaledShape } from './shapes/convex'
export { type ConvexHullOptions, ConvexHullShape } from './shapes/convex-hull'
export { type HeightfieldOptions, HeightfieldShape } from './shapes/heightfield'
export {
  type CustomConvexOptions,
  CustomConvexShape,
  type MinkowskiSumOptions,
  MinkowskiSumShape,
  type MultiSphereOptions,
  MultiSphereShape,
  type SupportFunction,
} from './shapes/implicit'
export { type PlaneOptions, PlaneShape } from './shapes/plane'
export type { PointsInput } from './shapes/points'
export type { GroupInput } from './shapes/record'
export { Shape, type ShapeType } from './shapes/shape'
export { type SphereOptions, SphereShape } from './shapes/sphere'
export { type MeshInput, type TriangleMeshOptions, TriangleMeshShape } from './shapes/triangle-mesh'
export type { WorldOptions } from './simulation/dynamics-world'
export type { CollisionEnterEvent, SensorEvent, StepEvent, WorldEventName, WorldEvents } from './simulation/events'
export type { WorldSnapshot } from './simulation/snapshot'
export type { StageName, WorldStats } from './simulation/stats'
export * from './vehicle'
export { World } from './world/world'
