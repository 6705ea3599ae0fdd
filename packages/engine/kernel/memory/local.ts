import { scratchBase } from '../host'
import { HeapKind } from './heap'
import { List, Storage, Table } from './lists'
import { Region } from './map'
import { Run, strideOf, Values } from './records'

let used: usize = 0

function reserveLocal(bytes: usize): usize {
  const address = scratchBase + used
  used += (bytes + 15) & ~15
  if (used > usize(Region.End - Region.Scratch)) unreachable()
  return address
}

/** A record of which each thread has its own. For the top level of a module only. */
export function threadLocal<T>(): T {
  return changetype<T>(reserveLocal(strideOf<T>()))
}

export function threadLocalRun<T>(count: i32): Run<T> {
  return changetype<Run<T>>(reserveLocal(strideOf<T>() * count))
}

export function threadLocalValues<T>(count: i32): Values<T> {
  return changetype<Values<T>>(reserveLocal(sizeof<T>() * count))
}

let sharedUsed: usize = 0

/** A record that all threads share and no snapshot saves. For the top level of a module only. */
export function transient<T>(): T {
  const address = usize(Region.Transients) + sharedUsed
  sharedUsed += strideOf<T>()
  if (sharedUsed > usize(Region.Crew - Region.Transients)) unreachable()
  return changetype<T>(address)
}

/** Likewise a table, which keeps its data in the transient heap. */
export function transientTable<T>(): Table<T> {
  return inTransientHeap(transient<Table<T>>())
}

export function transientList<T>(): List<T> {
  return inTransientHeap(transient<List<T>>())
}

export function inTransientHeap<T extends Storage>(storage: T): T {
  storage.heap = HeapKind.Transient
  return storage
}
