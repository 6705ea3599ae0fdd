// The direction of least overlap of two cores, by the expanding polytope algorithm on A − B.
import { HUGE } from '../constants'
import { cross, directionOf, dot, lengthSquared, perpendicular, Vec3, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { copyRecord, Run, Values } from '../memory/records'
import { Leaf } from '../shapes/leaf'

const MAX_VERTICES = 128
const MAX_FACETS = 256
const MAX_HORIZON = 128

@unmanaged
class Facet {
  normal!: Vec3
  /** Of its plane from the origin; below zero while the origin is outside. */
  distance!: f32
  a!: i32
  b!: i32
  c!: i32
}

@unmanaged
class Polytope {
  vertexCount!: i32
  facetCount!: i32
  edgeCount!: i32
  @embedded(MAX_VERTICES) vertices!: Values<Vec3>
  @embedded(MAX_FACETS) facets!: Run<Facet>
  /** Each is its first vertex times MAX_VERTICES, plus its second. */
  @embedded(MAX_HORIZON) edges!: Values<i32>

  addFacet(a: i32, b: i32, c: i32): void {
    const facet = this.facets.at(this.facetCount++)
    const corner = this.vertices[a]
    facet.normal = directionOf(cross(this.vertices[b] - corner, this.vertices[c] - corner), ZERO)
    facet.distance = lengthSquared(facet.normal) > 0 ? dot(facet.normal, corner) : HUGE
    facet.a = a
    facet.b = b
    facet.c = c
  }

  nearestFacet(): Facet {
    let nearest = this.facets.at(0)
    for (let index = 1; index < this.facetCount; index++) {
      if (this.facets.at(index).distance < nearest.distance) nearest = this.facets.at(index)
    }
    return nearest
  }

  /** An edge that two removed facets share is not on the horizon. */
  toggleEdge(from: i32, to: i32): void {
    for (let index = 0; index < this.edgeCount; index++) {
      if (this.edges[index] !== to * MAX_VERTICES + from) continue
      this.edges[index] = this.edges[--this.edgeCount]
      return
    }
    if (this.edgeCount < MAX_HORIZON) this.edges[this.edgeCount++] = from * MAX_VERTICES + to
  }

  /** False when there is no more room. */
  expand(point: Vec3, tolerance: f32): bool {
    this.edgeCount = 0
    for (let index = this.facetCount - 1; index >= 0; index--) {
      const facet = this.facets.at(index)
      if (dot(facet.normal, point) - facet.distance <= tolerance) continue
      this.toggleEdge(facet.a, facet.b)
      this.toggleEdge(facet.b, facet.c)
      this.toggleEdge(facet.c, facet.a)
      copyRecord(facet, this.facets.at(--this.facetCount))
    }
    if (this.edgeCount === 0 || this.vertexCount === MAX_VERTICES || this.facetCount + this.edgeCount > MAX_FACETS)
      return false
    const apex = this.vertexCount++
    this.vertices[apex] = point
    for (let index = 0; index < this.edgeCount; index++) {
      this.addFacet(this.edges[index] / MAX_VERTICES, this.edges[index] % MAX_VERTICES, apex)
    }
    return true
  }
}

const polytope = threadLocal<Polytope>()

function support(a: Leaf, b: Leaf, direction: Vec3): Vec3 {
  return a.support(direction) - b.support(-direction)
}

/** Of the support points along a direction and against it, the one farther from `base`. */
function fartherSupport(a: Leaf, b: Leaf, direction: Vec3, base: Vec3): Vec3 {
  const ahead = support(a, b, direction)
  const behind = support(a, b, -direction)
  return dot(ahead - base, direction) >= dot(base - behind, direction) ? ahead : behind
}

/** Starts from a tetrahedron that need not hold the origin. Returns the normal of A − B if that is flat, and else zero. */
function seed(a: Leaf, b: Leaf, hint: Vec3, tolerance: f32): Vec3 {
  const vertices = polytope.vertices
  vertices[0] = support(a, b, hint)
  vertices[1] = support(a, b, -hint)
  if (dot(vertices[0] - vertices[1], hint) <= tolerance) return hint
  const line = directionOf(vertices[1] - vertices[0], hint)
  const sideways = perpendicular(line)
  vertices[2] = fartherSupport(a, b, sideways, vertices[0])
  if (abs(dot(vertices[2] - vertices[0], sideways)) <= tolerance) return sideways
  const normal = directionOf(cross(line, vertices[2] - vertices[0]), sideways)
  vertices[3] = fartherSupport(a, b, normal, vertices[0])
  const height = dot(vertices[3] - vertices[0], normal)
  if (abs(height) <= tolerance) return dot(normal, hint) < 0 ? -normal : normal
  const first = height > 0 ? 2 : 1
  const second = 3 - first
  polytope.vertexCount = 4
  polytope.facetCount = 0
  polytope.addFacet(0, first, second)
  polytope.addFacet(0, 3, first)
  polytope.addFacet(first, 3, second)
  polytope.addFacet(second, 3, 0)
  return ZERO
}

/** The unit direction in which B leaves A soonest. */
export function leastOverlapAxis(a: Leaf, b: Leaf, hint: Vec3, tolerance: f32): Vec3 {
  const flatNormal = seed(a, b, hint, tolerance)
  if (lengthSquared(flatNormal) > 0) return flatNormal
  let best = hint
  let bestDepth = dot(polytope.vertices[0], hint)
  while (true) {
    const facet = polytope.nearestFacet()
    if (facet.distance === HUGE) return best
    const point = support(a, b, facet.normal)
    const depth = dot(point, facet.normal)
    if (depth < bestDepth) {
      bestDepth = depth
      best = facet.normal
    }
    if (bestDepth - facet.distance <= tolerance || !polytope.expand(point, tolerance * 0.05)) return best
  }
}
