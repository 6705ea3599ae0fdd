// Records are @unmanaged classes laid over memory; address 0 stands for "none".

export function none<T>(): T {
  return changetype<T>(0)
}

export function exists<T>(record: T): bool {
  return changetype<usize>(record) !== 0
}

export function addressOf<T>(record: T): usize {
  return changetype<usize>(record)
}

/** The bytes from one record to the next in a run. */
export function strideOf<T>(): usize {
  return (offsetof<T>() + 15) & ~15
}

// Loops over vectors: memory.copy and memory.fill leave WebAssembly, which costs more than a record's worth.
export function copyRecord<T>(target: T, source: T): void {
  for (let at: usize = 0; at < strideOf<T>(); at += sizeof<v128>()) {
    v128.store(addressOf(target) + at, v128.load(addressOf(source) + at))
  }
}

/** Reads a word from each cache line of a record. */
export function touchLines<T>(record: T): i32 {
  let sum = load<i32>(addressOf(record) + strideOf<T>() - sizeof<i32>())
  for (let at: usize = 0; at < strideOf<T>(); at += 64) sum += load<i32>(addressOf(record) + at)
  return sum
}

export function clearBytes(address: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += sizeof<v128>()) v128.store(address + at, i32x4.splat(0))
}

export function clearRecord<T>(record: T): void {
  clearBytes(addressOf(record), strideOf<T>())
}

/** Records that lie one after another. */
@unmanaged
export class Run<T> {
  at(index: i32): T {
    return changetype<T>(changetype<usize>(this) + usize(index) * strideOf<T>())
  }
}

/** Numbers, vectors or references that lie one after another. */
@unmanaged
export class Values<T> {
  [key: number]: T

  @operator('[]')
  read(index: i32): T {
    return load<T>(changetype<usize>(this) + usize(index) * sizeof<T>())
  }

  @operator('[]=')
  write(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + usize(index) * sizeof<T>(), value)
  }
}
