// Bounding-box trees for meshes and compounds, built by the kernel's own builder in an instance kept for the purpose.
import { HeapKind, TreeItemRecord, TreeNodeRecord } from '../../generated/layout'
import { Kernel, NO_CALLBACKS, WORD_BYTES } from '../kernel/kernel'
import type { Vec } from '../math/types'

/** Memory never shrinks, so a larger job gets an instance of its own, which is then dropped. */
const MOST_SHARED_ITEMS = 20000
const ID_LANE = 3

export interface CookedTree {
  readonly nodes: Int32Array
  /** The items' indices in the order of the leaves. */
  readonly order: Int32Array
}

let shared: Kernel | undefined

type Take = (words: number) => number

function cook(count: number, leafSize: number, fill: (kernel: Kernel, items: number, take: Take) => void): CookedTree {
  shared ??= new Kernel(NO_CALLBACKS)
  const kernel = count > MOST_SHARED_ITEMS ? new Kernel(NO_CALLBACKS) : shared
  const blocks: [at: number, words: number][] = []
  const take: Take = (words) => {
    const at = kernel.allocate(HeapKind.Transient, words, `building the tree of ${count} parts`)
    blocks.push([at, words])
    return at
  }
  try {
    const items = take(count * TreeItemRecord.words)
    // With several items to a leaf, a node has at least three children, so there are under half as many nodes as items.
    const nodes = take(Math.ceil(leafSize > 1 ? count / 2 + 1 : count) * TreeNodeRecord.words)
    fill(kernel, items, take)
    const nodeCount = kernel.exports.buildTree(items * WORD_BYTES, count, leafSize, nodes * WORD_BYTES)
    const { ints } = kernel
    const order = new Int32Array(count)
    for (let index = 0; index < count; index++)
      order[index] = ints[items + index * TreeItemRecord.words + TreeItemRecord.minAndId + ID_LANE]
    return { nodes: ints.slice(nodes, nodes + nodeCount * TreeNodeRecord.words), order }
  } finally {
    for (const [at, words] of blocks) kernel.release(HeapKind.Transient, at, words)
  }
}

export function cookTriangleTree(positions: Float32Array, indices: Uint32Array): CookedTree {
  const count = indices.length / 3
  return cook(count, 4, (kernel, items, take) => {
    const [positionsAt, indicesAt] = [take(positions.length + 1), take(indices.length)]
    kernel.floats.set(positions, positionsAt)
    kernel.ints.set(indices, indicesAt)
    kernel.exports.boxTriangles(positionsAt * WORD_BYTES, indicesAt * WORD_BYTES, count, items * WORD_BYTES)
  })
}

export function cookBoxTree(boxes: readonly { min: Vec; max: Vec }[]): CookedTree {
  return cook(boxes.length, 1, (kernel, items) => {
    for (const [index, { min, max }] of boxes.entries()) {
      const at = items + index * TreeItemRecord.words
      kernel.setVec(at + TreeItemRecord.minAndId, min)
      kernel.setVec(at + TreeItemRecord.max, max)
      kernel.ints[at + TreeItemRecord.minAndId + ID_LANE] = index
    }
  })
}
