// What a wheel keeps from step to step, and reports.

import type { CollisionObject } from '../collision/collision-object'
import { cos, sin, wrapAngle } from '../math/trig'
import { Triple } from '../math/triple'
import type { Stance } from './rows'
import type { Tuning } from './tuning'
import type { WheelSettings } from './wheel-settings'

/** In 1/s: how fast a wheel's spin follows the engine or dies away, while it has no grip. */
const SPIN_UP = 8
const SPIN_DOWN = 0.5
/** In m/s: how much faster than the ground a tread with no grip is driven. */
const WHEELSPIN = 10

export class Tyre {
  engineForce = 0
  brake = 0
  steering = 0
  steeringSine = 0
  steeringCosine = 1
  /** What the ray met, and whether the tyre reaches it. */
  groundBody: CollisionObject | undefined
  touches = false
  readonly point = new Triple()
  readonly normal = new Triple()
  /** Set by the ray: the suspension's length, the cosine between it and the normal, and the ground's grip. */
  foundLength = 0
  lean = 1
  grip = 1
  /** What the ray found in the last step awake. */
  knownLength = 0
  /** In metres, at the start and the end of the last step. Below 0 before the first. */
  lastLength = -1
  length = -1
  /** In radians: the spin, and how much of it the last step added. */
  rotation = 0
  lastTurn = 0
  angularSpeed = 0
  /** In newtons. They are the next step's first guess. */
  load = 0
  forceAlong = 0
  forceAcross = 0
  slip = 0
  skidding = false
  /** In metres: how far the tread has been drawn from where it took hold. This is what stops a parked car creeping. */
  stretchAlong = 0
  stretchAcross = 0

  steer(angle: number): void {
    this.steering = angle
    this.steeringSine = sin(angle)
    this.steeringCosine = angle === 0 ? 1 : cos(angle)
  }

  /** A step with the wheel off the ground. */
  hang({ dt, chassis, forward }: Stance, { radius }: WheelSettings, tuning: Tuning): void {
    this.unload()
    this.lastLength = this.length < 0 ? tuning.suspensionRestLength : this.length
    this.length = tuning.suspensionRestLength
    if (this.brake > Math.abs(this.engineForce)) this.angularSpeed = 0
    else if (this.engineForce !== 0) this.spinUp(chassis.linear.dot(forward), radius, dt)
    else this.angularSpeed /= 1 + SPIN_DOWN * dt
    this.roll(dt)
  }

  /** A step with the chassis asleep. */
  rest(): void {
    this.lastLength = this.length
    this.lastTurn = this.angularSpeed = this.slip = 0
  }

  release(): void {
    this.groundBody = undefined
    this.unload()
  }

  unload(): void {
    this.load = this.forceAlong = this.forceAcross = this.stretchAlong = this.stretchAcross = this.slip = 0
    this.touches = this.skidding = false
  }

  spinUp(groundSpeed: number, radius: number, dt: number): void {
    const target = (groundSpeed + Math.sign(this.engineForce) * WHEELSPIN) / radius
    this.angularSpeed += (target - this.angularSpeed) * Math.min(SPIN_UP * dt, 1)
  }

  roll(dt: number): void {
    this.lastTurn = this.angularSpeed * dt
    this.rotation = wrapAngle(this.rotation + this.lastTurn)
  }

  /** Returns the function that puts things back as they are now. */
  save(): () => void {
    const [fields, point, normal] = [{ ...this }, this.point.vec, this.normal.vec]
    return () => {
      Object.assign(this, fields)
      this.point.set(...point)
      this.normal.set(...normal)
    }
  }
}
