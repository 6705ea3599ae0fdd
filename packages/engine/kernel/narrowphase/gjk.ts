// The distance between two cores, by Gilbert, Johnson and Keerthi: a simplex of points of B − A closes in on the origin.
import { HUGE, TINY } from '../constants'
import { cross, dot, lengthSquared, scale, splat, splatX, splatY, splatZ, Vec3 } from '../math/vector'
import { threadLocal } from '../memory/local'
import { Values } from '../memory/records'
import { Leaf } from '../shapes/leaf'
import { Separation } from './separation'

const MAX_ITERATIONS = 40

/** The newest point is the first, and is always part of the nearest feature. */
@unmanaged
class Simplex {
  @embedded(4) points!: Values<Vec3>
  /** The point of A that each came from. */
  @embedded(4) pointsOfA!: Values<Vec3>
  /** The nearest point found, as weights of the first point and of those at `second` and `third`. */
  nearest!: Vec3
  weights!: Vec3
  distanceSquared!: f32
  second!: i32
  third!: i32
  count!: i32

  consider(point: Vec3, weights: Vec3, second: i32, third: i32): void {
    const distanceSquared = lengthSquared(point)
    if (distanceSquared >= this.distanceSquared) return
    this.distanceSquared = distanceSquared
    this.nearest = point
    this.weights = weights
    this.second = second
    this.third = third
  }

  considerEdge(second: i32): void {
    const start = this.points[0]
    const edge = this.points[second] - start
    const inverse = f32(1) / (lengthSquared(edge) + TINY)
    const t = min<f32>(-dot(start, edge) * inverse, 1)
    if (t <= 0) {
      this.consider(start, f32x4(1, 0, 0, 0), 0, 0)
      return
    }
    const point = start + scale(edge, t)
    // Projecting again removes the rounding error that would otherwise tilt a very short vector.
    this.consider(t < 1 ? point - scale(edge, dot(point, edge) * inverse) : point, f32x4(1 - t, t, 0, 0), second, 0)
  }

  considerTriangle(second: i32, third: i32): void {
    const start = this.points[0]
    const toSecond = this.points[second] - start
    const toThird = this.points[third] - start
    const normal = cross(toSecond, toThird)
    const area = lengthSquared(normal)
    const sideways = cross(start, normal)
    const u = dot(sideways, toThird)
    const v = -dot(sideways, toSecond)
    if (u > 0 && v > 0 && u + v < area) {
      const inverse = f32(1) / area
      this.consider(
        scale(normal, dot(normal, start) * inverse),
        scale(f32x4(area - u - v, u, v, 0), inverse),
        second,
        third,
      )
      return
    }
    this.considerEdge(second)
    this.considerEdge(third)
  }

  /** False if the tetrahedron holds the origin. */
  considerTetrahedron(): bool {
    const start = this.points[0]
    const a = this.points[1] - start
    const b = this.points[2] - start
    const c = this.points[3] - start
    const acrossA = cross(b, c)
    const volume = dot(acrossA, a)
    const isFlat = volume * volume <= lengthSquared(acrossA) * lengthSquared(a) * 1e-9
    const outsideA = isFlat || dot(acrossA, start) * volume > 0
    const outsideB = isFlat || dot(cross(c, a), start) * volume > 0
    const outsideC = isFlat || dot(cross(a, b), start) * volume > 0
    if (outsideA) this.considerTriangle(2, 3)
    if (outsideB) this.considerTriangle(1, 3)
    if (outsideC) this.considerTriangle(1, 2)
    return outsideA || outsideB || outsideC
  }

  /** Keeps the nearest feature, behind a free first place. */
  makeRoom(): void {
    shiftKept(this.points, this.second, this.third)
    shiftKept(this.pointsOfA, this.second, this.third)
    this.count = 2 + i32(this.second > 0) + i32(this.third > 0)
  }

  get nearestOfA(): Vec3 {
    const from = this.pointsOfA
    return (
      from[0] * splatX(this.weights) +
      from[this.second] * splatY(this.weights) +
      from[this.third] * splatZ(this.weights)
    )
  }
}

function shiftKept(points: Values<Vec3>, second: i32, third: i32): void {
  const kept = points[second]
  points[3] = points[third]
  points[2] = kept
  points[1] = points[0]
}

const sharedSimplex = threadLocal<Simplex>()

/**
 * Finds the nearest points of A's core and B's core moved by `shift`, starting from a point of each.
 * Stops early, with a lower bound, once they are known to be over `reach` apart. Returns false if they overlap.
 */
export function nearestPoints(
  a: Leaf,
  b: Leaf,
  startA: Vec3,
  startB: Vec3,
  shift: Vec3,
  reach: f32,
  tolerance: f32,
  out: Separation,
): bool {
  const simplex = sharedSimplex
  simplex.points[0] = startB + shift - startA
  simplex.pointsOfA[0] = startA
  simplex.distanceSquared = HUGE
  simplex.consider(simplex.points[0], f32x4(1, 0, 0, 0), 0, 0)
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const distanceSquared = simplex.distanceSquared
    if (distanceSquared <= tolerance * tolerance) return false
    const distance = sqrt(distanceSquared)
    const axis = simplex.nearest / splat(distance)
    const pointOfA = a.support(axis)
    const point = b.support(-axis) + shift - pointOfA
    const lowerBound = dot(point, axis)
    out.axis = axis
    out.gap = lowerBound > reach ? lowerBound : distance
    out.point = simplex.nearestOfA
    if (lowerBound > reach || distance - lowerBound <= tolerance) break
    simplex.makeRoom()
    simplex.points[0] = point
    simplex.pointsOfA[0] = pointOfA
    if (simplex.count === 2) simplex.considerEdge(1)
    else if (simplex.count === 3) simplex.considerTriangle(1, 2)
    else if (!simplex.considerTetrahedron()) return false
    // Rounding has stopped the progress. That is as near as it gets, unless no plane has been found between them.
    if (simplex.distanceSquared >= distanceSquared) return lowerBound > 0
  }
  return true
}
