// Growing arrays. Zeroed memory is an empty one. Reserving can fail; adding within the reserve cannot.
import { allocate, HeapKind, retire } from './heap'
import { strideOf } from './records'

const FIRST_CAPACITY = 16

@unmanaged
export class Storage {
  data!: usize
  count!: i32
  capacity!: i32
  heap!: HeapKind

  grow(count: i32, stride: usize): bool {
    const capacity = max(max(count, this.capacity + (this.capacity >> 1)), FIRST_CAPACITY)
    const data = allocate(this.heap, usize(min<u64>(u64(capacity) * stride, u32.MAX_VALUE)))
    if (data === 0) return false
    memory.copy(data, this.data, usize(this.count) * stride)
    retire(this.heap, this.data, usize(this.capacity) * stride)
    this.data = data
    this.capacity = capacity
    return true
  }
}

/** Numbers or references. */
@unmanaged
export class List<T> extends Storage {
  reserve(count: i32): bool {
    return count <= this.capacity || this.grow(count, sizeof<T>())
  }

  at(index: i32): T {
    assert(u32(index) < u32(this.count))
    return load<T>(this.data + usize(index) * sizeof<T>())
  }

  set(index: i32, value: T): void {
    assert(u32(index) < u32(this.count))
    store<T>(this.data + usize(index) * sizeof<T>(), value)
  }

  push(value: T): void {
    assert(this.count < this.capacity)
    this.set(this.count++, value)
  }

  pop(): T {
    const last = this.at(this.count - 1)
    this.count--
    return last
  }

  /** Searches from the end, and moves the last value into the gap. */
  remove(value: T): void {
    let index = this.count - 1
    while (this.at(index) !== value) index--
    this.set(index, this.at(this.count - 1))
    this.count--
  }
}

/** Records, stored in place. */
@unmanaged
export class Table<T> extends Storage {
  reserve(count: i32): bool {
    return count <= this.capacity || this.grow(count, strideOf<T>())
  }

  /** Forgets the contents and makes room for `count` records. */
  reset(count: i32): bool {
    this.count = 0
    return this.reserve(count)
  }

  at(index: i32): T {
    assert(u32(index) < u32(this.count))
    return changetype<T>(this.data + usize(index) * strideOf<T>())
  }

  /** A new last record, with whatever was in its memory. */
  add(): T {
    assert(this.count < this.capacity)
    return this.at(this.count++)
  }
}
