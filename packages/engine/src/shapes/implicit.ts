// Convex shapes that are known by their support points alone.
import { MultiSphereRecord, ShapeKind, ShapeTrait, SumRecord } from '../../generated/layout'
import { CaromError } from '../math/errors'
import { readFunction, readList, readNonNegative, readObject, readVector } from '../math/input'
import type { Vec, Vector3, VectorInput } from '../math/types'
import {
  add,
  addScaled,
  dot,
  fromVector3,
  frozenVector3,
  lerp,
  mapVec,
  multiply,
  normalize,
  subtract,
  toVector3,
} from '../math/vector'
import { type ConvexOptions, ConvexShape, readConvex, sampleExtent, sampleMass } from './convex'
import { farthest } from './hull/quickhull'
import type { MassSpread } from './mass'
import type { RecordImage } from './record'
import type { Extent } from './shape'

export interface MultiSphereOptions extends ConvexOptions {
  spheres: readonly { center: VectorInput; radius: number }[]
}

/** The smallest convex shape around several spheres. */
export class MultiSphereShape extends ConvexShape {
  readonly type = 'multiSphere'
  readonly spheres: readonly { readonly center: Readonly<Vector3>; readonly radius: number }[]
  /** @internal */
  readonly extent: Extent

  constructor(options: MultiSphereOptions) {
    super(readObject('options', options))
    this.spheres = readList('spheres', options.spheres).map((sphere, index) => ({
      center: frozenVector3(readVector(`spheres[${index}].center`, readObject(`spheres[${index}]`, sphere).center)),
      radius: readNonNegative(`spheres[${index}].radius`, sphere.radius),
    }))
    if (!this.spheres.some((sphere) => sphere.radius > 0))
      throw new CaromError('spheres needs at least one sphere with a radius above 0')
    this.rounding = this.spheres.reduce((least, sphere) => Math.min(least, sphere.radius), Infinity)
    this.traits = ShapeTrait.Round
    this.extent = sampleExtent(this)
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    const { center, radius } = farthest(
      this.spheres,
      (sphere) => dot(fromVector3(sphere.center), direction) + sphere.radius,
    )
    return addScaled(fromVector3(center), direction, radius - this.rounding)
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return sampleMass(this)
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.MultiSphere, MultiSphereRecord.words)
    const spheres = this.spheres.flatMap(({ center, radius }) => [...fromVector3(center), radius - this.rounding])
    record.ints[MultiSphereRecord.count] = this.spheres.length
    record.arrays.push([MultiSphereRecord.spheres, Float32Array.from(spheres)])
    return record
  }
}

export interface MinkowskiSumOptions extends ConvexOptions {
  a: ConvexShape
  b: ConvexShape
}

/** Every point of one convex shape added to every point of another. */
export class MinkowskiSumShape extends ConvexShape {
  readonly type = 'minkowskiSum'
  readonly a: ConvexShape
  readonly b: ConvexShape
  /** @internal */
  readonly extent: Extent

  constructor(options: MinkowskiSumOptions) {
    super(readObject('options', options))
    this.a = readConvex('a', options.a)
    this.b = readConvex('b', options.b)
    this.rounding = this.a.rounding + this.b.rounding
    this.traits = this.a.traits | this.b.traits
    this.extent = sampleExtent(this)
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    return add(this.a.coreAlong(direction), this.b.coreAlong(direction))
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return sampleMass(this)
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.Sum, SumRecord.words)
    record.shapes.push([SumRecord.first, this.a], [SumRecord.second, this.b])
    return record
  }
}

/** Given a unit direction, returns the point of the shape that lies farthest along it. It must always give the same answer. */
export type SupportFunction = (direction: Vector3) => VectorInput

export interface CustomConvexOptions extends ConvexOptions {
  support: SupportFunction
}

/** Any convex shape, from its support function. The function runs on the calling thread, several times for each pair. */
export class CustomConvexShape extends ConvexShape {
  readonly type = 'customConvex'
  readonly support: SupportFunction
  /** @internal */
  readonly extent: Extent
  /** With a margin, the core is the shape shrunk along each axis, so that rounded it fills the same box. */
  #shrink: { middle: Vec; factors: Vec } | undefined

  constructor(options: CustomConvexOptions) {
    super(readObject('options', options))
    this.support = readFunction('support', options.support)
    this.traits = ShapeTrait.Round | ShapeTrait.CallsHost
    const sharp = sampleExtent(this)
    if (!(sharp.outerRadius > 0))
      throw new CaromError('support gives the same point in every direction, so the shape has no size')
    this.roundBy(sharp.innerRadius)
    if (this.rounding > 0) {
      const factors = mapVec(subtract(sharp.max, sharp.min), (size) => Math.max(1 - (2 * this.rounding) / size, 0.01))
      this.#shrink = { middle: lerp(sharp.min, sharp.max, 0.5), factors }
    }
    this.extent = sharp
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    const along = (unit: Vec) => readVector('The result of support', this.support(toVector3(unit)))
    if (!this.#shrink) return along(direction)
    const { middle, factors } = this.#shrink
    return add(middle, multiply(subtract(along(normalize(multiply(direction, factors))), middle), factors))
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return sampleMass(this)
  }

  /** @internal */
  toRecord(): RecordImage {
    return this.beginRecord(ShapeKind.Custom)
  }
}
