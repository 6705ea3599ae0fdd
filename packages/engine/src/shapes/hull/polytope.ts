// From any cloud of points to a convex polytope with whole faces.
import { CaromError } from '../../math/errors'
import { apply, type Matrix, transpose } from '../../math/matrix'
import type { Vec } from '../../math/types'
import {
  AXES,
  addScaled,
  cross,
  distance,
  dot,
  length,
  mapVec,
  multiply,
  normalize,
  perpendicular,
  scale,
  subtract,
} from '../../math/vector'
import { type Facet, GRID, quickhull, spanningPoints } from './quickhull'

/** As shares of the cloud's size: the thickness that a flat cloud is given, and how far from flat one face may be. */
const LEAST_THICKNESS = 5e-4
const FLATNESS = 3e-5
/** A cloud that spans less of the box around it than this is gridded along its own axes. */
const SLENDER = 0.05
/** Checking each face against every vertex is worth it up to this many checks. */
const MOST_CHECKS = 2e6

export interface PolytopeFace {
  readonly normal: Vec
  readonly offset: number
  /** Indices of vertices, anticlockwise from outside. */
  readonly corners: readonly number[]
}

export interface Polytope {
  readonly vertices: readonly Vec[]
  readonly faces: readonly PolytopeFace[]
}

export function boundsOf(points: Iterable<Vec>): { min: Vec; max: Vec } {
  const min: [number, number, number] = [Infinity, Infinity, Infinity]
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity]
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], point[axis])
      max[axis] = Math.max(max[axis], point[axis])
    }
  }
  return { min, max }
}

export const heightAlong = (points: readonly Vec[], direction: Vec): number =>
  points.reduce((highest, point) => Math.max(highest, dot(point, direction)), -Infinity)

function withThickness(name: string, points: readonly Vec[]): readonly Vec[] {
  const [a, b, c, d] = spanningPoints(points).map((index) => points[index])
  const size = Math.max(distance(a, b), distance(a, c))
  if (size === 0) throw new CaromError(`${name} all lie at one place, so they enclose nothing. Use a SphereShape`)
  const area = cross(subtract(b, a), subtract(c, a))
  if (length(area) < size * size * LEAST_THICKNESS * 0.2)
    throw new CaromError(`${name} all lie on one line, so they enclose nothing. Use a CapsuleShape`)
  const normal = normalize(area)
  if (Math.abs(dot(subtract(d, a), normal)) >= size * LEAST_THICKNESS * 0.2) return points
  return points.flatMap((point) => [-0.5, 0.5].map((side) => addScaled(point, normal, side * size * LEAST_THICKNESS)))
}

/** The corners of the outline of coplanar points, by Andrew's monotone chain. */
function outline(points: readonly Vec[], indices: Iterable<number>, normal: Vec, tolerance: number): number[] {
  const across = perpendicular(normal)
  const up = cross(normal, across)
  const flat = [...indices].map((index) => ({ index, x: dot(points[index], across), y: dot(points[index], up) }))
  flat.sort((a, b) => a.x - b.x || a.y - b.y)
  type Point = (typeof flat)[number]
  const turn = (a: Point, b: Point, c: Point) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
  const chain = (sorted: Point[]) => {
    const kept: Point[] = []
    for (const point of sorted) {
      while (kept.length > 1 && turn(kept[kept.length - 2], kept[kept.length - 1], point) <= 0) kept.pop()
      kept.push(point)
    }
    return kept.slice(0, -1)
  }
  const loop = [...chain(flat), ...chain([...flat].reverse())]
  for (let at = loop.length - 1; at >= 0 && loop.length > 3; at--) {
    const [before, after] = [loop[(at + loop.length - 1) % loop.length], loop[(at + 1) % loop.length]]
    if (turn(before, loop[at], after) <= tolerance * distance(points[before.index], points[after.index]))
      loop.splice(at, 1)
  }
  return loop.map((point) => point.index)
}

/** Grows each face from its largest triangle, taking in the neighbours that lie in its plane. */
function mergeFacets(points: readonly Vec[], facets: Facet[], normalOf: (facet: Facet) => Vec, tolerance: number) {
  const taken = new Set<Facet>()
  const faces: { normal: Vec; corners: number[] }[] = []
  const bySize = facets.map((facet) => ({ facet, area: length(facet.normal) })).sort((a, b) => b.area - a.area)
  for (const { facet: seed } of bySize) {
    if (taken.has(seed)) continue
    const normal = normalOf(seed)
    const offset = dot(normal, points[seed.corners[0]])
    const isInPlane = (corner: number) => Math.abs(dot(normal, points[corner]) - offset) <= tolerance
    const members = [seed]
    taken.add(seed)
    for (const member of members) {
      for (const neighbour of member.neighbours) {
        if (taken.has(neighbour) || !neighbour.corners.every(isInPlane)) continue
        taken.add(neighbour)
        members.push(neighbour)
      }
    }
    const merged =
      members.length > 1 && outline(points, new Set(members.flatMap((member) => member.corners)), normal, tolerance)
    faces.push({ normal, corners: merged && merged.length > 2 ? merged : [...seed.corners] })
  }
  return faces
}

/** Axes along which the cloud fills its box. A plate that lay askew would be so few cells thick that its rim was lost. */
function gridAxes(points: readonly Vec[]): Matrix {
  const [a, b, c, d] = spanningPoints(points).map((index) => points[index])
  const area = cross(subtract(b, a), subtract(c, a))
  const { min, max } = boundsOf(points)
  const [width, height, depth] = subtract(max, min)
  if (Math.abs(dot(area, subtract(d, a))) > width * height * depth * SLENDER) return [AXES.x, AXES.y, AXES.z]
  const [along, normal] = [normalize(subtract(b, a)), normalize(area)]
  return [along, cross(normal, along), normal]
}

/** The hull's triangles, and the map from their normals on the grid to those in space. */
function griddedHull(points: readonly Vec[]): { facets: Facet[]; fromGrid: (normal: Vec) => Vec } {
  const axes = gridAxes(points)
  const toAxes = transpose(axes)
  const turned = points.map((point) => apply(toAxes, point))
  const { min, max } = boundsOf(turned)
  const stretch = mapVec(subtract(max, min), (size) => GRID / size)
  return {
    facets: quickhull(turned.map((point) => mapVec(multiply(subtract(point, min), stretch), Math.round))),
    fromGrid: (normal) => normalize(apply(axes, multiply(normal, stretch))),
  }
}

/** `name` is what errors call the points. */
export function buildPolytope(name: string, cloud: readonly Vec[]): Polytope {
  const points = withThickness(name, cloud)
  const { min, max } = boundsOf(points)
  const { facets, fromGrid } = griddedHull(points)
  const isSmall = facets.length * facets.length < MOST_CHECKS * 2
  // A sliver's own corners give it a wild normal; the grid's is always sound, if less exact.
  const normalOf = (facet: Facet): Vec => {
    const [a, b, c] = facet.corners.map((corner) => points[corner])
    const rough = fromGrid(facet.normal)
    const exact = normalize(cross(subtract(b, a), subtract(c, a)))
    return isSmall && dot(rough, exact) > 0.99 ? exact : rough
  }
  const merged = mergeFacets(points, facets, normalOf, distance(min, max) * FLATNESS)
  const used = [...new Set(merged.flatMap((face) => face.corners))].sort((a, b) => a - b)
  const renumbered = new Map(used.map((index, position) => [index, position]))
  const vertices = used.map((index) => points[index])
  const faces = merged.map(({ normal, corners }) => ({
    normal,
    offset: heightAlong(isSmall ? vertices : corners.map((corner) => points[corner]), normal),
    corners: corners.map((corner) => renumbered.get(corner) as number),
  }))
  return { vertices, faces }
}

export function* trianglesOf({ vertices, faces }: Polytope): Generator<[Vec, Vec, Vec]> {
  for (const { corners } of faces) {
    for (let index = 2; index < corners.length; index++)
      yield [vertices[corners[0]], vertices[corners[index - 1]], vertices[corners[index]]]
  }
}

/** The polytope with every face moved in by `depth`, through its dual about the inner point `center`. */
export function insetPolytope(polytope: Polytope, center: Vec, depth: number): Polytope {
  const toDual = ({ normal, offset }: PolytopeFace) => scale(normal, 1 / (offset - dot(normal, center) - depth))
  const dual = buildPolytope('points', polytope.faces.map(toDual))
  return buildPolytope(
    'points',
    dual.faces.map((face) => addScaled(center, face.normal, 1 / face.offset)),
  )
}
