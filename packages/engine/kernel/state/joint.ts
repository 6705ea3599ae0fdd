// Every joint is a list of rules, each of which acts on one coordinate of A's frame as seen from B's.
import { Quat } from '../math/quaternion'
import { Vec3 } from '../math/vector'
import { Run } from '../memory/records'
import { Edge } from './body'

export const MAX_JOINT_ROWS = 20
/** Rows that the point part takes. */
export const POINT_ROWS = 3

export enum Coordinate {
  OffsetX,
  OffsetY,
  OffsetZ,
  Twist,
  SwingY,
  SwingZ,
  /** How far the swing lies outside the ellipse with the half axes `lower` (about Y) and `upper` (about Z). */
  Cone,
  Distance,
}

export enum Role {
  /** Holds the coordinate at `target`. Locks come first in the list. */
  Lock,
  /** Drives it at the speed `target`. */
  Motor,
  /** Drives it to the position `target`. */
  Servo,
  Spring,
  Limit,
}

@unmanaged
export class JointRule {
  coordinate!: Coordinate
  role!: Role
  target!: f32
  lower!: f32
  upper!: f32
  maxForce!: f32
  stiffness!: f32
  damping!: f32
  /** The speed that a spring's damper pulls towards. */
  speed!: f32
  // Kept by the solver.
  force!: f32
  /** How fast the coordinate answers an impulse, with the joint's locks holding. */
  inverseMass!: f32
}

export enum JointFlag {
  /** The two pivots coincide. */
  Point = 1 << 0,
  Disabled = 1 << 1,
  /** It swings like a gimbal: all the way round about that axis of B, and then a little about the other. */
  GimbalY = 1 << 2,
  GimbalZ = 1 << 3,
}

@unmanaged
export class Joint extends Edge {
  /** From each shape's origin, in its own frame. */
  pivotA!: Vec3
  pivotB!: Vec3
  frameA!: Quat
  frameB!: Quat
  /** The point part's force on A, in world axes. */
  pointForce!: Vec3
  /** All that the joint applied to A, averaged over the last step; the torque is about A's pivot. */
  force!: Vec3
  torque!: Vec3
  rules!: Run<JointRule>
  ruleCount!: i32
  id!: i32
  /** Followed through whole turns. */
  twist!: f32
  /** rad/s. Of the spring that it acted as in the last step; 0 before its first. */
  frequency!: f32
  breakForce!: f32
  breakTorque!: f32

  get rowCount(): i32 {
    return this.ruleCount + (this.has(JointFlag.Point) ? POINT_ROWS : 0)
  }
}

/** An active joint. */
@unmanaged
export class JointLink {
  joint!: Joint
  strain!: f32
  /** Set by the solver. */
  overloaded!: i32
  unmetSteps!: i32
}
