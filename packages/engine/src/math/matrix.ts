import { compose, IDENTITY, normalizeQuat, rotate } from './quaternion'
import type { Quat, Vec } from './types'
import { AXES, add, addScaled, cross, dot, scale } from './vector'

/** A 3×3 matrix, by columns. */
export type Matrix = readonly [Vec, Vec, Vec]

const mapColumns = (m: Matrix, change: (column: Vec, index: number) => Vec): Matrix => [
  change(m[0], 0),
  change(m[1], 1),
  change(m[2], 2),
]

export const diagonal = (v: Vec): Matrix => [
  [v[0], 0, 0],
  [0, v[1], 0],
  [0, 0, v[2]],
]
export const diagonalOf = (m: Matrix): Vec => [m[0][0], m[1][1], m[2][2]]
export const apply = (m: Matrix, v: Vec): Vec => addScaled(addScaled(scale(m[0], v[0]), m[1], v[1]), m[2], v[2])
export const product = (a: Matrix, b: Matrix): Matrix => mapColumns(b, (column) => apply(a, column))
export const transpose = (m: Matrix): Matrix => mapColumns(m, (_, row) => [m[0][row], m[1][row], m[2][row]])
export const sum = (a: Matrix, b: Matrix): Matrix => mapColumns(a, (column, index) => add(column, b[index]))
export const scaleMatrix = (m: Matrix, factor: number): Matrix => mapColumns(m, (column) => scale(column, factor))
export const outer = (a: Vec, b: Vec): Matrix => [scale(a, b[0]), scale(a, b[1]), scale(a, b[2])]
export const determinant = (m: Matrix): number => dot(m[0], cross(m[1], m[2]))
export const fromRotation = (q: Quat): Matrix => [rotate(q, AXES.x), rotate(q, AXES.y), rotate(q, AXES.z)]

/** M·S·Mᵀ: the tensor S carried along by the map M. */
export const carry = (m: Matrix, tensor: Matrix): Matrix => product(product(m, tensor), transpose(m))

/** The map that normals take when points take `m`. */
export function normalMatrix(m: Matrix): Matrix {
  return scaleMatrix([cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])], 1 / determinant(m))
}

export function isDiagonal(m: Matrix): boolean {
  const tolerance = 1e-6 * Math.min(...diagonalOf(m).map(Math.abs))
  return m.every((column, index) => column.every((value, row) => row === index || Math.abs(value) <= tolerance))
}

/** The principal values and axes of a symmetric matrix, by Jacobi's rotations. */
export function principalAxes(tensor: Matrix): { values: Vec; rotation: Quat } {
  let rotation = IDENTITY
  let local = tensor
  const negligible = 1e-12 * diagonalOf(tensor).reduce((total, value) => total + Math.abs(value), 0)
  for (let sweep = 0; sweep < 32; sweep++) {
    const offDiagonal = [local[1][2], local[2][0], local[0][1]].map(Math.abs)
    const axis = offDiagonal.indexOf(Math.max(...offDiagonal))
    if (!(offDiagonal[axis] > negligible)) break
    const [p, q] = [(axis + 1) % 3, (axis + 2) % 3]
    const cotangent = (local[p][p] - local[q][q]) / (2 * local[p][q])
    const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1))
    const halfTangent = tangent / (1 + Math.sqrt(1 + tangent * tangent))
    rotation = normalizeQuat(compose(rotation, [...scale([AXES.x, AXES.y, AXES.z][axis], halfTangent), 1]))
    local = carry(transpose(fromRotation(rotation)), tensor)
  }
  return { values: diagonalOf(local), rotation }
}
