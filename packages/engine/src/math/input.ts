// Readers for what users pass in. Each returns a checked copy, or throws a CaromError that names the argument.
import { reject } from './errors'
import { IDENTITY, normalizeQuat } from './quaternion'
import { clamp } from './trig'
import type { Frame, Pose, Quat, Quaternion, Vec } from './types'
import { length, mapVec, scale, ZERO } from './vector'

export type Reader<T> = (name: string, value: unknown) => T

/** The kernel works in single precision, which ends a little above this. */
const LARGEST = 3e38
const LEAST = -LARGEST

/** Keeps a product of checked inputs within what the kernel can store. */
export const saturate = (vector: Vec): Vec => mapVec(vector, (value) => clamp(value, LEAST, LARGEST))

const isNumber = (value: unknown): value is number => typeof value === 'number' && value <= LARGEST && value >= LEAST

export const readNumber: Reader<number> = (name, value) =>
  isNumber(value) ? value : reject(name, 'a finite number', value)

export const readPositive: Reader<number> = (name, value) =>
  isNumber(value) && value > 0 ? value : reject(name, 'a finite number above 0', value)

export const readNonNegative: Reader<number> = (name, value) =>
  isNumber(value) && value >= 0 ? value : reject(name, 'a finite number, 0 or more', value)

/** A limit, for which Infinity means none. */
export const readCap: Reader<number> = (name, value) =>
  typeof value === 'number' && value >= 0 ? value : reject(name, 'a number, 0 or more', value)

/** One end of a range, which may be infinite. */
export const readBound: Reader<number> = (name, value) =>
  typeof value === 'number' && !Number.isNaN(value) ? value : reject(name, 'a number', value)

export function readInteger(name: string, value: unknown, least: number): number {
  return Number.isInteger(value) && (value as number) >= least
    ? (value as number)
    : reject(name, `a whole number, ${least} or more`, value)
}

export const readBoolean: Reader<boolean> = (name, value) =>
  typeof value === 'boolean' ? value : reject(name, 'true or false', value)

export const readString: Reader<string> = (name, value) =>
  typeof value === 'string' ? value : reject(name, 'a string', value)

export function readFunction<T>(name: string, value: unknown): T {
  return typeof value === 'function' ? (value as T) : reject(name, 'a function', value)
}

export function readObject<T>(name: string, value: T): T & object {
  return typeof value === 'object' && value !== null ? value : reject(name, 'an object', value)
}

export function readList<T>(name: string, value: readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : reject(name, 'an array', value)
}

export function oneOf<const T extends string>(choices: readonly T[]): Reader<T> {
  return (name, value) =>
    choices.includes(value as T)
      ? (value as T)
      : reject(name, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, value)
}

export const readAxis = /* @__PURE__ */ oneOf(['x', 'y', 'z'])

/** `undefined` takes the fallback. */
export function optional<T, F>(read: Reader<T>, name: string, value: unknown, fallback: F): T | F {
  return value === undefined ? fallback : read(name, value)
}

function components(value: unknown, count: 3 | 4): unknown[] {
  if (typeof value !== 'object' || value === null) return []
  if ('length' in value && typeof value.length === 'number') {
    const list = value as ArrayLike<unknown>
    if (list.length !== count) return []
    return count === 3 ? [list[0], list[1], list[2]] : [list[0], list[1], list[2], list[3]]
  }
  const { x, y, z, w } = value as Quaternion
  return count === 3 ? [x, y, z] : [x, y, z, w]
}

export const readVector: Reader<Vec> = (name, value) => {
  const [x, y, z] = components(value, 3)
  return isNumber(x) && isNumber(y) && isNumber(z)
    ? [x, y, z]
    : reject(name, '[x, y, z] or { x, y, z } with finite numbers', value)
}

/** In metres. Squared distances must still fit single precision. */
export const FARTHEST = 1e12

export const readPoint: Reader<Vec> = (name, value) => {
  const point = readVector(name, value)
  return length(point) <= FARTHEST ? point : reject(name, `within ${FARTHEST.toExponential()} m of the origin`, value)
}

/** A vector whose components each pass `read`. */
export function vectorOf(read: Reader<number>): Reader<Vec> {
  return (name, value) => {
    const parts = components(value, 3)
    if (parts.length === 0) reject(name, '[x, y, z] or { x, y, z }', value)
    return [read(`${name}.x`, parts[0]), read(`${name}.y`, parts[1]), read(`${name}.z`, parts[2])]
  }
}

/** Returns a unit vector. */
export const readDirection: Reader<Vec> = (name, value) => {
  const vector = readVector(name, value)
  return length(vector) > 0 ? scale(vector, 1 / length(vector)) : reject(name, 'a direction, not a zero vector', value)
}

/** Returns a unit quaternion. */
export const readQuaternion: Reader<Quat> = (name, value) => {
  const [x, y, z, w] = components(value, 4)
  if (!(isNumber(x) && isNumber(y) && isNumber(z) && isNumber(w))) {
    return reject(name, '[x, y, z, w] or { x, y, z, w } with finite numbers', value)
  }
  return x * x + y * y + z * z + w * w > 0
    ? normalizeQuat([x, y, z, w])
    : reject(name, 'a rotation, not a zero quaternion', value)
}

export function readPose(name: string, pose: Pose | undefined, fallback?: Frame): Frame {
  if (pose !== undefined && (Array.isArray(pose) || 'x' in readObject(name, pose)))
    reject(name, 'a pose, { position?, quaternion? }', pose)
  return {
    position: optional(readPoint, `${name}.position`, pose?.position, fallback?.position ?? ZERO),
    rotation: optional(readQuaternion, `${name}.quaternion`, pose?.quaternion, fallback?.rotation ?? IDENTITY),
  }
}

/** For each option, how to read it and what it is when `undefined`. */
export type Schema<Settings> = {
  readonly [Key in keyof Settings]-?: readonly [read: Reader<Settings[Key]>, fallback: Settings[Key]]
}

const defaults = new WeakMap<object, object>()

/** Copying these is quicker than building each body's settings key by key. */
function defaultsOf<Settings>(schema: Schema<Settings>): Settings {
  if (!defaults.has(schema)) {
    const entries = Object.entries<readonly [unknown, unknown]>(schema)
    defaults.set(schema, Object.fromEntries(entries.map(([key, [, fallback]]) => [key, fallback])))
  }
  return defaults.get(schema) as Settings
}

/** New settings from options. With `current`, only the options that are present change. */
export function readSettings<Settings>(schema: Schema<Settings>, options: object, current?: Settings): Settings {
  const settings = { ...(current ?? defaultsOf(schema)) }
  // A plain object lists its few keys. Any other may have getters, which only asking finds.
  const keys = (Object.getPrototypeOf(options) === Object.prototype ? options : schema) as Schema<Settings>
  for (const key in keys) {
    if (!Object.hasOwn(schema, key) || !(key in options)) continue
    const value = (options as Record<string, unknown>)[key]
    settings[key] = value === undefined ? schema[key][1] : schema[key][0](key, value)
  }
  return settings
}
