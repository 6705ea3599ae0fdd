// Spreads a stage over threads. The range is cut into blocks, and each thread gets a share of them, the same from
// stage to stage so that its cache stays warm. A thread that runs out takes blocks from the far end of other shares,
// so the caller can always finish alone.
import { now } from '../host'
import { Region } from '../memory/map'
import { Run } from '../memory/records'
import { Pace, Sharing } from './pace'
import { Post, Task } from './post'

export const MAX_THREADS = 16
const MAX_BLOCKS_A_THREAD = 16
/** A share is cut up only into blocks of this many grains. Taking a smaller one from another thread gains nothing. */
const GRAINS_A_BLOCK = 3
/** About 30 µs after a step, and 10 ms within one. */
const IDLE_SPINS = 50000
const BUSY_SPINS = 20000000
const SPINS_BETWEEN_CLOCK_READS = 1000000
/** A claimed block that is not done after this long belongs to a worker that has died. */
const LOST_WORKER_MS: f64 = 5000
/** Fewer awake bodies than this are done sooner than a worker can wake. */
const LEAST_SHARED_BODIES = 150

@unmanaged
export class Crew {
  @embedded(MAX_THREADS) posts!: Run<Post>
  /** Including the caller. */
  threads!: i32
  /** The host counts this up to dismiss the workers. */
  generation!: i32
  /** Set while a step has enough work to share. Workers then stay awake between its stages. */
  busy!: i32
  /** Set when a worker took a block and never finished it. */
  lostWorker!: i32
  sleepers!: i32
  /** Counted up to wake them. */
  alarm!: i32
  @embedded() pace!: Pace
}

export const crew = changetype<Crew>(Region.Crew)

/** Spins, because a browser's main thread may not wait. Time in which this thread stood still too is not counted. */
function awaitDone(post: Post): void {
  let waited: f64 = 0
  let lastRead: f64 = 0
  for (let spins = 1; !post.isDone(); spins++) {
    if (spins % SPINS_BETWEEN_CLOCK_READS !== 0) continue
    const time = now()
    waited += min<f64>(time - lastRead, 20)
    lastRead = time
    if (waited < LOST_WORKER_MS) continue
    crew.lostWorker = 1
    unreachable()
  }
}

/** When the step began, if it is one that could be shared. */
let startTime: f64 = -1
let isSharing = false

export function beginSharing(awakeBodies: i32): void {
  if (!ASC_FEATURE_THREADS) return
  const isWorthIt = crew.threads > 1 && awakeBodies >= LEAST_SHARED_BODIES
  startTime = isWorthIt ? now() : -1
  isSharing = isWorthIt && crew.pace.sharing !== Sharing.Nothing
  crew.busy = i32(isSharing)
}

export function setSolving(isSolving: bool): void {
  if (ASC_FEATURE_THREADS) isSharing = crew.busy !== 0 && (!isSolving || crew.pace.sharing === Sharing.Everything)
}

export function endSharing(): void {
  if (!ASC_FEATURE_THREADS) return
  if (startTime >= 0) crew.pace.record(f32(now() - startTime))
  isSharing = false
  crew.busy = 0
}

const SLEEPERS = usize(Region.Crew) + offsetof<Crew>('sleepers')
const ALARM = usize(Region.Crew) + offsetof<Crew>('alarm')
const GENERATION = usize(Region.Crew) + offsetof<Crew>('generation')

/** A worker that falls asleep just now misses one job, and others do its share. */
function wakeWorkers(): void {
  if (atomic.load<i32>(SLEEPERS) === 0) return
  atomic.add<i32>(ALARM, 1)
  atomic.notify(ALARM, -1)
}

function share(task: Task, begin: i32, count: i32, threads: i32, blocksEach: i32): void {
  for (let thread = threads - 1; thread >= 0; thread--)
    crew.posts
      .at(thread)
      .offer(task, begin, count, threads * blocksEach, thread * blocksEach, (thread + 1) * blocksEach)
  wakeWorkers()
  for (let thread = 0; thread < threads; thread++) crew.posts.at(thread).work(thread === 0)
  for (let thread = 0; thread < threads; thread++) awaitDone(crew.posts.at(thread))
}

/** Runs `task` over a range, in blocks of at least `grain`. Tasks must not depend on how the range is cut. */
export function inParallel(task: Task, begin: i32, end: i32, grain: i32): void {
  if (ASC_FEATURE_THREADS) {
    const grains = (end - begin) / grain
    if (isSharing && grains > 1) {
      const threads = min(crew.threads, grains)
      share(task, begin, end - begin, threads, max(min(grains / (threads * GRAINS_A_BLOCK), MAX_BLOCKS_A_THREAD), 1))
      return
    }
  }
  if (begin < end) task(begin, end)
}

function isCurrent(generation: i32): bool {
  return atomic.load<i32>(GENERATION) === generation
}

function sleep(alarm: i32): void {
  atomic.add<i32>(SLEEPERS, 1)
  atomic.wait<i32>(ALARM, alarm, -1)
  atomic.add<i32>(SLEEPERS, -1)
}

/** Returns when there is work, or the worker has been dismissed. */
function awaitJob(post: Post, generation: i32): void {
  for (let spins = 1; !post.hasWork(); spins++) {
    if (spins % IDLE_SPINS !== 0 || (crew.busy && spins < BUSY_SPINS)) continue
    const alarm = atomic.load<i32>(ALARM)
    if (!isCurrent(generation)) return
    // Called so that it cannot be inlined: Node 20's first compiler spoils a function's locals when it waits.
    call_indirect<void>(sleep.index, alarm)
    spins = 0
  }
}

/** A worker's whole life. */
export function serve(thread: i32, generation: i32): void {
  if (ASC_FEATURE_THREADS) {
    const post = crew.posts.at(thread)
    for (; isCurrent(generation); awaitJob(post, generation)) {
      const threads = crew.threads
      if (post.work(true) <= threads) continue
      for (let turn = 1; turn < threads; turn++) crew.posts.at((thread + turn) % threads).work(false)
    }
  }
}
