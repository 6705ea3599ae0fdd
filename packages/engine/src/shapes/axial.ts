// Capsules, cylinders and cones: round about one axis.
import { ShapeKind, ShapeRecord, ShapeTrait } from '../../generated/layout'
import { optional, readAxis, readNonNegative, readObject, readPositive } from '../math/input'
import { diagonalOf, isDiagonal, type Matrix } from '../math/matrix'
import type { Axis, Vec } from '../math/types'
import { AXES, addScaled, dot, mapVec, normalize, scale } from '../math/vector'
import { type ConvexOptions, ConvexShape } from './convex'
import { axialMass, type MassSpread } from './mass'
import type { RecordImage } from './record'
import { centeredExtent, type Extent, type Shape } from './shape'
import { isSameSize } from './sphere'

export interface AxialOptions extends ConvexOptions {
  /** In metres. */
  radius: number
  /** In metres. Half the length along the axis; for a capsule, without its caps. */
  halfHeight: number
  /** Default 'y'. */
  axis?: Axis
}

export abstract class AxialShape extends ConvexShape {
  readonly radius: number
  readonly halfHeight: number
  readonly axis: Axis
  /** @internal The core's radius and half height, and where along the axis its middle lies. */
  protected core = { radius: 0, halfHeight: 0, middle: 0 }

  /** @internal */
  constructor(options: AxialOptions, readHalfHeight = readPositive) {
    super(readObject('options', options))
    this.radius = readPositive('radius', options.radius)
    this.halfHeight = readHalfHeight('halfHeight', options.halfHeight)
    this.axis = optional(readAxis, 'axis', options.axis, 'y')
    this.traits = ShapeTrait.Round
  }

  /** @internal */
  protected extentFor(halfLength: number, innerRadius: number, outerRadius: number): Extent {
    return centeredExtent(
      mapVec(AXES[this.axis], (onAxis) => (onAxis ? halfLength : this.radius)),
      innerRadius,
      outerRadius,
    )
  }

  /** @internal The point of the core's rim towards `direction`, at its top (1) or bottom (-1). */
  protected rimPoint(direction: Vec, end: number): Vec {
    const axis = AXES[this.axis]
    const outward = normalize(addScaled(direction, axis, -dot(direction, axis)))
    return addScaled(scale(outward, this.core.radius), axis, this.core.middle + end * this.core.halfHeight)
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    return this.rimPoint(direction, dot(direction, AXES[this.axis]) < 0 ? -1 : 1)
  }

  /** @internal The options of this shape under a map that keeps it round, and the factor along its axis. */
  protected stretched(matrix: Matrix): (AxialOptions & { along: number; across: number }) | undefined {
    const index = 'xyz'.indexOf(this.axis)
    const factors = diagonalOf(matrix)
    const [along, across] = [factors[index], Math.abs(factors[(index + 1) % 3])]
    if (!isDiagonal(matrix) || !isSameSize(across, factors[(index + 2) % 3])) return undefined
    const margin = this.margin * Math.min(across, Math.abs(along))
    return {
      radius: this.radius * across,
      halfHeight: this.halfHeight * Math.abs(along),
      axis: this.axis,
      margin,
      along,
      across,
    }
  }

  /** @internal */
  protected axialRecord(kind: number): RecordImage {
    const record = this.beginRecord(kind)
    record.setVec(ShapeRecord.vector, AXES[this.axis])
    record.floats[ShapeRecord.halfHeight] = this.core.halfHeight
    record.floats[ShapeRecord.ringRadius] = this.core.radius
    record.floats[ShapeRecord.middle] = this.core.middle
    return record
  }
}

export class CapsuleShape extends AxialShape {
  readonly type = 'capsule'
  /** @internal */
  readonly extent: Extent

  constructor(options: AxialOptions) {
    super(options, readNonNegative)
    const { radius, halfHeight } = this
    this.rounding = radius
    this.core.halfHeight = halfHeight
    this.extent = this.extentFor(halfHeight + radius, radius, halfHeight + radius)
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    const options = this.stretched(matrix)
    return options && isSameSize(options.along, options.across) ? new CapsuleShape(options) : super.mapped(matrix)
  }

  /** @internal */
  protected measureMass(): MassSpread {
    const { radius: r, halfHeight: h } = this
    const tube = 2 * Math.PI * r * r * h
    const caps = (4 / 3) * Math.PI * r * r * r
    const along = (tube * h * h) / 3 + caps * (h * h + (3 * h * r) / 4 + (r * r) / 5)
    return axialMass(
      tube + caps,
      AXES[this.axis],
      along / (tube + caps),
      (r * r * (tube / 4 + caps / 5)) / (tube + caps),
    )
  }

  /** @internal */
  toRecord(): RecordImage {
    return this.axialRecord(ShapeKind.Capsule)
  }
}

export class CylinderShape extends AxialShape {
  readonly type = 'cylinder'
  /** @internal */
  readonly extent: Extent

  constructor(options: AxialOptions) {
    super(options)
    const { radius, halfHeight } = this
    this.extent = this.extentFor(
      halfHeight,
      Math.min(radius, halfHeight),
      Math.sqrt(radius * radius + halfHeight * halfHeight),
    )
    this.roundBy(this.extent.innerRadius)
    this.core = { radius: radius - this.rounding, halfHeight: halfHeight - this.rounding, middle: 0 }
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    const options = this.stretched(matrix)
    return options ? new CylinderShape(options) : super.mapped(matrix)
  }

  /** @internal */
  protected measureMass(): MassSpread {
    const { radius: r, halfHeight: h } = this
    return axialMass(2 * Math.PI * r * r * h, AXES[this.axis], (h * h) / 3, (r * r) / 4)
  }

  /** @internal */
  toRecord(): RecordImage {
    return this.axialRecord(ShapeKind.Cylinder)
  }
}

/** Centred halfway up, with its apex towards the positive end of its axis. */
export class ConeShape extends AxialShape {
  readonly type = 'cone'
  /** @internal */
  readonly extent: Extent

  constructor(options: AxialOptions) {
    super(options)
    const { radius: r, halfHeight: h } = this
    const innerRadius = (2 * h * r) / (r + Math.sqrt(r * r + 4 * h * h))
    const outerRadius = Math.max(2 * h - innerRadius, Math.sqrt(r * r + innerRadius * innerRadius))
    this.extent = { ...this.extentFor(h, innerRadius, outerRadius), center: scale(AXES[this.axis], innerRadius - h) }
    this.roundBy(innerRadius)
    // Moving every face in by the same depth shrinks a cone about the centre of its inscribed ball.
    const kept = 1 - this.rounding / innerRadius
    this.core = { radius: r * kept, halfHeight: h * kept, middle: (innerRadius - h) * (1 - kept) }
  }

  /** @internal */
  override coreAlong(direction: Vec): Vec {
    const apex = scale(AXES[this.axis], this.core.middle + this.core.halfHeight)
    const rim = this.rimPoint(direction, -1)
    return dot(apex, direction) > dot(rim, direction) ? apex : rim
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    const options = this.stretched(matrix)
    return options && options.along > 0 ? new ConeShape(options) : super.mapped(matrix)
  }

  /** @internal */
  protected measureMass(): MassSpread {
    const { radius: r, halfHeight: h } = this
    const axis = AXES[this.axis]
    return axialMass((2 / 3) * Math.PI * r * r * h, axis, (3 * h * h) / 20, (3 * r * r) / 20, scale(axis, -h / 2))
  }

  /** @internal */
  toRecord(): RecordImage {
    return this.axialRecord(ShapeKind.Cone)
  }
}
