// Moves a kernel onto shared memory and gives it workers. Loaded only by worlds that ask for threads.
import { kernelBase64 } from '../../generated/kernel-shared'
import { CrewRecord, HeapKind, Region } from '../../generated/layout'
import { CREW, decodeBase64, type Kernel, MOST_PAGES, PAGE_BYTES, WORD_BYTES } from '../kernel/kernel'
import { startWorker } from './worker'

const SCRATCH_WORDS = (Region.End - Region.Scratch) / WORD_BYTES

let compiled: Promise<WebAssembly.Module> | undefined

export function compileShared(): Promise<WebAssembly.Module> {
  compiled ??= WebAssembly.compile(decodeBase64(kernelBase64))
  return compiled
}

function shareMemory(kernel: Kernel, module: WebAssembly.Module): void {
  if (kernel.isShared) return
  const old = new Uint8Array(kernel.memory.buffer)
  const memory = new WebAssembly.Memory({ initial: old.length / PAGE_BYTES, maximum: MOST_PAGES, shared: true })
  new Uint8Array(memory.buffer).set(old.subarray(Region.Heaps), Region.Heaps)
  kernel.instantiate(module, memory)
}

/** One generation of workers. It holds its kernel weakly, so that running workers do not keep a dropped world alive. */
export class Crew {
  /** Settles when every worker has joined, or one has failed. */
  readonly ready: Promise<void>
  readonly #kernel: WeakRef<Kernel>
  readonly #ints: Int32Array
  readonly #generation: number

  constructor(kernel: Kernel, module: WebAssembly.Module, threads: number, onFailure: (reason: string) => void) {
    shareMemory(kernel, module)
    this.#kernel = new WeakRef(kernel)
    this.#ints = kernel.ints
    this.#generation = this.#ints[CREW + CrewRecord.generation]
    const joining: Promise<void>[] = []
    try {
      for (let thread = 1; thread < threads; thread++) {
        const scratch = kernel.allocate(HeapKind.Transient, SCRATCH_WORDS, 'starting a thread')
        kernel.ints.fill(0, scratch, scratch + SCRATCH_WORDS)
        joining.push(this.#enlist(module, kernel.memory, scratch, thread, onFailure))
      }
    } catch (error) {
      joining.push(Promise.reject(error))
    }
    this.ready = this.#begin(joining, threads, onFailure)
  }

  async #begin(joining: Promise<void>[], threads: number, onFailure: (reason: string) => void): Promise<void> {
    try {
      await Promise.all(joining)
      if (this.#isCurrent) this.#ints[CREW + CrewRecord.threads] = threads
    } catch (error) {
      this.#fail(String(error), onFailure)
    }
  }

  get #isCurrent(): boolean {
    return this.#ints[CREW + CrewRecord.generation] === this.#generation
  }

  #fail(reason: string, onFailure: (reason: string) => void): void {
    if (this.#isCurrent) onFailure(`a worker failed (${reason})`)
    this.dismiss()
  }

  #enlist(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    scratch: number,
    thread: number,
    onFailure: (reason: string) => void,
  ): Promise<void> {
    return new Promise((resolve) => {
      const enlistment = { module, memory, scratchBase: scratch * WORD_BYTES, thread, generation: this.#generation }
      startWorker(enlistment, {
        ready: resolve,
        done: () => this.#kernel.deref()?.release(HeapKind.Transient, scratch, SCRATCH_WORDS),
        failed: (reason) => {
          this.#fail(reason, onFailure)
          resolve()
        },
      })
    })
  }

  /** The workers leave by themselves: ending one from outside could take it in the middle of a block. */
  dismiss(): void {
    if (!this.#isCurrent) return
    this.#ints[CREW + CrewRecord.threads] = 1
    Atomics.add(this.#ints, CREW + CrewRecord.generation, 1)
    Atomics.add(this.#ints, CREW + CrewRecord.alarm, 1)
    Atomics.notify(this.#ints, CREW + CrewRecord.alarm)
  }
}
