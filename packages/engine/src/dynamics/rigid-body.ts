import { BodyRecord } from '../../generated/layout'
import { CollisionObject, type CollisionObjectSettings, exposeSettings } from '../collision/collision-object'
import type { BuiltInGroup } from '../collision/groups'
import { WORD_BYTES } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import { optional, readPose, readSettings, readVector, saturate } from '../math/input'
import { apply, carry, diagonal, fromRotation } from '../math/matrix'
import { compose, ORIGIN, toQuaternion, toTransform, toWorld } from '../math/quaternion'
import type { Frame, Pose, Quaternion, Transform, Vec, Vector3, VectorInput } from '../math/types'
import { add, addScaled, cross, mapVec, multiply, subtract, toVector3, ZERO } from '../math/vector'
import { checkMass, inverseInertiaOf, massOf } from './body-mass'
import { ASLEEP, addImpulse, readInterpolated, writeDynamics } from './body-record'
import {
  BODY_SCHEMA,
  BODY_TYPES,
  type CombineRule,
  type RigidBodyChanges,
  type RigidBodyOptions,
  type RigidBodySettings,
  type RigidBodyType,
  typeOf,
} from './body-settings'
import { addForce, Drive } from './drive'
import type { MotionState } from './motion-state'

/** @internal What a body needs from the world that steps it. */
export interface BodyHost {
  /** The length of the step about to be taken, while `beforeStep` runs; otherwise 0. */
  readonly comingStep: number
  /** The share of the last step that graphics should show. */
  readonly progress: number
  /** Called when its drive has something new, and when its settings have changed. */
  drive(body: RigidBody): void
  review(body: RigidBody): void
}

export class RigidBody extends CollisionObject {
  declare density: number
  declare linearDamping: number
  declare angularDamping: number
  declare gravityScale: number
  declare friction: number
  declare restitution: number
  declare rollingFriction: number
  declare frictionCombine: CombineRule | undefined
  declare restitutionCombine: CombineRule | undefined
  declare canSleep: boolean
  declare ccd: boolean
  declare motionState: MotionState | undefined

  /** @internal */
  declare settings: RigidBodySettings
  /** @internal */
  host: BodyHost | undefined
  /** @internal */
  drive: Drive | undefined
  /** @internal For a kinematic body: the pose last seen in its motion state, and whether it is following that. */
  seenFrame: Frame | undefined
  /** @internal */
  followsState = false
  /** @internal Whether it is on the list of bodies whose motion states are written. */
  isShown = false
  /** What it holds while outside a world. */
  #linear: Vec
  #angular: Vec
  #asleep = false
  #isPlacedByHand: boolean

  static {
    exposeSettings(RigidBody, [
      'density',
      'linearDamping',
      'angularDamping',
      'gravityScale',
      'friction',
      'restitution',
      'rollingFriction',
      'frictionCombine',
      'restitutionCombine',
      'canSleep',
      'ccd',
      'motionState',
    ])
  }

  constructor(options: RigidBodyOptions = {}) {
    super(options)
    this.#linear = optional(readVector, 'linearVelocity', options.linearVelocity, ZERO)
    this.#angular = optional(readVector, 'angularVelocity', options.angularVelocity, ZERO)
    this.#isPlacedByHand = options.position !== undefined || options.quaternion !== undefined
  }

  get type(): RigidBodyType {
    return typeOf(this.settings)
  }

  set type(type: RigidBodyType | undefined) {
    this.set({ type })
  }

  /** In kg. For a static body, what was given, or 0. */
  get mass(): number {
    return this.type === 'static' ? (this.settings.mass ?? 0) : massOf(this.settings).mass
  }

  set mass(mass: number | undefined) {
    this.set({ mass })
  }

  override get options(): Readonly<RigidBodySettings> {
    return { ...this.settings }
  }

  override set(options: RigidBodyChanges): void {
    const type = this.type
    super.set(options)
    if (this.type !== type) this.drive?.cancelRoute()
    this.host?.review(this)
  }

  /** Only a dynamic body sleeps. */
  get sleeping(): boolean {
    if (this.type !== 'dynamic') return false
    return this.space ? this.space.kernel.ints[this.at + BodyRecord.node] === ASLEEP : this.#asleep
  }

  wake(): void {
    this.#asleep = false
    this.edit(() => this.space?.kernel.exports.wakeBody(this.at * WORD_BYTES))
  }

  /** Stops a dynamic body where it is, until something disturbs it. */
  sleep(): void {
    if (this.type !== 'dynamic') return
    this.#asleep = true
    this.#linear = ZERO
    this.#angular = ZERO
    this.edit(() => this.space?.kernel.exports.sleepBody(this.at * WORD_BYTES))
  }

  /** In m/s, of the centre of mass. */
  getLinearVelocity<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.#linearVelocity, target)
  }

  /** In rad/s, about world axes. */
  getAngularVelocity<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.#angularVelocity, target)
  }

  /** In m/s, of the body's point that is now at `worldPoint`. */
  getVelocityAtPoint<T extends Vector3 = Vector3>(worldPoint: VectorInput, target?: T): T {
    return toVector3(add(this.#linearVelocity, cross(this.#angularVelocity, this.#armTo(worldPoint))), target)
  }

  setLinearVelocity(velocity: VectorInput): void {
    this.#linear = readVector('linearVelocity', velocity)
    this.#writeVelocity(BodyRecord.linearVelocity, this.#linear)
  }

  setAngularVelocity(velocity: VectorInput): void {
    this.#angular = readVector('angularVelocity', velocity)
    this.#writeVelocity(BodyRecord.angularVelocity, this.#angular)
  }

  /** In the body's frame. */
  getCenterOfMass<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(massOf(this.settings).center, target)
  }

  setCenterOfMass(centerOfMass: VectorInput | undefined): void {
    this.set({ centerOfMass })
  }

  /** In kg·m²: the principal moments, about the axes that `getInertiaQuaternion` gives. */
  getInertia<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(massOf(this.settings).inertia, target)
  }

  getInertiaQuaternion<T extends Quaternion = Quaternion>(target?: T): T {
    return toQuaternion(massOf(this.settings).inertiaFrame, target)
  }

  setInertia(inertia: VectorInput | undefined): void {
    this.set({ inertia })
  }

  getLinearFactor<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.settings.linearFactor, target)
  }

  setLinearFactor(linearFactor: VectorInput | undefined): void {
    this.set({ linearFactor })
  }

  getAngularFactor<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.settings.angularFactor, target)
  }

  setAngularFactor(angularFactor: VectorInput | undefined): void {
    this.set({ angularFactor })
  }

  /** The pose that its motion state would be given: between the last two steps. */
  getInterpolatedPose(target: Transform = toTransform(ORIGIN)): Transform {
    if (!this.space || !this.host) return toTransform(this.frame, target)
    readInterpolated(this.space.kernel.floats, this.at, this.host.progress, target)
    return target
  }

  /** In N·s, at the centre of mass unless a point is given. */
  applyImpulse(impulse: VectorInput, worldPoint?: VectorInput): void {
    const linear = readVector('impulse', impulse)
    this.#addImpulse(linear, worldPoint === undefined ? ZERO : cross(this.#armTo(worldPoint), linear))
  }

  /** In N·m·s. */
  applyTorqueImpulse(impulse: VectorInput): void {
    this.#addImpulse(ZERO, readVector('impulse', impulse))
  }

  /** In newtons, for the `dt` of the next `stepSimulation`; inside `beforeStep`, for that step. */
  applyForce(force: VectorInput, worldPoint?: VectorInput): void {
    const linear = readVector('force', force)
    this.#addForce(linear, worldPoint === undefined ? ZERO : cross(this.#armTo(worldPoint), linear))
  }

  /** In N·m, for as long as a force. */
  applyTorque(torque: VectorInput): void {
    this.#addForce(ZERO, readVector('torque', torque))
  }

  /** Has a kinematic body travel to a pose by the end of the next `stepSimulation`, carrying what rests on it. */
  moveTo(pose: Pose): void {
    if (this.type !== 'kinematic')
      throw new CaromError(
        `moveTo needs a kinematic body, but ${this.label} is ${this.type}. Use setPose to teleport it`,
      )
    const target = readPose('pose', pose, this.drive?.nextTarget ?? this.drive?.route?.to ?? this.frame)
    this.followsState = false
    this.aimAt(target)
  }

  /** @internal */
  aimAt(target: Frame): void {
    const { host, space } = this
    if (!host || !space) {
      this.teleport(target)
      return
    }
    this.drive ??= new Drive()
    if (host.comingStep) this.drive.reachInStep(space.kernel, this.at, host.comingStep, target)
    else this.drive.nextTarget = target
    host.drive(this)
  }

  get #linearVelocity(): Vec {
    return this.space ? this.space.kernel.vec(this.at + BodyRecord.linearVelocity) : this.#linear
  }

  get #angularVelocity(): Vec {
    return this.space ? this.space.kernel.vec(this.at + BodyRecord.angularVelocity) : this.#angular
  }

  #armTo(worldPoint: VectorInput): Vec {
    const center = this.type === 'dynamic' ? massOf(this.settings).center : ZERO
    return subtract(readVector('worldPoint', worldPoint), toWorld(this.frame, center))
  }

  #writeVelocity(field: number, velocity: Vec): void {
    if (this.type === 'static') return
    this.drive?.cancelRoute()
    this.followsState = false
    this.edit(() => this.space?.kernel.setVec(this.at + field, velocity))
    this.wake()
  }

  #addImpulse(linear: Vec, angular: Vec): void {
    if (this.type !== 'dynamic') return
    const { space, settings } = this
    if (space) {
      this.edit(() => addImpulse(space.kernel, this.at, linear, angular))
    } else {
      const mass = massOf(settings)
      const freedom = mapVec(settings.angularFactor, Math.sqrt)
      const tensor = carry(
        fromRotation(compose(this.frame.rotation, mass.inertiaFrame)),
        diagonal(inverseInertiaOf(mass)),
      )
      this.#linear = saturate(addScaled(this.#linear, multiply(linear, settings.linearFactor), 1 / mass.mass))
      this.#angular = saturate(add(this.#angular, multiply(apply(tensor, multiply(angular, freedom)), freedom)))
    }
    this.wake()
  }

  #addForce(linear: Vec, angular: Vec): void {
    if (this.type !== 'dynamic') return
    if (this.space && this.host?.comingStep) {
      addForce(this.space.kernel, this.at, linear, angular)
      return
    }
    this.drive ??= new Drive()
    this.drive.push(linear, angular)
    this.host?.drive(this)
    this.wake()
  }

  /** @internal */
  override get kernelType(): number {
    return BODY_TYPES.indexOf(this.type)
  }

  /** @internal */
  protected override readSettings(options: object, current?: CollisionObjectSettings): RigidBodySettings {
    const settings = readSettings(BODY_SCHEMA, options, current as RigidBodySettings | undefined)
    checkMass(settings)
    return settings
  }

  /** @internal */
  protected override defaultGroup(settings: CollisionObjectSettings): BuiltInGroup {
    const type = typeOf(settings as RigidBodySettings)
    return settings.sensor || type === 'dynamic' ? super.defaultGroup(settings) : type
  }

  /** @internal */
  protected override teleport(frame: Frame): void {
    const hadRoute = this.drive?.route
    this.drive?.cancelRoute()
    if (hadRoute) this.#stop()
    this.followsState = false
    super.teleport(frame)
    this.#isPlacedByHand = true
    this.show(toTransform(frame))
  }

  /** @internal Writes to the motion state, and remembers that a kinematic body's new pose there is no target. */
  show(pose: Transform): void {
    const state = this.settings.motionState
    try {
      state?.setWorldTransform(pose)
    } finally {
      if (state && this.type === 'kinematic') this.seenFrame = this.readMotionState(state)
    }
  }

  /** @internal */
  readMotionState(state: MotionState): Frame {
    const pose = toTransform(this.frame)
    state.getWorldTransform(pose)
    return readPose('motionState', pose)
  }

  #stop(): void {
    this.space?.kernel.setVec(this.at + BodyRecord.linearVelocity, ZERO)
    this.space?.kernel.setVec(this.at + BodyRecord.angularVelocity, ZERO)
  }

  /** @internal */
  override writeRecord(): void {
    super.writeRecord()
    if (this.space) writeDynamics(this.space.kernel, this.at, this.settings)
    if (this.type === 'static') this.#stop()
  }

  /** @internal A pose given by hand since the body was last in a world comes before its motion state's. */
  protected override beforeEntering(): void {
    const state = this.settings.motionState
    if (!state) return
    if (this.#isPlacedByHand) this.show(toTransform(this.frame))
    else super.teleport(this.readMotionState(state))
  }

  /** @internal */
  protected override writeState(): boolean {
    const kernel = this.type === 'static' ? undefined : this.space?.kernel
    kernel?.setVec(this.at + BodyRecord.linearVelocity, this.#linear)
    kernel?.setVec(this.at + BodyRecord.angularVelocity, this.#angular)
    return this.#asleep && this.type === 'dynamic'
  }

  /** @internal */
  override detach(): void {
    if (this.drive?.route) this.#stop()
    this.#linear = this.#linearVelocity
    this.#angular = this.#angularVelocity
    this.#asleep = false
    this.#isPlacedByHand = false
    this.drive = undefined
    this.host = undefined
    super.detach()
  }
}
