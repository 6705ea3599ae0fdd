// Approximate convex decomposition. The part whose hull holds the most air is cut in two, again and again, and the
// pieces are then merged down to the count asked for. Hulls are taken of the triangles themselves, so they cover the
// surface; the lattice only measures the air.
import { mapVec } from '../math/vector'
import { ConvexHullShape } from '../shapes/convex-hull'
import { farthest } from '../shapes/hull/quickhull'
import { Air } from './air'
import { placeOnLattice } from './lattice'
import { merge } from './merge'
import type { Work } from './slices'
import { type Piece, split, wrap } from './split'

export { runInSlices } from './slices'

/** Cutting goes on to this many times the parts asked for, which gives merging a choice. */
const SURPLUS = 2
/** In cells. The lattice cannot tell shallower air from none. */
const LEAST_DEPTH = 0.6

export function* decompose(
  positions: Float32Array,
  indices: Uint32Array,
  maxParts: number,
  maxError: number,
): Work<ConvexHullShape[]> {
  const lattice = yield* placeOnLattice(positions, indices)
  const air = yield* Air.around(lattice)
  const maxDepth = Math.max(maxError * lattice.diagonal, LEAST_DEPTH)
  const box = { min: mapVec(lattice.counts, () => 0), max: mapVec(lattice.counts, (count) => count - 1) }
  const open = new Set([(yield* wrap({ triangles: lattice.triangles, ...box }, air)) as Piece])
  const finished: Piece[] = []
  const mostCuts = maxParts === 1 ? 0 : maxParts * SURPLUS
  for (let cuts = 0; cuts < mostCuts && open.size > 0; ) {
    yield 0.1 + (0.6 * cuts) / mostCuts
    const worst = farthest(open, (piece) => piece.waste.amount)
    open.delete(worst)
    const halves = worst.waste.deepest > maxDepth ? yield* split(worst, air) : undefined
    if (halves) cuts++
    else finished.push(worst)
    for (const half of halves ?? []) open.add(half)
  }
  const shapes: ConvexHullShape[] = []
  for (const { hull } of yield* merge([...finished, ...open], air, maxParts, maxDepth, (share) => 0.7 + 0.29 * share)) {
    shapes.push(new ConvexHullShape({ points: hull.vertices.map(lattice.toMesh) }))
    yield
  }
  return shapes
}
