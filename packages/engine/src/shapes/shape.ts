import { BoundsRecord, ShapeRecord } from '../../generated/layout'
import { reject } from '../math/errors'
import { type Reader, readVector } from '../math/input'
import { diagonal, type Matrix } from '../math/matrix'
import type { Vec, Vector3, VectorInput } from '../math/types'
import { distance, length, lerp, toVector3 } from '../math/vector'
import type { MassSpread } from './mass'
import { type RecordContext, RecordImage } from './record'

export const SHAPE_TYPES = [
  'sphere',
  'box',
  'capsule',
  'cylinder',
  'cone',
  'multiSphere',
  'convexHull',
  'minkowskiSum',
  'customConvex',
  'scaled',
  'plane',
  'compound',
  'triangleMesh',
  'heightfield',
] as const

export type ShapeType = (typeof SHAPE_TYPES)[number]

/** A shape's size, as the kernel's tolerances and bounds need it. */
export interface Extent {
  readonly min: Vec
  readonly max: Vec
  /** A point well inside, and the distance from it to the farthest point. */
  readonly center: Vec
  readonly outerRadius: number
  /** Half the least thickness. */
  readonly innerRadius: number
}

export function boxExtent(min: Vec, max: Vec, innerRadius: number): Extent {
  return { min, max, center: lerp(min, max, 0.5), outerRadius: distance(min, max) / 2, innerRadius }
}

/** Shapes never change, belong to no world, and can be shared by any number of bodies. */
export abstract class Shape {
  abstract readonly type: ShapeType
  /** @internal */
  abstract readonly extent: Extent
  /** @internal The kernel's ShapeTrait bits. */
  traits = 0
  #unitMass: MassSpread | undefined

  /** The box around the shape, in its own frame. */
  get bounds(): { min: Vector3; max: Vector3 } {
    return { min: toVector3(this.extent.min), max: toVector3(this.extent.max) }
  }

  /** In m³; 0 for planes and heightfields. */
  get volume(): number {
    return this.unitMass.mass
  }

  /** A new shape, stretched along each axis. A negative factor mirrors it. */
  scaled(factors: VectorInput): Shape {
    const vector = readVector('scale', factors)
    if (vector.includes(0)) reject('scale', 'non-zero along every axis', factors)
    return this.mapped(diagonal(vector))
  }

  /** @internal At density 1. */
  get unitMass(): MassSpread {
    this.#unitMass ??= this.measureMass()
    return this.#unitMass
  }

  /** @internal From `point` to the farthest point, or a little more. */
  reachFrom(point: Vec): number {
    return this.extent.outerRadius + distance(point, this.extent.center)
  }

  /** @internal The shape under an invertible linear map. */
  abstract mapped(matrix: Matrix): Shape

  /** @internal */
  abstract toRecord(context: RecordContext): RecordImage

  /** @internal */
  protected abstract measureMass(): MassSpread

  /** @internal A record with the fields that every shape has. */
  protected beginRecord(kind: number, words: number = ShapeRecord.words): RecordImage {
    const record = new RecordImage(words)
    record.ints[ShapeRecord.kind] = kind
    record.ints[ShapeRecord.traits] = this.traits
    record.ints[ShapeRecord.type] = SHAPE_TYPES.indexOf(this.type)
    record.floats[ShapeRecord.outerRadius] = this.extent.outerRadius
    record.floats[ShapeRecord.innerRadius] = this.extent.innerRadius
    record.setVec(ShapeRecord.bounds + BoundsRecord.min, this.extent.min)
    record.setVec(ShapeRecord.bounds + BoundsRecord.max, this.extent.max)
    record.setVec(ShapeRecord.center, this.extent.center)
    return record
  }
}

export const readShape: Reader<Shape> = (name, value) =>
  value instanceof Shape ? value : reject(name, 'a shape, such as a BoxShape', value)

/** The extent of a shape that is symmetric about its origin. */
export function centeredExtent(half: Vec, innerRadius: number, outerRadius = length(half)): Extent {
  return { min: [-half[0], -half[1], -half[2]], max: half, center: [0, 0, 0], outerRadius, innerRadius }
}
