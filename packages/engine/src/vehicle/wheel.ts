import { exposeSettings } from '../collision/collision-object'
import type { RigidBody } from '../dynamics/rigid-body'
import { optional, readCap, readNumber, readObject, readPositive, readSettings, readVector } from '../math/input'
import { compose, composeFrames, fromTurn, ORIGIN, toTransform } from '../math/quaternion'
import type { Frame, Transform, Vector3, VectorInput } from '../math/types'
import { addScaled, fromVector3, frozenVector3, scale, toVector3, ZERO } from '../math/vector'
import { type Tuning, tune } from './tuning'
import { Tyre } from './tyre'
import {
  type Bearings,
  bearingsOf,
  CONTROL_SCHEMA,
  WHEEL_SCHEMA,
  type WheelChanges,
  type WheelControls,
  type WheelOptions,
  type WheelSettings,
} from './wheel-settings'

/** @internal What a wheel needs from its vehicle. */
export interface WheelMount {
  readonly chassis: RigidBody
  readonly bearings: Bearings
  tuningOf(wheel: Wheel): Tuning
  /** After a wheel's settings have changed. */
  retune(): void
}

const TUNED: readonly (keyof Tuning)[] = [
  'suspensionRestLength',
  'suspensionTravel',
  'suspensionStiffness',
  'compressionDamping',
  'reboundDamping',
  'sideFriction',
]

/** A ray with a spring and a tyre. An option that is worked out for it reads as the value in use. */
export class Wheel {
  declare radius: number
  declare suspensionRestLength: number
  declare suspensionTravel: number
  declare suspensionStiffness: number
  declare compressionDamping: number
  declare reboundDamping: number
  declare maxSuspensionForce: number
  declare friction: number
  declare sideFriction: number
  declare corneringStiffness: number
  declare rollingResistance: number
  declare rollInfluence: number

  /** @internal Replaced as a whole on each change, so that a snapshot can keep it by reference. */
  settings: WheelSettings
  /** @internal */
  mount: WheelMount | undefined
  /** @internal */
  readonly tyre = new Tyre()

  static {
    const isPlain = (key: string) => key !== 'position' && !TUNED.includes(key as keyof Tuning)
    exposeSettings(Wheel, Object.keys(WHEEL_SCHEMA).filter(isPlain))
    for (const key of TUNED) {
      Object.defineProperty(Wheel.prototype, key, {
        get(this: Wheel) {
          return this.#tuning[key]
        },
        set(this: Wheel, value: number | undefined) {
          this.set({ [key]: value })
        },
      })
    }
  }

  constructor(options: WheelOptions) {
    readPositive("A wheel's radius", readObject('options', options).radius)
    readVector("A wheel's position", options.position)
    this.settings = readSettings(WHEEL_SCHEMA, options)
    this.#control(readSettings(CONTROL_SCHEMA, options))
  }

  /** What its constructor needs to make it again. Options that follow from others are undefined. */
  get options(): Readonly<WheelSettings & WheelControls> {
    const { engineForce, brake, steering } = this.tyre
    return { ...this.settings, position: [...this.settings.position], engineForce, brake, steering }
  }

  /** Changes several options at once, or none if one is bad. An option given as `undefined` returns to its default. */
  set(options: WheelChanges): void {
    if ('radius' in readObject('options', options)) readPositive("A wheel's radius", options.radius)
    if ('position' in options) readVector("A wheel's position", options.position)
    const settings = readSettings(WHEEL_SCHEMA, options, this.settings)
    this.#control(readSettings(CONTROL_SCHEMA, options, this.options))
    if (!Object.keys(options).some((key) => key in WHEEL_SCHEMA)) return
    this.settings = settings
    this.mount?.retune()
  }

  /** In metres, in the chassis's frame: the top of the suspension. */
  get position(): Readonly<Vector3> {
    return frozenVector3(this.settings.position)
  }

  set position(position: VectorInput) {
    this.set({ position })
  }

  /** In newtons along the ground; below 0 reverses. */
  get engineForce(): number {
    return this.tyre.engineForce
  }

  set engineForce(force: number | undefined) {
    if (force === this.tyre.engineForce) return
    this.tyre.engineForce = optional(readNumber, 'engineForce', force, 0)
    this.#wake()
  }

  /** In newtons: the most that the brake resists with. */
  get brake(): number {
    return this.tyre.brake
  }

  set brake(force: number | undefined) {
    if (force === this.tyre.brake) return
    this.tyre.brake = optional(readCap, 'brake', force, 0)
    this.#wake()
  }

  /** In radians about the up axis; above 0 turns left. */
  get steering(): number {
    return this.tyre.steering
  }

  set steering(angle: number | undefined) {
    if (angle === this.tyre.steering) return
    this.tyre.steer(optional(readNumber, 'steering', angle, 0))
    this.#wake()
  }

  get inContact(): boolean {
    return this.tyre.touches
  }

  /** What it stands on. */
  get groundBody(): RigidBody | undefined {
    return this.inContact ? (this.tyre.groundBody as RigidBody) : undefined
  }

  /** In metres from `position` to the hub. */
  get suspensionLength(): number {
    return this.tyre.length < 0 ? this.suspensionRestLength : this.tyre.length
  }

  /** In newtons: the load on the tyre. */
  get suspensionForce(): number {
    return this.tyre.load
  }

  /** In m/s: how fast the tread moves over the ground. */
  get slip(): number {
    return this.tyre.slip
  }

  /** Whether more is asked of the tyre than its friction gives. */
  get skidding(): boolean {
    return this.tyre.skidding
  }

  /** In radians within ±π: how far it has rolled. */
  get rotation(): number {
    return this.tyre.rotation
  }

  /** In rad/s; above 0 rolls forward. */
  get angularSpeed(): number {
    return this.tyre.angularSpeed
  }

  /** In world space, where it last met the ground. */
  getContactPoint<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.tyre.point.vec, target)
  }

  /** A unit vector out of the ground, or zero while it is in the air. */
  getContactNormal<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.inContact ? this.tyre.normal.vec : ZERO, target)
  }

  /** The hub in the chassis's frame, steered and spun, between the last two steps. */
  getLocalPose(target?: Transform): Transform {
    return toTransform(this.#localFrame, target)
  }

  /** The same in world space, to go with the chassis's interpolated pose. */
  getInterpolatedPose(target?: Transform): Transform {
    const { position, quaternion: q } = this.mount?.chassis.getInterpolatedPose() ?? toTransform(ORIGIN)
    const chassis: Frame = { position: fromVector3(position), rotation: [q.x, q.y, q.z, q.w] }
    return toTransform(composeFrames(chassis, this.#localFrame), target)
  }

  get #localFrame(): Frame {
    const { tyre, mount } = this
    const { up, left } = this.#bearings
    const behind = mount?.chassis.host && !mount.chassis.sleeping ? 1 - mount.chassis.host.progress : 0
    const length = this.suspensionLength + (tyre.lastLength - tyre.length) * behind
    const spin = fromTurn(scale(left, tyre.rotation - tyre.lastTurn * behind))
    return {
      position: addScaled(this.settings.position, up, -length),
      rotation: compose(fromTurn(scale(up, tyre.steering)), spin),
    }
  }

  get #bearings(): Bearings {
    return this.mount?.bearings ?? bearingsOf('y', 'z')
  }

  get #tuning(): Tuning {
    return this.mount?.tuningOf(this) ?? tune([this.settings], this.#bearings, { mass: 0, center: ZERO, gravity: 0 })[0]
  }

  #control({ engineForce, brake, steering }: WheelControls): void {
    this.engineForce = engineForce
    this.brake = brake
    this.steering = steering
  }

  #wake(): void {
    if (this.mount?.chassis.sleeping) this.mount.chassis.wake()
  }
}
