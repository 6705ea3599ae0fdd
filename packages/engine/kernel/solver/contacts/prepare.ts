// Loads four manifolds into a bundle, and works out how their relative motion answers impulses.
import { BOUNCE_THRESHOLD } from '../../constants'
import { IDENTITY } from '../../math/quaternion'
import { choose, greater, lesser, magnitudes, ONE, splat, ZERO } from '../../math/vector'
import { firstOf, fourthOf, reciprocal, secondOf, thirdOf, Wide, Wide3, WideQuat, WideTensor } from '../../math/wide'
import { threadLocal, threadLocalRun, transient } from '../../memory/local'
import { addressOf } from '../../memory/records'
import { Manifold, NO_POINT } from '../../state/pair'
import { motions, Side, STILL } from '../motion'
import { substep } from '../substep'
import { ContactBundle, ContactFeature, ContactPoint, contacts, readRelative, VELOCITY, WideSpatial } from './bundle'

/** Points with no load still count as bearing if they lie within this slope of the lowest. */
const LEVEL: f32 = 0.02

/** What a unit impulse along one of the frame's axes does. */
@unmanaged
class AxisResponse {
  /** The torque on each body, and its change of spin. */
  @embedded() torqueA!: Wide3
  @embedded() torqueB!: Wide3
  @embedded() spinA!: Wide3
  @embedded() spinB!: Wide3
  /** The change in the bodies' relative velocity and spin. */
  @embedded() linear!: Wide3
  @embedded() spin!: Wide3

  set(bundle: ContactBundle, axis: Wide3, inverseMass: Wide3): void {
    this.torqueA.setCross(bundle.armA, axis)
    this.torqueB.setCross(bundle.armB, axis)
    this.spinA.setTransformed(bundle.inertiaA, this.torqueA)
    this.spinB.setTransformed(bundle.inertiaB, this.torqueB)
    this.linear.setProduct(inverseMass, axis)
    this.spin.set(this.spinA.x + this.spinB.x, this.spinA.y + this.spinB.y, this.spinA.z + this.spinB.z)
  }

  /** The change of speed along another axis. */
  along(axis: Wide3, other: AxisResponse): Wide {
    return this.linear.dot(axis) + this.spinA.dot(other.torqueA) + this.spinB.dot(other.torqueB)
  }
}

const emptyManifold = transient<Manifold>()
emptyManifold.frame = IDENTITY
emptyManifold.gaps = splat(NO_POINT)

const frames = threadLocal<WideQuat>()
const inverseMass = threadLocal<Wide3>()
const byNormal = threadLocal<AxisResponse>()
const byU = threadLocal<AxisResponse>()
const byV = threadLocal<AxisResponse>()
const inertiaSum = threadLocal<WideTensor>()
/** The change of relative spin from a unit moment about each axis of the frame. */
const turned = threadLocalRun<Wide3>(3)
const velocity = threadLocal<WideSpatial>()

function loadPoint(point: ContactPoint, u: Wide, v: Wide, gap: Wide, force: Wide): void {
  point.u = u
  point.v = v
  point.gap = gap
  point.startGap = gap
  point.impulse = force * splat(substep.h)
  point.totalImpulse = ZERO
}

function loadPoints(bundle: ContactBundle, a: Manifold, b: Manifold, c: Manifold, d: Manifold): void {
  const forces = firstOf(a.normalForces, b.normalForces, c.normalForces, d.normalForces)
  loadPoint(
    bundle.pointAt(0),
    firstOf(a.us, b.us, c.us, d.us),
    firstOf(a.vs, b.vs, c.vs, d.vs),
    firstOf(a.gaps, b.gaps, c.gaps, d.gaps),
    forces,
  )
  if (bundle.size < 2) return
  loadPoint(
    bundle.pointAt(1),
    secondOf(a.us, b.us, c.us, d.us),
    secondOf(a.vs, b.vs, c.vs, d.vs),
    secondOf(a.gaps, b.gaps, c.gaps, d.gaps),
    secondOf(a.normalForces, b.normalForces, c.normalForces, d.normalForces),
  )
  if (bundle.size < 3) return
  loadPoint(
    bundle.pointAt(2),
    thirdOf(a.us, b.us, c.us, d.us),
    thirdOf(a.vs, b.vs, c.vs, d.vs),
    thirdOf(a.gaps, b.gaps, c.gaps, d.gaps),
    thirdOf(a.normalForces, b.normalForces, c.normalForces, d.normalForces),
  )
  if (bundle.size < 4) return
  loadPoint(
    bundle.pointAt(3),
    fourthOf(a.us, b.us, c.us, d.us),
    fourthOf(a.vs, b.vs, c.vs, d.vs),
    fourthOf(a.gaps, b.gaps, c.gaps, d.gaps),
    fourthOf(a.normalForces, b.normalForces, c.normalForces, d.normalForces),
  )
}

/** Moves the centre, where friction acts, to the middle of the points that bear. Weighting them by load would feed back into the load. */
function centerOnSupport(bundle: ContactBundle): void {
  let lowest = bundle.pointAt(0).gap
  for (let index = 1; index < bundle.size; index++) lowest = lesser(lowest, bundle.pointAt(index).gap)
  let total = ZERO
  let u = ZERO
  let v = ZERO
  for (let index = 0; index < bundle.size; index++) {
    const point = bundle.pointAt(index)
    const isLow = point.gap - lowest <= (magnitudes(point.u) + magnitudes(point.v)) * splat(LEVEL)
    const weight = ONE & (isLow | (point.impulse > ZERO))
    total += weight
    u += point.u * weight
    v += point.v * weight
  }
  u /= total
  v /= total
  for (let index = 0; index < bundle.size; index++) {
    const point = bundle.pointAt(index)
    point.u -= u
    point.v -= v
    point.lever = f32x4.sqrt(point.u * point.u + point.v * point.v)
  }
  bundle.armA.addScaled(bundle.tangentU, u)
  bundle.armA.addScaled(bundle.tangentV, v)
  bundle.armB.addScaled(bundle.tangentU, u)
  bundle.armB.addScaled(bundle.tangentV, v)
}

/** A mask of the lanes whose body no constraint can move. */
function immovableLanes(side: Side): Wide {
  return i32x4.lt_u(v128.load(addressOf(side)), i32x4.splat(i32(addressOf(motions.firstMovable))))
}

/** Returns their restitutions. */
function loadManifolds(bundle: ContactBundle): Wide {
  const a = changetype<Manifold>(bundle.sources[0])
  const b = changetype<Manifold>(bundle.sources[1])
  const c = changetype<Manifold>(bundle.sources[2])
  const d = changetype<Manifold>(bundle.sources[3])
  const h = splat(substep.h)
  frames.gatherQuats(a.frame, b.frame, c.frame, d.frame)
  frames.toAxes(bundle.tangentU, bundle.tangentV, bundle.normal)
  bundle.armA.gather(a.armA, b.armA, c.armA, d.armA)
  bundle.armB.gather(a.armB, b.armB, c.armB, d.armB)
  bundle.frictionImpulse.gather(a.frictionForce * h, b.frictionForce * h, c.frictionForce * h, d.frictionForce * h)
  bundle.slipTargetU = firstOf(a.slipTarget, b.slipTarget, c.slipTarget, d.slipTarget)
  bundle.slipTargetV = secondOf(a.slipTarget, b.slipTarget, c.slipTarget, d.slipTarget)
  bundle.friction = f32x4(a.friction, b.friction, c.friction, d.friction)
  loadPoints(bundle, a, b, c, d)
  const rollingArm = f32x4(a.rollingArm, b.rollingArm, c.rollingArm, d.rollingArm)
  if (v128.any_true(rollingArm)) {
    bundle.features |= ContactFeature.Rolling
    bundle.rollingArm = rollingArm
    bundle.rollingImpulse.gather(a.rollingTorque * h, b.rollingTorque * h, c.rollingTorque * h, d.rollingTorque * h)
  }
  return f32x4(a.restitution, b.restitution, c.restitution, d.restitution)
}

function loadBodies(bundle: ContactBundle): void {
  const a = bundle.sideA
  const b = bundle.sideB
  const still = i32x4.splat(i32(addressOf(motions.all.at(STILL))))
  bundle.features = v128.any_true(v128.load(addressOf(b)) ^ still) ? ContactFeature.MovingB : 0
  a.gatherInertia(bundle.inertiaA)
  b.gatherInertia(bundle.inertiaB)
  a.gatherInverseMass(b, inverseMass)
  const onGround = immovableLanes(a) | immovableLanes(b)
  bundle.pushRate = choose(onGround, splat(substep.groundContact.rate), splat(substep.contact.rate))
  bundle.give = choose(onGround, splat(substep.groundContact.give), splat(substep.contact.give))
}

function prepareFriction(bundle: ContactBundle): void {
  const uu = byU.along(bundle.tangentU, byU)
  const uv = byU.along(bundle.tangentV, byV)
  const vv = byV.along(bundle.tangentV, byV)
  // Locked axes can leave a direction that nothing moves along; a little on the diagonal keeps the inverse finite.
  const least = (uu + vv) * splat(1e-4)
  const inverse = reciprocal((uu + least) * (vv + least) - uv * uv)
  bundle.slipMass.set((vv + least) * inverse, -uv * inverse, (uu + least) * inverse)
  bundle.slipU.x = byNormal.along(bundle.tangentU, byU)
  bundle.slipV.x = byNormal.along(bundle.tangentV, byV)
}

function prepareMoments(bundle: ContactBundle): void {
  const u = bundle.tangentU
  const v = bundle.tangentV
  const normal = bundle.normal
  inertiaSum.setSum(bundle.inertiaA, bundle.inertiaB)
  turned.at(0).setTransformed(inertiaSum, u)
  turned.at(1).setTransformed(inertiaSum, v)
  turned.at(2).setTransformed(inertiaSum, normal)
  bundle.slipU.y = byU.spin.dot(u)
  bundle.slipU.z = byU.spin.dot(v)
  bundle.slipV.y = byV.spin.dot(u)
  bundle.slipV.z = byV.spin.dot(v)
  bundle.twist.set(byNormal.spin.dot(normal), turned.at(0).dot(normal), turned.at(1).dot(normal))
  bundle.twistByU = byU.spin.dot(normal)
  bundle.twistByV = byV.spin.dot(normal)
  bundle.twistMass = reciprocal(turned.at(2).dot(normal))
  if (!bundle.has(ContactFeature.Rolling)) return
  bundle.rollingMass = reciprocal(greater(greater(turned.at(0).dot(u), turned.at(1).dot(v)), turned.at(2).dot(normal)))
}

function preparePoints(bundle: ContactBundle): void {
  const direct = byNormal.along(bundle.normal, byNormal)
  if (bundle.size === 1) {
    bundle.pointAt(0).response.set(direct, ZERO, ZERO)
    bundle.pointAt(0).mass = reciprocal(direct)
    return
  }
  const aboutU = byNormal.spin.dot(bundle.tangentU)
  const aboutV = byNormal.spin.dot(bundle.tangentV)
  const uu = turned.at(0).dot(bundle.tangentU)
  const uv = turned.at(0).dot(bundle.tangentV)
  const vv = turned.at(1).dot(bundle.tangentV)
  for (let index = 0; index < bundle.size; index++) {
    const point = bundle.pointAt(index)
    const response = point.response
    response.set(point.opening(direct, aboutU, aboutV), point.opening(aboutU, uu, uv), point.opening(aboutV, uv, vv))
    point.mass = reciprocal(point.opening(response.x, response.y, response.z)) & (point.gap < splat(NO_POINT * 0.5))
  }
}

function prepareBounce(bundle: ContactBundle, restitution: Wide): void {
  readRelative(bundle, VELOCITY, false, velocity)
  let anyBounce = ZERO
  for (let index = 0; index < bundle.size; index++) {
    const point = bundle.pointAt(index)
    const closing = -point.opening(velocity.linear.z, velocity.angular.x, velocity.angular.y)
    point.bounce = (closing * restitution) & (closing > splat(BOUNCE_THRESHOLD))
    anyBounce |= point.bounce
  }
  if (!v128.any_true(anyBounce)) return
  bundle.features |= ContactFeature.Bounce
  substep.anyBounce = 1
}

export function prepareContacts(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const bundle = changetype<ContactBundle>(contacts.open(index, addressOf(emptyManifold)))
    loadBodies(bundle)
    const restitution = loadManifolds(bundle)
    if (bundle.size > 1) centerOnSupport(bundle)
    else bundle.frictionImpulse.z = ZERO
    byNormal.set(bundle, bundle.normal, inverseMass)
    byU.set(bundle, bundle.tangentU, inverseMass)
    byV.set(bundle, bundle.tangentV, inverseMass)
    prepareFriction(bundle)
    if (bundle.size > 1 || bundle.has(ContactFeature.Rolling)) prepareMoments(bundle)
    preparePoints(bundle)
    if (v128.any_true(restitution)) prepareBounce(bundle, restitution)
  }
}
