import { CrewRecord } from '../../generated/layout'
import { CREW, type Kernel } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import type { Crew } from './crew'

/** As many as the kernel has shares for. */
const MOST_THREADS = 16

const warned = new Set<string>()
let dropped: FinalizationRegistry<Crew> | undefined

function warnOnce(reason: string): void {
  if (!warned.has(reason)) console.warn(`Carom runs on one thread, because ${reason}`)
  warned.add(reason)
}

/** A world's threads. It steps on the calling thread alone until the workers are ready, and for good if they cannot be had. */
export class Threads {
  wanted = 1
  ready: Promise<void> = Promise.resolve()
  #crew: Crew | undefined
  #kernel: Kernel | undefined
  #requests = 0

  get active(): number {
    return Math.max(this.#kernel?.ints[CREW + CrewRecord.threads] ?? 1, 1)
  }

  request(threads: number, kernel: () => Kernel): void {
    if (threads === this.wanted) return
    this.dismiss()
    this.wanted = threads
    if (threads === 1) return
    if (typeof SharedArrayBuffer === 'undefined' || globalThis.crossOriginIsolated === false) {
      warnOnce(
        'this page has no shared memory. Serve it with Cross-Origin-Opener-Policy: same-origin and Cross-Origin-Embedder-Policy: require-corp',
      )
      return
    }
    this.ready = this.#start(Math.min(threads, MOST_THREADS), kernel).catch((error) =>
      warnOnce(`its threads could not start (${error})`),
    )
  }

  /** What follows an await always runs between steps, so the memory can be moved. */
  async #start(threads: number, kernel: () => Kernel): Promise<void> {
    const request = this.#requests
    const { Crew, compileShared } = await import('./crew')
    const module = await compileShared()
    if (request !== this.#requests) return
    this.#kernel = kernel()
    this.#crew = new Crew(this.#kernel, module, threads, warnOnce)
    dropped ??= new FinalizationRegistry((crew) => crew.dismiss())
    dropped.register(this, this.#crew, this.#crew)
    await this.#crew.ready
  }

  dismiss(): void {
    this.#requests++
    if (this.#crew) dropped?.unregister(this.#crew)
    this.#crew?.dismiss()
    this.#crew = undefined
    this.#kernel = undefined
  }

  /** What to throw for an error that came out of a step. */
  explain(error: unknown): unknown {
    const ints = this.#kernel?.ints
    if (!ints?.[CREW + CrewRecord.lostWorker]) return error
    ints[CREW + CrewRecord.lostWorker] = 0
    this.dismiss()
    return new CaromError(
      'A physics worker stopped in the middle of a step, which was abandoned. The world goes on with one thread',
      { cause: error },
    )
  }
}
