// A copy of the kernel's state: the world's root and the state heap, without shapes or scratch space.
import {
  ChunkRecord,
  HeapKind,
  HeapRecord,
  HeapsRecord,
  StepStateRecord,
  WorldStateRecord,
} from '../../generated/layout'
import { HEAPS, type Kernel, STEP, WORLD } from './kernel'

export type KernelImage = readonly { readonly at: number; readonly words: Int32Array }[]

export function saveImage(kernel: Kernel): KernelImage {
  const copy = (at: number, end: number) => ({ at, words: kernel.ints.slice(at, end) })
  const image = [
    copy(WORLD, WORLD + WorldStateRecord.words),
    copy(STEP + StepStateRecord.dt, STEP + StepStateRecord.dt + 1),
  ]
  const heap = WORLD + WorldStateRecord.heap
  const last = kernel.follow(heap + HeapRecord.chunk)
  if (last === 0) return image
  let chunk = kernel.follow(HEAPS + HeapsRecord.firstChunks + HeapKind.State)
  for (; chunk !== last; chunk = kernel.follow(chunk + ChunkRecord.next)) {
    image.push(copy(kernel.follow(chunk + ChunkRecord.start), kernel.follow(chunk + ChunkRecord.end)))
  }
  image.push(copy(kernel.follow(last + ChunkRecord.start), kernel.follow(heap + HeapRecord.cursor)))
  return image
}

export function loadImage(kernel: Kernel, image: KernelImage): void {
  for (const { at, words } of image) kernel.ints.set(words, at)
}

export const imageBytes = (image: KernelImage): number =>
  image.reduce((bytes, part) => bytes + part.words.byteLength, 0)
