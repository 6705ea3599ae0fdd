// Four manifolds, solved side by side.
//
// A manifold's points share a normal, so all that they can feel is the relative motion at its centre, in its own
// frame: a point at (u, v) opens at the speed ẋ₃ + v·ω₁ − u·ω₂. The solver reads that motion once, works on the
// points with a few multiplications each, and applies one impulse and one moment to the bodies.

import { ZERO } from '../../math/vector'
import { firstOf, fourthOf, secondOf, thirdOf, Wide, Wide3, WideTensor } from '../../math/wide'
import { transient } from '../../memory/local'
import { Run, strideOf } from '../../memory/records'
import { Motion, pullOne, pushOne, Spatial } from '../motion'
import { Bundle, Schedule } from '../schedule'

export const contacts = transient<Schedule>()

export enum ContactFeature {
  /** Some lane's B moves. */
  MovingB = 1 << 0,
  Bounce = 1 << 1,
  Rolling = 1 << 2,
}

/** A motion or an impulse in the manifolds' frames. */
@unmanaged
export class WideSpatial {
  @embedded() linear!: Wide3
  @embedded() angular!: Wide3
}

@unmanaged
export class ContactPoint {
  u!: Wide
  v!: Wide
  /** What a unit impulse here does to the opening speed and to the spins about the two tangents. */
  @embedded() response!: Wide3
  /** Zero in lanes that have no such point. */
  mass!: Wide
  gap!: Wide
  impulse!: Wide
  startGap!: Wide
  /** From the centre. */
  lever!: Wide
  totalImpulse!: Wide
  /** The opening speed that restitution asks for; zero or less for none. */
  bounce!: Wide

  /** How fast, or how far, this point opens. */
  opening(normal: Wide, aboutU: Wide, aboutV: Wide): Wide {
    return normal + this.v * aboutU - this.u * aboutV
  }
}

@unmanaged
export class ContactBundle extends Bundle {
  features!: i32
  @embedded() normal!: Wide3
  @embedded() armA!: Wide3
  @embedded() armB!: Wide3
  @embedded() inertiaA!: WideTensor
  @embedded() inertiaB!: WideTensor
  @embedded() tangentU!: Wide3
  @embedded() tangentV!: Wide3
  pushRate!: Wide
  give!: Wide
  friction!: Wide
  /** Along the two tangents, and about the normal. */
  @embedded() frictionImpulse!: Wide3
  slipTargetU!: Wide
  slipTargetV!: Wide
  /** The inverse of how the two slips answer friction: uu, uv and vv. */
  @embedded() slipMass!: Wide3
  /** How each slip, and the twist, answer the normal impulse and its two moments. */
  @embedded() slipU!: Wide3
  @embedded() slipV!: Wide3
  @embedded() twist!: Wide3
  /** How the twist answers friction along U and V, and its own effective mass. */
  twistByU!: Wide
  twistByV!: Wide
  twistMass!: Wide
  rollingArm!: Wide
  rollingMass!: Wide
  @embedded() rollingImpulse!: Wide3

  has(feature: ContactFeature): bool {
    return (this.features & feature) !== 0
  }

  pointAt(index: i32): ContactPoint {
    return changetype<Run<ContactPoint>>(changetype<usize>(this) + strideOf<ContactBundle>()).at(index)
  }
}

export function contactBundleBytes(points: i32): usize {
  return strideOf<ContactBundle>() + strideOf<ContactPoint>() * points
}

export function contactBundleAt(index: i32): ContactBundle {
  return changetype<ContactBundle>(contacts.bundleAt(index))
}

// The parts of a Motion that can be read as relative motion.
export const VELOCITY = offsetof<Motion>('velocity')
export const DISPLACEMENT = offsetof<Motion>('displacement')

function partOf(motion: Motion, part: usize): Spatial {
  return changetype<Spatial>(changetype<usize>(motion) + part)
}

/** B's velocity or displacement relative to A's, at the manifolds' centres and in their frames. */
export function readRelative(bundle: ContactBundle, part: usize, withTangents: bool, out: WideSpatial): void {
  const a0 = partOf(bundle.sideA.a, part)
  const a1 = partOf(bundle.sideA.b, part)
  const a2 = partOf(bundle.sideA.c, part)
  const a3 = partOf(bundle.sideA.d, part)
  const b0 = partOf(bundle.sideB.a, part)
  const b1 = partOf(bundle.sideB.b, part)
  const b2 = partOf(bundle.sideB.c, part)
  const b3 = partOf(bundle.sideB.d, part)
  const linear0 = b0.linear - a0.linear
  const linear1 = b1.linear - a1.linear
  const linear2 = b2.linear - a2.linear
  const linear3 = b3.linear - a3.linear
  let x = firstOf(linear0, linear1, linear2, linear3)
  let y = secondOf(linear0, linear1, linear2, linear3)
  let z = thirdOf(linear0, linear1, linear2, linear3)
  // Until B's is known, this is A's spin, which counts against the relative spin.
  let spinX = firstOf(a0.angular, a1.angular, a2.angular, a3.angular)
  let spinY = secondOf(a0.angular, a1.angular, a2.angular, a3.angular)
  let spinZ = thirdOf(a0.angular, a1.angular, a2.angular, a3.angular)
  x += bundle.armA.crossX(spinY, spinZ)
  y += bundle.armA.crossY(spinZ, spinX)
  z += bundle.armA.crossZ(spinX, spinY)
  if (bundle.has(ContactFeature.MovingB)) {
    const otherX = firstOf(b0.angular, b1.angular, b2.angular, b3.angular)
    const otherY = secondOf(b0.angular, b1.angular, b2.angular, b3.angular)
    const otherZ = thirdOf(b0.angular, b1.angular, b2.angular, b3.angular)
    x -= bundle.armB.crossX(otherY, otherZ)
    y -= bundle.armB.crossY(otherZ, otherX)
    z -= bundle.armB.crossZ(otherX, otherY)
    spinX -= otherX
    spinY -= otherY
    spinZ -= otherZ
  }
  out.linear.z = bundle.normal.along(x, y, z)
  if (withTangents) {
    out.linear.x = bundle.tangentU.along(x, y, z)
    out.linear.y = bundle.tangentV.along(x, y, z)
  }
  if (bundle.size === 1 && !bundle.has(ContactFeature.Rolling)) {
    out.angular.clear()
    return
  }
  out.angular.x = -bundle.tangentU.along(spinX, spinY, spinZ)
  out.angular.y = -bundle.tangentV.along(spinX, spinY, spinZ)
  if (withTangents) out.angular.z = -bundle.normal.along(spinX, spinY, spinZ)
}

/** Applies an impulse and a moment, given in the manifolds' frames, to B, and their opposites to A. */
export function applyImpulse(bundle: ContactBundle, impulse: WideSpatial, withTangents: bool): void {
  const normal = bundle.normal
  const u = bundle.tangentU
  const v = bundle.tangentV
  const linear = impulse.linear
  const angular = impulse.angular
  let x = normal.x * linear.z
  let y = normal.y * linear.z
  let z = normal.z * linear.z
  if (withTangents) {
    x += u.x * linear.x + v.x * linear.y
    y += u.y * linear.x + v.y * linear.y
    z += u.z * linear.x + v.z * linear.y
  }
  let momentX = ZERO
  let momentY = ZERO
  let momentZ = ZERO
  if (bundle.size > 1 || bundle.has(ContactFeature.Rolling)) {
    momentX = u.x * angular.x + v.x * angular.y + normal.x * angular.z
    momentY = u.y * angular.x + v.y * angular.y + normal.y * angular.z
    momentZ = u.z * angular.x + v.z * angular.y + normal.z * angular.z
  }
  const first = firstOf(x, y, z, ZERO)
  const second = secondOf(x, y, z, ZERO)
  const third = thirdOf(x, y, z, ZERO)
  const fourth = fourthOf(x, y, z, ZERO)
  let torqueX = bundle.armA.crossX(y, z) + momentX
  let torqueY = bundle.armA.crossY(z, x) + momentY
  let torqueZ = bundle.armA.crossZ(x, y) + momentZ
  let spinX = bundle.inertiaA.rowX(torqueX, torqueY, torqueZ)
  let spinY = bundle.inertiaA.rowY(torqueX, torqueY, torqueZ)
  let spinZ = bundle.inertiaA.rowZ(torqueX, torqueY, torqueZ)
  pullOne(bundle.sideA.a, first, firstOf(spinX, spinY, spinZ, ZERO))
  pullOne(bundle.sideA.b, second, secondOf(spinX, spinY, spinZ, ZERO))
  pullOne(bundle.sideA.c, third, thirdOf(spinX, spinY, spinZ, ZERO))
  pullOne(bundle.sideA.d, fourth, fourthOf(spinX, spinY, spinZ, ZERO))
  if (!bundle.has(ContactFeature.MovingB)) return
  torqueX = bundle.armB.crossX(y, z) + momentX
  torqueY = bundle.armB.crossY(z, x) + momentY
  torqueZ = bundle.armB.crossZ(x, y) + momentZ
  spinX = bundle.inertiaB.rowX(torqueX, torqueY, torqueZ)
  spinY = bundle.inertiaB.rowY(torqueX, torqueY, torqueZ)
  spinZ = bundle.inertiaB.rowZ(torqueX, torqueY, torqueZ)
  pushOne(bundle.sideB.a, first, firstOf(spinX, spinY, spinZ, ZERO))
  pushOne(bundle.sideB.b, second, secondOf(spinX, spinY, spinZ, ZERO))
  pushOne(bundle.sideB.c, third, thirdOf(spinX, spinY, spinZ, ZERO))
  pushOne(bundle.sideB.d, fourth, fourthOf(spinX, spinY, spinZ, ZERO))
}
