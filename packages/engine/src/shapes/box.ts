import { ShapeKind, ShapeRecord } from '../../generated/layout'
import { readObject, readPositive, vectorOf } from '../math/input'
import { apply, diagonal, diagonalOf, isDiagonal, type Matrix } from '../math/matrix'
import type { Vec, Vector3, VectorInput } from '../math/types'
import { frozenVector3, length, mapVec, multiply, ZERO } from '../math/vector'
import { type ConvexOptions, ConvexShape } from './convex'
import { ConvexHullShape } from './convex-hull'
import type { MassSpread } from './mass'
import type { RecordImage } from './record'
import { centeredExtent, type Extent, type Shape } from './shape'

export interface BoxOptions extends ConvexOptions {
  /** In metres. Half the width, height and depth. */
  halfExtents: VectorInput
}

export function cornersOf(min: Vec, max: Vec): Vec[] {
  return Array.from({ length: 8 }, (_, corner) => mapVec(min, (low, axis) => (corner & (1 << axis) ? max[axis] : low)))
}

export class BoxShape extends ConvexShape {
  readonly type = 'box'
  readonly halfExtents: Readonly<Vector3>
  /** @internal */
  readonly extent: Extent

  constructor(options: BoxOptions) {
    super(readObject('options', options))
    const half = vectorOf(readPositive)('halfExtents', options.halfExtents)
    this.halfExtents = frozenVector3(half)
    this.extent = centeredExtent(half, Math.min(...half))
    this.roundBy(this.extent.innerRadius)
  }

  get #core(): Vec {
    return mapVec(this.extent.max, (half) => half - this.rounding)
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    return mapVec(this.#core, (half, axis) => (direction[axis] < 0 ? -half : half))
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    const { min, max } = this.extent
    const margin = this.margin * Math.min(...matrix.map(length))
    if (isDiagonal(matrix))
      return new BoxShape({ halfExtents: mapVec(multiply(diagonalOf(matrix), max), Math.abs), margin })
    return new ConvexHullShape({ points: cornersOf(min, max).map((corner) => apply(matrix, corner)), margin })
  }

  /** @internal */
  protected measureMass(): MassSpread {
    const half = this.extent.max
    const mass = 8 * half[0] * half[1] * half[2]
    return { mass, center: ZERO, moments: diagonal(mapVec(half, (size) => (mass * size * size) / 3)) }
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.Box)
    record.setVec(ShapeRecord.vector, this.#core)
    return record
  }
}
