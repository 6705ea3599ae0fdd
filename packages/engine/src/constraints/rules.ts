// The parts that every joint is described in. The kernel solves whatever list of them a joint gives it.
import { Role } from '../../generated/layout'
import { CaromError, reject } from '../math/errors'
import { optional, type Reader, readBound, readCap, readNonNegative, readNumber, readObject } from '../math/input'

export interface Rule {
  readonly coordinate: number
  readonly role: number
  readonly target?: number
  readonly lower?: number
  readonly upper?: number
  readonly maxForce?: number
  readonly stiffness?: number
  readonly damping?: number
  readonly speed?: number
}

/** `[lower, upper]`. Equal ends lock the axis, and a lower end above the upper frees it. */
export type Limits = readonly [lower: number, upper: number] | readonly number[]

export interface AngularMotor {
  /** In rad/s. With an `angle`, the fastest that it goes there. */
  readonly velocity?: number
  /** In radians. */
  readonly angle?: number
  /** In N·m. Default no limit. */
  readonly maxTorque?: number
}

export interface LinearMotor {
  /** In m/s. With a `position`, the fastest that it goes there. */
  readonly velocity?: number
  /** In metres. */
  readonly position?: number
  /** In newtons. Default no limit. */
  readonly maxForce?: number
}

export interface Spring {
  /** In N/m, or N·m/rad. */
  readonly stiffness: number
  /** In N·s/m, or N·m·s/rad. Default 0. */
  readonly damping?: number
  /** Where it is at rest. Default 0. */
  readonly target?: number
  /** The speed that the damping pulls towards. Default 0. */
  readonly velocity?: number
  /** In newtons, or N·m. Default no limit. */
  readonly maxForce?: number
}

/** Reads an object whose fields may each be left out. A field that it does not know is a mistake. */
export function recordOf<T>(
  readers: { readonly [Key in keyof T]-?: Reader<T[Key]> },
  ...required: (keyof T & string)[]
): Reader<T> {
  return (name, value) => {
    const given = readObject(name, value) as Record<string, unknown>
    const unknown = Object.keys(given).find((key) => !Object.hasOwn(readers, key) && given[key] !== undefined)
    if (unknown) throw new CaromError(`${name} has no option "${unknown}". It takes ${Object.keys(readers).join(', ')}`)
    const fields = Object.entries<Reader<unknown>>(readers).map(([key, read]) => {
      const isRequired = required.includes(key as keyof T & string)
      return [
        key,
        isRequired ? read(`${name}.${key}`, given[key]) : optional(read, `${name}.${key}`, given[key], undefined),
      ]
    })
    return Object.freeze(Object.fromEntries(fields.filter(([, field]) => field !== undefined))) as T
  }
}

export const readLimits: Reader<Limits> = (name, value) => {
  if (!Array.isArray(value) || value.length !== 2) return reject(name, '[lower, upper]', value)
  return Object.freeze([readBound(`${name}[0]`, value[0]), readBound(`${name}[1]`, value[1])])
}

export const readAngularMotor = /* @__PURE__ */ recordOf<AngularMotor>({
  velocity: readNumber,
  angle: readNumber,
  maxTorque: readCap,
})
export const readLinearMotor = /* @__PURE__ */ recordOf<LinearMotor>({
  velocity: readNumber,
  position: readNumber,
  maxForce: readCap,
})
export const readSpring = /* @__PURE__ */ recordOf<Spring>(
  { stiffness: readNonNegative, damping: readNonNegative, target: readNumber, velocity: readNumber, maxForce: readCap },
  'stiffness',
)

export const lock = (coordinate: number, target = 0): Rule => ({ coordinate, role: Role.Lock, target })

export function limit(coordinate: number, limits: Limits | undefined): Rule[] {
  const [lower, upper] = limits ?? [1, -1]
  if (lower > upper || !(Number.isFinite(lower) || Number.isFinite(upper))) return []
  return [lower === upper ? lock(coordinate, lower) : { coordinate, role: Role.Limit, lower, upper }]
}

export function motor(coordinate: number, given: (AngularMotor & LinearMotor) | undefined): Rule[] {
  if (!given) return []
  const maxForce = given.maxTorque ?? given.maxForce
  const target = given.angle ?? given.position
  if (target === undefined) return [{ coordinate, role: Role.Motor, target: given.velocity ?? 0, maxForce }]
  return [{ coordinate, role: Role.Servo, target, maxForce, speed: Math.abs(given.velocity ?? Infinity) }]
}

export function spring(coordinate: number, given: Spring | undefined): Rule[] {
  if (!given || !(given.stiffness > 0 || (given.damping ?? 0) > 0)) return []
  const { velocity, ...rest } = given
  return [{ coordinate, role: Role.Spring, ...rest, speed: velocity }]
}

/** Gives each motor the ends of its coordinate's range, at which it stops. */
export function withMotorLimits(rules: readonly Rule[]): Rule[] {
  return rules.map((rule) => {
    if (rule.role !== Role.Motor && rule.role !== Role.Servo) return rule
    const range = rules.find((other) => other.role === Role.Limit && other.coordinate === rule.coordinate)
    return { ...rule, lower: range?.lower ?? -Infinity, upper: range?.upper ?? Infinity }
  })
}
