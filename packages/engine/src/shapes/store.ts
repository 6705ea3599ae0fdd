// The shapes that one kernel holds. Each is copied in once, and counted.
import { HeapKind, ShapeRecord } from '../../generated/layout'
import { type Kernel, WORD_BYTES } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import { FARTHEST } from '../math/input'
import { normalize, ZERO } from '../math/vector'
import type { ConvexShape } from './convex'
import { type RecordContext, RecordImage } from './record'
import type { Shape } from './shape'

const VECTOR_WORDS = 4
/** In metres. */
const SMALLEST = 1e-6
/** Shapes that were only used in queries stay for the next one, up to this many. */
const RECENT_SHAPES = 32

interface Entry {
  readonly at: number
  readonly words: number
  readonly parts: readonly Shape[]
  users: number
}

const wordsOf = (data: RecordImage['arrays'][number][1]) => (data instanceof RecordImage ? data.ints : data)
const padded = (words: number) => Math.ceil(words / VECTOR_WORDS) * VECTOR_WORDS

export class ShapeStore {
  readonly #kernel: Kernel
  readonly #context: RecordContext
  readonly #entries = new Map<Shape, Entry>()
  /** A shape's id is where it lies. */
  readonly #byId = new Map<number, Shape>()
  readonly #recent = new Set<Shape>()

  constructor(kernel: Kernel, context: RecordContext) {
    this.#kernel = kernel
    this.#context = context
  }

  /** Returns where the shape's record lies. */
  acquire(shape: Shape): number {
    const entry = this.#entries.get(shape) ?? this.#upload(shape)
    entry.users++
    return entry.at
  }

  release(shape: Shape): void {
    const entry = this.#entries.get(shape) as Entry
    if (--entry.users > 0) return
    this.#entries.delete(shape)
    this.#byId.delete(entry.at)
    this.#kernel.release(HeapKind.Assets, entry.at, entry.words)
    for (const part of entry.parts) this.release(part)
  }

  /** Loads all of the shapes or none, and returns the function that lets go of them. */
  holdAll(shapes: readonly Shape[]): () => void {
    let held = 0
    const letGo = () => {
      for (const shape of shapes.slice(0, held)) this.release(shape)
    }
    try {
      for (; held < shapes.length; held++) this.acquire(shapes[held])
    } catch (error) {
      letGo()
      throw error
    }
    return letGo
  }

  /** For a query. The shape stays until many others have been borrowed after it. */
  borrow(shape: Shape): number {
    if (!this.#recent.delete(shape)) this.acquire(shape)
    this.#recent.add(shape)
    if (this.#recent.size > RECENT_SHAPES) {
      const [oldest] = this.#recent
      this.#recent.delete(oldest)
      this.release(oldest)
    }
    return this.addressOf(shape)
  }

  addressOf(shape: Shape): number {
    return (this.#entries.get(shape) as Entry).at
  }

  shapeAt(at: number): Shape {
    return this.#byId.get(at) as Shape
  }

  /** Answers the kernel's request for a custom shape's support point. Where the user's function fails, the centre stands in. */
  answerSupport(id: number, at: number): void {
    const shape = this.shapeAt(id) as ConvexShape
    const direction = normalize(this.#kernel.vec(at), [0, 1, 0])
    this.#kernel.setVec(at, shape.extent.center)
    this.#kernel.setVec(at, shape.coreAlong(direction))
  }

  #upload(shape: Shape): Entry {
    const size = shape.reachFrom(ZERO)
    if (!(size >= SMALLEST && size <= FARTHEST)) {
      throw new CaromError(
        `A ${shape.type} shape that reaches ${size} m is too ${size < SMALLEST ? 'small' : 'large'} to simulate`,
      )
    }
    const record = shape.toRecord(this.#context)
    const images = [record, ...record.arrays.map(([, data]) => data).filter((data) => data instanceof RecordImage)]
    const words = record.arrays.reduce((total, [, data]) => total + padded(wordsOf(data).length), record.ints.length)
    const parts = images.flatMap((image) => image.shapes.map(([, part]) => part as Shape))
    const letGo = this.holdAll(parts)
    try {
      for (const image of images)
        for (const [field, part] of image.shapes) image.ints[field] = this.addressOf(part as Shape) * WORD_BYTES
      const entry = {
        at: this.#kernel.allocate(HeapKind.Assets, words, `loading a ${shape.type} shape`),
        words,
        parts,
        users: 0,
      }
      this.#write(record, entry.at)
      this.#entries.set(shape, entry)
      this.#byId.set(entry.at, shape)
      return entry
    } catch (error) {
      letGo()
      throw error
    }
  }

  #write(record: RecordImage, at: number): void {
    const kernel = this.#kernel
    kernel.ints.set(record.ints, at)
    kernel.ints[at + ShapeRecord.id] = at
    let next = at + record.ints.length
    for (const [field, data] of record.arrays) {
      const source = wordsOf(data)
      kernel.point(at + field, next)
      if (source instanceof Float32Array) kernel.floats.set(source, next)
      else kernel.ints.set(source, next)
      next += padded(source.length)
    }
  }
}
