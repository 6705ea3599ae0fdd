// Bundles of plain ball joints, which ropes and nets have by the thousand. Their three rows are the world's axes,
// so the elimination of rows.ts unrolls into a few lines.
import { ONE, splat, ZERO } from '../../math/vector'
import { reciprocal, Wide, Wide3, WideTensor } from '../../math/wide'
import { threadLocal } from '../../memory/local'
import { JointBundle, JointVector } from './bundle'
import { measurePivots, pushFor, REDUNDANT } from './rows'

const response = threadLocal<WideTensor>()

/** Adds [r]ᵀ I [r]: how a pivot on the arm r answers an impulse through its body's turning. */
function addTurning(arm: Wide3, inertia: WideTensor, out: WideTensor): void {
  const x = arm.x
  const y = arm.y
  const z = arm.z
  // The spins from unit impulses along X and Y; the torques are (0, z, −y) and (−z, 0, x).
  const byXx = inertia.xy * z - inertia.xz * y
  const byXy = inertia.yy * z - inertia.yz * y
  const byXz = inertia.yz * z - inertia.zz * y
  const byYx = inertia.xz * x - inertia.xx * z
  const byYy = inertia.yz * x - inertia.xy * z
  const byYz = inertia.zz * x - inertia.xz * z
  out.xx += byXy * z - byXz * y
  out.xy += byXz * x - byXx * z
  out.xz += byXx * y - byXy * x
  out.yy += byYz * x - byYx * z
  out.yz += byYx * y - byYy * x
  out.zz += (inertia.xx * y - inertia.xy * x) * y - (inertia.xy * y - inertia.yy * x) * x
}

function massOf(remaining: Wide, own: Wide): Wide {
  return reciprocal(remaining) & (remaining > own * splat(REDUNDANT))
}

/** Stores LDLᵀ in `pointFactors`: the reciprocals of D on its diagonal, and L off it. */
export function buildPoint(bundle: JointBundle): void {
  const push = bundle.pointPush
  const k = response
  const factors = bundle.pointFactors
  measurePivots(bundle, push)
  push.set(pushFor(bundle, push.x), pushFor(bundle, push.y), pushFor(bundle, push.z))
  k.xx = bundle.inverseMass.x
  k.yy = bundle.inverseMass.y
  k.zz = bundle.inverseMass.z
  k.xy = ZERO
  k.xz = ZERO
  k.yz = ZERO
  addTurning(bundle.armA, bundle.inertiaA, k)
  addTurning(bundle.armB, bundle.inertiaB, k)
  factors.xx = reciprocal(k.xx)
  factors.xy = k.xy * factors.xx
  factors.xz = k.xz * factors.xx
  factors.yy = massOf(k.yy - k.xy * factors.xy, k.yy)
  const coupling = k.yz - k.xz * factors.xy
  factors.yz = coupling * factors.yy
  factors.zz = massOf(k.zz - k.xz * factors.xz - coupling * factors.yz, k.zz)
}

export function solvePoint(bundle: JointBundle, velocity: JointVector, isPushing: bool): void {
  const a = velocity.angularA
  const b = velocity.angularB
  const factors = bundle.pointFactors
  const total = bundle.pointImpulse
  let x = velocity.linear.x - bundle.armA.crossX(a.y, a.z) + bundle.armB.crossX(b.y, b.z)
  let y = velocity.linear.y - bundle.armA.crossY(a.z, a.x) + bundle.armB.crossY(b.z, b.x)
  let z = velocity.linear.z - bundle.armA.crossZ(a.x, a.y) + bundle.armB.crossZ(b.x, b.y)
  if (isPushing) {
    x += bundle.pointPush.x
    y += bundle.pointPush.y
    z += bundle.pointPush.z
  }
  y -= factors.xy * x
  z = (z - factors.xz * x - factors.yz * y) * factors.zz
  y = y * factors.yy - factors.yz * z
  x = x * factors.xx - factors.xy * y - factors.xz * z
  const kept = isPushing ? ONE - bundle.give.all : ONE
  total.set((total.x - x) * kept, (total.y - y) * kept, (total.z - z) * kept)
}

/** The point impulse as it acts on the two bodies. */
export function spreadPoint(bundle: JointBundle, out: JointVector): void {
  const total = bundle.pointImpulse
  out.linear.set(total.x, total.y, total.z)
  out.angularA.setCross(bundle.armA, total)
  out.angularB.setCross(total, bundle.armB)
}
