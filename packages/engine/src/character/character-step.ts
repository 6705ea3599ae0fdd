// One step of a character: its own move, then what moving bodies add, as a velocity for its kinematic body.

import { BodyRecord } from '../../generated/layout'
import type { ActionHost } from '../dynamics/action'
import { ASLEEP } from '../dynamics/body-record'
import type { RigidBody } from '../dynamics/rigid-body'
import { WORD_BYTES } from '../kernel/kernel'
import { Triple } from '../math/triple'
import { isSettling, pressGround, shoves, travelOf } from './forces'
import { type Build, Senses, writePoint } from './senses'
import { type Footing, Walker } from './walker'

/** In skins. A shorter move is rounding, and must not keep the body awake. */
const STILL = 2e-3
/** In skins. It lets ground that is about to sleep shift this far, because following it would keep both awake. */
const SETTLING = 0.25

export class CharacterStep {
  /** In m/s, in world axes. */
  readonly walkVelocity = new Triple()
  /** In m/s, in the character's frame: that of the ground under it. */
  readonly groundVelocity = new Triple()
  readonly footing: Footing
  readonly #body: RigidBody
  readonly #senses: Senses
  readonly #walker: Walker
  readonly #walk = new Triple()
  readonly #gravity = new Triple()
  readonly #carry = new Triple()
  readonly #spare = new Triple()

  constructor(body: RigidBody) {
    this.#body = body
    this.#senses = new Senses(body)
    this.#walker = new Walker(this.#senses)
    this.footing = this.#walker.footing
  }

  run(host: ActionHost, build: Build, dt: number): void {
    const senses = this.#senses
    const { footing, groundVelocity } = this
    const { place } = this.#walker
    const { gravityVec } = host
    const { gravityScale } = build.settings
    const walk = build.toOwn(this.#walk.copy(this.walkVelocity))
    const gravity = this.#gravity.set(gravityVec[0], gravityVec[1], gravityVec[2])
    build.toOwn(gravity.set(gravity.x * gravityScale, gravity.y * gravityScale, gravity.z * gravityScale))
    walk.y = 0
    senses.begin(host, build, dt)
    const earlierGround = footing.body
    this.#walker.run(walk, gravity, dt)
    const ground = footing.body
    if (earlierGround && !ground) footing.airVelocity.copy(groundVelocity)
    if (ground) pressGround(senses, ground, footing.point, gravity, ground !== earlierGround || !walk.isZero)
    footing.point.add(place, -1)
    this.#ride(earlierGround !== undefined, dt)
    const isCarried = ground !== undefined && !groundVelocity.isZero
    const least = isCarried && walk.isZero && isSettling(senses, ground) ? SETTLING : isCarried ? 0 : STILL
    this.#drive(host, place.length > build.skin * least ? 1 / dt : 0)
  }

  /** Goes along with its ground, and out of the way of kinematic bodies. */
  #ride(wasGrounded: boolean, dt: number): void {
    const senses = this.#senses
    const { place } = this.#walker
    const { body: ground, point } = this.footing
    const spare = this.#spare
    const carry = this.#carry.set(0, 0, 0)
    if (ground) travelOf(senses, ground, spare.copy(place).add(point), dt, carry)
    else if (wasGrounded) carry.add(this.groundVelocity, dt)
    this.groundVelocity.set(0, 0, 0).add(carry, 1 / dt)
    // In the step that it lands in, it has had its flight already.
    if (!wasGrounded) carry.set(0, carry.y, 0)
    let isMoved = !carry.isZero
    for (let index = 0; index < senses.planes.count; index++) isMoved ||= shoves(senses, senses.planes.all[index].body)
    if (!isMoved) return
    const planes = senses.feel(place, carry.length + senses.build.settings.radius)
    for (let index = 0; index < planes.count; index++) {
      const plane = planes.all[index]
      const travel = travelOf(senses, plane.body, plane.point, dt, spare).dot(plane.normal)
      plane.gap =
        Math.max(plane.gap, 0) - (plane.body === ground || shoves(senses, plane.body) ? travel : Math.min(travel, 0))
    }
    planes.limit(carry)

    place.add(carry)
  }

  #drive({ space: { kernel } }: ActionHost, rate: number): void {
    const { at } = this.#body
    const velocity = this.#senses.build.toWorld(this.#spare.set(0, 0, 0).add(this.#walker.place, rate))
    writePoint(kernel.floats, at + BodyRecord.linearVelocity, velocity)
    if (rate > 0 && kernel.ints[at + BodyRecord.node] === ASLEEP) kernel.exports.wakeBody(at * WORD_BYTES)
  }
}
