import { Quat } from '../math/quaternion'
import { Vec3 } from '../math/vector'
import { Wide } from '../math/wide'
import { Run, Values } from '../memory/records'
import { Body, Edge } from './body'

/** The gap of a lane that holds no point. */
export const NO_POINT: f32 = 1e9

/**
 * Up to four contact points that share a normal, one in each lane.
 * Its frame's Z is the normal, from A to B, and a point lies at (u, v) in that frame from the centre.
 */
@unmanaged
export class Manifold {
  frame!: Quat
  /** From each centre of mass to the manifold's centre, in world axes. */
  armA!: Vec3
  armB!: Vec3
  us!: Wide
  vs!: Wide
  /** Below zero where the shapes overlap. */
  gaps!: Wide
  /** Forces, not impulses, so that they carry over when the substep changes length. */
  normalForces!: Wide
  /** In the manifold's frame: along the two tangents, then the torque about the normal. */
  frictionForce!: Vec3
  rollingTorque!: Vec3
  /** Each point's impulse over the whole last step. */
  impulses!: Wide
  /** In the manifold's frame: the velocity of B's surface relative to A's that friction aims for. */
  slipTarget!: Vec3
  count!: i32
  friction!: f32
  restitution!: f32
  /** In metres: the most rolling torque for each newton of load. */
  rollingArm!: f32
  // As built, in A's frame, for reuse.
  builtFrame!: Quat
  builtCenter!: Vec3
  builtGaps!: Wide
  /** The normal belongs to a face of A, not of B, and turns with it. */
  normalOfA!: i32
  @embedded(4) childrenA!: Values<i32>
  @embedded(4) childrenB!: Values<i32>
  @embedded(4) trianglesA!: Values<i32>
  @embedded(4) trianglesB!: Values<i32>
}

export enum PairFlag {
  /** One of its bodies was edited: rebuild it, even if both sleep. */
  Stale = 1 << 0,
  /** Its relative pose and manifolds may be reused. */
  Built = 1 << 1,
  /** A collisionEnter stands without its exit. */
  Touching = 1 << 2,
  /** Likewise a sensorEnter, with that side as the sensor. */
  SensedByA = 1 << 3,
  SensedByB = 1 << 4,
}

/** Two bodies whose broadphase boxes overlap. */
@unmanaged
export class Pair extends Edge {
  manifolds!: Run<Manifold>
  manifoldCount!: i32
  manifoldCapacity!: i32
  /** With no manifolds: at least how far apart the shapes were when built. */
  clearance!: f32
  /** The last separating direction, from A to B. */
  axis!: Vec3
  /** B's pose in A's frame when built. */
  builtOffset!: Vec3
  builtRotation!: Quat
  /** The total normal force, a step earlier. */
  earlierLoad!: f32
  /** The children that met when a sensor last saw the other side. */
  sensedChildA!: i32
  sensedChildB!: i32
}

/** What a stage found out about a pair, for the calling thread to act on in order. */
export enum News {
  /** The broadphase boxes have parted. */
  Apart = 1 << 0,
  /** Neither body is awake. */
  Dormant = 1 << 1,
  /** It involves a callback, so workers left it alone. */
  NeedsCaller = 1 << 2,
  NeedsReview = 1 << 3,
  Wakes = 1 << 4,
  Released = 1 << 5,
  /** For the solver: the pair has manifolds but is not touching, and then that it has begun to. */
  Untouched = 1 << 6,
  Pressed = 1 << 7,
  /** One side is too light to hold the other up. */
  Lopsided = 1 << 8,
  /** What each side senses now, where that has changed. */
  SensingChanged = 1 << 9,
  SensedByA = 1 << 10,
  SensedByB = 1 << 11,
}

/** An active pair, with all that the serial stages need, so that they read one dense array. */
@unmanaged
export class Link {
  /** None once the pair has left the list. */
  pair!: Pair
  /** In either order. */
  first!: Body
  second!: Body
  /** The bodies were far apart when last looked at, so the pair holds nothing that could go out of date. */
  isQuiet!: i32
  news!: i32
  nodeA!: i32
  nodeB!: i32
  manifolds!: Run<Manifold>
  manifoldCount!: i32
  /** The most points in any manifold. */
  points!: i32
  /** How far its load would squeeze it on the lowest tier, as a share of the smaller body. */
  strain!: f32
  isStacked!: i32
}
