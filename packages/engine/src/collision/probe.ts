// The kernel's query record: where a query's arguments go, and where its hits come back.
import { BodyRecord, HitRecord, QueryRecord, StorageRecord } from '../../generated/layout'
import type { Kernel } from '../kernel/kernel'
import type { Frame, Vec } from '../math/types'
import { add, ZERO } from '../math/vector'
import type { Shape } from '../shapes/shape'
import { type Space, writePosition } from './space'

export interface RawHit {
  readonly id: number
  readonly point: Vec
  /** Out of the body that was hit. */
  readonly normal: Vec
  /** The share of the path, or for an overlap the gap. */
  readonly measure: number
  readonly child: number
  readonly triangle: number
}

export const queryOf = (kernel: Kernel): number => kernel.exports.queryAddress() >>> 2

/** Fills one of the query's two bodies. */
export function placeProbe(space: Space<unknown>, at: number, shape: Shape, frame: Frame): void {
  const { kernel } = space
  kernel.point(at + BodyRecord.shape, space.shapes.borrow(shape))
  writePosition(kernel, at, frame.position)
  kernel.setVec(at + BodyRecord.rotation, frame.rotation)
  kernel.floats[at + BodyRecord.innerRadius] = shape.extent.innerRadius
  kernel.floats[at + BodyRecord.outerRadius] = shape.reachFrom(ZERO)
}

export function readHits(kernel: Kernel, query: number, origin: Vec, lastOnly: boolean): RawHit[] {
  const { ints, floats } = kernel
  const count = ints[query + QueryRecord.hits + StorageRecord.count]
  const first = kernel.follow(query + QueryRecord.hits + StorageRecord.data)
  const hits: RawHit[] = []
  for (let index = lastOnly ? Math.max(count - 1, 0) : 0; index < count; index++) {
    const at = first + index * HitRecord.words
    hits.push({
      id: ints[at + HitRecord.body],
      point: add(origin, kernel.vec(at + HitRecord.point)),
      normal: kernel.vec(at + HitRecord.normal),
      measure: floats[at + HitRecord.measure],
      child: ints[at + HitRecord.child],
      triangle: ints[at + HitRecord.triangle],
    })
  }
  return hits
}
