import { CaromError, reject } from '../math/errors'
import { readVector } from '../math/input'
import type { Vec, VectorInput } from '../math/types'
import { vecAt } from '../math/vector'

/** Flat numbers, three to a point, or a list of vectors. */
export type PointsInput = ArrayLike<number> | readonly VectorInput[]

export function readArrayLike(name: string, value: unknown): ArrayLike<unknown> {
  const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)
  return isList ? (value as ArrayLike<unknown>) : reject(name, 'an array or a typed array', value)
}

/** A copy in single precision. */
export function readFloats(name: string, value: unknown, least = -Infinity): Float32Array {
  const source = readArrayLike(name, value)
  const floats = new Float32Array(source.length)
  for (let index = 0; index < floats.length; index++) {
    const number = source[index]
    floats[index] = typeof number === 'number' ? number : Number.NaN
    if (typeof number === 'number' && Number.isFinite(floats[index]) && number >= least) continue
    reject(`${name}[${index}]`, least === 0 ? 'a finite number, 0 or more' : 'a finite number', number)
  }
  return floats
}

export function readCoordinates(name: string, value: unknown): Float32Array {
  const source = readArrayLike(name, value)
  if (source.length === 0) throw new CaromError(`${name} is empty`)
  if (typeof source[0] === 'object')
    return Float32Array.from(Array.from(source, (point, index) => readVector(`${name}[${index}]`, point)).flat())
  if (source.length % 3 !== 0)
    throw new CaromError(`${name} needs three numbers for each point, but has ${source.length}`)
  return readFloats(name, source)
}

export function readPoints(name: string, value: unknown): Vec[] {
  const coordinates = readCoordinates(name, value)
  return Array.from({ length: coordinates.length / 3 }, (_, index) => vecAt(coordinates, index))
}
