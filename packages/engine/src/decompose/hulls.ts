import { CaromError } from '../math/errors'
import type { Vec } from '../math/types'
import { AXES, add, addScaled, dot, scale, vecAt, ZERO } from '../math/vector'
import { boundsOf, buildPolytope, type Polytope } from '../shapes/hull/polytope'
import type { Air } from './air'
import { BATCH, type Work } from './slices'

/** A rough hull joins the points that lie farthest each way along these, tilted so that no face of a box ties. */
const PROBES = Array.from({ length: 20 }, (_, index): Vec => {
  const height = (index + 0.5) / 20
  const [radius, turn] = [Math.sqrt(1 - height * height), index * 2.39996 + 0.3]
  return [radius * Math.cos(turn), height, radius * Math.sin(turn)]
})
/** In cells. A hull of up to this many points is exact; of more, it may leave them this far outside. */
const EXACT_POINTS = 300
const SLACK = 0.05

/** The air that a hull takes in. */
export interface Waste {
  /** The sum of its samples' depths. */
  readonly amount: number
  /** In cells. */
  readonly deepest: number
}

/** Points on one line get a little girth. */
export function hullOf(points: readonly Vec[]): Polytope {
  try {
    return buildPolytope('points', points)
  } catch (error) {
    if (!(error instanceof CaromError)) throw error
    return buildPolytope('points', [...points, ...Object.values(AXES).map((axis) => addScaled(points[0], axis, SLACK))])
  }
}

/** The lowest and the highest point along each direction. */
function* extremes(coordinates: readonly number[], directions: readonly Vec[]): Work<Vec[]> {
  if (coordinates.length === 0) return []
  const found = new Set<number>()
  for (const [x, y, z] of directions) {
    let [least, most, leastAt, mostAt] = [Infinity, -Infinity, 0, 0]
    for (let at = 0; at < coordinates.length; at += 3) {
      const height = coordinates[at] * x + coordinates[at + 1] * y + coordinates[at + 2] * z
      if (height < least) {
        least = height
        leastAt = at
      }
      if (height > most) {
        most = height
        mostAt = at
      }
    }
    found.add(leastAt).add(mostAt)
    if (coordinates.length > BATCH) yield
  }
  return [...found].map((at) => vecAt(coordinates, at / 3))
}

/** Quick, and a little too small. */
export function* roughHull(coordinates: readonly number[], more: readonly Vec[] = []): Work<Polytope> {
  return hullOf([...(yield* extremes(coordinates, PROBES)), ...more])
}

/** Grows a rough hull towards the points outside it, which keeps each pause short and dense meshes' hulls simple. */
export function* closeHull(coordinates: readonly number[], more: readonly Vec[] = []): Work<Polytope> {
  let hull = yield* roughHull(coordinates, more)
  for (let rest = coordinates, round = 0; ; round++) {
    const { faces, vertices } = hull
    const planes = Float64Array.from(faces.flatMap((face) => [...face.normal, face.offset]))
    const outside: number[] = []
    const peaks = faces.map(() => ({ height: SLACK, at: -1 }))
    for (let at = 0; at < rest.length; at += 3) {
      if (at % (BATCH / 4) === 0) yield
      const [x, y, z] = [rest[at], rest[at + 1], rest[at + 2]]
      let [height, face] = [1e-6, -1]
      for (let plane = 0; plane < planes.length; plane += 4) {
        const above = planes[plane] * x + planes[plane + 1] * y + planes[plane + 2] * z - planes[plane + 3]
        if (above <= height) continue
        height = above
        face = plane / 4
      }
      if (face < 0) continue
      outside.push(x, y, z)
      if (height > peaks[face].height) peaks[face] = { height, at }
    }
    const isLast = outside.length <= EXACT_POINTS * 3
    const added = isLast
      ? Array.from({ length: outside.length / 3 }, (_, index) => vecAt(outside, index))
      : peaks.filter((peak) => peak.at >= 0).map((peak) => vecAt(rest, peak.at / 3))
    if (added.length > 0) hull = hullOf([...vertices, ...added])
    if (isLast || added.length === 0 || round > 20) return hull
    rest = outside
  }
}

export function wasteOf({ vertices, faces }: Polytope, { depths, strides }: Air): Waste {
  const { min, max } = boundsOf(vertices)
  const center = scale(vertices.reduce(add, ZERO), 1 / vertices.length)
  const planes = new Float64Array(faces.length * 4)
  for (const [index, { normal, offset }] of faces.entries()) {
    planes.set(normal, index * 4)
    // A plate counts as one cell thick, or it could span any hole between two layers of samples.
    planes[index * 4 + 3] = Math.max(offset, dot(normal, center) + 0.5)
  }
  let [amount, deepest] = [0, 0]
  for (let x = Math.round(min[0]); x <= max[0] + 0.5; x++) {
    for (let y = Math.round(min[1]); y <= max[1] + 0.5; y++) {
      let low = min[2] - 0.5
      let high = max[2] + 0.5
      for (let at = 0; at < planes.length && low <= high; at += 4) {
        const room = planes[at + 3] - planes[at] * x - planes[at + 1] * y
        const slope = planes[at + 2]
        if (slope * high > room) high = slope > 0 ? room / slope : -Infinity
        else if (slope * low > room) low = room / slope
      }
      for (let z = Math.ceil(low); z <= high; z++) {
        const depth = depths[x * strides[0] + y * strides[1] + z]
        if (!(depth < Infinity)) continue
        amount += depth
        if (depth > deepest) deepest = depth
      }
    }
  }
  return { amount, deepest }
}
