// Moves a character through a world that is standing still: out of overlaps, along walls, up steps and down to the ground.

import type { CollisionObject } from '../collision/collision-object'
import { Triple } from '../math/triple'
import { isTooLightToClimb, pushBodies } from './forces'
import type { Plane } from './planes'
import type { Senses } from './senses'

/** In radii: the longest move over which planes stand in well for curved things. */
const STRIDE = 0.5
const MAX_STRIDES = 16
const MAX_RECOVERIES = 4
const MAX_APPROACHES = 8
/** In radii: how far past a steep contact to look for a tread. The second clears a bevelled edge. */
const TREAD_DEPTHS = [0.1, 0.6]
/** In skins: a gap this small counts as touching. */
const TOUCHING = 0.05

/** What a step leaves for the next. */
export class Footing {
  body: CollisionObject | undefined
  readonly normal = new Triple()
  /** From the character's centre as the step began; between steps, from where it ended. */
  readonly point = new Triple()
  /** In m/s: what it has from gravity, jumps and the platform that it left. */
  readonly airVelocity = new Triple()

  copy(other: Footing): this {
    this.body = other.body
    this.normal.copy(other.normal)
    this.point.copy(other.point)
    this.airVelocity.copy(other.airVelocity)
    return this
  }
}

export class Walker {
  /** Where the character has got to in this step. */
  readonly place = new Triple()
  readonly footing = new Footing()
  readonly #senses: Senses
  readonly #stride = new Triple()
  readonly #move = new Triple()
  readonly #start = new Triple()
  readonly #trial = new Triple()
  readonly #trialMove = new Triple()
  readonly #eye = new Triple()

  constructor(senses: Senses) {
    this.#senses = senses
  }

  /** `walk` is a level velocity, and `gravity` an acceleration. */
  run(walk: Triple, gravity: Triple, dt: number): void {
    const { footing } = this
    const { airVelocity } = footing
    const speed = walk.length + (footing.body ? 0 : airVelocity.length + gravity.length * dt)
    const wanted = Math.ceil((speed * dt) / (this.#senses.build.settings.radius * STRIDE))
    const strides = Math.min(Math.max(wanted, 1), MAX_STRIDES)
    this.place.set(0, 0, 0)
    if (gravity.y > 0) footing.body = undefined
    for (let stride = 0; stride < strides; stride++) this.#advance(walk, gravity, dt / strides)
  }

  #advance(walk: Triple, gravity: Triple, dt: number): void {
    const senses = this.#senses
    const { place, footing } = this
    const { airVelocity } = footing
    const { skin, floorTangent, snapDistance } = senses.build
    const wasGrounded = footing.body !== undefined
    const stride = this.#stride.set(walk.x * dt, 0, walk.z * dt)
    const level = stride.length
    const rise = level * Math.min(floorTangent, 2)
    const fall = wasGrounded ? 0 : (airVelocity.length + gravity.length * dt) * dt
    const planes = this.#getClear(Math.sqrt(level * level + rise * rise) + fall + skin)
    const move = this.#move.copy(stride)
    const isBlocked = planes.limitWalk(move)
    if (isBlocked) pushBodies(senses, walk, footing.body, dt)
    const mayStep = isBlocked && wasGrounded && this.#facesStep()
    if (!wasGrounded) {
      move.add(airVelocity, dt).add(gravity, (dt * dt) / 2)
      airVelocity.add(gravity, dt)
    }
    const unlifted = move.y
    planes.lift(move)
    const isLanding = move.y > unlifted
    planes.limit(move)
    if (!wasGrounded) this.#loseSpeed()
    this.#start.copy(place)
    place.add(move)
    if (mayStep && this.#stepUp()) return
    if (wasGrounded) this.#settle(Math.max(snapDistance, rise) + skin, move.length > skin * TOUCHING || mayStep)
    else if (airVelocity.y <= 0 && gravity.y <= 0 && (isLanding || planes.count > 0)) this.#settle(skin, true)
  }

  /** Leaves any overlap, and returns the planes within `reach` of where that is. */
  #getClear(reach: number) {
    const senses = this.#senses
    const { skin, settings } = senses.build
    for (let attempt = 0; ; attempt++) {
      const planes = senses.feel(this.place, reach)
      let deepest = 0
      for (let index = 0; index < planes.count; index++) deepest = Math.min(deepest, planes.all[index].gap)
      if (deepest > -skin) return planes
      if (attempt === 0 && deepest < -settings.radius / 2 && this.#riseThroughFloor()) continue
      if (attempt === MAX_RECOVERIES) {
        // Wedged, or very deep: it goes on in the next step, and until then may move any way but deeper.
        for (let index = 0; index < planes.count; index++) planes.all[index].gap = Math.max(planes.all[index].gap, 0)
        return planes
      }
      const move = this.#move.set(0, 0, 0)
      planes.lift(move)
      planes.limit(move)
      this.place.add(move, Math.min((settings.radius * STRIDE) / move.length, 1))
    }
  }

  /** A thin floor through its legs has a way out on every side, but only the way up is right. */
  #riseThroughFloor(): boolean {
    const senses = this.#senses
    const { skin, floorCosine, settings } = senses.build
    const { radius, halfHeight } = settings
    const eye = this.#eye.copy(this.place)
    eye.y += radius
    if (!senses.lookDown(eye, halfHeight + radius * 1.5) || senses.rayNormal.y < floorCosine) return false
    this.place.y = senses.rayPoint.y + halfHeight + (radius + skin) / senses.rayNormal.y
    return true
  }

  /** Takes out of its flight the speed into whatever it has just hit. */
  #loseSpeed(): void {
    const { all, count } = this.#senses.planes
    const { airVelocity } = this.footing
    for (let index = 0; index < count; index++) {
      const { normal, push, isFloor } = all[index]
      if (push <= 0 || isFloor) continue
      const upward = Math.max(airVelocity.y, 0)
      airVelocity.add(normal, Math.max(-airVelocity.dot(normal), 0))
      airVelocity.y = Math.min(airVelocity.y, upward)
    }
  }

  /** Whether something in the way has a tread on top that is low enough to step onto. */
  #facesStep(): boolean {
    const senses = this.#senses
    const { all, count } = senses.planes
    const { skin, settings } = senses.build
    const level = this.footing.point.y
    for (let index = 0; index < count && settings.stepHeight > 0; index++) {
      const plane = all[index]
      if (!plane.blocks || isTooLightToClimb(senses, plane.body)) continue
      if (this.#findTread(plane, Math.min(level, plane.point.y) - skin, level + settings.stepHeight, true)) return true
    }
    return false
  }

  /** Looks just past a steep contact for a floor between two heights. The ray's hit is left in the senses. */
  #findTread({ point, normal }: Plane, lowest: number, highest: number, mustRise: boolean): boolean {
    const senses = this.#senses
    const { skin, floorCosine, settings } = senses.build
    const soles = this.place.y - settings.halfHeight - settings.radius
    const top = highest + skin * TOUCHING
    for (let index = 0; index < TREAD_DEPTHS.length; index++) {
      const past = (-TREAD_DEPTHS[index] * settings.radius) / normal.across
      const eye = this.#eye.set(point.x + normal.x * past, top, point.z + normal.z * past)
      if (!senses.lookDown(eye, top - lowest) || senses.rayNormal.y < floorCosine) continue
      if (!mustRise || senses.rayPoint.y > soles) return true
    }
    return false
  }

  /** Tries the stride again from higher up, and keeps it if it gets farther and ends on the ground. */
  #stepUp(): boolean {
    const senses = this.#senses
    const { place, footing } = this
    const { skin, settings } = senses.build
    const stride = this.#stride
    const start = this.#start
    const trial = this.#trial.copy(start)
    const highest = footing.point.y + settings.stepHeight
    this.#approach(trial, 1, highest + settings.halfHeight + settings.radius + skin - start.y)
    const move = this.#trialMove.copy(stride)
    const planes = senses.feel(trial, stride.length)
    planes.limitWalk(move)
    planes.lift(move)
    planes.limit(move)
    if (move.dot(stride) <= this.#move.dot(stride) + stride.dot(stride) * 1e-3) return false
    trial.add(move)
    const landing = this.#approach(trial, -1, trial.y - start.y + skin)
    if (!landing || landing.point.y > highest + skin * TOUCHING || !this.#standOn(landing, highest, false)) return false
    place.copy(trial)
    return true
  }

  /** Moves straight up (1) or down (-1) by at most `distance`, and returns what stopped it. */
  #approach(place: Triple, direction: number, distance: number, hasMoved = true): Plane | undefined {
    const senses = this.#senses
    const { skin } = senses.build
    // Most often the ground is right there, and a short reach finds it for less.
    let reach = direction < 0 ? Math.min(distance, skin * 3) : distance
    for (let attempt = 0; attempt < MAX_APPROACHES && distance > 0; attempt++) {
      const isKnown = attempt === 0 && !hasMoved
      if (isKnown) reach = skin
      const first = (isKnown ? senses.planes : senses.feel(place, reach)).firstAlong(direction)
      const room = first ? Math.max(first.gap, first.isFloor ? -skin : 0) / Math.abs(first.normal.y) : Infinity
      const travel = Math.min(room, reach)
      place.y += travel * direction
      distance -= travel
      // A plane is only a tangent to an edge, so after a long way towards one it is asked for again.
      if (first && room <= reach && (first.isFloor || room < skin * TOUCHING || attempt === MAX_APPROACHES - 1)) {
        if (first.isFloor && room > skin * 3 && attempt < MAX_APPROACHES - 1) continue
        return first
      }
      reach = distance
    }
    return undefined
  }

  /** Goes down to the ground if there is any within `distance`, and otherwise takes to the air. */
  #settle(distance: number, hasMoved: boolean): void {
    const { place, footing } = this
    const { skin, settings } = this.#senses.build
    const wasGrounded = footing.body !== undefined
    const trial = this.#trial.copy(place)
    const landing = this.#approach(trial, -1, distance, hasMoved)
    const isSinking = !wasGrounded || trial.y < this.#start.y - skin * TOUCHING
    const highest = (wasGrounded ? footing.point.y : (landing?.point.y ?? 0)) + settings.stepHeight
    if (landing && (this.#standOn(landing, highest, isSinking) || this.#standBeside(trial.y - place.y)))
      place.copy(trial)
    else footing.body = undefined
  }

  /** Takes a floor as its ground, or the edge of a step. With `needsStairs`, the edge of a deeper drop does not count. */
  #standOn(plane: Plane, highest: number, needsStairs: boolean): boolean {
    const senses = this.#senses
    const { skin, snapDistance, settings } = senses.build
    const { point, normal } = plane
    if (plane.isFloor) return this.#stand(plane.body, point, normal)
    if (needsStairs) {
      const before = (TREAD_DEPTHS[0] * settings.radius) / normal.across
      const eye = this.#eye.set(point.x + normal.x * before, point.y + skin, point.z + normal.z * before)
      if (!senses.lookDown(eye, snapDistance + skin * 2)) return false
    }
    if (!this.#findTread(plane, point.y - skin, highest, false)) return false
    return this.#stand(plane.body, senses.rayPoint, senses.rayNormal)
  }

  /** Held by something steep, it still stands if it also touches a floor, or is wedged between two slopes. */
  #standBeside(drop: number): boolean {
    const { planes, build } = this.#senses
    let steep: Plane | undefined
    for (let index = 0; index < planes.count; index++) {
      const plane = planes.all[index]
      if (plane.isFloor && plane.gap < build.skin * 2) return this.#stand(plane.body, plane.point, plane.normal)
      if (plane.normal.y > 0 && plane.gap < build.skin) steep = plane
    }
    if (!steep || drop < -build.skin) return false
    const slide = this.#trialMove.set(0, -build.skin * 10, 0)
    planes.limit(slide)
    return slide.y > -build.skin * 0.5 && this.#stand(steep.body, steep.point, this.#eye.set(0, 1, 0))
  }

  #stand(body: CollisionObject, point: Triple, normal: Triple): true {
    const { footing } = this
    footing.body = body
    footing.point.copy(point)
    footing.normal.copy(normal)
    footing.airVelocity.set(0, 0, 0)
    return true
  }
}
