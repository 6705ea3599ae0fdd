// Forces and kinematic targets belong to a call of stepSimulation, which rarely lines up with the fixed steps.
// A drive lays them along the time of the call, and each fixed step takes the part that it covers.
import { BodyRecord } from '../../generated/layout'
import { positionAt } from '../collision/space'
import { type Kernel, WORD_BYTES } from '../kernel/kernel'
import { compose, fromTurn, turnBetween } from '../math/quaternion'
import type { Frame, Vec } from '../math/types'
import { add, addScaled, lerp, scale, subtract, ZERO } from '../math/vector'

/** A force and a torque, or their impulses. */
interface Load {
  readonly linear: Vec
  readonly angular: Vec
}

const NO_LOAD: Load = { linear: ZERO, angular: ZERO }

function addLoads(a: Load, b: Load, factor: number): Load {
  return b === NO_LOAD || factor === 0
    ? a
    : { linear: addScaled(a.linear, b.linear, factor), angular: addScaled(a.angular, b.angular, factor) }
}

export function addForce(kernel: Kernel, at: number, force: Vec, torque: Vec): void {
  kernel.setVec(at + BodyRecord.force, add(kernel.vec(at + BodyRecord.force), force))
  kernel.setVec(at + BodyRecord.torque, add(kernel.vec(at + BodyRecord.torque), torque))
  kernel.exports.wakeBody(at * WORD_BYTES)
}

function setVelocities(kernel: Kernel, at: number, linear: Vec, angular: Vec): void {
  kernel.setVec(at + BodyRecord.linearVelocity, linear)
  kernel.setVec(at + BodyRecord.angularVelocity, angular)
}

export class Drive {
  /** Given since the last call began, for the next one. */
  nextLoad = NO_LOAD
  nextTarget: Frame | undefined
  /** During this call. */
  load = NO_LOAD
  route: { readonly from: Frame; readonly to: Frame } | undefined
  /** The impulse of the time since the last fixed step. */
  owed = NO_LOAD
  /** The last step took the body to the end of its route. */
  arrived = false

  get isIdle(): boolean {
    return this.nextLoad === NO_LOAD && this.owed === NO_LOAD && !this.nextTarget && !this.route
  }

  copy(): Drive {
    return Object.assign(new Drive(), this)
  }

  push(linear: Vec, angular: Vec): void {
    this.nextLoad = addLoads(this.nextLoad, { linear, angular }, 1)
  }

  cancelRoute(): void {
    this.nextTarget = undefined
    this.route = undefined
  }

  beginCall(current: () => Frame): void {
    this.load = this.nextLoad
    this.nextLoad = NO_LOAD
    const from = this.route?.to ?? (this.nextTarget && current())
    this.route = from && { from, to: this.nextTarget ?? from }
    if (this.nextTarget) this.arrived = false
    this.nextTarget = undefined
  }

  /** For a step of `dt` that covers `covered` seconds of this call, and ends at the given share of it. */
  beginStep(kernel: Kernel, at: number, dt: number, covered: number, share: number): void {
    const impulse = addLoads(this.owed, this.load, covered)
    this.owed = NO_LOAD
    if (impulse !== NO_LOAD) addForce(kernel, at, scale(impulse.linear, 1 / dt), scale(impulse.angular, 1 / dt))
    if (!this.route) return
    if (this.arrived) {
      this.route = undefined
      setVelocities(kernel, at, ZERO, ZERO)
      return
    }
    const { from, to } = this.route
    const turn = scale(turnBetween(from.rotation, to.rotation), share)
    this.#steer(kernel, at, dt, {
      position: lerp(from.position, to.position, share),
      rotation: compose(fromTurn(turn), from.rotation),
    })
    this.arrived = from === to || share > 1 - 1e-9
  }

  /** For a target given just before a step. */
  reachInStep(kernel: Kernel, at: number, dt: number, target: Frame): void {
    this.#steer(kernel, at, dt, target)
    this.route = { from: target, to: target }
    this.arrived = true
  }

  /** `uncovered` is the time of this call that no step has reached. */
  endCall(uncovered: number): void {
    this.owed = addLoads(this.owed, this.load, uncovered)
    this.load = NO_LOAD
  }

  #steer(kernel: Kernel, at: number, dt: number, target: Frame): void {
    const turn = turnBetween(kernel.quat(at + BodyRecord.rotation), target.rotation)
    // What is left after rounding is no motion, and must not keep the body and its load awake.
    const rate = (change: Vec) => (change.every((part) => Math.abs(part) < 4e-7) ? ZERO : scale(change, 1 / dt))
    const [linear, angular] = [rate(subtract(target.position, positionAt(kernel, at))), rate(turn)]
    setVelocities(kernel, at, linear, angular)
    if (linear !== ZERO || angular !== ZERO) kernel.exports.wakeBody(at * WORD_BYTES)
  }
}
