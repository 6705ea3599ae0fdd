// A rigid body's part of its record in the kernel.
import { BodyOption, BodyRecord, Mat3Record } from '../../generated/layout'
import type { Kernel } from '../kernel/kernel'
import { saturate } from '../math/input'
import { apply } from '../math/matrix'
import { IDENTITY } from '../math/quaternion'
import type { Transform, Vec } from '../math/types'
import { add, equal, mapVec, multiply, ONES, scale, ZERO } from '../math/vector'
import { inverseInertiaOf, massOf } from './body-mass'
import { COMBINE_RULES, type CombineRule, type RigidBodySettings, typeOf } from './body-settings'

export const ASLEEP = -1

const ruleNumber = (rule: CombineRule | undefined) => (rule ? COMBINE_RULES.indexOf(rule) + 1 : 0)

/** Returns the options that follow from it. */
function writeMass(kernel: Kernel, at: number, settings: RigidBodySettings): number {
  const mass = typeOf(settings) === 'dynamic' ? massOf(settings) : undefined
  const inverseInertia = mass ? inverseInertiaOf(mass) : ZERO
  kernel.setVec(at + BodyRecord.inverseMass, mass ? scale(settings.linearFactor, 1 / mass.mass) : ZERO)
  kernel.setVec(at + BodyRecord.gravityFactor, mass ? scale(settings.linearFactor, settings.gravityScale) : ZERO)
  kernel.setVec(at + BodyRecord.localCenter, mass?.center ?? ZERO)
  kernel.setVec(at + BodyRecord.inertiaFrame, mass?.inertiaFrame ?? IDENTITY)
  kernel.setVec(at + BodyRecord.principalInverseInertia, inverseInertia)
  kernel.setVec(at + BodyRecord.angularFreedom, mapVec(settings.angularFactor, Math.sqrt))
  if (!mass) return 0
  const outerRadius = settings.shape?.reachFrom(mass.center) ?? 0
  kernel.floats[at + BodyRecord.outerRadius] = Math.max(outerRadius, kernel.floats[at + BodyRecord.innerRadius])
  if (Math.min(...inverseInertia) > Math.max(...inverseInertia) * (1 - 1e-5)) return 0
  const isFree = equal(settings.angularFactor, ONES) && !inverseInertia.includes(0)
  return BodyOption.Anisotropic | (isFree ? BodyOption.Gyroscopic : 0)
}

export function writeDynamics(kernel: Kernel, at: number, settings: RigidBodySettings): void {
  const { ints, floats } = kernel
  floats[at + BodyRecord.friction] = settings.friction
  floats[at + BodyRecord.restitution] = settings.restitution
  floats[at + BodyRecord.rollingFriction] = settings.rollingFriction
  ints[at + BodyRecord.frictionRule] = ruleNumber(settings.frictionCombine)
  ints[at + BodyRecord.restitutionRule] = ruleNumber(settings.restitutionCombine)
  const isDynamic = typeOf(settings) === 'dynamic'
  floats[at + BodyRecord.linearDamping] = isDynamic ? settings.linearDamping : 0
  floats[at + BodyRecord.angularDamping] = isDynamic ? settings.angularDamping : 0
  ints[at + BodyRecord.options] |=
    writeMass(kernel, at, settings) |
    (settings.canSleep ? BodyOption.CanSleep : 0) |
    (settings.ccd ? BodyOption.Ccd : 0)
}

/** The change of spin from an angular impulse. */
export function spinFrom(kernel: Kernel, at: number, impulse: Vec): Vec {
  const tensor = at + BodyRecord.inverseInertia
  return apply(
    [kernel.vec(tensor + Mat3Record.x), kernel.vec(tensor + Mat3Record.y), kernel.vec(tensor + Mat3Record.z)],
    impulse,
  )
}

function addVelocity(kernel: Kernel, field: number, change: Vec): void {
  kernel.setVec(field, saturate(add(kernel.vec(field), change)))
}

/** Changes the velocities without waking the body. */
export function addImpulse(kernel: Kernel, at: number, linear: Vec, angular: Vec): void {
  addVelocity(kernel, at + BodyRecord.linearVelocity, multiply(linear, kernel.vec(at + BodyRecord.inverseMass)))
  addVelocity(kernel, at + BodyRecord.angularVelocity, spinFrom(kernel, at, angular))
}

/** The pose at the share `progress` of the last step. It allocates nothing, because it runs for every moving body in every frame. */
export function readInterpolated(floats: Float32Array, at: number, progress: number, out: Transform): void {
  const behind = 1 - progress
  const high = at + BodyRecord.position
  const low = at + BodyRecord.positionLow
  const travel = at + BodyRecord.lastTravel
  out.position.x = floats[high] + floats[low] - floats[travel] * behind
  out.position.y = floats[high + 1] + floats[low + 1] - floats[travel + 1] * behind
  out.position.z = floats[high + 2] + floats[low + 2] - floats[travel + 2] * behind
  const to = at + BodyRecord.rotation
  const from = at + BodyRecord.lastRotation
  const alignment =
    floats[to] * floats[from] +
    floats[to + 1] * floats[from + 1] +
    floats[to + 2] * floats[from + 2] +
    floats[to + 3] * floats[from + 3]
  const weight = alignment < 0 ? -behind : behind
  const x = floats[to] * progress + floats[from] * weight
  const y = floats[to + 1] * progress + floats[from + 1] * weight
  const z = floats[to + 2] * progress + floats[from + 2] * weight
  const w = floats[to + 3] * progress + floats[from + 3] * weight
  const inverse = 1 / Math.sqrt(x * x + y * y + z * z + w * w)
  out.quaternion.x = x * inverse
  out.quaternion.y = y * inverse
  out.quaternion.z = z * inverse
  out.quaternion.w = w * inverse
}
