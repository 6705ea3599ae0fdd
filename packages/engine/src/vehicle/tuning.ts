// Works out what a wheel's options leave open, from the chassis's mass and where the wheels are.
import type { Vec } from '../math/types'
import { dot, subtract } from '../math/vector'
import type { Bearings, WheelSettings } from './wheel-settings'

/** The share of the travel that the chassis's weight takes up. */
const SAG = 0.3
const COMPRESSION_RATIO = 0.4
const REBOUND_RATIO = 0.6
/** No wheel is tuned for less than this share of an even load. */
const LEAST_SHARE = 0.1

export interface Tuning {
  readonly suspensionRestLength: number
  readonly suspensionTravel: number
  readonly suspensionStiffness: number
  readonly compressionDamping: number
  readonly reboundDamping: number
  readonly sideFriction: number
}

export interface Load {
  readonly mass: number
  readonly center: Vec
  /** In m/s². */
  readonly gravity: number
}

const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0)

/** The most even shares of the weight that balance about the centre of mass: a plane fitted over the wheels. */
function loadShares(arms: readonly Vec[], { forward, left }: Bearings): number[] {
  const even = 1 / arms.length
  const [xs, zs] = [left, forward].map((axis) => arms.map((arm) => dot(arm, axis)))
  const [meanX, meanZ] = [total(xs) * even, total(zs) * even]
  const [dx, dz] = [xs.map((x) => x - meanX), zs.map((z) => z - meanZ)]
  const moment = (a: number[], b: number[]) => total(a.map((value, index) => value * b[index]))
  // Wheels in a line cannot balance across it.
  const slack = (moment(dx, dx) + moment(dz, dz)) * 1e-6 + 1e-12
  const [xx, xz, zz] = [moment(dx, dx) + slack, moment(dx, dz), moment(dz, dz) + slack]
  const determinant = xx * zz - xz * xz
  const [slopeX, slopeZ] = [(meanZ * xz - meanX * zz) / determinant, (meanX * xz - meanZ * xx) / determinant]
  const shares = arms.map((_, index) => Math.max(even + slopeX * dx[index] + slopeZ * dz[index], even * LEAST_SHARE))
  return shares.map((share) => share / total(shares))
}

export function tune(wheels: readonly WheelSettings[], bearings: Bearings, load: Load): Tuning[] {
  const shares = loadShares(
    wheels.map(({ position }) => subtract(position, load.center)),
    bearings,
  )
  const depths = wheels.map(({ position, radius }) => radius - dot(position, bearings.up))
  const reach = Math.max(...wheels.map((wheel, index) => depths[index] + (wheel.suspensionRestLength ?? wheel.radius)))
  const restLengths = wheels.map((wheel, index) => wheel.suspensionRestLength ?? reach - depths[index])
  const travels = wheels.map((wheel, index) => wheel.suspensionTravel ?? restLengths[index])
  // Every spring sinks by as much, so the chassis stays level.
  const sag = SAG * Math.min(...travels.map((travel, index) => travel || wheels[index].radius))
  return wheels.map((wheel, index) => {
    const mass = load.mass * shares[index]
    const stiffness = wheel.suspensionStiffness ?? (mass * load.gravity) / sag
    const critical = 2 * Math.sqrt(stiffness * mass)
    return {
      suspensionRestLength: restLengths[index],
      suspensionTravel: travels[index],
      suspensionStiffness: stiffness,
      compressionDamping: wheel.compressionDamping ?? critical * COMPRESSION_RATIO,
      reboundDamping: wheel.reboundDamping ?? critical * REBOUND_RATIO,
      sideFriction: wheel.sideFriction ?? wheel.friction,
    }
  })
}
