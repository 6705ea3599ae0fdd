// Spreads a stage over threads. The range is cut into blocks, and each thread gets a share of them, the same from
// stage to stage so that its cache stays warm. A thread that runs out takes blocks from the far end of other shares,
// so the caller can always finish alone.
import { now } from '../host'
import { Region } from '../memory/map'
import { addressOf, Run, Values } from '../memory/records'

export type Task = (begin: i32, end: i32) => void

export const MAX_THREADS = 16
const MAX_BLOCKS_A_THREAD = 16
/** About 30 µs after a step, and 10 ms within one. */
const IDLE_SPINS = 50000
const BUSY_SPINS = 20000000
const SPINS_BETWEEN_CLOCK_READS = 1000000
/** A claimed block that is not done after this long belongs to a worker that has died. */
const LOST_WORKER_MS: f64 = 5000
/** Fewer awake bodies than this are done sooner than a worker can wake. */
const LEAST_SHARED_BODIES = 150

/** An integer with a cache line to itself. */
@unmanaged
export class Signal {
  value!: i32
  @embedded(3) padding!: Values<v128>

  read(): i32 {
    return atomic.load<i32>(addressOf(this))
  }

  write(value: i32): void {
    atomic.store<i32>(addressOf(this), value)
  }

  add(amount: i32): void {
    atomic.add<i32>(addressOf(this), amount)
  }

  replace(expected: i32, value: i32): bool {
    return atomic.cmpxchg<i32>(addressOf(this), expected, value) === expected
  }
}

@unmanaged
export class Crew {
  /** Counts the jobs; workers watch it. */
  @embedded() epoch!: Signal
  @embedded() finishedBlocks!: Signal
  @embedded() sleepers!: Signal
  /** Each thread's unclaimed blocks: the first in the low half, one past the last in the high half. */
  @embedded(MAX_THREADS) shares!: Run<Signal>
  /** Including the caller. */
  threads!: i32
  /** The host counts this up to dismiss the workers. */
  generation!: i32
  /** Set while a step has enough work to share. Workers then stay awake between its stages. */
  busy!: i32
  /** Set when a worker took a block and never finished it. */
  lostWorker!: i32
  task!: u32
  begin!: i32
  count!: i32
  blocks!: i32
}

export const crew = changetype<Crew>(Region.Crew)

/** A block's number, or -1. The job may be read only after this: it cannot change while a block is out. */
function claim(share: Signal, fromFront: bool): i32 {
  while (true) {
    const range = share.read()
    const first = range & 0xffff
    const end = range >> 16
    if (first >= end) return -1
    if (share.replace(range, fromFront ? range + 1 : range - 0x10000)) return fromFront ? first : end - 1
  }
}

function blockStart(block: i32): i32 {
  return crew.begin + i32((i64(crew.count) * block) / crew.blocks)
}

function work(thread: i32): void {
  const threads = crew.threads
  let finished = 0
  for (let turn = 0; turn < threads; turn++) {
    const share = crew.shares.at((thread + turn) % threads)
    for (let block = claim(share, turn === 0); block >= 0; block = claim(share, turn === 0)) {
      call_indirect<void>(crew.task, blockStart(block), blockStart(block + 1))
      finished++
    }
  }
  if (finished > 0) crew.finishedBlocks.add(finished)
}

/** Spins, because a browser's main thread may not wait. Time in which this thread stood still too is not counted. */
function awaitBlocks(): void {
  let waited: f64 = 0
  let lastRead: f64 = 0
  for (let spins = 1; crew.finishedBlocks.read() < crew.blocks; spins++) {
    if (spins % SPINS_BETWEEN_CLOCK_READS !== 0) continue
    const time = now()
    waited += min<f64>(time - lastRead, 20)
    lastRead = time
    if (waited < LOST_WORKER_MS) continue
    crew.lostWorker = 1
    unreachable()
  }
}

export function beginSharing(awakeBodies: i32): void {
  if (ASC_FEATURE_THREADS) crew.busy = i32(crew.threads > 1 && awakeBodies >= LEAST_SHARED_BODIES)
}

export function endSharing(): void {
  if (ASC_FEATURE_THREADS) crew.busy = 0
}

function share(task: Task, begin: i32, count: i32, blocks: i32): void {
  const threads = crew.threads
  crew.task = task.index
  crew.begin = begin
  crew.count = count
  crew.blocks = blocks
  crew.finishedBlocks.write(0)
  for (let thread = 0; thread < threads; thread++) {
    crew.shares.at(thread).write((blocks * thread) / threads + (((blocks * (thread + 1)) / threads) << 16))
  }
  crew.epoch.add(1)
  if (crew.sleepers.read() > 0) atomic.notify(addressOf(crew.epoch), MAX_THREADS)
  work(0)
  awaitBlocks()
}

/** Runs `task` over a range, in blocks of at least `grain`. Tasks must not depend on how the range is cut. */
export function inParallel(task: Task, begin: i32, end: i32, grain: i32): void {
  if (ASC_FEATURE_THREADS) {
    const blocksEach = min((end - begin) / (grain * max(crew.threads, 1)), MAX_BLOCKS_A_THREAD)
    const blocks = blocksEach > 0 ? blocksEach * crew.threads : (end - begin) / grain
    if (crew.busy && blocks > 1) {
      share(task, begin, end - begin, blocks)
      return
    }
  }
  if (begin < end) task(begin, end)
}

function awaitJob(seen: i32): void {
  for (let spins = 1; crew.epoch.read() === seen; spins++) {
    if (spins % IDLE_SPINS !== 0 || (crew.busy && spins < BUSY_SPINS)) continue
    crew.sleepers.add(1)
    atomic.wait<i32>(addressOf(crew.epoch), seen, -1)
    crew.sleepers.add(-1)
  }
}

/** A worker's whole life. */
export function serve(thread: i32, generation: i32): void {
  if (ASC_FEATURE_THREADS) {
    for (let seen = crew.epoch.read(); crew.generation === generation; seen = crew.epoch.read()) {
      if (thread < crew.threads) work(thread)
      awaitJob(seen)
    }
  }
}
