// Sorts constraints by tier, colour and size, and packs them four to a bundle. No two constraints of one colour share
// a movable body, so a colour's bundles can be solved in any order, on any number of threads, to the same bits.
import { TIERS } from '../constants'
import { isMovable } from '../islands/islands'
import { LANES } from '../math/wide'
import { allocate, HeapKind, LARGEST_SCRAP_BLOCK } from '../memory/heap'
import { List, Table } from '../memory/lists'
import { inTransientHeap, transientList } from '../memory/local'
import { addressOf, clearBytes, Values } from '../memory/records'
import { ASLEEP, EdgeKind } from '../state/body'
import { world } from '../state/world'
import { crew, inParallel } from '../threads/crew'
import { Task } from '../threads/post'
import { motions, Side, STILL } from './motion'

// Constraints against immovable bodies take the later colours, so that they have the last word.
const COLOURS = 64
const FIRST_GROUND_COLOUR = 48
/** Each range ends in a colour for what did not fit: one constraint to a bundle, solved in turn. */
const FREE_COLOURS: u64 = 0x00007fffffffffff
const GROUND_COLOURS: u64 = 0x7fff000000000000
const SIZE_CLASSES = 4
const KEYS_A_TIER = 256
const KEYS = 1024
const PAGE_BYTES = LARGEST_SCRAP_BLOCK

@unmanaged
export class Entry {
  /** A manifold or a joint, and the index of its link. */
  source!: usize
  link!: i32
  nodeA!: i32
  nodeB!: i32
  /** Its points or rows. */
  size!: i32
  key!: i32
}

/** The start of every bundle. */
@unmanaged
export class Bundle {
  @embedded() sideA!: Side
  @embedded() sideB!: Side
  @embedded(4) sources!: Values<usize>
  @embedded(4) links!: Values<i32>
  lanes!: i32
  /** The most points or rows in any lane. */
  size!: i32
}

@unmanaged
class Plan {
  bundle!: Bundle
  first!: i32
  lanes!: i32
  size!: i32
}

/** The bundles of one colour. */
@unmanaged
class Batch {
  begin!: i32
  end!: i32
  inTurn!: i32
}

const pages = transientList<usize>()
let pageIndex = 0
let pageCursor: usize = 0

/** Bundles live in pages that every step reuses. */
export function resetBundles(): void {
  pageIndex = -1
  pageCursor = PAGE_BYTES
}

function allocateBundle(bytes: usize): usize {
  if (pageCursor + bytes > PAGE_BYTES) {
    if (pageIndex + 1 === pages.count) {
      const page = pages.reserve(pages.count + 1) ? allocate(HeapKind.Transient, PAGE_BYTES) : 0
      if (page === 0) return 0
      pages.push(page)
    }
    pageIndex++
    pageCursor = 0
  }
  pageCursor += bytes
  return pages.at(pageIndex) + pageCursor - bytes
}

function takeColour(kind: EdgeKind, a: i32, b: i32): i32 {
  const first = world.nodes.at(isMovable(a) ? a : b).colours
  const second = world.nodes.at(isMovable(b) ? b : a).colours
  const isGround = first === second
  const free = ~(first[kind] | second[kind]) & (isGround ? GROUND_COLOURS : FREE_COLOURS)
  if (free === 0) return isGround ? COLOURS - 1 : FIRST_GROUND_COLOUR - 1
  first[kind] |= free & -free
  second[kind] |= free & -free
  return i32(ctz(free))
}

function motionIndex(node: i32): i32 {
  return node === ASLEEP ? STILL : world.nodes.at(node).motion
}

@unmanaged
export class Schedule {
  @embedded() entries!: Table<Entry>
  /** Indices of entries, by key. */
  @embedded() order!: List<i32>
  @embedded() plans!: Table<Plan>
  @embedded() batches!: Table<Batch>
  @embedded(8) tierBatches!: Values<i32>
  @embedded(8) tierPlans!: Values<i32>
  @embedded(KEYS) keyEnds!: Values<i32>

  reset(): void {
    inTransientHeap(this.entries).count = 0
    inTransientHeap(this.order).count = 0
    inTransientHeap(this.plans).count = 0
    inTransientHeap(this.batches).count = 0
  }

  /** At least one of the nodes is movable. Larger size classes sort first. */
  add(kind: EdgeKind, source: usize, link: i32, nodeA: i32, nodeB: i32, size: i32, sizeClass: i32): void {
    if (!this.entries.reserve(this.entries.count + 1)) return
    const entry = this.entries.add()
    entry.source = source
    entry.link = link
    entry.nodeA = nodeA
    entry.nodeB = nodeB
    entry.size = size
    entry.key = takeColour(kind, nodeA, nodeB) * SIZE_CLASSES + (SIZE_CLASSES - 1 - sizeClass)
  }

  /** Call once the tiers are known. False where memory has run out. */
  pack(bytesFor: (size: i32) => usize): bool {
    const count = this.entries.count
    if (!this.order.reserve(count) || !this.batches.reserve(min(count, TIERS * COLOURS))) return false
    if (count > 0) this.sort()
    let begin = 0
    for (let tier = 0; tier < TIERS; tier++) {
      this.tierBatches[tier] = this.batches.count
      this.tierPlans[tier] = this.plans.count
      for (let colour = 0; colour < COLOURS && begin < count; colour++) {
        const key = tier * KEYS_A_TIER + colour * SIZE_CLASSES
        const end = this.keyEnds[key + SIZE_CLASSES - 1]
        const inTurn = colour === FIRST_GROUND_COLOUR - 1 || colour === COLOURS - 1
        if (begin < end && !this.packColour(key, begin, end, inTurn, bytesFor)) return false
        begin = end
      }
    }
    this.tierBatches[TIERS] = this.batches.count
    this.tierPlans[TIERS] = this.plans.count
    return true
  }

  bundleAt(index: i32): Bundle {
    return this.plans.at(index).bundle
  }

  /** Fills in a bundle's start. Lanes left over get still bodies and `noSource`. */
  open(index: i32, noSource: usize): Bundle {
    const plan = this.plans.at(index)
    const bundle = plan.bundle
    bundle.lanes = plan.lanes
    bundle.size = plan.size
    for (let lane = 0; lane < LANES; lane++) {
      const isUsed = lane < plan.lanes
      const entry = this.entries.at(this.order.at(plan.first + (isUsed ? lane : 0)))
      bundle.sideA.set(lane, motions.all.at(isUsed ? motionIndex(entry.nodeA) : STILL))
      bundle.sideB.set(lane, motions.all.at(isUsed ? motionIndex(entry.nodeB) : STILL))
      bundle.sources[lane] = isUsed ? entry.source : noSource
      bundle.links[lane] = entry.link
    }
    return bundle
  }

  /** For a task that moves no body. */
  forAll(tier: i32, task: Task): void {
    inParallel(task, this.tierPlans[tier], this.tierPlans[tier + 1], 8)
  }

  byColour(tier: i32, task: Task): void {
    for (let index = this.tierBatches[tier]; index < this.tierBatches[tier + 1]; index++) {
      const batch = this.batches.at(index)
      if (batch.inTurn) task(batch.begin, batch.end)
      else inParallel(task, batch.begin, batch.end, 12)
    }
  }

  /** A counting sort. */
  private sort(): void {
    const ends = this.keyEnds
    const count = this.entries.count
    clearBytes(addressOf(ends), KEYS * sizeof<i32>())
    let lastKey = 0
    for (let index = 0; index < count; index++) {
      const entry = this.entries.at(index)
      entry.key += world.nodes.at(isMovable(entry.nodeA) ? entry.nodeA : entry.nodeB).tier * KEYS_A_TIER
      ends[entry.key]++
      lastKey = max(lastKey, entry.key)
    }
    for (let key = 0, start = 0; key <= (lastKey | (SIZE_CLASSES - 1)); key++) {
      const size = ends[key]
      ends[key] = start
      start += size
    }
    this.order.count = count
    for (let index = 0; index < count; index++) {
      const key = this.entries.at(index).key
      this.order.set(ends[key], index)
      ends[key]++
    }
  }

  /** The bundles are the same for any number of threads, but ordered so that each one's share has a part of each size. */
  private packColour(key: i32, begin: i32, end: i32, inTurn: bool, bytesFor: (size: i32) => usize): bool {
    const width = inTurn ? 1 : LANES
    const shares = inTurn ? 1 : max(crew.threads, 1)
    if (!this.plans.reserve(this.plans.count + (end - begin) / width + 1)) return false
    const batch = this.batches.add()
    batch.begin = this.plans.count
    batch.inTurn = i32(inTurn)
    for (let share = 0; share < shares; share++) {
      for (let sizeClass = 0, start = 0; sizeClass < SIZE_CLASSES; sizeClass++) {
        const count = (this.keyEnds[key + sizeClass] - begin + width - 1) / width - start
        for (let at = (count * share) / shares; at < (count * (share + 1)) / shares; at++) {
          const first = begin + (start + at) * width
          if (!this.addPlan(first, min(width, end - first), bytesFor)) return false
        }
        start += count
      }
    }
    batch.end = this.plans.count
    return true
  }

  private addPlan(first: i32, lanes: i32, bytesFor: (size: i32) => usize): bool {
    const plan = this.plans.add()
    plan.first = first
    plan.lanes = lanes
    plan.size = 0
    for (let lane = 0; lane < lanes; lane++)
      plan.size = max(plan.size, this.entries.at(this.order.at(first + lane)).size)
    plan.bundle = changetype<Bundle>(allocateBundle(bytesFor(plan.size)))
    return addressOf(plan.bundle) !== 0
  }
}
