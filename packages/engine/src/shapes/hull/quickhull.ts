// Quickhull (Barber, Dobkin and Huhdanpaa) on points rounded to an integer grid. On the grid every test of which side
// a point lies on is exact in doubles, so no input can make the faces contradict each other.
import type { Vec } from '../../math/types'
import { cross, dot, length, subtract } from '../../math/vector'

/** Three coordinates of this size multiply, and six such products add, within 53 bits. */
export const GRID = 2 ** 16
/** In grid units. A point no farther outside than rounding could put it is not worth a vertex. */
const NOISE = 2

export interface Facet {
  readonly corners: readonly [number, number, number]
  /** Across the edge that starts at each corner. */
  readonly neighbours: Facet[]
  /** In grid space, and as long as twice the facet's area. */
  readonly normal: Vec
  outside: number[]
  removed: boolean
}

export function farthest<T>(items: Iterable<T>, measure: (item: T) => number): T {
  let best: T | undefined
  let bestMeasure = -Infinity
  for (const item of items) {
    const value = measure(item)
    if (value <= bestMeasure) continue
    best = item
    bestMeasure = value
  }
  return best as T
}

/** Four points that span as much as is easily found; they coincide or lie flat where the cloud does. */
export function spanningPoints(points: readonly Vec[]): [number, number, number, number] {
  const from = (base: number, measure: (offset: Vec) => number) =>
    farthest(points.keys(), (index) => measure(subtract(points[index], points[base])))
  const a = from(0, length)
  const b = from(a, length)
  const line = subtract(points[b], points[a])
  const c = from(a, (offset) => length(cross(line, offset)))
  const normal = cross(line, subtract(points[c], points[a]))
  const d = from(a, (offset) => Math.abs(dot(normal, offset)))
  return dot(normal, subtract(points[d], points[a])) > 0 ? [a, c, b, d] : [a, b, c, d]
}

class Polyhedron {
  readonly facets: Facet[] = []
  readonly #points: readonly Vec[]

  constructor(points: readonly Vec[]) {
    this.#points = points
    const [a, b, c, d] = spanningPoints(points)
    const base = this.#addFacet(a, b, c)
    const sides = this.#addCone(
      d,
      [0, 1, 2].map((edge) => [base, edge]),
    )
    this.#share([...points.keys()], [base, ...sides])
  }

  #height(facet: Facet, point: number): number {
    const [x, y, z] = this.#points[point]
    const corner = this.#points[facet.corners[0]]
    return facet.normal[0] * (x - corner[0]) + facet.normal[1] * (y - corner[1]) + facet.normal[2] * (z - corner[2])
  }

  #addFacet(a: number, b: number, c: number): Facet {
    const points = this.#points
    const normal = cross(subtract(points[b], points[a]), subtract(points[c], points[a]))
    const facet: Facet = { corners: [a, b, c], neighbours: [], normal, outside: [], removed: false }
    this.facets.push(facet)
    return facet
  }

  /** Joins `apex` to a loop of edges of the facets that stay. */
  #addCone(apex: number, horizon: [Facet, number][]): Facet[] {
    const byStart = new Map<number, Facet>()
    for (const [kept, edge] of horizon) {
      const facet = this.#addFacet(kept.corners[(edge + 1) % 3], kept.corners[edge], apex)
      facet.neighbours[0] = kept
      kept.neighbours[edge] = facet
      byStart.set(facet.corners[0], facet)
    }
    for (const facet of byStart.values()) {
      const next = byStart.get(facet.corners[1]) as Facet
      facet.neighbours[1] = next
      next.neighbours[2] = facet
    }
    return [...byStart.values()]
  }

  #share(points: readonly number[], facets: readonly Facet[]): void {
    const thresholds = facets.map((facet) => NOISE * length(facet.normal))
    for (const point of points)
      facets.find((facet, index) => this.#height(facet, point) > thresholds[index])?.outside.push(point)
  }

  expand(start: Facet): void {
    const apex = farthest(start.outside, (point) => this.#height(start, point))
    const seen = [start]
    const horizon: [Facet, number][] = []
    start.removed = true
    for (const facet of seen) {
      for (const neighbour of facet.neighbours) {
        if (neighbour.removed) continue
        neighbour.removed = this.#height(neighbour, apex) > 0
        if (neighbour.removed) seen.push(neighbour)
        else horizon.push([neighbour, neighbour.neighbours.indexOf(facet)])
      }
    }
    this.#share(
      seen.flatMap((facet) => facet.outside),
      this.#addCone(apex, horizon),
    )
    for (const facet of seen) facet.outside = []
  }
}

/** The triangles around integer points that do not all lie in one plane. */
export function quickhull(points: readonly Vec[]): Facet[] {
  const polyhedron = new Polyhedron(points)
  for (const facet of polyhedron.facets) if (facet.outside.length > 0) polyhedron.expand(facet)
  return polyhedron.facets.filter((facet) => !facet.removed)
}
