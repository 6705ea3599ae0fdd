// From runs of corners to triangles, three indices each.
import type { Vec } from '../../math/types'
import { add, cross, dot, subtract, vecAt, ZERO } from '../../math/vector'

/** Clipping ears takes the cube of the corner count at worst, so larger polygons are fanned. */
const MOST_CLIPPED = 256

export const fanTriangles = (corners: readonly number[]): number[] =>
  corners.slice(2).flatMap((corner, at) => [corners[0], corners[at + 1], corner])

export const stripTriangles = (corners: readonly number[]): number[] =>
  corners.slice(2).flatMap((corner, at) => [corners[at + (at % 2)], corners[at + 1 - (at % 2)], corner])

/** By clipping ears, since a fan would cover the notches of a concave polygon. */
export function triangulatePolygon(positions: ArrayLike<number>, corners: readonly number[]): number[] {
  if (corners.length <= 3 || corners.length > MOST_CLIPPED) return fanTriangles(corners)
  const left = [...corners]
  const points = left.map((corner) => vecAt(positions, corner))
  const around = (at: number) => [(at + left.length - 1) % left.length, at, (at + 1) % left.length]
  const normal = points.reduce((total, point, at) => add(total, cross(point, points[around(at)[2]])), ZERO)
  const turn = (a: Vec, b: Vec, c: Vec) => dot(cross(subtract(b, a), subtract(c, a)), normal)
  const cornersAround = (at: number) => around(at).map((each) => points[each]) as [Vec, Vec, Vec]
  if (points.every((_, at) => turn(...cornersAround(at)) >= 0)) return fanTriangles(corners)
  const isEar = (_: Vec, at: number) => {
    const [a, b, c] = cornersAround(at)
    const isInside = (p: Vec) =>
      p !== a && p !== b && p !== c && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0
    return turn(a, b, c) > 0 && !points.some(isInside)
  }
  const triangles: number[] = []
  for (let ear = points.findIndex(isEar); ear >= 0 && left.length > 3; ear = points.findIndex(isEar)) {
    triangles.push(...around(ear).map((each) => left[each]))
    left.splice(ear, 1)
    points.splice(ear, 1)
  }
  return [...triangles, ...fanTriangles(left)]
}
