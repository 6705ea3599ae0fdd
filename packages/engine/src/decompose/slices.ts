/** Long work that can be paused at each `yield`, where it may say what share of the whole is done. */
export type Work<Result> = Generator<number | undefined, Result, undefined>

/** In milliseconds: half a frame. */
const SLICE = 8

/** A loop over triangles or points pauses after this many numbers, which is a whole count of either. */
export const BATCH = 9 * 512

/** A message, unlike a timer, is not held back in a hidden tab. */
function nextTask(): Promise<void> {
  if (typeof MessageChannel === 'undefined') return new Promise((resolve) => setTimeout(resolve))
  const { port1, port2 } = new MessageChannel()
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close()
      resolve()
    }
    port2.postMessage(0)
  })
}

export async function runInSlices<Result>(
  work: Work<Result>,
  onProgress?: (share: number) => void,
  signal?: AbortSignal,
): Promise<Result> {
  let [share, reported] = [0, -1]
  for (;;) {
    if (!signal?.aborted && share > reported) onProgress?.(share)
    reported = share
    await nextTask()
    if (signal?.aborted) throw signal.reason
    const end = performance.now() + SLICE
    do {
      const step = work.next()
      if (step.done) {
        onProgress?.(1)
        return step.value
      }
      share = Math.max(share, step.value ?? 0)
    } while (performance.now() < end)
  }
}
