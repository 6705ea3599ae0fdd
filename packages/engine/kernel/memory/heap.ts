// Three heaps share the memory, so that a snapshot copies the simulation and nothing else. Each owns a chain of
// chunks for good, and hands out blocks by size class. Allocation fails by returning 0.
import { Region } from './map'
import { addressOf, clearRecord, exists, none, strideOf, Values } from './records'

const PAGE_BYTES: usize = 65536
const MAX_PAGES = 32768
const GRAIN: usize = 32
const LARGEST_SMALL_BLOCK: usize = 1024
export const LARGEST_SCRAP_BLOCK: usize = 32768
const LARGEST_BLOCK: usize = 1 << 30
const SIZE_CLASSES = 120

export enum HeapKind {
  /** Bodies, pairs, joints and trees: saved by snapshots. */
  State,
  /** Shapes, which never change. */
  Assets,
  /** What no step needs from the one before. */
  Transient,
}

@unmanaged
export class Chunk {
  next!: Chunk
  start!: usize
  end!: usize
}

@unmanaged
export class Heap {
  chunk!: Chunk
  cursor!: usize
  /** Bytes in live blocks. */
  used!: usize
  /** The retired blocks. They are chained like chunks, and each is used up from its end. */
  scraps!: Chunk
  @embedded(SIZE_CLASSES) freeBlocks!: Values<usize>
}

@unmanaged
export class Heaps {
  lock!: i32
  /** Set when an allocation fails; the host clears it. */
  exhausted!: i32
  /** The most pages that memory may grow to; 0 for no limit of ours. */
  pageLimit!: i32
  /** Counts the times that memory grew, which ends the host's views of it. */
  growths!: i32
  @embedded(4) firstChunks!: Values<Chunk>
  @embedded() assets!: Heap
  @embedded() transient!: Heap
}

export const heaps = changetype<Heaps>(Region.Heaps)

function heapOf(kind: HeapKind): Heap {
  // The state heap's record opens the world's root, so that snapshots save it.
  if (kind === HeapKind.State) return changetype<Heap>(Region.World)
  return kind === HeapKind.Assets ? heaps.assets : heaps.transient
}

/** Small blocks come in steps of one grain, large ones in four sizes to each doubling. */
function blockBytes(bytes: usize): usize {
  const step: usize = bytes <= LARGEST_SMALL_BLOCK ? GRAIN : 1 << (29 - clz(bytes - 1))
  return max<usize>((bytes + step - 1) & ~(step - 1), GRAIN)
}

function sizeClass(block: usize): i32 {
  if (block <= LARGEST_SMALL_BLOCK) return i32(block / GRAIN)
  const doublings = i32(clz(LARGEST_SMALL_BLOCK) - clz(block))
  const quarter = i32(block >> (29 - clz(block))) & 3
  return i32(LARGEST_SMALL_BLOCK / GRAIN) + doublings * 4 + quarter
}

function growMemory(pages: i32): i32 {
  const limit = heaps.pageLimit > 0 ? heaps.pageLimit : MAX_PAGES
  return memory.size() + pages > limit ? -1 : memory.grow(pages)
}

function newChunk(block: usize, heapBytes: usize): Chunk {
  const needed = i32((block + GRAIN * 2 + PAGE_BYTES - 1) / PAGE_BYTES)
  let pages = max(needed, i32(heapBytes / 4 / PAGE_BYTES))
  let firstPage = growMemory(pages)
  if (firstPage < 0) {
    pages = needed
    firstPage = growMemory(pages)
  }
  if (firstPage < 0) return none<Chunk>()
  heaps.growths++
  const chunk = changetype<Chunk>(usize(firstPage) * PAGE_BYTES)
  chunk.start = addressOf(chunk) + GRAIN * 2
  chunk.end = addressOf(chunk) + usize(pages) * PAGE_BYTES
  return chunk
}

/** Moves on to a chunk with room. After a restore, the chain may already go further than the heap has reached. */
function advanceChunk(kind: HeapKind, block: usize): bool {
  const heap = heapOf(kind)
  let last = heap.chunk
  let chunk = exists(last) ? last.next : heaps.firstChunks[kind]
  while (exists(chunk) && chunk.end - chunk.start < block) {
    last = chunk
    chunk = chunk.next
  }
  if (!exists(chunk)) {
    chunk = newChunk(block, heap.used)
    if (!exists(chunk)) return false
    if (exists(last)) last.next = chunk
    else heaps.firstChunks[kind] = chunk
  }
  heap.chunk = chunk
  heap.cursor = chunk.start
  return true
}

/** Gives up after some tens of seconds, when the holder can only be a worker that has died. */
function lock(): void {
  if (ASC_FEATURE_THREADS)
    for (let tries = i32.MAX_VALUE; tries > 0 && atomic.xchg<i32>(addressOf(heaps), 1) !== 0; tries--) {}
}

function unlock(): void {
  if (ASC_FEATURE_THREADS) atomic.store<i32>(addressOf(heaps), 0)
}

/** 0 if the block is large, or there is no scrap left. */
function takeScrap(heap: Heap, block: usize): usize {
  if (block > LARGEST_SCRAP_BLOCK) return 0
  while (exists(heap.scraps) && heap.scraps.end - heap.scraps.start < block) heap.scraps = heap.scraps.next
  if (!exists(heap.scraps)) return 0
  heap.scraps.end -= block
  return heap.scraps.end
}

function takeBlock(kind: HeapKind, block: usize): usize {
  const heap = heapOf(kind)
  let address = heap.freeBlocks[sizeClass(block)]
  if (address !== 0) {
    heap.freeBlocks[sizeClass(block)] = load<usize>(address)
  } else {
    address = takeScrap(heap, block)
  }
  if (address === 0) {
    const fits = exists(heap.chunk) && heap.chunk.end - heap.cursor >= block
    if (!fits && !advanceChunk(kind, block)) return 0
    address = heap.cursor
    heap.cursor += block
  }
  heap.used += block
  return address
}

export function allocate(kind: HeapKind, bytes: usize): usize {
  lock()
  const address = bytes > LARGEST_BLOCK ? usize(0) : takeBlock(kind, blockBytes(bytes))
  if (address === 0) heaps.exhausted = 1
  unlock()
  return address
}

export function release(kind: HeapKind, address: usize, bytes: usize): void {
  if (address === 0) return
  const heap = heapOf(kind)
  const block = blockBytes(bytes)
  lock()
  store<usize>(address, heap.freeBlocks[sizeClass(block)])
  heap.freeBlocks[sizeClass(block)] = address
  heap.used -= block
  unlock()
}

/** Releases what a growing array has left behind. Nothing will ask for its size again, so small blocks are cut from it. */
export function retire(kind: HeapKind, address: usize, bytes: usize): void {
  const block = blockBytes(bytes)
  if (block <= LARGEST_SMALL_BLOCK * 4) {
    release(kind, address, bytes)
    return
  }
  const heap = heapOf(kind)
  const scrap = changetype<Chunk>(address)
  lock()
  scrap.next = heap.scraps
  scrap.start = address + GRAIN
  scrap.end = address + block
  heap.scraps = scrap
  heap.used -= block
  unlock()
}

/** A zeroed record in the state heap, or none. */
export function create<T>(): T {
  const record = changetype<T>(allocate(HeapKind.State, strideOf<T>()))
  if (exists(record)) clearRecord(record)
  return record
}

export function destroy<T>(record: T): void {
  release(HeapKind.State, addressOf(record), strideOf<T>())
}
