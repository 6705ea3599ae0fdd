// Joins parts again, the cheapest pair first. That mends cuts that turned out needless, and meets the count of parts.
import { boundsOf } from '../shapes/hull/polytope'
import { farthest } from '../shapes/hull/quickhull'
import type { Air } from './air'
import { closeHull, wasteOf } from './hulls'
import type { Work } from './slices'
import type { Part } from './split'

interface Union extends Part {
  readonly members: readonly [Part, Part]
  /** The air that joining them adds. */
  readonly cost: number
}

function gapBetween(a: Part, b: Part): number {
  const [first, second] = [boundsOf(a.hull.vertices), boundsOf(b.hull.vertices)]
  return Math.max(...first.min.map((low, axis) => Math.max(low - second.max[axis], second.min[axis] - first.max[axis])))
}

/** With each of the others that it touches, or else with the nearest. */
function* unionsOf(part: Part, others: readonly Part[], air: Air): Work<Union[]> {
  const gaps = others.map((other) => gapBetween(part, other))
  const reach = gaps.reduce((least, gap) => Math.min(least, Math.max(gap, 0)), Infinity) + 1
  const unions: Union[] = []
  for (const other of others.filter((_, index) => gaps[index] <= reach)) {
    const hull = yield* closeHull([...part.hull.vertices, ...other.hull.vertices].flat())
    const waste = wasteOf(hull, air)
    unions.push({ members: [part, other], hull, waste, cost: waste.amount - part.waste.amount - other.waste.amount })
  }
  return unions
}

/** `progress` turns the share of the merging that is done into a share of all the work. */
export function* merge(
  pieces: readonly Part[],
  air: Air,
  maxParts: number,
  maxDepth: number,
  progress: (share: number) => number,
): Work<Part[]> {
  let parts: Part[] = []
  let unions: Union[] = []
  function* admit(part: Part): Work<void> {
    unions.push(...(yield* unionsOf(part, parts, air)))
    parts.push(part)
  }
  for (const piece of pieces) {
    yield* admit(piece)
    yield progress(parts.length / pieces.length / 2)
  }
  for (;;) {
    const harmless = unions.filter((union) => union.waste.deepest <= maxDepth)
    if (harmless.length === 0 && parts.length <= maxParts) return parts
    const { members, hull, waste } = farthest(harmless.length > 0 ? harmless : unions, (union) => -union.cost)
    parts = parts.filter((part) => !members.includes(part))
    unions = unions.filter((union) => !union.members.some((part) => members.includes(part)))
    yield* admit({ hull, waste })
    yield progress(1 - parts.length / pieces.length / 2)
  }
}
