import { allocate, HeapKind, release } from './heap'
import { addressOf, Run, strideOf } from './records'

const FIRST_SLOTS = 64
/** A table smaller than this is kept emptier, so that most searches end at their first slot. */
const SPARSE_SLOTS = 32768
const GOLDEN_RATIO: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15

@unmanaged
class PairSlot {
  key!: u64
  /** 0 marks a free slot. */
  count!: i32
}

function keyOf(idA: i32, idB: i32): u64 {
  return (u64(min(idA, idB)) << 32) | u64(max(idA, idB))
}

/** A count for each unordered pair of ids: a hash table with linear probing, never more than half full. */
@unmanaged
export class PairCounts {
  slots!: Run<PairSlot>
  size!: i32
  used!: i32

  has(idA: i32, idB: i32): bool {
    return this.used > 0 && this.slots.at(this.find(keyOf(idA, idB))).count > 0
  }

  increment(idA: i32, idB: i32): bool {
    if (this.used * (this.size < SPARSE_SLOTS ? 6 : 2) >= this.size && !this.grow()) return false
    const key = keyOf(idA, idB)
    const slot = this.slots.at(this.find(key))
    slot.key = key
    if (slot.count++ === 0) this.used++
    return true
  }

  decrement(idA: i32, idB: i32): void {
    let hole = this.find(keyOf(idA, idB))
    assert(this.slots.at(hole).count > 0)
    if (--this.slots.at(hole).count > 0) return
    this.used--
    // Later entries of the probe run move up, so that no search stops early at the hole.
    const mask = this.size - 1
    for (let index = (hole + 1) & mask; this.slots.at(index).count > 0; index = (index + 1) & mask) {
      const slot = this.slots.at(index)
      if (((index - this.home(slot.key)) & mask) < ((index - hole) & mask)) continue
      this.slots.at(hole).key = slot.key
      this.slots.at(hole).count = slot.count
      slot.count = 0
      hole = index
    }
  }

  private home(key: u64): i32 {
    return i32((key * GOLDEN_RATIO) >> 36) & (this.size - 1)
  }

  private find(key: u64): i32 {
    let index = this.home(key)
    while (this.slots.at(index).count > 0 && this.slots.at(index).key !== key) index = (index + 1) & (this.size - 1)
    return index
  }

  private grow(): bool {
    const old = this.slots
    const oldSize = this.size
    const size = max(oldSize * 2, FIRST_SLOTS)
    const data = allocate(HeapKind.State, strideOf<PairSlot>() * size)
    if (data === 0) return false
    memory.fill(data, 0, strideOf<PairSlot>() * size)
    this.slots = changetype<Run<PairSlot>>(data)
    this.size = size
    for (let index = 0; index < oldSize; index++) {
      const entry = old.at(index)
      if (entry.count === 0) continue
      const slot = this.slots.at(this.find(entry.key))
      slot.key = entry.key
      slot.count = entry.count
    }
    release(HeapKind.State, addressOf(old), strideOf<PairSlot>() * oldSize)
    return true
  }
}
