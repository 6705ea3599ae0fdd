// The parts of the wheels' solver. They are changed in place, so that a step allocates nothing.
import { BodyRecord, Mat3Record } from '../../generated/layout'
import { Triple } from '../math/triple'

/** A body as the wheels' solver sees it: the velocities that it would end the step with. */
export class Motion {
  at = 0
  /** The share of each impulse that it takes. Below 1, it acts as a heavier body would. */
  share = 1
  /** In N·s: how much the rows have changed their impulses on it since this was last cleared. */
  unrest = 0
  readonly origin = new Triple()
  readonly center = new Triple()
  readonly linear = new Triple()
  readonly angular = new Triple()
  readonly inverseMass = new Triple()
  readonly inertiaX = new Triple()
  readonly inertiaY = new Triple()
  readonly inertiaZ = new Triple()

  load(floats: Float32Array, at: number): void {
    this.at = at
    this.share = 1
    this.origin.read(floats, at + BodyRecord.position).add(this.center.read(floats, at + BodyRecord.positionLow), 1)
    this.center.read(floats, at + BodyRecord.centerOffset).add(this.origin, 1)
    this.linear.read(floats, at + BodyRecord.linearVelocity)
    this.angular.read(floats, at + BodyRecord.angularVelocity)
    this.inverseMass.read(floats, at + BodyRecord.inverseMass)
    this.inertiaX.read(floats, at + BodyRecord.inverseInertia + Mat3Record.x)
    this.inertiaY.read(floats, at + BodyRecord.inverseInertia + Mat3Record.y)
    this.inertiaZ.read(floats, at + BodyRecord.inverseInertia + Mat3Record.z)
  }

  spinFrom(impulse: Triple, out: Triple): Triple {
    const { x, y, z } = impulse
    const { inertiaX: a, inertiaY: b, inertiaZ: c } = this
    out.x = a.x * x + b.x * y + c.x * z
    out.y = a.y * x + b.y * y + c.y * z
    out.z = a.z * x + b.z * y + c.z * z
    return out
  }

  speedFrom(impulse: Triple, out: Triple): Triple {
    const { inverseMass } = this
    return out.set(impulse.x * inverseMass.x, impulse.y * inverseMass.y, impulse.z * inverseMass.z)
  }
}

const NO_MOTION = /* @__PURE__ */ new Motion()

/** One body's side of a row: how an impulse along the row's direction moves it. */
class Lever {
  readonly torque = new Triple()
  readonly speed = new Triple()
  readonly spin = new Triple()
  inverseMass = 0

  aim(motion: Motion, point: Triple, direction: Triple): void {
    const { torque, speed, spin } = this
    torque.cross(torque.copy(point).add(motion.center, -1), direction)
    motion.speedFrom(direction, speed)
    motion.spinFrom(torque, spin)
    const moving = direction.x * speed.x + direction.y * speed.y + direction.z * speed.z
    this.inverseMass = (moving + torque.x * spin.x + torque.y * spin.y + torque.z * spin.z) * motion.share
  }
}

/** One direction in which a wheel pushes the chassis, and the ground the other way. */
export class Row {
  readonly direction = new Triple()
  readonly onChassis = new Lever()
  readonly onGround = new Lever()
  /** In N·s. */
  impulse = 0
  /** How much of it the two motions have had so far. */
  given = 0
  inverseMass = 0
  /** In m/s: the chassis's speed over the ground along it, when last measured. */
  speed = 0
  chassis = NO_MOTION
  /** None where the ground stands still. */
  ground: Motion | undefined

  aim(chassis: Motion, ground: Motion | undefined, point: Triple): void {
    this.chassis = chassis
    this.ground = ground
    this.given = 0
    this.onChassis.aim(chassis, point, this.direction)
    this.inverseMass = this.onChassis.inverseMass
    if (ground) {
      this.onGround.aim(ground, point, this.direction)
      this.inverseMass += this.onGround.inverseMass
    }
    this.measure()
  }

  measure(): void {
    const { chassis, ground, direction } = this
    const { linear, angular } = chassis
    const { torque } = this.onChassis
    // Written out, because a number that a call returns is allocated whenever the call is not inlined.
    this.speed = linear.x * direction.x + linear.y * direction.y + linear.z * direction.z
    this.speed += angular.x * torque.x + angular.y * torque.y + angular.z * torque.z
    if (ground) this.speed -= ground.linear.dot(direction) + ground.angular.dot(this.onGround.torque)
  }

  /** Gives the motions what they have not yet had of `impulse`. */
  settle(): void {
    const { chassis, ground, onChassis, onGround } = this
    const change = this.impulse - this.given
    this.given = this.impulse
    chassis.unrest += Math.abs(change)
    const { linear, angular } = chassis
    const { speed, spin } = onChassis
    linear.x += speed.x * change
    linear.y += speed.y * change
    linear.z += speed.z * change
    angular.x += spin.x * change
    angular.y += spin.y * change
    angular.z += spin.z * change
    if (!ground) return
    ground.linear.add(onGround.speed, -change * ground.share)
    ground.angular.add(onGround.spin, -change * ground.share)
  }

  /** As a force, which the substeps spread out just as they do gravity, so that the two cancel without creep. */
  commit(floats: Float32Array, { dt }: { readonly dt: number }): void {
    const { chassis, ground, direction } = this
    const force = this.impulse / dt
    direction.addTo(floats, chassis.at + BodyRecord.force, force)
    this.onChassis.torque.addTo(floats, chassis.at + BodyRecord.torque, force)
    if (!ground || this.onGround.inverseMass === 0) return
    direction.addTo(floats, ground.at + BodyRecord.force, -force * ground.share)
    this.onGround.torque.addTo(floats, ground.at + BodyRecord.torque, -force * ground.share)
  }
}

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
