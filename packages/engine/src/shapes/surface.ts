import { SurfaceRecord } from '../../generated/layout'
import { CaromError } from '../math/errors'
import { readFloats } from './points'
import type { RecordImage } from './record'
import { Shape } from './shape'

export interface SurfaceOptions {
  /** One friction for each triangle, in place of the body's. */
  friction?: ArrayLike<number>
  /** One restitution for each triangle, in place of the body's. */
  restitution?: ArrayLike<number>
}

function readPerTriangle(
  name: string,
  values: ArrayLike<number> | undefined,
  triangles: number,
): Float32Array | undefined {
  if (values === undefined) return undefined
  const floats = readFloats(name, values, 0)
  if (floats.length !== triangles)
    throw new CaromError(`${name} needs one value for each of the ${triangles} triangles, but has ${floats.length}`)
  return floats
}

/** A shape made of triangles, each of which can be hit from either side. Its arrays must not be changed. */
export abstract class SurfaceShape extends Shape {
  readonly triangleCount: number
  readonly friction: Float32Array | undefined
  readonly restitution: Float32Array | undefined

  /** @internal */
  constructor(options: SurfaceOptions, triangleCount: number) {
    super()
    this.triangleCount = triangleCount
    this.friction = readPerTriangle('friction', options.friction, triangleCount)
    this.restitution = readPerTriangle('restitution', options.restitution, triangleCount)
  }

  /** The part that a triangle belongs to. */
  partOf(_triangle: number): number {
    return 0
  }

  /** @internal */
  protected override beginRecord(kind: number, words?: number): RecordImage {
    const record = super.beginRecord(kind, words)
    if (this.friction) record.arrays.push([SurfaceRecord.frictions, this.friction])
    if (this.restitution) record.arrays.push([SurfaceRecord.restitutions, this.restitution])
    return record
  }
}
