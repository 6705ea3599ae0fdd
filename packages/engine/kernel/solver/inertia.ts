import { Mat3 } from '../math/matrix'
import { compose, Quat, rotate, unrotate } from '../math/quaternion'
import { cross, dot, length, lengthSquared, ONE, scale, splatX, splatY, splatZ, Vec3, xyz } from '../math/vector'
import { threadLocal } from '../memory/local'
import { Body } from '../state/body'

/** Radians. The implicit midpoint rule is iterated, and converges quickly for turns below this. */
const LARGEST_TURN: f32 = 0.15
const MOST_PARTS = 16
/** The factor by which a step's turn may raise the energy of a spin before that counts as an error. */
const ENERGY_TOLERANCE: f32 = 1.02

const axes = threadLocal<Mat3>()

/** Brings the inverse inertia in world axes up to date with the body's rotation. */
export function turnInertia(body: Body): void {
  const tensor = body.inverseInertia
  const freedom = body.angularFreedom
  axes.setRotation(compose(body.rotation, body.inertiaFrame))
  tensor.setTensor(axes, body.principalInverseInertia)
  tensor.x *= freedom * splatX(freedom)
  tensor.y *= freedom * splatY(freedom)
  tensor.z *= freedom * splatZ(freedom)
}

/** Twice the energy of a spin. */
function spinEnergy(body: Body, spin: Vec3): f32 {
  const local = unrotate(compose(body.rotation, body.inertiaFrame), spin)
  return dot(xyz(local / body.principalInverseInertia), local)
}

/**
 * The solver's spin, for a body that has since turned by `turned`. The solver saw the inertia as the step began. A thin
 * body that it set rolling about where its axis was then would now be tumbling, with far more energy than it was given.
 */
export function carrySpin(body: Body, spin: Vec3, turned: Quat): Vec3 {
  const carried = rotate(turned, spin)
  if (lengthSquared(carried - spin) < lengthSquared(spin) * 1e-5) return spin
  return spinEnergy(body, spin) > spinEnergy(body, carried) * ENERGY_TOLERANCE ? carried : spin
}

/**
 * The spin after `time` of Euler's equations, I·ω̇ = Iω × ω, by the implicit midpoint rule, which keeps both the
 * energy and the size of the angular momentum. Half a step of it goes before the substeps and half after.
 */
export function precess(body: Body, spin: Vec3, time: f32): Vec3 {
  const turn = length(spin) * abs(time)
  if (turn < 1e-4) return spin
  const frame = compose(body.rotation, body.inertiaFrame)
  const inertia = xyz(ONE / body.principalInverseInertia)
  const parts = min(i32(turn / LARGEST_TURN) + 1, MOST_PARTS)
  const halfStep = scale(body.principalInverseInertia, (time * 0.5) / f32(parts))
  const before = unrotate(frame, spin)
  let local = before
  for (let part = 0; part < parts; part++) {
    let middle = local
    for (let iteration = 0; iteration < 3; iteration++) middle = local + halfStep * cross(inertia * middle, middle)
    local = middle + middle - local
  }
  // Moments that no real body has can make the iteration diverge.
  const isSound = dot(inertia * local, local) <= dot(inertia * before, before) * 1.01
  return isSound ? spin + rotate(frame, local - before) : spin
}
