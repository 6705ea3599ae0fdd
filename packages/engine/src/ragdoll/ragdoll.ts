import { exposeSettings } from '../collision/collision-object'
import { ConeTwistConstraint, HingeConstraint } from '../constraints/joints'
import { BODY_SCHEMA, type RigidBodyType } from '../dynamics/body-settings'
import { RigidBody } from '../dynamics/rigid-body'
import { CaromError } from '../math/errors'
import {
  oneOf,
  optional,
  readNonNegative,
  readObject,
  readPose,
  readPositive,
  readSettings,
  readString,
  readVector,
  type Schema,
} from '../math/input'
import { composeFrames, relativeFrame, toTransform } from '../math/quaternion'
import type { Pose, Quat, VectorInput } from '../math/types'
import { scale, ZERO } from '../math/vector'
import { CapsuleShape } from '../shapes/axial'
import type { GroupInput } from '../shapes/record'
import {
  JOINTS,
  type JointPlan,
  LANDMARKS,
  PARTS,
  type RagdollJointName,
  type RagdollLandmark,
  type RagdollPartName,
} from './anatomy'
import { jointRotations, type Landmarks, type Limb, limbOf } from './figure'

const RADIANS = Math.PI / 180
/** In m/s². With a part's mass and length it gives the torque that holds the part out level. */
const EARTH_GRAVITY = 9.81

export interface RagdollSettings {
  /** In kg, of the whole figure. Default 70. */
  mass: number
  /** Of every part. A kinematic ragdoll follows its parts' `moveTo`, and goes limp when made dynamic. Default 'dynamic'. */
  type: RigidBodyType
  /** How stiff the joints are: at 1, a joint can just hold the next part out level. Default 0.15. */
  jointFriction: number
  /** Default 0.6. */
  friction: number
  /** Default 0. */
  restitution: number
  /** In 1/s. Default 0.05. */
  linearDamping: number
  /** In 1/s. Default 1. */
  angularDamping: number
  /** Default 1. */
  gravityScale: number
  /** Default true. */
  canSleep: boolean
  /** Default false. */
  ccd: boolean
  group: GroupInput | undefined
  mask: GroupInput | undefined
}

/** The pose is that of the figure, which stands on its origin and faces +Z. */
export interface RagdollOptions extends Pose, Partial<RagdollSettings> {
  /** In metres. Default 1.8. */
  height?: number
  /** In metres, in the figure's space: where its joints are. Those not given are those of a figure with its arms out. */
  landmarks?: Partial<Record<RagdollLandmark, VectorInput>>
  /** In m/s. */
  linearVelocity?: VectorInput
  /** Put before the name of each part and joint. */
  name?: string
  /** Given to each part. */
  userData?: unknown
}

const SCHEMA: Schema<RagdollSettings> = {
  mass: [readPositive, 70],
  type: [oneOf(['dynamic', 'kinematic', 'static']), 'dynamic'],
  jointFriction: [readNonNegative, 0.15],
  friction: [readNonNegative, 0.6],
  restitution: BODY_SCHEMA.restitution,
  linearDamping: [readNonNegative, 0.05],
  angularDamping: [readNonNegative, 1],
  gravityScale: BODY_SCHEMA.gravityScale,
  canSleep: BODY_SCHEMA.canSleep,
  ccd: BODY_SCHEMA.ccd,
  group: BODY_SCHEMA.group,
  mask: BODY_SCHEMA.mask,
}

function readLandmarks(given: NonNullable<RagdollOptions['landmarks']>, height: number): Landmarks {
  const names = Object.keys(LANDMARKS) as RagdollLandmark[]
  const unknown = Object.keys(readObject('landmarks', given)).find((name) => !Object.hasOwn(LANDMARKS, name))
  if (unknown) throw new CaromError(`There is no landmark "${unknown}". A ragdoll has ${names.join(', ')}`)
  const read = (name: RagdollLandmark) =>
    optional(readVector, `landmarks.${name}`, given[name], scale(LANDMARKS[name], height))
  return Object.fromEntries(names.map((name) => [name, read(name)])) as Landmarks
}

function byName<Plan extends { name: string }, T>(plans: readonly Plan[], make: (plan: Plan) => T) {
  return Object.freeze(Object.fromEntries(plans.map((plan) => [plan.name, make(plan)]))) as Record<Plan['name'], T>
}

/** A human figure of eleven capsules, on cone-twist and hinge joints with human limits. */
export class Ragdoll {
  /** In metres. */
  readonly height: number
  readonly parts: Readonly<Record<RagdollPartName, RigidBody>>
  readonly joints: Readonly<Record<RagdollJointName, ConeTwistConstraint | HingeConstraint>>
  /** The same as lists, from the pelvis outwards. */
  readonly bodies: readonly RigidBody[]
  readonly constraints: readonly (ConeTwistConstraint | HingeConstraint)[]
  declare mass: number
  declare type: RigidBodyType
  declare jointFriction: number
  declare friction: number
  declare restitution: number
  declare linearDamping: number
  declare angularDamping: number
  declare gravityScale: number
  declare canSleep: boolean
  declare ccd: boolean
  declare group: GroupInput | undefined
  declare mask: GroupInput | undefined

  #settings: RagdollSettings
  readonly #limbs: Readonly<Record<RagdollPartName, Limb>>

  static {
    exposeSettings(Ragdoll, Object.keys(SCHEMA))
  }

  constructor(options: RagdollOptions = {}) {
    const { position, quaternion, linearVelocity, userData } = readObject('options', options)
    const frame = readPose('options', { position, quaternion })
    const prefix = options.name === undefined ? '' : `${readString('name', options.name)} `
    this.height = optional(readPositive, 'height', options.height, 1.8)
    this.#settings = readSettings(SCHEMA, options)
    const landmarks = readLandmarks(options.landmarks ?? {}, this.height)
    this.#limbs = byName(PARTS, (plan) => limbOf(plan, landmarks, this.height))
    this.parts = byName(PARTS, ({ name }) => {
      const { radius, halfHeight, frame: own } = this.#limbs[name]
      const shape = new CapsuleShape({ radius, halfHeight })
      const pose = toTransform(composeFrames(frame, own))
      return new RigidBody({ shape, ...pose, linearVelocity, name: prefix + name, userData })
    })
    this.joints = byName(JOINTS, (plan) => this.#join(plan, landmarks, prefix + plan.name))
    this.bodies = Object.freeze(Object.values(this.parts))
    this.constraints = Object.freeze(Object.values(this.joints))
    this.set(this.#settings)
  }

  /** @internal The type is the pelvis's own, so that it is right after a snapshot is restored. */
  get settings(): RagdollSettings {
    return { ...this.#settings, type: this.parts.pelvis.type }
  }

  get options(): Readonly<RagdollSettings> {
    return this.settings
  }

  /** Whether every part sleeps. */
  get sleeping(): boolean {
    return this.bodies.every((body) => body.sleeping)
  }

  /** Changes options of every part or joint. An option given as `undefined` returns to its default. */
  set(options: Partial<RagdollSettings>): void {
    const settings = readSettings(SCHEMA, readObject('options', options), this.#settings)
    const { mass, jointFriction, ...shared } = settings
    const changes = Object.fromEntries(Object.entries(shared).filter(([key]) => key in options))
    for (const { name, share } of PARTS)
      this.parts[name].set('mass' in options ? { ...changes, mass: mass * share } : changes)
    this.#settings = settings
    if (!('mass' in options || 'jointFriction' in options)) return
    for (const { name, child } of JOINTS) {
      const { radius, halfHeight } = this.#limbs[child]
      const maxTorque = jointFriction * this.parts[child].mass * EARTH_GRAVITY * (radius + halfHeight)
      this.joints[name].motor = maxTorque > 0 ? { maxTorque } : undefined
    }
  }

  /** Stands the figure at a pose as it was made, at rest. */
  setPose(pose: Pose): void {
    const frame = readPose('pose', pose)
    for (const { name } of PARTS) {
      this.parts[name].setPose(toTransform(composeFrames(frame, this.#limbs[name].frame)))
      this.parts[name].setAngularVelocity(ZERO)
    }
    this.setLinearVelocity(ZERO)
  }

  /** In m/s, of every part. */
  setLinearVelocity(velocity: VectorInput): void {
    for (const body of this.bodies) body.setLinearVelocity(velocity)
  }

  #join(plan: JointPlan, landmarks: Landmarks, name: string): ConeTwistConstraint | HingeConstraint {
    const [parent, child] = [this.#limbs[plan.parent], this.#limbs[plan.child]]
    const [onChild, onParent] = jointRotations(plan, parent, child)
    const on = (limb: Limb, rotation: Quat) =>
      toTransform(relativeFrame(limb.frame, { position: landmarks[plan.name], rotation }))
    const common = {
      name,
      bodyA: this.parts[plan.child],
      bodyB: this.parts[plan.parent],
      frameA: on(child, onChild),
      frameB: on(parent, onParent),
      disableCollisions: true,
    }
    if ('most' in plan) return new HingeConstraint({ ...common, limits: [0, plan.most * RADIANS] })
    const [swingSpan1, swingSpan2, twistSpan] = scale(plan.spans, RADIANS)
    return new ConeTwistConstraint({ ...common, swingSpan1, swingSpan2, twistSpan })
  }
}
