import { ShapeKind, ShapeTrait } from '../../generated/layout'
import { readObject, readPositive } from '../math/input'
import { diagonalOf, isDiagonal, type Matrix } from '../math/matrix'
import type { Vec } from '../math/types'
import { AXES, ZERO } from '../math/vector'
import { type ConvexOptions, ConvexShape } from './convex'
import { axialMass, type MassSpread } from './mass'
import type { RecordImage } from './record'
import { centeredExtent, type Extent, type Shape } from './shape'

export interface SphereOptions extends ConvexOptions {
  /** In metres. */
  radius: number
}

export const isSameSize = (a: number, b: number): boolean => Math.abs(Math.abs(a) - Math.abs(b)) <= 1e-6 * Math.abs(a)

export class SphereShape extends ConvexShape {
  readonly type = 'sphere'
  readonly radius: number
  /** @internal */
  readonly extent: Extent

  constructor(options: SphereOptions) {
    super(readObject('options', options))
    const radius = readPositive('radius', options.radius)
    this.radius = radius
    this.rounding = radius
    this.traits = ShapeTrait.Round
    this.extent = centeredExtent([radius, radius, radius], radius, radius)
  }

  /** @internal */
  coreAlong(): Vec {
    return ZERO
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    const [x, y, z] = diagonalOf(matrix)
    const isUniform = isDiagonal(matrix) && isSameSize(x, y) && isSameSize(x, z)
    return isUniform ? new SphereShape({ radius: this.radius * Math.abs(x) }) : super.mapped(matrix)
  }

  /** @internal */
  protected measureMass(): MassSpread {
    const squared = this.radius * this.radius
    return axialMass((4 / 3) * Math.PI * squared * this.radius, AXES.y, squared / 5, squared / 5)
  }

  /** @internal */
  toRecord(): RecordImage {
    return this.beginRecord(ShapeKind.Sphere)
  }
}
