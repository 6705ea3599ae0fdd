// One wheel's share of a step: a row for the suspension, and two for the tyre that share a friction ellipse.
import type { CollisionObject } from '../collision/collision-object'
import { clamp, cos, sin, wrapAngle } from '../math/trig'
import { Motion, Row, Triple } from './rows'
import type { Tuning } from './tuning'
import type { WheelSettings } from './wheel-settings'

/** The share of the tread's stretch, or of an overshot stop, that one step takes back. */
const RECOVERY = 0.2
/** In m/s. The stop lifts the chassis no faster. */
const STOP_SPEED = 1
/** The tread's give, relative to a row's inverse mass. Without it, wheels that hold the same way would fight. */
const TREAD_GIVE = 0.1
/** In radii: the distance over which a rolling tread forgets its stretch. */
const RELAXATION = 0.1
/** In 1/s: how fast a wheel's spin follows the engine or dies away, while it has no grip. */
const SPIN_UP = 8
const SPIN_DOWN = 0.5
/** In m/s: how much faster than the ground a tread with no grip is driven. */
const WHEELSPIN = 10
/** In m/s. A tyre that slides more slowly is not said to skid. */
const SKID_SPEED = 0.1
/** Keeps divisions finite. */
const TINY = 1e-30

/** The chassis in one step, with its axes in world space. */
export class Stance {
  dt = 0
  readonly chassis = new Motion()
  readonly up = new Triple()
  readonly forward = new Triple()
  readonly left = new Triple()
  /** Free to be overwritten. */
  readonly spare = new Triple()
}

/** What a step leaves for the next, and for the wheel to report. */
class TyreState {
  engineForce = 0
  brake = 0
  steering = 0
  steeringSine = 0
  steeringCosine = 1
  /** What the ray met, and whether the tyre reaches it. */
  groundBody: CollisionObject | undefined
  touches = false
  /** In metres, at the start and the end of the last step. Below 0 before the first. */
  lastLength = -1
  length = -1
  /** What the ray found in the last step awake. */
  knownLength = 0
  /** In radians: the spin, and how much of it the last step added. */
  rotation = 0
  lastTurn = 0
  angularSpeed = 0
  /** In newtons. */
  load = 0
  slip = 0
  skidding = false
  /** In metres: how far the tread has been drawn from where it took hold. This is what stops a parked car creeping. */
  stretchAlong = 0
  stretchAcross = 0
}

export class Tyre extends TyreState {
  readonly point = new Triple()
  readonly spring = new Row()
  readonly along = new Row()
  readonly across = new Row()
  /** Set by the ray: the suspension's length, the cosine between it and the ground's normal, and the ground's grip. */
  foundLength = 0
  lean = 1
  grip = 1
  #dt = 0
  #springImpulse = 0
  #compressionGain = 0
  #reboundGain = 0
  #mostImpulse = 0
  #leastSpeed = 0
  #frictionAlong = 0
  #frictionAcross = 0
  #corneringGive = 0
  #rollingDrag = 0
  #isHeld = false
  #isSpinning = false
  #isLocked = false

  steer(angle: number): void {
    this.steering = angle
    this.steeringSine = sin(angle)
    this.steeringCosine = angle === 0 ? 1 : cos(angle)
  }

  /** Sets up the rows, once the ray has found the ground. */
  prepare(stance: Stance, ground: Motion | undefined, settings: WheelSettings, tuning: Tuning): void {
    const { chassis, dt, up, spare } = stance
    const { spring, along, across, point } = this
    const normal = spring.direction
    spare.copy(stance.left).scale(this.steeringCosine).addScaled(stance.forward, -this.steeringSine)
    along.direction.cross(spare, normal)
    along.direction.scale(1 / Math.sqrt(along.direction.dot(along.direction)))
    across.direction.cross(normal, along.direction)
    spring.aim(chassis, ground, point)
    along.aim(chassis, ground, point)
    const height = chassis.center.dot(up) - point.dot(up)
    across.aim(chassis, ground, spare.copy(point).addScaled(up, height * (1 - settings.rollInfluence)))

    const compression = tuning.suspensionRestLength - this.foundLength
    const toStop = (tuning.suspensionTravel - compression) * this.lean
    const stiffness = tuning.suspensionStiffness
    this.#dt = dt
    this.knownLength = this.foundLength
    this.#mostImpulse = settings.maxSuspensionForce * dt
    this.#springImpulse = stiffness * Math.min(compression, tuning.suspensionTravel) * dt
    // The spring is taken at the end of the step, so no stiffness is too great for it.
    this.#compressionGain = ((compression > 0 ? tuning.compressionDamping : 0) + stiffness * dt) * dt
    this.#reboundGain = (tuning.reboundDamping + stiffness * dt) * dt
    // One too hard for the step to follow is found deep in the ground, and must not fire the chassis out.
    if (stiffness * dt * dt * spring.inverseMass > 1)
      this.#springImpulse = Math.min(this.#springImpulse, this.#reboundGain * STOP_SPEED)
    this.#leastSpeed = toStop > 0 ? -toStop / dt : Math.min((-toStop * RECOVERY) / dt, STOP_SPEED)
    this.#frictionAlong = settings.friction * this.grip
    this.#frictionAcross = tuning.sideFriction * this.grip
    this.#corneringGive = Math.abs(along.speed) / settings.corneringStiffness
    this.#rollingDrag = this.engineForce === 0 ? settings.rollingResistance : 0

    const kept = Math.max(1 - (Math.abs(along.speed) * dt) / (settings.radius * RELAXATION), 0)
    this.stretchAlong = (this.stretchAlong + along.speed * dt) * kept
    this.stretchAcross = (this.stretchAcross + across.speed * dt) * kept
  }

  /** Gives the motions the last step's impulses. */
  warmStart(): void {
    const { spring } = this
    spring.settle()
    this.along.settle()
    this.across.settle()
    const { ground, onGround } = spring
    if (!ground) return
    // Whatever holds the ground up is taken to bear the spring's load, or a light plank could carry no car.
    const borne = Math.min(this.#springImpulse, this.#mostImpulse) * ground.share
    ground.linear.addScaled(onGround.speed, borne)
    ground.angular.addScaled(onGround.spin, borne)
  }

  solveSpring(): void {
    const { spring } = this
    const { inverseMass } = spring
    if (inverseMass === 0) return
    spring.measure()
    const freeSpeed = spring.speed - spring.impulse * inverseMass
    const gain = freeSpeed + this.#springImpulse * inverseMass < 0 ? this.#compressionGain : this.#reboundGain
    const sprung = (this.#springImpulse - gain * freeSpeed) / (1 + gain * inverseMass)
    spring.impulse = Math.max(Math.min(sprung, this.#mostImpulse), (this.#leastSpeed - freeSpeed) / inverseMass, 0)
    spring.settle()
  }

  solveTread(): void {
    const { along, across } = this
    const load = this.spring.impulse
    const rate = RECOVERY / this.#dt
    along.measure()
    across.measure()
    const drive = this.engineForce * this.#dt
    const brake = Math.max(this.brake * this.#dt, this.#rollingDrag * load)
    const holding =
      (along.impulse * along.inverseMass - along.speed - this.stretchAlong * rate) /
      (along.inverseMass * (1 + TREAD_GIVE) + TINY)
    const forward = Math.min(Math.max(holding, drive - brake), drive + brake)
    const mostAlong = this.#frictionAlong * load
    const mostAcross = this.#frictionAcross * load
    this.#isHeld = forward === holding
    this.#isLocked = brake - Math.abs(drive) > mostAlong
    this.#isSpinning = Math.abs(drive) - brake > mostAlong
    // A locked tyre slides alike in every direction; a rolling one runs at an angle that grows with the force.
    const give = across.inverseMass * (1 + TREAD_GIVE) + (this.#isLocked ? 0 : this.#corneringGive / (load + TINY))
    const sideways = (across.impulse * across.inverseMass - across.speed - this.stretchAcross * rate) / (give + TINY)
    const usedAlong = mostAlong > 0 ? forward / mostAlong : 0
    const usedAcross = mostAcross > 0 ? sideways / mostAcross : 0
    const used = usedAlong * usedAlong + usedAcross * usedAcross
    const allowed = used > 1 ? 1 / Math.sqrt(used) : 1
    this.skidding = used > 1 || mostAlong === 0 || mostAcross === 0
    along.impulse = usedAlong * mostAlong * allowed
    across.impulse = usedAcross * mostAcross * allowed
    along.settle()
    across.settle()
  }

  /** After the solver, or in its place where the chassis is not dynamic. */
  finish({ dt }: Stance, { radius }: WheelSettings, tuning: Tuning): void {
    const { spring, along, across } = this
    spring.measure()
    along.measure()
    across.measure()
    if (this.skidding || !this.#isHeld) this.stretchAlong = 0
    if (this.skidding) this.stretchAcross = 0
    const longest = tuning.suspensionRestLength
    const shortest = longest - tuning.suspensionTravel
    this.lastLength = clamp(this.foundLength, shortest, longest)
    this.length = clamp(this.foundLength + (spring.speed * dt) / this.lean, shortest, longest)
    this.touches = true
    this.load = spring.impulse / dt
    if (this.skidding && this.#isLocked) this.angularSpeed = 0
    else if (this.skidding && this.#isSpinning) this.#spinUp(along.speed, radius, dt)
    else this.angularSpeed = along.speed / radius
    const slipAlong = along.speed - this.angularSpeed * radius
    this.slip = Math.sqrt(slipAlong * slipAlong + across.speed * across.speed)
    this.skidding &&= this.slip > SKID_SPEED
    this.#roll(dt)
  }

  /** Whether it bears on what its ray met, once it is solved. */
  reaches({ suspensionRestLength }: Tuning): boolean {
    return this.groundBody !== undefined && (this.spring.impulse > 0 || this.foundLength <= suspensionRestLength)
  }

  /** A step with the wheel off the ground. */
  hang({ dt, chassis, forward }: Stance, { radius }: WheelSettings, tuning: Tuning): void {
    this.unload()
    this.lastLength = this.length < 0 ? tuning.suspensionRestLength : this.length
    this.length = tuning.suspensionRestLength
    if (this.brake > Math.abs(this.engineForce)) this.angularSpeed = 0
    else if (this.engineForce !== 0) this.#spinUp(chassis.linear.dot(forward), radius, dt)
    else this.angularSpeed /= 1 + SPIN_DOWN * dt
    this.#roll(dt)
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
    this.spring.impulse = this.along.impulse = this.across.impulse = 0
    this.stretchAlong = this.stretchAcross = this.load = this.slip = 0
    this.touches = this.skidding = this.#isHeld = false
  }

  #spinUp(groundSpeed: number, radius: number, dt: number): void {
    const target = (groundSpeed + Math.sign(this.engineForce) * WHEELSPIN) / radius
    this.angularSpeed += (target - this.angularSpeed) * Math.min(SPIN_UP * dt, 1)
  }

  #roll(dt: number): void {
    this.lastTurn = this.angularSpeed * dt
    this.rotation = wrapAngle(this.rotation + this.lastTurn)
  }

  /** Returns the function that puts things back as they are now. */
  save(): () => void {
    const keys = Object.keys(new TyreState()) as (keyof TyreState)[]
    const state = Object.fromEntries(keys.map((key) => [key, this[key]]))
    const rows = [this.spring, this.along, this.across]
    const impulses = rows.map((row) => row.impulse)
    const [point, normal] = [this.point.vec, this.spring.direction.vec]
    return () => {
      Object.assign(this, state)
      for (const [index, row] of rows.entries()) row.impulse = impulses[index]
      this.point.set(...point)
      this.spring.direction.set(...normal)
    }
  }
}
