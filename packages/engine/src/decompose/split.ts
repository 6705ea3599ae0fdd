// Cuts a box of the mesh in two, where that takes the most air out of the hulls of the halves.
import type { Vec } from '../math/types'
import { length, mapVec } from '../math/vector'
import { boundsOf, type Polytope } from '../shapes/hull/polytope'
import type { Air } from './air'
import { closeHull, roughHull, type Waste, wasteOf } from './hulls'
import type { Work } from './slices'
import { type Cut, cutTriangles, normalOf, ON_CUT, sampleTriangles, type Triangles, triangleAt } from './triangles'

/** Cuts are tried on this many of the triangles, at even steps along each axis and at its largest flat faces. */
const TRIAL_TRIANGLES = 600
const EVEN_STEPS = 6
const FLAT_LEVELS = 3
/** In cells. */
const THINNEST = 0.25

/** What lies of the mesh within a box. */
interface Region {
  readonly triangles: Triangles
  readonly min: Vec
  readonly max: Vec
}

export interface Part {
  readonly hull: Polytope
  readonly waste: Waste
}

export interface Piece extends Region, Part {}

interface Trial extends Region {
  readonly waste: number
}

/** A hair inside the box, so that a corner on a face of the mesh is clearly to one side of it. */
function cornersOf({ min, max }: Region, inset: number): Vec[] {
  return Array.from({ length: 8 }, (_, bits) =>
    mapVec(min, (low, axis) => ((bits >> axis) & 1 ? max[axis] - inset : low + inset)),
  )
}

function* halve(region: Region, cut: Cut): Work<Region[]> {
  const [below, above] = yield* cutTriangles(region.triangles, cut)
  const moved = (corner: Vec) => mapVec(corner, (value, axis) => (axis === cut.axis ? cut.at : value))
  return [
    { triangles: below, min: region.min, max: moved(region.max) },
    { triangles: above, min: moved(region.min), max: region.max },
  ]
}

/** The solid within a box is spanned by its skin, and by those corners of the box that lie inside it. */
export function* wrap(region: Region, air: Air): Work<Piece | undefined> {
  const inner: Vec[] = []
  const probes = cornersOf(region, ON_CUT * 2)
  for (const [index, corner] of cornersOf(region, 0).entries())
    if (!(yield* air.reaches(probes[index]))) inner.push(corner)
  if (region.triangles.length === 0 && inner.length < 8) return undefined
  const hull = yield* closeHull(region.triangles, inner)
  return { ...region, hull, waste: wasteOf(hull, air) }
}

function* tryCut(region: Region, cut: Cut, air: Air): Work<Trial[]> {
  const trials: Trial[] = []
  for (const half of yield* halve(region, cut)) {
    if (half.triangles.length === 0) continue
    const inner = cornersOf(half, 0).filter((corner) => !air.isNear(corner))
    const hull = yield* roughHull(half.triangles, inner)
    trials.push({ triangles: half.triangles, ...boundsOf(hull.vertices), waste: wasteOf(hull, air).amount })
  }
  return trials
}

const totalWaste = (trials: readonly Trial[]) => trials.reduce((sum, trial) => sum + trial.waste, 0)

/** The levels at which faces lie square to an axis, those with the most area first. */
function flatLevels(triangles: Triangles, axis: number): number[] {
  const levels = new Map<number, { at: number; area: number }>()
  for (let at = 0; at < triangles.length; at += 9) {
    const level = triangles[at + axis]
    if (Math.abs(triangles[at + axis + 3] - level) + Math.abs(triangles[at + axis + 6] - level) > ON_CUT) continue
    const key = Math.round(level / ON_CUT / 10)
    levels.set(key, { at: level, area: (levels.get(key)?.area ?? 0) + length(normalOf(triangleAt(triangles, at))) })
  }
  return [...levels.values()].sort((a, b) => b.area - a.area).map((level) => level.at)
}

function* bestAlong(
  region: Region,
  hull: Polytope,
  axis: number,
  air: Air,
): Work<{ cut: Cut; halves: Trial[] } | undefined> {
  const { min, max } = boundsOf(hull.vertices)
  const step = (max[axis] - min[axis]) / EVEN_STEPS
  const isWithin = (at: number) => at > min[axis] + THINNEST && at < max[axis] - THINNEST
  let best: { cut: Cut; halves: Trial[]; cost: number } | undefined
  function* consider(levels: number[], favour: number): Work<void> {
    for (const at of levels.filter(isWithin)) {
      const halves = yield* tryCut(region, { axis, at }, air)
      // Among cuts that gain little, as the first through a ring does, the one that shares the air out evenly wins.
      const cost = favour * (1 + totalWaste(halves) + 0.3 * Math.max(...halves.map((half) => half.waste)))
      if (!best || cost < best.cost) best = { cut: { axis, at }, halves, cost }
    }
  }
  yield* consider(flatLevels(region.triangles, axis).filter(isWithin).slice(0, FLAT_LEVELS), 0.9)
  yield* consider(
    Array.from({ length: EVEN_STEPS - 1 }, (_, index) => min[axis] + step * (index + 1)),
    1,
  )
  if (best) yield* consider([best.cut.at - step / 3, best.cut.at + step / 3], 1)
  return best
}

/** What is left after one more cut through the middle. No first cut empties a cup, but only some lead to one that does. */
function* wasteAhead(trial: Trial, air: Air): Work<number> {
  let least = trial.waste
  for (let axis = 0; axis < 3 && least > 0; axis++) {
    const cut = { axis, at: (trial.min[axis] + trial.max[axis]) / 2 }
    least = Math.min(least, totalWaste(yield* tryCut(trial, cut, air)))
  }
  return least
}

/** Returns nothing for a piece too small to cut. */
export function* split(piece: Piece, air: Air): Work<Piece[] | undefined> {
  const sample = { ...piece, triangles: yield* sampleTriangles(piece.triangles, TRIAL_TRIANGLES) }
  let best: { cut: Cut; cost: number } | undefined
  for (let axis = 0; axis < 3; axis++) {
    const found = yield* bestAlong(sample, piece.hull, axis, air)
    if (!found) continue
    let cost = totalWaste(found.halves)
    for (const half of found.halves) cost += yield* wasteAhead(half, air)
    if (!best || cost < best.cost) best = { cut: found.cut, cost }
  }
  if (!best) return undefined
  const pieces: Piece[] = []
  for (const half of yield* halve(piece, best.cut)) {
    const wrapped = yield* wrap(half, air)
    if (wrapped) pieces.push(wrapped)
  }
  return pieces
}
