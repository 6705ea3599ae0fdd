import { allocate, HeapKind, retire } from './heap'
import { addressOf, Values } from './records'

const FIRST_SLOTS = 64
/** A table smaller than this is kept emptier, so that most searches end at their first slot. */
const SPARSE_SLOTS = 65536
const GOLDEN_RATIO: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15

// A slot holds two ids above a count, and is 0 when free. Memory runs out before there are more ids than fit.
const ID_BITS = 22
const COUNT_BITS = 20
const COUNT_MASK: u64 = (1 << COUNT_BITS) - 1

function keyOf(idA: i32, idB: i32): u64 {
  return (u64(min(idA, idB)) << ID_BITS) | u64(max(idA, idB))
}

/** A count for each unordered pair of ids: a hash table with linear probing, never more than half full. */
@unmanaged
export class PairCounts {
  slots!: Values<u64>
  size!: i32
  used!: i32

  has(idA: i32, idB: i32): bool {
    return this.used > 0 && this.slots[this.find(keyOf(idA, idB))] !== 0
  }

  increment(idA: i32, idB: i32): bool {
    if (this.used * (this.size < SPARSE_SLOTS ? 6 : 2) >= this.size && !this.grow()) return false
    const key = keyOf(idA, idB)
    const index = this.find(key)
    if (this.slots[index] === 0) this.used++
    this.slots[index] = (this.slots[index] | (key << COUNT_BITS)) + 1
    return true
  }

  decrement(idA: i32, idB: i32): void {
    const slots = this.slots
    let hole = this.find(keyOf(idA, idB))
    assert(slots[hole] !== 0)
    slots[hole] -= 1
    if ((slots[hole] & COUNT_MASK) !== 0) return
    this.used--
    // Later entries of the probe run move up, so that no search stops early at the hole.
    const mask = this.size - 1
    for (let index = (hole + 1) & mask; slots[index] !== 0; index = (index + 1) & mask) {
      if (((index - this.home(slots[index] >> COUNT_BITS)) & mask) < ((index - hole) & mask)) continue
      slots[hole] = slots[index]
      hole = index
    }
    slots[hole] = 0
  }

  private home(key: u64): i32 {
    return i32((key * GOLDEN_RATIO) >> 36) & (this.size - 1)
  }

  private find(key: u64): i32 {
    const slots = this.slots
    let index = this.home(key)
    while (slots[index] !== 0 && slots[index] >> COUNT_BITS !== key) index = (index + 1) & (this.size - 1)
    return index
  }

  private grow(): bool {
    const old = this.slots
    const oldSize = this.size
    const size = max(oldSize * 2, FIRST_SLOTS)
    const data = allocate(HeapKind.State, sizeof<u64>() * size)
    if (data === 0) return false
    memory.fill(data, 0, sizeof<u64>() * size)
    this.slots = changetype<Values<u64>>(data)
    this.size = size
    for (let index = 0; index < oldSize; index++) {
      if (old[index] !== 0) this.slots[this.find(old[index] >> COUNT_BITS)] = old[index]
    }
    retire(HeapKind.State, addressOf(old), sizeof<u64>() * oldSize)
    return true
  }
}
