import { BodyRecord } from '../../generated/layout'
import { exposeSettings } from '../collision/collision-object'
import type { ActionHost } from '../dynamics/action'
import { massOf } from '../dynamics/body-mass'
import type { RigidBodySettings } from '../dynamics/body-settings'
import { RigidBody } from '../dynamics/rigid-body'
import { CaromError, reject } from '../math/errors'
import { oneOf, optional, readList, readObject, readSettings, readString, type Schema } from '../math/input'
import { rotate } from '../math/quaternion'
import { Triple } from '../math/triple'
import type { Vec } from '../math/types'
import { dot, fromVector3, length } from '../math/vector'
import { type Tuning, tune } from './tuning'
import { type Rig, stepOf } from './vehicle-step'
import { Wheel } from './wheel'
import { type Bearings, bearingsOf, type SignedAxis, type WheelOptions } from './wheel-settings'

/** In m/s². Springs are tuned for the world's gravity, or this where that is weaker. */
const LEAST_GRAVITY = 9.81

const heading = /* @__PURE__ */ new Triple()
const velocity = /* @__PURE__ */ new Triple()

export interface RaycastVehicleSettings {
  /** In the chassis's frame. Default 'y'. */
  upAxis: SignedAxis
  /** Default 'z'. */
  forwardAxis: SignedAxis
}

export interface RaycastVehicleOptions extends Partial<RaycastVehicleSettings> {
  /** Add it to the world before the vehicle. */
  chassis: RigidBody
  wheels?: readonly (WheelOptions | Wheel)[]
  name?: string
  userData?: unknown
}

const readSignedAxis = /* @__PURE__ */ oneOf(['x', 'y', 'z', '-x', '-y', '-z'])
const SCHEMA: Schema<RaycastVehicleSettings> = { upAxis: [readSignedAxis, 'y'], forwardAxis: [readSignedAxis, 'z'] }

function readAxes(options: object, current?: RaycastVehicleSettings): RaycastVehicleSettings {
  const settings = readSettings(SCHEMA, options, current)
  const { upAxis, forwardAxis } = settings
  if (upAxis.at(-1) === forwardAxis.at(-1))
    throw new CaromError(`upAxis and forwardAxis must be different axes, but are '${upAxis}' and '${forwardAxis}'`)
  return settings
}

function readWheel(name: string, given: WheelOptions | Wheel): Wheel {
  if (given instanceof Wheel) {
    if (given.mount) throw new CaromError(`${name} is already on a vehicle`)
    return given
  }
  try {
    return new Wheel(given)
  } catch (error) {
    throw error instanceof CaromError ? new CaromError(`${name}: ${error.message}`) : error
  }
}

/** One rigid body on any number of wheels, each a ray with a spring and a tyre. */
export class RaycastVehicle {
  readonly chassis: RigidBody
  declare upAxis: SignedAxis
  declare forwardAxis: SignedAxis
  name: string
  userData: unknown

  /** @internal */
  settings: RaycastVehicleSettings
  /** @internal */
  actionHost: ActionHost | undefined
  #wheels: readonly Wheel[]
  /** With what it was worked out from. */
  #tuned: (Rig & { readonly body: RigidBodySettings; readonly gravity: Vec | undefined }) | undefined

  static {
    exposeSettings(RaycastVehicle, ['upAxis', 'forwardAxis'])
  }

  constructor(options: RaycastVehicleOptions) {
    const { chassis, wheels = [] } = readObject('options', options)
    this.chassis = chassis instanceof RigidBody ? chassis : reject('chassis', 'a RigidBody', chassis)
    this.settings = readAxes(options)
    this.name = optional(readString, 'name', options.name, '')
    this.userData = options.userData
    this.#wheels = Object.freeze(readList('wheels', wheels).map((wheel, index) => readWheel(`wheels[${index}]`, wheel)))
    if (new Set(this.#wheels).size < wheels.length) throw new CaromError('wheels holds the same wheel twice')
    for (const wheel of this.#wheels) wheel.mount = this
  }

  /** In the order added. */
  get wheels(): readonly Wheel[] {
    return this.#wheels
  }

  /** In m/s along the forward axis; below 0 in reverse. */
  get speed(): number {
    const { chassis, bearings } = this
    if (!chassis.space)
      return dot(fromVector3(chassis.getLinearVelocity()), rotate(chassis.frame.rotation, bearings.forward))
    // Drivers ask in every step, so this way allocates nothing.
    const { floats } = chassis.space.kernel
    heading.turn(bearings.forward, floats, chassis.at + BodyRecord.rotation)
    return heading.dot(velocity.read(floats, chassis.at + BodyRecord.linearVelocity))
  }

  /** What its constructor needs to make it again, without the chassis. */
  get options(): Readonly<RaycastVehicleSettings & { wheels: Wheel['options'][] }> {
    return { ...this.settings, wheels: this.#wheels.map((wheel) => wheel.options) }
  }

  /** Changes both axes at once. An option given as `undefined` returns to its default. */
  set(options: Partial<RaycastVehicleSettings>): void {
    this.settings = readAxes(readObject('options', options), this.settings)
    this.retune()
  }

  addWheel(wheel: WheelOptions | Wheel): Wheel {
    const added = readWheel('wheel', wheel)
    added.mount = this
    this.#wheels = Object.freeze([...this.#wheels, added])
    this.retune()
    return added
  }

  /** Does nothing if the wheel is not on this vehicle. */
  removeWheel(wheel: Wheel): void {
    if (!(wheel instanceof Wheel)) reject('wheel', "one of a vehicle's wheels", wheel)
    if (wheel.mount !== this) return
    wheel.mount = undefined
    wheel.tyre.release()
    this.#wheels = Object.freeze(this.#wheels.filter((other) => other !== wheel))
    this.retune()
  }

  get #rig(): Rig {
    const body = this.chassis.settings
    const gravity = this.actionHost?.gravityVec
    if (this.#tuned?.body === body && this.#tuned.gravity === gravity) return this.#tuned
    const wheels = [...this.#wheels]
    const bearings = bearingsOf(this.upAxis, this.forwardAxis)
    const { mass, center } = massOf(body)
    const pull = Math.max(gravity ? length(gravity) * body.gravityScale : 0, LEAST_GRAVITY)
    const settings = wheels.map((wheel) => wheel.settings)
    const tunings = tune(settings, bearings, { mass, center, gravity: pull })
    this.#tuned = { wheels, tunings, bearings, mass, body, gravity }
    return this.#tuned
  }

  /** @internal */
  get bearings(): Bearings {
    return this.#rig.bearings
  }

  /** @internal */
  tuningOf(wheel: Wheel): Tuning {
    return this.#rig.tunings[this.#wheels.indexOf(wheel)]
  }

  /** @internal */
  retune(): void {
    this.#tuned = undefined
    if (this.actionHost) this.chassis.wake()
  }

  /** @internal */
  get actionBody(): RigidBody {
    return this.chassis
  }

  /** @internal */
  enter(host: ActionHost): void {
    const { space, label } = this.chassis
    if (space !== host.space)
      throw new CaromError(
        `The vehicle's chassis, ${label}, is ${space ? 'in another world' : 'in no world. Add it first'}`,
      )
  }

  /** @internal */
  leave(): void {
    for (const { tyre } of this.#wheels) tyre.release()
    this.chassis.wake()
  }

  /** @internal */
  beforeStep(dt: number): void {
    const host = this.actionHost as ActionHost
    stepOf(host).run(host, this.chassis, this.#rig, dt)
  }

  /** @internal */
  save(): () => void {
    const { settings } = this
    const wheels = this.#wheels
    const saved = wheels.map((wheel) => ({ wheel, settings: wheel.settings, restoreTyre: wheel.tyre.save() }))
    return () => {
      for (const wheel of this.#wheels) if (wheel.mount === this) wheel.mount = undefined
      this.settings = settings
      this.#wheels = wheels
      this.#tuned = undefined
      for (const { wheel, settings, restoreTyre } of saved) {
        if (wheel.mount instanceof RaycastVehicle) wheel.mount.removeWheel(wheel)
        wheel.mount = this
        wheel.settings = settings
        restoreTyre()
      }
    }
  }
}
