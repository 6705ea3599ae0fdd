import { MappedRecord, ShapeKind, ShapeRecord, ShapeTrait } from '../../generated/layout'
import { reject } from '../math/errors'
import { optional, type Reader, readDirection, readNonNegative } from '../math/input'
import { apply, type Matrix, product, transpose } from '../math/matrix'
import type { Vec, Vector3, VectorInput } from '../math/types'
import { add, addScaled, distance, dot, normalize, scale, subtract, toVector3, ZERO } from '../math/vector'
import { boundsOf, buildPolytope, trianglesOf } from './hull/polytope'
import { combineMasses, type MassSpread, mapMass, triangleMass, weigh } from './mass'
import type { RecordImage } from './record'
import { type Extent, Shape } from './shape'

export interface ConvexOptions {
  /** In metres. Rounds the edges inward by this radius; the faces stay where they are. Default 0. */
  margin?: number
}

/** A shape with no dents. */
export abstract class ConvexShape extends Shape {
  /** In metres. The radius by which edges are rounded. */
  readonly margin: number

  /** @internal */
  constructor(options: ConvexOptions) {
    super()
    this.margin = optional(readNonNegative, 'margin', options.margin, 0)
  }

  /** The point of the shape that lies farthest along a direction, in its own frame. */
  getSupport(direction: VectorInput): Vector3 {
    return toVector3(this.farthestAlong(readDirection('direction', direction)))
  }

  /** @internal The shape is its core grown by this. */
  rounding = 0

  /** @internal For a unit direction. */
  abstract coreAlong(direction: Vec): Vec

  /** @internal For a unit direction. */
  farthestAlong(direction: Vec): Vec {
    return addScaled(this.coreAlong(direction), direction, this.rounding)
  }

  /** @internal */
  mapped(matrix: Matrix): Shape {
    return new ScaledShape(this, matrix)
  }

  /** @internal Rounds by the margin, as far as a shape of this inner radius allows. */
  protected roundBy(innerRadius: number): void {
    this.rounding = Math.min(this.margin, innerRadius * 0.99)
    if (this.rounding > 0) this.traits |= ShapeTrait.Round
  }

  /** @internal */
  protected override beginRecord(kind: number, words?: number): RecordImage {
    const record = super.beginRecord(kind, words)
    record.floats[ShapeRecord.radius] = this.rounding
    return record
  }
}

export const readConvex: Reader<ConvexShape> = (name, value) =>
  value instanceof ConvexShape ? value : reject(name, 'a convex shape', value)

/** Unit vectors through the points of a cube's surface, `steps` to each half side. */
export function spreadDirections(steps: number): Vec[] {
  const directions: Vec[] = []
  for (let x = -steps; x <= steps; x++) {
    for (let y = -steps; y <= steps; y++) {
      const isOnSide = Math.abs(x) === steps || Math.abs(y) === steps
      for (let z = -steps; z <= steps; z += isOnSide ? 1 : 2 * steps) directions.push(normalize([x, y, z]))
    }
  }
  return directions
}

/** The extent of a shape known only by its support points. Samples can miss a little of the outer radius. */
export function sampleExtent(shape: ConvexShape): Extent {
  const directions = spreadDirections(2)
  const points = directions.map((direction) => shape.farthestAlong(direction))
  const { min, max } = boundsOf(points)
  const center = scale(points.reduce(add, ZERO), 1 / points.length)
  const innerRadius = Math.min(...points.map((point, index) => dot(subtract(point, center), directions[index])))
  const outerRadius = Math.max(...points.map((point) => distance(point, center))) * 1.06
  return { min, max, center, outerRadius, innerRadius: Math.max(innerRadius, outerRadius * 0.005) }
}

/** From two hulls of support points. Their error falls with the square of the spacing, so it can be extrapolated away. */
export function sampleMass(shape: ConvexShape): MassSpread {
  const hullMass = (steps: number) => {
    const points = spreadDirections(steps).map((direction) => shape.farthestAlong(direction))
    return triangleMass(trianglesOf(buildPolytope('The support points', points)), shape.extent.center)
  }
  return combineMasses([weigh(hullMass(10), 4 / 3), weigh(hullMass(5), -1 / 3)])
}

/** What `scaled()` gives where no simpler shape fits, such as an ellipsoid. */
export class ScaledShape extends ConvexShape {
  readonly type = 'scaled'
  readonly shape: ConvexShape
  /** The linear map, as its three columns. */
  readonly matrix: Matrix
  /** @internal */
  readonly extent: Extent
  readonly #transposed: Matrix

  /** @internal */
  constructor(shape: ConvexShape, matrix: Matrix) {
    super({})
    this.shape = shape
    this.matrix = matrix
    this.#transposed = transpose(matrix)
    this.traits = shape.traits
    this.extent = sampleExtent(this)
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    return apply(this.matrix, this.shape.farthestAlong(normalize(apply(this.#transposed, direction))))
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    return this.shape.mapped(product(matrix, this.matrix))
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return mapMass(this.shape.unitMass, this.matrix)
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.Mapped, MappedRecord.words)
    record.setMatrix(MappedRecord.matrix, this.matrix)
    record.setMatrix(MappedRecord.transposed, this.#transposed)
    record.shapes.push([MappedRecord.inner, this.shape])
    return record
  }
}
