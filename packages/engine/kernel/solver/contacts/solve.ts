// The passes over the contacts, by sequential impulses.
import { MAX_PUSH_SPEED, TINY } from '../../constants'
import { choose, clampLanes, greater, lesser, ONE, splat, ZERO } from '../../math/vector'
import { Wide } from '../../math/wide'
import { threadLocal, threadLocalRun, threadLocalValues } from '../../memory/local'
import { substep } from '../substep'
import {
  applyImpulse,
  ContactBundle,
  ContactFeature,
  ContactPoint,
  contactBundleAt,
  DISPLACEMENT,
  readRelative,
  VELOCITY,
  WideSpatial,
} from './bundle'

/** One sweep leaves a flat landing lopsided; a second costs little, since it touches no body. */
const SWEEPS = 2
const BOUNCE_SWEEPS = 6

/** What one pass asks of a point. */
@unmanaged
class Aim {
  mass!: Wide
  /** How fast it may close. */
  allowed!: Wide
  /** The share of its impulse that it gives up. */
  give!: Wide

  set(mass: Wide, allowed: Wide, give: Wide): void {
    this.mass = mass
    this.allowed = allowed
    this.give = give
  }

  change(point: ContactPoint, opening: Wide): Wide {
    return -(this.mass * this.allowed + this.give * point.impulse) - this.mass * opening
  }
}

const sharedVelocity = threadLocal<WideSpatial>()
const sharedDisplacement = threadLocal<WideSpatial>()
const sharedImpulse = threadLocal<WideSpatial>()
const aims = threadLocalRun<Aim>(4)
const bounces = threadLocalValues<Wide>(4)

/** Applies the impulses that the last step ended with. */
export function warmStartContacts(begin: i32, end: i32): void {
  const impulse = sharedImpulse
  for (let index = begin; index < end; index++) {
    const bundle = contactBundleAt(index)
    let normal = ZERO
    let aboutU = ZERO
    let aboutV = ZERO
    for (let at = 0; at < bundle.size; at++) {
      const point = bundle.pointAt(at)
      normal += point.impulse
      aboutU += point.v * point.impulse
      aboutV -= point.u * point.impulse
    }
    impulse.linear.set(bundle.frictionImpulse.x, bundle.frictionImpulse.y, normal)
    impulse.angular.set(aboutU, aboutV, bundle.frictionImpulse.z)
    if (bundle.has(ContactFeature.Rolling)) impulse.angular.addScaled(bundle.rollingImpulse, ONE)
    applyImpulse(bundle, impulse, true)
  }
}

/**
 * Sweeps over a manifold's points. Each takes the impulse that meets its aim.
 * Writes the change in their total and its moments to `impulse`.
 */
function solvePoints(bundle: ContactBundle, velocity: WideSpatial, impulse: WideSpatial): void {
  const size = bundle.size
  let opening = velocity.linear.z
  let spinU = velocity.angular.x
  let spinV = velocity.angular.y
  let normal = ZERO
  let aboutU = ZERO
  let aboutV = ZERO
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let at = 0; at < size; at++) {
      const point = bundle.pointAt(at)
      const aim = aims.at(at)
      const change = greater(aim.change(point, point.opening(opening, spinU, spinV)), -point.impulse)
      point.impulse += change
      opening += point.response.x * change
      spinU += point.response.y * change
      spinV += point.response.z * change
      normal += change
      aboutU += point.v * change
      aboutV -= point.u * change
    }
  }
  impulse.linear.z = normal
  impulse.angular.set(aboutU, aboutV, ZERO)
}

function solveNormal(bundle: ContactBundle, velocity: WideSpatial, impulse: WideSpatial): void {
  if (bundle.size > 1) {
    solvePoints(bundle, velocity, impulse)
    return
  }
  const point = bundle.pointAt(0)
  impulse.linear.z = greater(aims.at(0).change(point, velocity.linear.z), -point.impulse)
  impulse.angular.clear()
  point.impulse += impulse.linear.z
}

/** Before the bodies move: lets a gap close but no further, and pushes an overlap out like a damped spring. */
export function pushContacts(begin: i32, end: i32): void {
  const velocity = sharedVelocity
  const impulse = sharedImpulse
  const rate = splat(substep.rate)
  for (let index = begin; index < end; index++) {
    const bundle = contactBundleAt(index)
    for (let at = 0, size = bundle.size; at < size; at++) {
      const point = bundle.pointAt(at)
      const isOpen = point.gap > ZERO
      const give = v128.andnot(bundle.give, isOpen)
      const allowed = greater(point.gap * choose(isOpen, rate, bundle.pushRate), splat(-MAX_PUSH_SPEED))
      aims.at(at).set(point.mass - point.mass * give, allowed, give)
    }
    readRelative(bundle, VELOCITY, false, velocity)
    solveNormal(bundle, velocity, impulse)
    applyImpulse(bundle, impulse, false)
  }
}

/** The factor that brings a vector of this squared length within `limit`. */
function withinLimit(squared: Wide, limit: Wide): Wide {
  return lesser(limit / f32x4.sqrt(squared + splat(TINY)), ONE)
}

/** `impulse` holds the change in the normal impulse and its moments; friction's changes are added to it. */
function solveFriction(
  bundle: ContactBundle,
  velocity: WideSpatial,
  load: Wide,
  twistLoad: Wide,
  impulse: WideSpatial,
): void {
  const normal = impulse.linear.z
  const aboutU = impulse.angular.x
  const aboutV = impulse.angular.y
  const hasMoments = bundle.size > 1
  const total = bundle.frictionImpulse
  const slipU =
    velocity.linear.x -
    bundle.slipTargetU +
    (hasMoments ? bundle.slipU.along(normal, aboutU, aboutV) : bundle.slipU.x * normal)
  const slipV =
    velocity.linear.y -
    bundle.slipTargetV +
    (hasMoments ? bundle.slipV.along(normal, aboutU, aboutV) : bundle.slipV.x * normal)
  const wantedU = total.x - (bundle.slipMass.x * slipU + bundle.slipMass.y * slipV)
  const wantedV = total.y - (bundle.slipMass.y * slipU + bundle.slipMass.z * slipV)
  const share = withinLimit(wantedU * wantedU + wantedV * wantedV, bundle.friction * load)
  const changeU = wantedU * share - total.x
  const changeV = wantedV * share - total.y
  total.x = wantedU * share
  total.y = wantedV * share
  impulse.linear.x = changeU
  impulse.linear.y = changeV
  if (!hasMoments) return
  const twist =
    velocity.angular.z +
    bundle.twist.along(normal, aboutU, aboutV) +
    bundle.twistByU * changeU +
    bundle.twistByV * changeV
  const limit = bundle.friction * twistLoad
  const next = clampLanes(total.z - bundle.twistMass * twist, -limit, limit)
  impulse.angular.z = next - total.z
  total.z = next
}

function solveRolling(bundle: ContactBundle, load: Wide, velocity: WideSpatial, impulse: WideSpatial): void {
  readRelative(bundle, VELOCITY, true, velocity)
  const total = bundle.rollingImpulse
  const x = total.x - bundle.rollingMass * velocity.angular.x
  const y = total.y - bundle.rollingMass * velocity.angular.y
  const z = total.z - bundle.rollingMass * velocity.angular.z
  const share = withinLimit(x * x + y * y + z * z, bundle.rollingArm * load)
  impulse.linear.z = ZERO
  impulse.angular.set(x * share - total.x, y * share - total.y, z * share - total.z)
  total.set(x * share, y * share, z * share)
  applyImpulse(bundle, impulse, false)
}

/** After the bodies have moved: takes back the speed that pushing gave them, and applies friction. */
export function relaxContacts(begin: i32, end: i32): void {
  const velocity = sharedVelocity
  const moved = sharedDisplacement
  const impulse = sharedImpulse
  const rate = splat(substep.rate)
  for (let index = begin; index < end; index++) {
    const bundle = contactBundleAt(index)
    const size = bundle.size
    readRelative(bundle, DISPLACEMENT, false, moved)
    for (let at = 0; at < size; at++) {
      const point = bundle.pointAt(at)
      const gap = point.startGap + point.opening(moved.linear.z, moved.angular.x, moved.angular.y)
      point.gap = gap
      // A point that has yet to arrive is left alone, so that an impact falls within one step and bounces whole.
      aims.at(at).set(point.mass & ((point.impulse > ZERO) | (gap <= ZERO)), greater(gap, ZERO) * rate, ZERO)
    }
    readRelative(bundle, VELOCITY, true, velocity)
    solveNormal(bundle, velocity, impulse)
    let load = ZERO
    let twistLoad = ZERO
    for (let at = 0; at < size; at++) {
      const point = bundle.pointAt(at)
      point.totalImpulse += point.impulse
      load += point.impulse
      twistLoad += point.lever * point.impulse
    }
    solveFriction(bundle, velocity, load, twistLoad, impulse)
    applyImpulse(bundle, impulse, true)
    if (bundle.has(ContactFeature.Rolling)) solveRolling(bundle, load, velocity, impulse)
  }
}

/** After the last substep: points that were hit part at their restitution times the speed they came with. */
export function bounceContacts(begin: i32, end: i32): void {
  const velocity = sharedVelocity
  const impulse = sharedImpulse
  for (let index = begin; index < end; index++) {
    const bundle = contactBundleAt(index)
    if (!bundle.has(ContactFeature.Bounce)) continue
    readRelative(bundle, VELOCITY, false, velocity)
    impulse.linear.clear()
    impulse.angular.clear()
    for (let at = 0; at < bundle.size; at++) bounces[at] = ZERO
    for (let sweep = 0; sweep < (bundle.size > 1 ? BOUNCE_SWEEPS : 1); sweep++) {
      for (let at = 0; at < bundle.size; at++) {
        const point = bundle.pointAt(at)
        const mass = point.mass & (point.bounce > ZERO) & (point.totalImpulse > ZERO)
        const shortfall = point.bounce - point.opening(velocity.linear.z, velocity.angular.x, velocity.angular.y)
        const change = greater(mass * shortfall, -bounces[at])
        bounces[at] += change
        velocity.linear.z += point.response.x * change
        velocity.angular.x += point.response.y * change
        velocity.angular.y += point.response.z * change
        impulse.linear.z += change
        impulse.angular.x += point.v * change
        impulse.angular.y -= point.u * change
      }
    }
    for (let at = 0; at < bundle.size; at++) bundle.pointAt(at).totalImpulse += bounces[at]
    applyImpulse(bundle, impulse, false)
  }
}
