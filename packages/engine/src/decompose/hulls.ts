import { CaromError } from '../math/errors'
import type { Vec } from '../math/types'
import { AXES, add, addScaled, dot, scale, vecAt, ZERO } from '../math/vector'
import { boundsOf, buildPolytope, type Polytope, type PolytopeFace } from '../shapes/hull/polytope'
import type { Air } from './air'
import { BATCH, type Work } from './slices'

/** A rough hull joins the points that lie farthest each way along these, tilted so that no face of a box ties. */
const PROBES = Array.from({ length: 20 }, (_, index): Vec => {
  const height = (index + 0.5) / 20
  const [radius, turn] = [Math.sqrt(1 - height * height), index * 2.39996 + 0.3]
  return [radius * Math.cos(turn), height, radius * Math.sin(turn)]
})
/** A hull takes in this many stray points exactly. Of more, it may leave some outside by the slack, in cells. */
const EXACT_POINTS = 200
const SLACK = 0.08
const ROUNDING = 1e-6
const MOST_ROUNDS = 20
/** Points that follow each other mostly lie close, so a run of them is near few of a hull's faces. */
const RUN = 48

const pointsOf = (coordinates: readonly number[]): Vec[] =>
  Array.from({ length: coordinates.length / 3 }, (_, index) => vecAt(coordinates, index))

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
    return buildPolytope('points', [
      ...points,
      ...[AXES.x, AXES.y, AXES.z].map((axis) => addScaled(points[0], axis, SLACK)),
    ])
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

/** The first points outside a hull, and for each face the one farthest above it, if that is beyond the slack. */
function* survey({ faces }: Polytope, coordinates: readonly number[]): Work<{ outside: Vec[]; peaks: Vec[] }> {
  const outside: Vec[] = []
  const peaks = new Map<PolytopeFace, { height: number; point: Vec }>()
  for (let start = 0; start < coordinates.length; start += RUN * 3) {
    if (start % BATCH === 0) yield
    const run = pointsOf(coordinates.slice(start, start + RUN * 3))
    const { min, max } = boundsOf(run)
    const reach = (normal: Vec, axis: number) => normal[axis] * (normal[axis] > 0 ? max[axis] : min[axis])
    const near = faces.filter(({ normal, offset }) => reach(normal, 0) + reach(normal, 1) + reach(normal, 2) > offset)
    for (const point of run) {
      let height = ROUNDING
      let highest: PolytopeFace | undefined
      for (const face of near) {
        const above = dot(face.normal, point) - face.offset
        if (above <= height) continue
        height = above
        highest = face
      }
      if (!highest) continue
      if (outside.length <= EXACT_POINTS) outside.push(point)
      if (height > (peaks.get(highest)?.height ?? SLACK)) peaks.set(highest, { height, point })
    }
  }
  return { outside, peaks: [...peaks.values()].map((peak) => peak.point) }
}

/** Grows a rough hull towards the points outside it, which keeps each pause short and dense meshes' hulls simple. */
export function* closeHull(coordinates: readonly number[], more: readonly Vec[] = []): Work<Polytope> {
  let hull = yield* roughHull(coordinates, more)
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const { outside, peaks } = yield* survey(hull, coordinates)
    if (outside.length === 0) break
    if (outside.length <= EXACT_POINTS) return hullOf([...hull.vertices, ...outside])
    if (peaks.length === 0) break
    hull = hullOf([...hull.vertices, ...peaks])
  }
  return hull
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
