// One wheel's share of a step: a row for the suspension, and two for the tyre that share a friction ellipse.
import { clamp } from '../math/trig'
import { type Motion, Row, type Stance } from './rows'
import type { Tuning } from './tuning'
import { Tyre } from './tyre'
import type { WheelSettings } from './wheel-settings'

/** The share of the tread's stretch, or of an overshot stop, that one step takes back. */
const RECOVERY = 0.2
/** In m/s. The stop lifts the chassis no faster. */
const STOP_SPEED = 1
/** The tread's give, relative to a row's inverse mass. Without it, wheels that hold the same way would fight. */
const TREAD_GIVE = 0.1
/** In radii: the distance over which a rolling tread forgets its stretch. */
const RELAXATION = 0.1
/** In m/s. A tyre that slides more slowly is not said to skid. */
const SKID_SPEED = 0.1
/** Keeps divisions finite. */
const TINY = 1e-30

/** It serves one wheel after another, so that the solver's numbers stay in the processor's cache. */
export class ContactPatch {
  tyre = new Tyre()
  readonly spring = new Row()
  readonly along = new Row()
  readonly across = new Row()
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

  /** Sets up the rows, once the ray has found the ground. */
  prepare(tyre: Tyre, stance: Stance, ground: Motion | undefined, settings: WheelSettings, tuning: Tuning): void {
    const { chassis, dt, up, spare } = stance
    const { spring, along, across } = this
    const { point, normal } = tyre
    this.tyre = tyre
    spring.direction.copy(normal)
    spring.impulse = tyre.load * dt
    along.impulse = tyre.forceAlong * dt
    across.impulse = tyre.forceAcross * dt
    spare.copy(stance.left).scale(tyre.steeringCosine).add(stance.forward, -tyre.steeringSine)
    along.direction.cross(spare, normal)
    along.direction.scale(1 / Math.sqrt(along.direction.dot(along.direction)))
    across.direction.cross(normal, along.direction)
    spring.aim(chassis, ground, point)
    along.aim(chassis, ground, point)
    const height = chassis.center.dot(up) - point.dot(up)
    across.aim(chassis, ground, spare.copy(point).add(up, height * (1 - settings.rollInfluence)))

    const compression = tuning.suspensionRestLength - tyre.foundLength
    const toStop = (tuning.suspensionTravel - compression) * tyre.lean
    const stiffness = tuning.suspensionStiffness
    this.#dt = dt
    this.#isHeld = this.#isLocked = this.#isSpinning = false
    tyre.knownLength = tyre.foundLength
    this.#mostImpulse = settings.maxSuspensionForce * dt
    this.#springImpulse = stiffness * Math.min(compression, tuning.suspensionTravel) * dt
    // The spring is taken at the end of the step, so no stiffness is too great for it.
    this.#compressionGain = ((compression > 0 ? tuning.compressionDamping : 0) + stiffness * dt) * dt
    this.#reboundGain = (tuning.reboundDamping + stiffness * dt) * dt
    // One too hard for the step to follow is found deep in the ground, and must not fire the chassis out.
    if (stiffness * dt * dt * spring.inverseMass > 1)
      this.#springImpulse = Math.min(this.#springImpulse, this.#reboundGain * STOP_SPEED)
    this.#leastSpeed = toStop > 0 ? -toStop / dt : Math.min((-toStop * RECOVERY) / dt, STOP_SPEED)
    this.#frictionAlong = settings.friction * tyre.grip
    this.#frictionAcross = tuning.sideFriction * tyre.grip
    this.#corneringGive = Math.abs(along.speed) / settings.corneringStiffness
    this.#rollingDrag = tyre.engineForce === 0 ? settings.rollingResistance : 0

    const kept = Math.max(1 - (Math.abs(along.speed) * dt) / (settings.radius * RELAXATION), 0)
    tyre.stretchAlong = (tyre.stretchAlong + along.speed * dt) * kept
    tyre.stretchAcross = (tyre.stretchAcross + across.speed * dt) * kept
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
    ground.linear.add(onGround.speed, borne)
    ground.angular.add(onGround.spin, borne)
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
    const { tyre, along, across } = this
    const load = this.spring.impulse
    const rate = RECOVERY / this.#dt
    along.measure()
    across.measure()
    const drive = tyre.engineForce * this.#dt
    const brake = Math.max(tyre.brake * this.#dt, this.#rollingDrag * load)
    const holding =
      (along.impulse * along.inverseMass - along.speed - tyre.stretchAlong * rate) /
      (along.inverseMass * (1 + TREAD_GIVE) + TINY)
    const forward = Math.min(Math.max(holding, drive - brake), drive + brake)
    const mostAlong = this.#frictionAlong * load
    const mostAcross = this.#frictionAcross * load
    this.#isHeld = forward === holding
    this.#isLocked = brake - Math.abs(drive) > mostAlong
    this.#isSpinning = Math.abs(drive) - brake > mostAlong
    // A locked tyre slides alike in every direction; a rolling one runs at an angle that grows with the force.
    const give = across.inverseMass * (1 + TREAD_GIVE) + (this.#isLocked ? 0 : this.#corneringGive / (load + TINY))
    const sideways = (across.impulse * across.inverseMass - across.speed - tyre.stretchAcross * rate) / (give + TINY)
    const usedAlong = mostAlong > 0 ? forward / mostAlong : 0
    const usedAcross = mostAcross > 0 ? sideways / mostAcross : 0
    const used = usedAlong * usedAlong + usedAcross * usedAcross
    const allowed = used > 1 ? 1 / Math.sqrt(used) : 1
    tyre.skidding = used > 1 || mostAlong === 0 || mostAcross === 0
    along.impulse = usedAlong * mostAlong * allowed
    across.impulse = usedAcross * mostAcross * allowed
    along.settle()
    across.settle()
  }

  /** After the solver, or in its place where the chassis is not dynamic. */
  finish({ dt }: Stance, { radius }: WheelSettings, tuning: Tuning): void {
    const { tyre, spring, along, across } = this
    spring.measure()
    along.measure()
    across.measure()
    if (tyre.skidding || !this.#isHeld) tyre.stretchAlong = 0
    if (tyre.skidding) tyre.stretchAcross = 0
    const longest = tuning.suspensionRestLength
    const shortest = longest - tuning.suspensionTravel
    tyre.lastLength = clamp(tyre.foundLength, shortest, longest)
    tyre.length = clamp(tyre.foundLength + (spring.speed * dt) / tyre.lean, shortest, longest)
    tyre.touches = true
    tyre.load = spring.impulse / dt
    tyre.forceAlong = along.impulse / dt
    tyre.forceAcross = across.impulse / dt
    if (tyre.skidding && this.#isLocked) tyre.angularSpeed = 0
    else if (tyre.skidding && this.#isSpinning) tyre.spinUp(along.speed, radius, dt)
    else tyre.angularSpeed = along.speed / radius
    const slipAlong = along.speed - tyre.angularSpeed * radius
    tyre.slip = Math.sqrt(slipAlong * slipAlong + across.speed * across.speed)
    tyre.skidding &&= tyre.slip > SKID_SPEED
    tyre.roll(dt)
  }

  /** Whether it bears on what its ray met, once it is solved. */
  reaches({ suspensionRestLength }: Tuning): boolean {
    return this.spring.impulse > 0 || this.tyre.foundLength <= suspensionRestLength
  }
}
