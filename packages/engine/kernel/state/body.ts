import { CONTACT_MARGIN, MARGIN_SHARE, SLOP_SHARE } from '../constants'
import { Bounds } from '../math/bounds'
import { Mat3 } from '../math/matrix'
import { compose, conjugate, Quat, rotate, toTurn, unrotate } from '../math/quaternion'
import { largestAxis, length, Vec3 } from '../math/vector'
import { exists, none, Values } from '../memory/records'
import { Shape } from '../shapes/shape'
import { surfaceTravel } from '../shapes/turning'

export const ASLEEP = -1
/** A cube's inner radius over its outer one. */
const CUBE_RADII: f32 = 0.577

export enum BodyType {
  Static,
  Kinematic,
  Dynamic,
}

/** Set by the host. */
export enum BodyOption {
  CanSleep = 1 << 0,
  /** Swept against moving bodies too. */
  Ccd = 1 << 1,
  Sensor = 1 << 2,
  /** It, or a child of its shape, is a sensor. */
  HasSensor = 1 << 3,
  HasFilter = 1 << 4,
  /** Has a material or friction callback. */
  Reviewed = 1 << 5,
  /** Its inertia differs by axis. */
  Anisotropic = 1 << 6,
  /** It is also free to turn about every axis, so its spin wobbles. */
  Gyroscopic = 1 << 7,
}

/** Kept by the kernel. */
export enum BodyStatus {
  /** Its broadphase box changed, and it has yet to look for pairs. */
  Moved = 1 << 0,
  InMovingTree = 1 << 1,
  /** Put to sleep by hand: what it already touches does not wake it. */
  JustSlept = 1 << 2,
  /** Held up by something that the kernel cannot see, such as wheels. The host sets it for one step. */
  Supported = 1 << 3,
  /** Left out of the current query. */
  Ignored = 1 << 4,
  /** Already reported for running out of range. */
  Reported = 1 << 5,
  /** Being added, so its first state is no event. */
  New = 1 << 6,
  /** Its last step was `lastSwing`, and a roll that hardly moved its surface. */
  Rolled = 1 << 7,
}

/** Where two bodies disagree, the later rule wins. */
export enum CombineRule {
  Default,
  GeometricMean,
  Multiply,
  Max,
  Min,
  Average,
}

export enum EdgeKind {
  Pair,
  Joint,
}

@unmanaged
export class Body {
  // What the narrowphase reads for every pair comes first, to share cache lines.
  /** The shape's box, grown by the contact margin and the coming step's travel. */
  @embedded() bounds!: Bounds
  @embedded() fatBounds!: Bounds
  shape!: Shape
  /** Its index among the awake bodies, or ASLEEP. Static bodies are always asleep. */
  node!: i32
  type!: BodyType
  id!: i32
  options!: i32
  status!: i32
  innerRadius!: f32
  /** From the centre of mass to the farthest point. */
  outerRadius!: f32
  /** From the shape's origin to the farthest point. */
  originRadius!: f32
  /** At most how far its turning will move its surface in the coming step. */
  turnTravel!: f32
  friction!: f32
  restitution!: f32
  /** The shape's origin is position + positionLow, which keeps small moves exact far from the world's origin. */
  position!: Vec3
  positionLow!: Vec3
  rotation!: Quat
  /** From the shape's origin to the centre of mass, in world axes. */
  centerOffset!: Vec3
  linearVelocity!: Vec3
  angularVelocity!: Vec3
  /** With the linear factor applied. Zero unless dynamic. */
  inverseMass!: Vec3
  /** In world axes, with the angular factor applied. */
  @embedded() inverseInertia!: Mat3
  rollingFriction!: f32
  frictionRule!: CombineRule
  restitutionRule!: CombineRule
  group!: u32
  mask!: u32
  /** The groups and masks of the body and of its shape's children together. */
  anyGroup!: u32
  anyMask!: u32
  linearDamping!: f32
  angularDamping!: f32
  /** Seconds that it has been slow. */
  restTime!: f32
  localCenter!: Vec3
  /** Turns the principal axes into the shape's. */
  inertiaFrame!: Quat
  principalInverseInertia!: Vec3
  /** The square root of the angular factor, which applies on both sides of the tensor. */
  angularFreedom!: Vec3
  /** The gravity scale times the linear factor. */
  gravityFactor!: Vec3
  force!: Vec3
  torque!: Vec3
  /** How far the shape's origin moved in the last step, and the rotation before it. */
  lastTravel!: Vec3
  lastRotation!: Quat
  lastSwing!: Vec3
  @embedded(2) firstEdges!: Values<Edge>
  /** Where the broadphase tree holds it. */
  treePlace!: i32
  /** Its index among the bodies that have a shape. */
  proxyIndex!: i32
  /** The share of the last step that it may keep, while fast bodies are swept. */
  impactTime!: f32
  impactWith!: Body
  /** The tier that it fell asleep on. */
  sleptTier!: i32
  /** At a power of two apart, the same field of every body would compete for the same few cache sets. */
  @embedded(3) padding!: Values<v128>

  has(option: BodyOption): bool {
    return (this.options & option) !== 0
  }

  is(status: BodyStatus): bool {
    return (this.status & status) !== 0
  }

  get isAwake(): bool {
    return this.node !== ASLEEP
  }

  get isDynamic(): bool {
    return this.type === BodyType.Dynamic
  }

  /** The size that giving is measured against: a cube's side, and for a plank something between thickness and length. */
  get girth(): f32 {
    return sqrt(this.innerRadius * max(this.innerRadius, this.outerRadius * CUBE_RADII)) * 2
  }

  get margin(): f32 {
    return min(CONTACT_MARGIN, this.innerRadius * MARGIN_SHARE)
  }

  /** At most how far its surface strays when it turns by `turn`, in world axes. It must have a shape. */
  swayBy(turn: Vec3): f32 {
    const most = min(length(turn) * this.outerRadius, this.outerRadius - this.innerRadius)
    // A slight turn is not worth a closer look.
    if (most < this.margin * SLOP_SHARE) return most
    return min(most, surfaceTravel(this.shape, unrotate(this.rotation, turn), this.localCenter))
  }

  /** How far its centre of mass moved in the last step. */
  get lastCenterTravel(): Vec3 {
    return this.lastTravel + this.centerOffset - rotate(this.lastRotation, this.localCenter)
  }

  /** The steady turn that best describes its last step. */
  get lastTurn(): Vec3 {
    return this.is(BodyStatus.Rolled) ? this.lastSwing : toTurn(compose(this.rotation, conjugate(this.lastRotation)))
  }

  /** From this shape's origin to the other's. */
  offsetTo(other: Body): Vec3 {
    return other.position - this.position + (other.positionLow - this.positionLow)
  }

  /** Adds to the position, and keeps what rounding drops (Knuth's two-sum). */
  translate(offset: Vec3): void {
    const addend = offset + this.positionLow
    const sum = this.position + addend
    const absorbed = sum - this.position
    this.positionLow = this.position - (sum - absorbed) + (addend - absorbed)
    this.position = sum
  }
}

/** The heavier body's mass over the lighter one's; 1 unless both can be moved. */
export function massRatio(a: Body, b: Body): f32 {
  const first = largestAxis(a.inverseMass)
  const second = largestAxis(b.inverseMass)
  return min(first, second) > 0 ? max(first, second) / min(first, second) : 1
}

/** A pair or a joint: it sits in a doubly linked list of each of its two bodies. */
@unmanaged
export class Edge {
  bodyA!: Body
  bodyB!: Body
  nextOfA!: Edge
  nextOfB!: Edge
  previousOfA!: Edge
  previousOfB!: Edge
  /** Its index in the list that the step works through, or ASLEEP. */
  activeIndex!: i32
  flags!: i32

  has(flag: i32): bool {
    return (this.flags & flag) !== 0
  }

  other(body: Body): Body {
    return this.bodyA === body ? this.bodyB : this.bodyA
  }

  next(body: Body): Edge {
    return this.bodyA === body ? this.nextOfA : this.nextOfB
  }

  link(kind: EdgeKind): void {
    this.linkTo(this.bodyA, kind)
    this.linkTo(this.bodyB, kind)
  }

  unlink(kind: EdgeKind): void {
    this.unlinkFrom(this.bodyA, this.previousOfA, kind)
    this.unlinkFrom(this.bodyB, this.previousOfB, kind)
  }

  swapSides(): void {
    const body = this.bodyA
    const next = this.nextOfA
    const previous = this.previousOfA
    this.bodyA = this.bodyB
    this.nextOfA = this.nextOfB
    this.previousOfA = this.previousOfB
    this.bodyB = body
    this.nextOfB = next
    this.previousOfB = previous
  }

  private setNext(body: Body, edge: Edge): void {
    if (this.bodyA === body) this.nextOfA = edge
    else this.nextOfB = edge
  }

  private setPrevious(body: Body, edge: Edge): void {
    if (this.bodyA === body) this.previousOfA = edge
    else this.previousOfB = edge
  }

  private linkTo(body: Body, kind: EdgeKind): void {
    const first = body.firstEdges[kind]
    this.setNext(body, first)
    this.setPrevious(body, none<Edge>())
    if (exists(first)) first.setPrevious(body, this)
    body.firstEdges[kind] = this
  }

  private unlinkFrom(body: Body, previous: Edge, kind: EdgeKind): void {
    const next = this.next(body)
    if (exists(next)) next.setPrevious(body, previous)
    if (exists(previous)) previous.setNext(body, next)
    else body.firstEdges[kind] = next
  }
}
