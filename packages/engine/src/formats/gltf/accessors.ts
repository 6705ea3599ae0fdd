// Arrays of numbers from the file's buffers. Only the buffers that a collider needs are ever asked for.
import { Accessor, type GLTF, Logger, MathUtils, WebIO } from '@gltf-transform/core'
import { CaromError, describe } from '../../math/errors'
import { readInteger, readString } from '../../math/input'
import { at } from '../../scene/add-scene'
import { type FileBytes, readBytes } from '../common/file'
import { Budget, MOST_BYTES } from '../common/limits'
import type { Container } from './container'
import { type Entry, memberOf } from './json'

/** Given a buffer's URI as the file has it, returns its bytes. */
export type Resolve = (uri: string) => FileBytes | Promise<FileBytes>

const COMPONENT_BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 }

const readCount = (name: string, value: unknown) => readInteger(name, value, 0)

function componentTypeOf(entry: Entry): GLTF.AccessorComponentType {
  const type = entry.need('componentType', readCount)
  return type in COMPONENT_BYTES ? (type as GLTF.AccessorComponentType) : entry.fail(`componentType ${type} is unknown`)
}

function decodeDataUri(buffer: Entry, uri: string): Uint8Array {
  try {
    const text = atob(decodeURIComponent(uri.slice(uri.indexOf(',') + 1)))
    return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index))
  } catch {
    return buffer.fail('its data URI is not valid base64')
  }
}

export class Accessors {
  readonly #container: Container
  readonly #resolve: Resolve | undefined
  readonly #corners: Budget
  readonly #bytes = new Budget('bytes in its buffers', MOST_BYTES)
  readonly #buffers = new Map<Entry, Uint8Array>()
  readonly #io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT))

  constructor(container: Container, resolve: Resolve | undefined, corners: Budget) {
    this.#container = container
    this.#resolve = resolve
    this.#corners = corners
  }

  async #fetch(buffer: Entry): Promise<Uint8Array> {
    const uri = buffer.get('uri', readString)
    if (uri === undefined) return this.#container.binary ?? buffer.fail('it has no uri, and the file no binary chunk')
    if (uri.startsWith('data:')) return decodeDataUri(buffer, uri)
    if (!this.#resolve) buffer.fail(`it is in another file, ${describe(uri)}. Pass resolve to provide that`)
    let data: unknown
    try {
      data = await this.#resolve(uri)
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : describe(cause)
      throw new CaromError(`${buffer.label}: resolve failed for ${describe(uri)}: ${reason}`, { cause })
    }
    return at(buffer.label, () => readBytes(`What resolve gave for ${describe(uri)}`, data))
  }

  /** A copy of the `count` elements that `user` names, which also aligns them. */
  async #slice(user: Entry, count: number, elementBytes: number) {
    const { root } = this.#container
    const view = user.need('bufferView', memberOf(root.entries('bufferViews'), 'bufferViews'))
    const buffer = view.need('buffer', memberOf(root.entries('buffers'), 'buffers'))
    if (!this.#buffers.has(buffer)) this.#bytes.spend(buffer.get('byteLength', readCount) ?? 0)
    const bytes = this.#buffers.get(buffer) ?? (await this.#fetch(buffer))
    this.#buffers.set(buffer, bytes)
    const byteStride = view.get('byteStride', readCount) || elementBytes
    if (byteStride < elementBytes) view.fail(`its byteStride is less than the ${elementBytes} bytes of an element`)
    const viewStart = view.get('byteOffset', readCount) ?? 0
    const viewEnd = viewStart + view.need('byteLength', readCount)
    if (viewEnd > bytes.length) view.fail(`it ends at offset ${viewEnd}, but its buffer is cut off at ${bytes.length}`)
    const start = viewStart + (user.get('byteOffset', readCount) ?? 0)
    const end = start + (count - 1) * byteStride + elementBytes
    if (end > viewEnd) user.fail(`it ends at offset ${end}, past the end of its bufferView at ${viewEnd}`)
    this.#corners.spend((end - start) / 64)
    return { bytes: new Uint8Array(bytes.subarray(start, end)), byteStride }
  }

  async #decode(user: Entry, accessor: GLTF.IAccessor): Promise<Float64Array> {
    const { count, componentType, type, normalized } = accessor
    const elementBytes = COMPONENT_BYTES[componentType] * Accessor.getElementSize(type)
    const { bytes, byteStride } = await this.#slice(user, count, elementBytes)
    const document = await this.#io.readJSON({
      json: {
        asset: { version: '2.0' },
        buffers: [{ uri: 'slice', byteLength: bytes.length }],
        bufferViews: [{ buffer: 0, byteLength: bytes.length, byteStride }],
        accessors: [{ ...accessor, bufferView: 0 }],
      },
      resources: { slice: bytes },
    })
    const numbers = Float64Array.from(document.getRoot().listAccessors()[0].getArray() ?? [])
    return normalized ? numbers.map((value) => MathUtils.decodeNormalizedInt(value, componentType)) : numbers
  }

  async read(entry: Entry, type: 'SCALAR' | 'VEC3'): Promise<Float64Array> {
    if (entry.json.type !== type) entry.fail(`its type must be ${type}, but is ${describe(entry.json.type)}`)
    const count = readInteger(entry.pathTo('count'), entry.json.count, 1)
    this.#corners.spend(count)
    const size = Accessor.getElementSize(type)
    const componentType = componentTypeOf(entry)
    const format = { type, componentType, normalized: entry.json.normalized === true && componentType < 5125 }
    const numbers = entry.has('bufferView')
      ? await this.#decode(entry, { ...format, count })
      : new Float64Array(count * size)
    const sparse = entry.child('sparse')
    if (!sparse) return numbers
    const changes = readInteger(sparse.pathTo('count'), sparse.json.count, 1)
    const [where, what] = ['indices', 'values'].map((key) => sparse.child(key) ?? sparse.fail(`it has no ${key}`))
    const places = await this.#decode(where, { type: 'SCALAR', componentType: componentTypeOf(where), count: changes })
    const values = await this.#decode(what, { ...format, count: changes })
    for (const [index, place] of places.entries()) {
      if (!(place >= 0 && place < count)) sparse.fail(`it names element ${place}, but there are ${count}`)
      numbers.set(values.subarray(index * size, (index + 1) * size), place * size)
    }
    return numbers
  }
}
