import { EdgeRecord, JointFlag, JointRecord, JointRuleRecord } from '../../generated/layout'
import { type CollisionObject, exposeSettings } from '../collision/collision-object'
import type { Exclusions } from '../collision/exclusions'
import type { Space } from '../collision/space'
import { RigidBody } from '../dynamics/rigid-body'
import { type Kernel, WORD_BYTES } from '../kernel/kernel'
import { CaromError, reject } from '../math/errors'
import { optional, readBoolean, readCap, readObject, readSettings, readString, type Schema } from '../math/input'
import { compose, composeFrames, IDENTITY, ORIGIN, relativeFrame, toTransform } from '../math/quaternion'
import type { Frame, Quat, Transform, Vec, Vector3, VectorInput } from '../math/types'
import { toVector3, ZERO } from '../math/vector'
import { FRAME_SCHEMA, type FrameSettings, resolveFrames, type Side, sideOf, twistAndSwing } from './frames'
import { type Rule, withMotorLimits } from './rules'

/** The kernel's stand-in for no limit. */
const HUGE = 1e30

export type ConstraintType = 'point2Point' | 'fixed' | 'hinge' | 'slider' | 'coneTwist' | 'generic6Dof' | 'distance'

export interface ConstraintSettings<V = Vec> extends FrameSettings<V> {
  /** Keeps the two bodies from colliding while the joint is enabled. Default false. */
  disableCollisions: boolean
  /** In newtons. A step under a greater load disables the joint and sends `break`. Default no limit. */
  breakForce: number
  /** In N·m, about A's pivot. Default no limit. */
  breakTorque: number
  /** Default true. */
  enabled: boolean
}

/** What `constraint.set` takes, for a joint with the settings `Own`. */
export type ConstraintChanges<Own = object> = Partial<ConstraintSettings<VectorInput> & Own>

export type ConstraintOptions<Own = object> = ConstraintChanges<Own> & {
  bodyA: RigidBody
  /** Without it, the other side is the world. */
  bodyB?: RigidBody | null
  name?: string
  userData?: unknown
}

/** @internal A joint in the kernel's terms. */
export interface JointPlan {
  /** Whether the two pivots coincide. */
  readonly point: boolean
  readonly rules: readonly Rule[]
  /** Turns both frames, so that another of their axes is the one that twists. */
  readonly turn?: Quat
  /** The swing that may go all the way round, and is taken before the other. */
  readonly gimbal?: 'y' | 'z'
}

const GIMBAL_FLAGS = { y: JointFlag.GimbalY, z: JointFlag.GimbalZ }

/** @internal */
export interface ConstraintHost {
  readonly space: Space<CollisionObject>
  readonly exclusions: Exclusions
}

/** @internal Replaced as a whole on each change, so that a snapshot can keep it by reference. */
export interface ConstraintState<Settings> {
  readonly settings: Settings
  /** Fixed when it is added, and when an option that places it changes. */
  readonly frames?: readonly [Frame, Frame]
  /** The offset between the pivots at that time. */
  readonly startOffset?: Vec
  readonly broken: boolean
}

const CONSTRAINT_SCHEMA: Schema<ConstraintSettings> = {
  ...FRAME_SCHEMA,
  disableCollisions: [readBoolean, false],
  breakForce: [readCap, Infinity],
  breakTorque: [readCap, Infinity],
  enabled: [readBoolean, true],
}

const readRigidBody = (name: string, value: unknown) =>
  value instanceof RigidBody ? value : reject(name, 'a RigidBody', value)

/** A joint between two bodies, or between a body and the world. Angles and offsets are A's, seen from B. */
export abstract class Constraint<Own extends object = object> {
  abstract readonly type: ConstraintType
  readonly bodyA: RigidBody
  readonly bodyB: RigidBody | undefined
  declare disableCollisions: boolean
  declare breakForce: number
  declare breakTorque: number
  declare enabled: boolean
  name: string
  userData: unknown

  /** @internal */
  state: ConstraintState<ConstraintSettings & Own>
  /** @internal The world that holds it, its id there, and where its record lies. */
  host: ConstraintHost | undefined
  /** @internal */
  id = -1
  /** @internal */
  at = 0
  readonly #schema: Schema<ConstraintSettings>

  static {
    exposeSettings(Constraint, ['disableCollisions', 'breakForce', 'breakTorque', 'enabled'])
  }

  /** @internal */
  constructor(options: ConstraintOptions<object>, schema: Schema<Own>) {
    this.bodyA = readRigidBody('bodyA', readObject('options', options).bodyA)
    this.bodyB = optional(readRigidBody, 'bodyB', options.bodyB ?? undefined, undefined)
    if (this.bodyA === this.bodyB)
      throw new CaromError(`A joint needs two bodies, but bodyA and bodyB are both ${this.bodyA.label}`)
    this.#schema = { ...CONSTRAINT_SCHEMA, ...schema }
    this.state = { settings: readSettings(this.#schema, options) as ConstraintSettings & Own, broken: false }
    this.name = optional(readString, 'name', options.name, '')
    this.userData = options.userData
  }

  /** @internal */
  get settings(): ConstraintSettings & Own {
    return this.state.settings
  }

  /** Its options as they stand, without the bodies. */
  get options(): Readonly<ConstraintSettings & Own> {
    return { ...this.settings }
  }

  /** Whether a load disabled it. Setting `enabled` mends it. */
  get broken(): boolean {
    return this.state.broken
  }

  /** Changes several options at once, or none if one is bad, and wakes the bodies. `undefined` gives the default. */
  set(options: ConstraintChanges<Own>): void {
    const settings = readSettings(this.#schema, readObject('options', options), this.settings) as ConstraintSettings &
      Own
    const isMoved = Object.keys(FRAME_SCHEMA).some((key) => key in options)
    const { host, state: before } = this
    this.state = { ...before, settings, broken: this.broken && !settings.enabled }
    if (isMoved && before.frames) this.place()
    host?.space.edit(() => {
      try {
        if (this.host === host) this.write(true)
      } catch (error) {
        this.state = before
        this.write(false)
        throw error
      }
    })
  }

  /** The joint's frame on A, in A's own frame. */
  getFrameA(target?: Transform): Transform {
    return toTransform(this.#frames[0], target)
  }

  /** The joint's frame on B, in B's own frame or in world space. */
  getFrameB(target?: Transform): Transform {
    return toTransform(this.#frames[1], target)
  }

  /** In metres: A's pivot in B's joint frame. */
  getOffset<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.relative.position, target)
  }

  /** In radians: the twist about X, followed through whole turns, and the swing about Y and Z. */
  getAngles<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.angles, target)
  }

  /** In newtons, on A, in world axes, averaged over the last step. */
  getAppliedForce<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.host?.space.kernel.vec(this.at + JointRecord.force) ?? ZERO, target)
  }

  /** In N·m, on A, about its pivot. */
  getAppliedTorque<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.host?.space.kernel.vec(this.at + JointRecord.torque) ?? ZERO, target)
  }

  /** @internal */
  protected abstract plan(): JointPlan

  /** @internal */
  protected resolve(a: Side, b: Side): [Frame, Frame] {
    return resolveFrames(a, b, this.settings.anchor, this.settings.axis)
  }

  get #frames(): readonly [Frame, Frame] {
    return this.state.frames ?? this.#resolveNow()
  }

  #resolveNow(): [Frame, Frame] {
    const { frameA, pivotA, axisA, frameB, pivotB, axisB } = this.settings
    return this.resolve(
      sideOf(this.bodyA.frame, frameA, pivotA, axisA),
      sideOf(this.bodyB?.frame ?? ORIGIN, frameB, pivotB, axisB),
    )
  }

  /** @internal A's joint frame as seen from B's. */
  protected get relative(): Frame {
    const [a, b] = this.#frames
    return relativeFrame(composeFrames(this.bodyB?.frame ?? ORIGIN, b), composeFrames(this.bodyA.frame, a))
  }

  /** @internal */
  protected get earlierTwist(): number {
    return this.host?.space.kernel.floats[this.at + JointRecord.twist] ?? 0
  }

  /** @internal */
  protected get angles(): Vec {
    return twistAndSwing(this.relative.rotation, this.earlierTwist)
  }

  /** @internal Fixes its frames from where the bodies stand now. */
  place(): void {
    this.state = { ...this.state, frames: this.#resolveNow() }
    this.state = { ...this.state, startOffset: this.relative.position }
  }

  /** @internal After the kernel has disabled it. */
  markBroken(): void {
    this.state = { ...this.state, settings: { ...this.settings, enabled: false }, broken: true }
    this.writeExclusion(false)
  }

  /** @internal */
  writeExclusion(isInWorld: boolean): void {
    const excluded = isInWorld && this.enabled && this.disableCollisions
    if (this.bodyB) this.host?.exclusions.set(this.bodyA, this.bodyB, this, excluded)
  }

  /** @internal */
  write(wake: boolean): void {
    const { kernel } = (this.host as ConstraintHost).space
    const { point, rules, turn = IDENTITY, gimbal } = this.plan()
    const at = this.at
    if (!kernel.exports.resizeRules(at * WORD_BYTES, rules.length)) kernel.checkMemory('changing a joint')
    const [a, b] = this.#frames
    kernel.setVec(at + JointRecord.pivotA, a.position)
    kernel.setVec(at + JointRecord.pivotB, b.position)
    kernel.setVec(at + JointRecord.frameA, compose(a.rotation, turn))
    kernel.setVec(at + JointRecord.frameB, compose(b.rotation, turn))
    kernel.ints[at + EdgeRecord.flags] =
      (point ? JointFlag.Point : 0) | (gimbal ? GIMBAL_FLAGS[gimbal] : 0) | (this.enabled ? 0 : JointFlag.Disabled)
    kernel.floats[at + JointRecord.breakForce] = this.breakForce
    kernel.floats[at + JointRecord.breakTorque] = this.breakTorque
    // Locks must come first, and limits come last so that they have the last word.
    const sorted = withMotorLimits(rules).sort((first, second) => first.role - second.role)
    for (const [index, rule] of sorted.entries())
      writeRule(kernel, kernel.follow(at + JointRecord.rules) + index * JointRuleRecord.words, rule)
    kernel.exports.updateJoint(at * WORD_BYTES, wake)
    this.writeExclusion(true)
  }
}

function writeRule({ ints, floats }: Kernel, at: number, rule: Rule): void {
  const bounded = (value: number) => Math.max(-HUGE, Math.min(value, HUGE))
  if (ints[at + JointRuleRecord.coordinate] !== rule.coordinate || ints[at + JointRuleRecord.role] !== rule.role)
    floats[at + JointRuleRecord.force] = 0
  ints[at + JointRuleRecord.coordinate] = rule.coordinate
  ints[at + JointRuleRecord.role] = rule.role
  floats[at + JointRuleRecord.target] = rule.target ?? 0
  floats[at + JointRuleRecord.lower] = bounded(rule.lower ?? 0)
  floats[at + JointRuleRecord.upper] = bounded(rule.upper ?? 0)
  floats[at + JointRuleRecord.maxForce] = bounded(rule.maxForce ?? HUGE)
  floats[at + JointRuleRecord.stiffness] = rule.stiffness ?? 0
  floats[at + JointRuleRecord.damping] = rule.damping ?? 0
  floats[at + JointRuleRecord.speed] = bounded(rule.speed ?? 0)
}
