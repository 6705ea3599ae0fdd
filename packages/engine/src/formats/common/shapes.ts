// The shapes that files describe, made from the engine's.
import { CaromError } from '../../math/errors'
import { diagonal, type Matrix } from '../../math/matrix'
import type { Vec } from '../../math/types'
import { mapVec } from '../../math/vector'
import { CapsuleShape, ConeShape, CylinderShape } from '../../shapes/axial'
import { BoxShape } from '../../shapes/box'
import { CompoundShape } from '../../shapes/compound'
import { spreadDirections } from '../../shapes/convex'
import { ConvexHullShape } from '../../shapes/convex-hull'
import { HeightfieldShape } from '../../shapes/heightfield'
import { MultiSphereShape } from '../../shapes/implicit'
import type { Shape } from '../../shapes/shape'
import { isSameSize, SphereShape } from '../../shapes/sphere'
import { TriangleMeshShape } from '../../shapes/triangle-mesh'
import { isFlat, UNSTRETCHED } from './affine'
import { cornerBudget } from './limits'
import type { Warn } from './scene'

const RIM_POINTS = 32
/** The share of its greatest size that a flat shape is given as its thickness. */
const THINNEST = 1e-3

/** Along X and along Z. */
export type Radii = readonly [number, number]

/** Round about Y. A capsule's height is between the centres of its caps. */
export interface RoundSizes {
  readonly height: number
  readonly top: Radii
  readonly bottom: Radii
}

const isPoint = (radii: Radii) => radii[0] === 0 && radii[1] === 0
const stretched = (shape: Shape, factors: Vec) =>
  factors.every((factor) => isSameSize(factor, 1) && factor > 0) ? shape : shape.mapped(diagonal(factors))

/** The width along Z for each unit along X, if both ends agree on it. */
function aspectOf({ top, bottom }: RoundSizes): number | undefined {
  const aspects = [top, bottom].filter((radii) => !isPoint(radii)).map(([x, z]) => z / x)
  if (aspects.length === 0) throw new CaromError('Its radius is 0')
  const isShared = aspects.every((aspect) => aspect > 0 && aspect < Infinity && isSameSize(aspect, aspects[0]))
  return isShared ? aspects[0] : undefined
}

function hullOfEnds({ height, top, bottom }: RoundSizes, end: (radii: Radii) => Vec[]): Shape {
  const raised = (radii: Radii, y: number) => end(radii).map((point): Vec => [point[0], point[1] + y, point[2]])
  return new ConvexHullShape({ points: [...raised(top, height / 2), ...raised(bottom, -height / 2)] })
}

function rim([x, z]: Radii): Vec[] {
  // Pushed out so that the polygon has the ellipse's area.
  const step = (2 * Math.PI) / RIM_POINTS
  const reach = Math.sqrt(step / Math.sin(step))
  return Array.from({ length: RIM_POINTS }, (_, at) => [
    x * reach * Math.cos(at * step),
    0,
    z * reach * Math.sin(at * step),
  ])
}

export function cylinderOf(sizes: RoundSizes, warn: Warn): Shape {
  const [top, bottom] = [sizes.top[0], sizes.bottom[0]]
  const radius = Math.max(top, bottom)
  const aspect = aspectOf(sizes)
  if (sizes.height === 0) warn('It has no height, so it was given a little')
  const halfHeight = sizes.height / 2 || radius * THINNEST
  if (aspect && isSameSize(top, bottom)) return stretched(new CylinderShape({ radius, halfHeight }), [1, 1, aspect])
  if (aspect && top * bottom === 0) return stretched(new ConeShape({ radius, halfHeight }), [1, top ? -1 : 1, aspect])
  return hullOfEnds(sizes, rim)
}

/** A cap is as high as its radius along X, unless `capHeight` says otherwise. */
export function capsuleOf(sizes: RoundSizes, capHeight?: number): Shape {
  const [top, bottom] = [sizes.top[0], sizes.bottom[0]]
  const aspect = aspectOf(sizes)
  if (!aspect) {
    const directions = spreadDirections(3)
    return hullOfEnds(sizes, ([x, z]) => directions.map((way) => [way[0] * x, way[1] * (capHeight ?? x), way[2] * z]))
  }
  const rise = capHeight ? capHeight / top : 1
  const halfHeight = sizes.height / 2 / rise
  const spheres = [top, bottom].map((radius, end) => ({ center: [0, end ? -halfHeight : halfHeight, 0], radius }))
  const round = isSameSize(top, bottom)
    ? new CapsuleShape({ radius: top, halfHeight })
    : new MultiSphereShape({ spheres })
  return stretched(round, [1, rise, aspect])
}

export const sphereOf = (radius: number): Shape => new SphereShape({ radius })

export function boxOf(halfExtents: Vec, warn: Warn): Shape {
  if (halfExtents.includes(0)) warn('It is flat, so it was given a little thickness')
  const least = Math.max(...halfExtents) * THINNEST
  return new BoxShape({ halfExtents: mapVec(halfExtents, (half) => half || least) })
}

function cornersIn(shape: Shape): number {
  if (shape instanceof CompoundShape) return shape.leaves.reduce((total, leaf) => total + cornersIn(leaf.shape), 0)
  if (shape instanceof TriangleMeshShape) return shape.positions.length / 3 + shape.indices.length
  if (shape instanceof HeightfieldShape) return shape.triangleCount * 3
  return shape instanceof ConvexHullShape ? shape.points.length : 1
}

/** Makes each of a file's shapes once for each size that it is used at. */
export class ShapeCache {
  readonly budget = cornerBudget()
  readonly #made = new Map<unknown, Shape | undefined>()
  readonly #stretched = new Map<Shape, Map<string, Shape>>()

  get(key: unknown, make: () => Shape | undefined): Shape | undefined {
    if (!this.#made.has(key)) this.#made.set(key, make())
    return this.#made.get(key)
  }

  /** Gives nothing for a stretch that flattens the shape. */
  stretch(shape: Shape, stretch: Matrix): Shape | undefined {
    if (stretch === UNSTRETCHED) return shape
    if (isFlat(stretch)) return undefined
    const sizes = this.#stretched.get(shape) ?? new Map<string, Shape>()
    this.#stretched.set(shape, sizes)
    const key = Float32Array.from(stretch.flat()).join()
    if (!sizes.has(key)) {
      this.budget.spend(cornersIn(shape))
      sizes.set(key, shape.mapped(stretch))
    }
    return sizes.get(key)
  }
}
