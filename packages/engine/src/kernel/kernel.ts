// One instance of the WebAssembly kernel, with its memory. Records are addressed in 32-bit words, called `at`.
import { kernelBase64 } from '../../generated/kernel'
import { HeapsRecord, type KernelExports, Region } from '../../generated/layout'
import { CaromError } from '../math/errors'
import type { Quat, Vec } from '../math/types'

export const WORD_BYTES = 4
export const PAGE_BYTES = 65536
export const MOST_PAGES = 32768
export const CREW = Region.Crew / WORD_BYTES
export const HEAPS = Region.Heaps / WORD_BYTES
export const WORLD = Region.World / WORD_BYTES
export const STEP = Region.Step / WORD_BYTES

/** What the kernel may call during a step or a query. Addresses are in bytes. None of them may throw. */
export interface KernelCallbacks {
  customSupport(shapeId: number, vector: number): void
  customCollide(bodyA: number, leafA: number, leafB: number, patch: number): void
  allowsContact(idA: number, idB: number): boolean
  reviewContacts(pair: number): void
}

type Decoder = (text: string, encoding?: 'base64') => Uint8Array<ArrayBuffer>

/** The platform's own decoders save a few milliseconds at the start. */
export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const { fromBase64 } = Uint8Array as { fromBase64?: Decoder }
  if (fromBase64) return fromBase64(text)
  const { Buffer } = globalThis as { Buffer?: { from: Decoder } }
  if (Buffer) return Buffer.from(text, 'base64')
  const characters = atob(text)
  const bytes = new Uint8Array(characters.length)
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index)
  return bytes
}

let compiled: WebAssembly.Module | undefined

function compile(): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined')
    throw new CaromError('Carom needs WebAssembly, which is missing or turned off here')
  const bytes = decodeBase64(kernelBase64)
  try {
    return new WebAssembly.Module(bytes)
  } catch (cause) {
    const cure = WebAssembly.validate(bytes)
      ? "This page may not compile WebAssembly. Add 'wasm-unsafe-eval' to script-src in its Content Security Policy"
      : 'Carom needs WebAssembly SIMD. Use Chrome 91, Firefox 89, Safari 16.4, Node 20 or later'
    throw new CaromError(cure, { cause })
  }
}

export class Kernel {
  exports!: KernelExports
  memory!: WebAssembly.Memory
  readonly #callbacks: KernelCallbacks
  #floats = new Float32Array()
  #ints = new Int32Array()
  #growths = -1

  constructor(callbacks: KernelCallbacks) {
    this.#callbacks = callbacks
    compiled ??= compile()
    this.instantiate(compiled, new WebAssembly.Memory({ initial: Region.End / PAGE_BYTES }))
    this.exports.initializeWorld()
  }

  /** Runs on another build of the kernel from now on. */
  instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): void {
    const host = { ...this.#callbacks, scratchBase: Region.Scratch, now: () => performance.now() }
    this.exports = new WebAssembly.Instance(module, { env: { memory }, host }).exports as unknown as KernelExports
    this.memory = memory
    this.#refresh()
  }

  /** Valid until the next call that can allocate. */
  get floats(): Float32Array {
    if (this.#ints[HEAPS + HeapsRecord.growths] !== this.#growths) this.#refresh()
    return this.#floats
  }

  get ints(): Int32Array {
    if (this.#ints[HEAPS + HeapsRecord.growths] !== this.#growths) this.#refresh()
    return this.#ints
  }

  get isShared(): boolean {
    return typeof SharedArrayBuffer !== 'undefined' && this.memory.buffer instanceof SharedArrayBuffer
  }

  #refresh(): void {
    // Growth on another thread may not have reached this one's buffer yet.
    if (this.isShared) this.memory.grow(0)
    this.#floats = new Float32Array(this.memory.buffer)
    this.#ints = new Int32Array(this.memory.buffer)
    this.#growths = this.#ints[HEAPS + HeapsRecord.growths]
  }

  /** The record that the reference at `at` points to. */
  follow(at: number): number {
    return this.ints[at] >>> 2
  }

  point(at: number, target: number): void {
    this.ints[at] = target * WORD_BYTES
  }

  vec(at: number): Vec {
    const floats = this.floats
    return [floats[at], floats[at + 1], floats[at + 2]]
  }

  quat(at: number): Quat {
    const floats = this.floats
    return [floats[at], floats[at + 1], floats[at + 2], floats[at + 3]]
  }

  setVec(at: number, v: Vec | Quat): void {
    const floats = this.floats
    floats[at] = v[0]
    floats[at + 1] = v[1]
    floats[at + 2] = v[2]
    floats[at + 3] = v.length === 4 ? v[3] : 0
  }

  /** Throws if an allocation has failed since the last check. */
  checkMemory(doing: string): void {
    if (this.ints[HEAPS + HeapsRecord.exhausted] === 0) return
    this.ints[HEAPS + HeapsRecord.exhausted] = 0
    const megabytes = Math.round(this.memory.buffer.byteLength / 2 ** 20)
    throw new CaromError(
      `Out of physics memory at ${megabytes} MiB while ${doing}. Remove bodies or use smaller shapes`,
    )
  }

  allocate(heap: number, words: number, doing: string): number {
    const address = this.exports.allocate(heap, Math.min(words * WORD_BYTES, 2 ** 31 - 1))
    if (address === 0) this.checkMemory(doing)
    return address >>> 2
  }

  release(heap: number, at: number, words: number): void {
    this.exports.release(heap, at * WORD_BYTES, words * WORD_BYTES)
  }
}

const ignore = (): boolean => true

/** For work that involves no callback. */
export const NO_CALLBACKS: KernelCallbacks = {
  customSupport: ignore,
  customCollide: ignore,
  allowsContact: ignore,
  reviewContacts: ignore,
}
