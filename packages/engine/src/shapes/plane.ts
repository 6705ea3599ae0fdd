import { ShapeKind, ShapeRecord } from '../../generated/layout'
import { optional, readDirection, readNumber, readObject } from '../math/input'
import { apply, type Matrix, normalMatrix } from '../math/matrix'
import type { Vector3, VectorInput } from '../math/types'
import { AXES, fromVector3, frozenVector3, length, scale } from '../math/vector'
import { type MassSpread, NO_MASS } from './mass'
import type { RecordImage } from './record'
import { centeredExtent, type Extent, Shape } from './shape'

/** In metres. The broadphase needs a box, so a plane ends this far from its origin. */
const REACH = 1e7

export interface PlaneOptions {
  /** Points out of the solid side. Default [0, 1, 0]. */
  normal?: VectorInput
  /** In metres, from the origin along the normal. Default 0. */
  offset?: number
}

/** All that lies behind a plane. It cannot be dynamic. */
export class PlaneShape extends Shape {
  readonly type = 'plane'
  readonly normal: Readonly<Vector3>
  readonly offset: number
  /** @internal */
  readonly extent: Extent

  constructor(options: PlaneOptions = {}) {
    super()
    const normal = optional(readDirection, 'normal', readObject('options', options).normal, AXES.y)
    this.normal = frozenVector3(normal)
    this.offset = optional(readNumber, 'offset', options.offset, 0)
    this.extent = { ...centeredExtent([REACH, REACH, REACH], 1), center: scale(normal, this.offset - 1) }
  }

  /** @internal */
  mapped(matrix: Matrix): Shape {
    const normal = apply(normalMatrix(matrix), fromVector3(this.normal))
    return new PlaneShape({ normal, offset: this.offset / length(normal) })
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return NO_MASS
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.Plane)
    record.setVec(ShapeRecord.vector, fromVector3(this.normal))
    record.floats[ShapeRecord.halfHeight] = this.offset
    return record
  }
}
