// The scene file, and how plain values are put into it and taken out.
import { CaromError } from '../math/errors'
import { readInteger } from '../math/input'

export const FORMAT = 'carom-scene'
export const VERSION = 1
/** Options and user data nest no deeper, which also ends a cycle. */
const DEEPEST = 64

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json }
export type Entry = { [key: string]: Json }

/** What `world.toJSON()` gives: plain data that survives `JSON.stringify`. Entries name each other by index. */
export interface SceneFile {
  format: typeof FORMAT
  version: number
  gravity: number[]
  broadphase: string
  /** The world's own group names, after the built-in ones. */
  groups: string[]
  /** The cells of the matrix that are off, as two bit indices each. */
  disabledGroups: number[][]
  shapes: Entry[]
  bodies: Entry[]
  constraints: Entry[]
  disabledPairs: number[][]
  vehicles: Entry[]
  characters: Entry[]
  /** What the file could not carry. */
  warnings: string[]
}

/** The options whose strings are never numbers. */
const TEXT_KEYS = new Set(['name', 'userData', 'group', 'mask'])

/** The fewest digits that give the same single-precision number back. */
function shorten(value: number): number {
  const short = Number(value.toPrecision(7))
  return Math.fround(short) === value ? short : Number(value.toPrecision(9))
}

function encodeValue(value: unknown): Json {
  if (typeof value === 'number') return Number.isFinite(value) ? value || 0 : String(value)
  if (typeof value !== 'object' || value === null) return value as Json
  if (value instanceof Float32Array) return Array.from(value, shorten)
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>, encodeValue)
  return 'x' in value ? Object.values(value).map(encodeValue) : encode(value)
}

/** Checked options as JSON: vectors become lists, Infinity becomes a string, and what is undefined is left out. */
export function encode(options: object): Entry {
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  return Object.fromEntries(given.map(([key, value]) => [key, key === 'userData' ? value : encodeValue(value)]))
}

function decodeValue(value: unknown, depth: number): unknown {
  if (value === 'Infinity' || value === '-Infinity') return Number(value)
  if (typeof value !== 'object' || value === null) return value
  if (depth > DEEPEST) throw new CaromError(`An option nests more than ${DEEPEST} deep`)
  return Array.isArray(value) ? value.map((item) => decodeValue(item, depth + 1)) : decode(value, depth + 1)
}

/** Options for a constructor, which checks them. */
export function decode(entry: object, depth = 0): Record<string, unknown> {
  const read = (key: string, value: unknown) => {
    if (key === 'userData') return copyData(value)
    return TEXT_KEYS.has(key) ? value : decodeValue(value, depth)
  }
  return Object.fromEntries(Object.entries(entry).map(([key, value]) => [key, read(key, value)]))
}

/** A copy of plain data, or `undefined` if JSON would lose any of it. */
export function copyData(data: unknown, depth = 0): Json | undefined {
  if (data === null || typeof data === 'string' || typeof data === 'boolean' || Number.isFinite(data))
    return data as Json
  const isList = Array.isArray(data)
  const isPlain = typeof data === 'object' && [Object.prototype, null].includes(Object.getPrototypeOf(data))
  if (!(isList || isPlain) || depth > DEEPEST) return undefined
  const copies: [string, Json][] = []
  for (const [key, value] of Object.entries(data as object)) {
    if (value === undefined && isPlain) continue
    const copy = copyData(value, depth + 1)
    if (copy === undefined) return undefined
    copies.push([key, copy])
  }
  return isList ? copies.map(([, copy]) => copy) : Object.fromEntries(copies)
}

/** The member of `list` that an index in the file names. */
export function pick<T>(name: string, index: unknown, list: readonly T[], listName: string): T {
  const member = list[readInteger(name, index, 0)]
  if (member === undefined) throw new CaromError(`${name} is ${index}, but there are ${list.length} ${listName}`)
  return member
}
