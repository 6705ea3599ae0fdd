// The file's JSON, which nothing is assumed about until it has been checked.
import { CaromError, describe, reject } from '../../math/errors'
import { optional, type Reader } from '../../math/input'
import { pick } from '../../scene/format'
import type { JsonObject } from '../common/json'

/** An object in the file, with its path for errors and warnings. */
export class Entry {
  readonly path: string
  readonly json: JsonObject
  readonly #lists = new Map<string, readonly unknown[]>()

  constructor(path: string, json: unknown) {
    const isObject = typeof json === 'object' && json !== null && !Array.isArray(json)
    this.path = path
    this.json = isObject ? (json as JsonObject) : reject(path || 'The file', 'an object', json)
  }

  /** The path, and the name if it has one. */
  get label(): string {
    return typeof this.json.name === 'string' ? `${this.path} ${describe(this.json.name)}` : this.path
  }

  pathTo(key: string): string {
    return this.path ? `${this.path}.${key}` : key
  }

  fail(problem: string): never {
    throw new CaromError(`${this.label}: ${problem}`)
  }

  /** Some exporters write `null` for what they leave out. */
  has(key: string): boolean {
    return Object.hasOwn(this.json, key) && this.json[key] !== null
  }

  get<T>(key: string, read: Reader<T>): T | undefined {
    return optional(read, this.pathTo(key), this.has(key) ? this.json[key] : undefined, undefined)
  }

  need<T>(key: string, read: Reader<T>): T {
    return read(this.pathTo(key), this.json[key])
  }

  /** The first of `keys` that it has. */
  child(...keys: string[]): Entry | undefined {
    const key = keys.find((each) => this.has(each))
    return key === undefined ? undefined : new Entry(this.pathTo(key), this.json[key])
  }

  list<T>(key: string, read: Reader<T>): T[] {
    const items = this.has(key) ? this.json[key] : []
    if (!Array.isArray(items)) return reject(this.pathTo(key), 'an array', items)
    return items.map((item, index) => read(`${this.pathTo(key)}[${index}]`, item))
  }

  /** The same entries each time, so that they can be keys. */
  entries(key: string): readonly Entry[] {
    const entries = this.#lists.get(key) ?? this.list(key, (path, item) => new Entry(path, item))
    this.#lists.set(key, entries)
    return entries as readonly Entry[]
  }
}

/** Reads an index as the member of `list` that it names. */
export const memberOf =
  <T>(list: readonly T[], listName: string): Reader<T> =>
  (name, index) =>
    pick(name, index, list, listName)
