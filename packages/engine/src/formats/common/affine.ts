// Node transforms, which unlike poses may stretch, shear and mirror.
import {
  apply,
  determinant,
  diagonal,
  diagonalOf,
  fromRotation,
  type Matrix,
  normalMatrix,
  product,
  transpose,
} from '../../math/matrix'
import { compose, fromTurn, IDENTITY, shortestArc, unrotate } from '../../math/quaternion'
import type { Frame, Quat, Vec } from '../../math/types'
import { AXES, add, length, mapVec, normalize, ONES, scale, ZERO } from '../../math/vector'

/** Files round their numbers, so a stretch this close to none, or to a pure scale, is taken for it. */
const ROUNDING = 2e-5

export interface Affine {
  readonly linear: Matrix
  readonly position: Vec
}

export const UNSTRETCHED: Matrix = /* @__PURE__ */ diagonal(ONES)
export const UNMOVED: Affine = { linear: UNSTRETCHED, position: ZERO }

export const stretchBy = (linear: Matrix): Affine => ({ linear, position: ZERO })
export const fromFrame = ({ position, rotation }: Frame): Affine => ({ linear: fromRotation(rotation), position })
export const mapPoint = (affine: Affine, point: Vec): Vec => add(apply(affine.linear, point), affine.position)

/** `inner` followed by `outer`. */
export function chain(outer: Affine, inner: Affine): Affine {
  if (outer === UNMOVED || inner === UNMOVED) return outer === UNMOVED ? inner : outer
  return { linear: product(outer.linear, inner.linear), position: mapPoint(outer, inner.position) }
}

export function invert({ linear, position }: Affine): Affine {
  const inverse = transpose(normalMatrix(linear))
  return { linear: inverse, position: scale(apply(inverse, position), -1) }
}

export const isFlat = (matrix: Matrix): boolean => !(Math.abs(determinant(matrix)) > 0)

export function toColumns({ linear, position }: Affine): number[] {
  return [...linear[0], 0, ...linear[1], 0, ...linear[2], 0, ...position, 1]
}

/** The rotation that puts X along `x`, and Y as near to `y` as that allows. */
export function aimAxes(x: Vec, y: Vec): Quat {
  const arc = length(x) > 0 ? shortestArc(AXES.x, normalize(x)) : IDENTITY
  const [, cosine, sine] = unrotate(arc, y)
  return compose(arc, fromTurn([Math.atan2(sine, cosine), 0, 0]))
}

function tidy(stretch: Matrix): Matrix {
  const isScale = stretch.every((column, index) =>
    column.every((value, row) => row === index || Math.abs(value) <= ROUNDING * Math.abs(column[index])),
  )
  if (!isScale) return stretch
  const factors = diagonalOf(stretch)
  const isAll = (size: number) => factors.every((factor) => Math.abs(Math.abs(factor) - size) <= ROUNDING * size)
  if (isAll(1) && factors[0] > 0) return UNSTRETCHED
  const size = Math.abs(factors[0])
  return diagonal(isAll(size) ? mapVec(factors, (factor) => Math.sign(factor) * size) : factors)
}

/** A transform as a stretch followed by a pose. A mirror is put on X, which leaves shapes round about Y as they are. */
export function split({ linear, position }: Affine): { frame: Frame; stretch: Matrix } {
  if (linear === UNSTRETCHED) return { frame: { position, rotation: IDENTITY }, stretch: linear }
  const rotation = aimAxes(scale(linear[0], determinant(linear) < 0 ? -1 : 1), linear[1])
  return { frame: { position, rotation }, stretch: tidy(product(transpose(fromRotation(rotation)), linear)) }
}
