import { exposeSettings } from '../collision/collision-object'
import { ConeTwistConstraint, HingeConstraint } from '../constraints/joints'
import { recordOf } from '../constraints/rules'
import { BODY_SCHEMA, type RigidBodyType } from '../dynamics/body-settings'
import { RigidBody } from '../dynamics/rigid-body'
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
import { composeFrames, rotate, toTransform, toWorld } from '../math/quaternion'
import type { Pose, VectorInput } from '../math/types'
import { scale, subtract, ZERO } from '../math/vector'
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
import { jointFrames, type Limb, limbOf } from './figure'

const RADIANS = Math.PI / 180
/** In m/s². With a part's mass and length it gives the torque that holds the part out level. */
const EARTH_GRAVITY = 9.81

export interface RagdollSettings {
  /** In metres. Default 1.8. */
  height: number
  /** In metres, in the figure's space: where its joints are. Those not given are those of a figure with its arms out. */
  landmarks: Partial<Record<RagdollLandmark, VectorInput>> | undefined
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
  /** In m/s. */
  linearVelocity?: VectorInput
  /** Put before the name of each part and joint. */
  name?: string
  /** Given to each part. */
  userData?: unknown
}

const readLandmarks = /* @__PURE__ */ recordOf<RagdollSettings['landmarks']>(
  Object.fromEntries(Object.keys(LANDMARKS).map((name) => [name, readVector])) as never,
)

const SCHEMA: Schema<RagdollSettings> = {
  height: [readPositive, 1.8],
  landmarks: [readLandmarks, undefined],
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

type Limbs = Readonly<Record<RagdollPartName, Limb>>

function limbsOf({ landmarks, height }: RagdollSettings): Limbs {
  const pointOf = (name: RagdollLandmark) =>
    optional(readVector, name, landmarks?.[name], scale(LANDMARKS[name], height))
  return byName(PARTS, (plan) => limbOf(plan, pointOf(plan.from), pointOf(plan.to), height))
}

function byName<Plan extends { name: string }, T>(plans: readonly Plan[], make: (plan: Plan) => T) {
  return Object.freeze(Object.fromEntries(plans.map((plan) => [plan.name, make(plan)]))) as Record<Plan['name'], T>
}

/** A human figure of eleven capsules, on cone-twist and hinge joints with human limits. */
export class Ragdoll {
  readonly parts: Readonly<Record<RagdollPartName, RigidBody>>
  readonly joints: Readonly<Record<RagdollJointName, ConeTwistConstraint | HingeConstraint>>
  /** The same as lists, from the pelvis outwards. */
  readonly bodies: readonly RigidBody[]
  readonly constraints: readonly (ConeTwistConstraint | HingeConstraint)[]
  declare height: number
  declare landmarks: RagdollSettings['landmarks']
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

  #name = ''
  #settings: RagdollSettings
  #limbs: Limbs

  static {
    exposeSettings(Ragdoll, Object.keys(SCHEMA))
  }

  constructor(options: RagdollOptions = {}) {
    const { position, quaternion, linearVelocity, userData } = readObject('options', options)
    const name = optional(readString, 'name', options.name, '')
    this.#settings = readSettings(SCHEMA, options)
    this.#limbs = limbsOf(this.#settings)
    this.parts = byName(PARTS, () => new RigidBody({ mass: 1 }))
    this.joints = byName(JOINTS, (plan) => this.#join(plan))
    this.bodies = Object.freeze(Object.values(this.parts))
    this.constraints = Object.freeze(Object.values(this.joints))
    this.set(this.#settings)
    this.setPose({ position, quaternion })
    this.name = name
    this.userData = userData
    if (linearVelocity !== undefined) this.setLinearVelocity(linearVelocity)
  }

  /** Put before the name of each part and joint. */
  get name(): string {
    return this.#name
  }

  set name(name: string) {
    this.#name = readString('name', name)
    for (const [key, member] of Object.entries({ ...this.parts, ...this.joints }))
      member.name = name ? `${name} ${key}` : key
  }

  /** That of every part. */
  get userData(): unknown {
    return this.parts.pelvis.userData
  }

  set userData(userData: unknown) {
    for (const body of this.bodies) body.userData = userData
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

  /** Changes options of every part or joint. A new size keeps the pelvis in place. `undefined` gives the default. */
  set(options: Partial<RagdollSettings>): void {
    const settings = readSettings(SCHEMA, readObject('options', options), this.#settings)
    const { mass, jointFriction, height, landmarks, ...shared } = settings
    const isResized = 'height' in options || 'landmarks' in options
    const limbs = isResized ? limbsOf(settings) : this.#limbs
    const changes = Object.fromEntries(Object.entries(shared).filter(([key]) => key in options))
    for (const { name, share } of PARTS) {
      const { radius, halfHeight } = limbs[name]
      this.parts[name].set({
        ...changes,
        ...('mass' in options && { mass: mass * share }),
        ...(isResized && { shape: new CapsuleShape({ radius, halfHeight }) }),
      })
    }
    this.#settings = settings
    this.#limbs = limbs
    if (isResized) for (const plan of JOINTS) this.#fit(plan)
    if (!(isResized || 'mass' in options || 'jointFriction' in options)) return
    for (const { name, child } of JOINTS) {
      const { radius, halfHeight } = limbs[child]
      const maxTorque = jointFriction * this.parts[child].mass * EARTH_GRAVITY * (radius + halfHeight)
      this.joints[name].motor = maxTorque > 0 ? { maxTorque } : undefined
    }
  }

  /** Stands the figure at a pose, with its joints at their landmarks, at rest. */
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

  #join(plan: JointPlan): ConeTwistConstraint | HingeConstraint {
    const common = { bodyA: this.parts[plan.child], bodyB: this.parts[plan.parent], disableCollisions: true }
    if ('most' in plan) return new HingeConstraint({ ...common, limits: [0, plan.most * RADIANS] })
    const [swingSpan1, swingSpan2, twistSpan] = scale(plan.spans, RADIANS)
    return new ConeTwistConstraint({ ...common, swingSpan1, swingSpan2, twistSpan })
  }

  /** Gives a joint its frames, and brings its child to it. */
  #fit(plan: JointPlan): void {
    const [onChild, onParent] = jointFrames(plan, this.#limbs[plan.parent], this.#limbs[plan.child])
    const child = this.parts[plan.child]
    const pivot = toWorld(this.parts[plan.parent].frame, onParent.position)
    this.joints[plan.name].set({ frameA: toTransform(onChild), frameB: toTransform(onParent) })
    child.setPosition(subtract(pivot, rotate(child.frame.rotation, onChild.position)))
  }
}
