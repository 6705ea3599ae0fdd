import { apply, carry, determinant, diagonal, diagonalOf, type Matrix, outer, scaleMatrix, sum } from '../math/matrix'
import type { Vec } from '../math/types'
import { add, addScaled, cross, dot, length, scale, subtract, ZERO } from '../math/vector'

/** How mass is spread. The second moments ∫ r rᵀ dm about the centre go through any linear map simply; inertia does not. */
export interface MassSpread {
  readonly mass: number
  readonly center: Vec
  readonly moments: Matrix
}

export const NO_MASS: MassSpread = { mass: 0, center: ZERO, moments: /* @__PURE__ */ diagonal(ZERO) }

export function weigh(spread: MassSpread, factor: number): MassSpread {
  return { mass: spread.mass * factor, center: spread.center, moments: scaleMatrix(spread.moments, factor) }
}

export function mapMass(spread: MassSpread, matrix: Matrix, offset: Vec = ZERO): MassSpread {
  const moved = {
    mass: spread.mass,
    center: add(apply(matrix, spread.center), offset),
    moments: carry(matrix, spread.moments),
  }
  return weigh(moved, Math.abs(determinant(matrix)))
}

export function combineMasses(parts: readonly MassSpread[]): MassSpread {
  const mass = parts.reduce((total, part) => total + part.mass, 0)
  if (mass === 0) return NO_MASS
  const center = parts.reduce((total, part) => addScaled(total, part.center, part.mass / mass), ZERO)
  const moments = parts.reduce((total, part) => {
    const arm = subtract(part.center, center)
    return sum(sum(total, part.moments), outer(scale(arm, part.mass), arm))
  }, NO_MASS.moments)
  return { mass, center, moments }
}

export function inertiaOf({ moments }: MassSpread): Matrix {
  const trace = dot(diagonalOf(moments), [1, 1, 1])
  return sum(diagonal([trace, trace, trace]), scaleMatrix(moments, -1))
}

/** A solid of revolution about a unit axis, from its mean squares along the axis and along either radius. */
export function axialMass(mass: number, axis: Vec, along: number, across: number, center: Vec = ZERO): MassSpread {
  const moments = sum(diagonal([across, across, across]), outer(axis, scale(axis, along - across)))
  return { mass, center, moments: scaleMatrix(moments, mass) }
}

/**
 * The solid that triangles enclose, as signed tetrahedra from `apex`; or with a `thickness`, the triangles as plates.
 * A simplex of n corners has the second moments m (Σ p pᵀ + Σp Σpᵀ) / n(n + 1).
 */
export function triangleMass(triangles: Iterable<readonly [Vec, Vec, Vec]>, apex: Vec, thickness?: number): MassSpread {
  const corners = thickness === undefined ? 4 : 3
  const second = [0, 0, 0, 0, 0, 0, 0, 0, 0]
  let mass = 0
  let first = ZERO
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((corner) => subtract(corner, apex))
    const total = add(add(a, b), c)
    const weight =
      thickness === undefined
        ? dot(a, cross(b, c)) / 6
        : (length(cross(subtract(b, a), subtract(c, a))) / 2) * thickness
    mass += weight
    first = addScaled(first, total, weight / corners)
    for (let entry = 0; entry < 9; entry++) {
      const [i, j] = [entry % 3, Math.floor(entry / 3)]
      second[entry] +=
        (weight * (a[i] * a[j] + b[i] * b[j] + c[i] * c[j] + total[i] * total[j])) / (corners * (corners + 1))
    }
  }
  if (mass === 0) return NO_MASS
  const center = scale(first, 1 / mass)
  const aboutApex: Matrix = [
    [second[0], second[1], second[2]],
    [second[3], second[4], second[5]],
    [second[6], second[7], second[8]],
  ]
  return weigh(
    { mass, center: add(center, apex), moments: sum(aboutApex, outer(center, scale(center, -mass))) },
    Math.sign(mass),
  )
}
