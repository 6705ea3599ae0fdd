// Air is what can be reached from outside, from sample to sample, without crossing a triangle. That needs no welding
// and no winding: a closed mesh is a solid, and an open one a shell.
import type { Vec } from '../math/types'
import { distance, dot, length, lerp, mapVec, subtract } from '../math/vector'
import type { Lattice } from './lattice'
import { BATCH, type Work } from './slices'
import { normalOf, type Triangles, triangleAt } from './triangles'

/** As a share of a triangle. A line this near to it counts as crossing, so that air does not leak through seams. */
const SEAM = 1e-3

/** How far along the line from `from` to `to` it crosses a triangle, or NaN. */
function crossing(corners: readonly Vec[], from: Vec, to: Vec): number {
  const normal = normalOf(corners)
  const share = dot(normal, subtract(corners[0], from)) / dot(normal, subtract(to, from))
  const point = lerp(from, to, share)
  const least = -SEAM * dot(normal, normal)
  const isWithin = corners.every(
    (corner, index) => dot(normalOf([point, corner, corners[(index + 1) % 3]]), normal) >= least,
  )
  return isWithin ? share : Number.NaN
}

const lowest = (corners: readonly Vec[], axis: number) => Math.min(corners[0][axis], corners[1][axis], corners[2][axis])
const highest = (corners: readonly Vec[], axis: number) =>
  Math.max(corners[0][axis], corners[1][axis], corners[2][axis])

export class Air {
  readonly counts: Vec
  readonly strides: Vec
  /** For each sample in the air, its distance from the surface in cells; 0 for the others. */
  readonly depths: Float32Array
  readonly #isAir: Uint8Array
  /** Bit `axis` is set where a triangle lies between a sample and the next along that axis. */
  readonly #walls: Uint8Array
  readonly #triangles: Triangles

  private constructor(triangles: Triangles, counts: Vec) {
    this.#triangles = triangles
    const total = counts[0] * counts[1] * counts[2]
    this.counts = counts
    this.strides = [counts[1] * counts[2], counts[2], 1]
    this.depths = new Float32Array(total).fill(Infinity)
    this.#isAir = new Uint8Array(total)
    this.#walls = new Uint8Array(total)
  }

  static *around({ triangles, counts }: Lattice): Work<Air> {
    const air = new Air(triangles, counts)
    for (let at = 0; at < triangles.length; at += 9) {
      const corners = triangleAt(triangles, at)
      for (let axis = 0; axis < 3; axis++) yield* air.#buildWalls(corners, axis)
      air.#traceEdges(corners)
      if (at % (BATCH / 16) === 0) yield
    }
    yield* air.#flood()
    yield* air.#spreadDepths(1)
    yield* air.#spreadDepths(-1)
    for (let sample = 0; sample < air.depths.length; sample++) if (!air.#isAir[sample]) air.depths[sample] = 0
    return air
  }

  /** Whether the nearest sample is in the air. */
  isNear(point: Vec): boolean {
    return this.#isAir[dot(mapVec(point, Math.round), this.strides)] !== 0
  }

  /** Whether one of the eight samples around the point is in the air, with no triangle in between. */
  *reaches(point: Vec): Work<boolean> {
    const triangles = this.#triangles
    let seen = Array.from({ length: 8 }, (_, bits) =>
      mapVec(point, (value, axis) => Math.floor(value) + ((bits >> axis) & 1)),
    )
    seen = seen.filter((sample) => this.isNear(sample))
    if (seen.length === 8) return true
    for (let at = 0; at < triangles.length && seen.length > 0; at += 9) {
      if (at % BATCH === 0) yield
      const corners = triangleAt(triangles, at)
      if (point.some((value, axis) => lowest(corners, axis) > value + 1 || highest(corners, axis) < value - 1)) continue
      seen = seen.filter((sample) => !(Math.abs(crossing(corners, point, sample) - 0.5) <= 0.5))
    }
    return seen.length > 0
  }

  #approach(sample: number, depth: number): void {
    if (depth < this.depths[sample]) this.depths[sample] = depth
  }

  *#buildWalls(corners: readonly Vec[], axis: number): Work<void> {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3]
    const normal = normalOf(corners)
    const slant = Math.abs(normal[axis]) / length(normal)
    if (!(slant > 1e-9)) return
    for (let row = Math.ceil(lowest(corners, u)); row <= highest(corners, u); row++) {
      for (let column = Math.ceil(lowest(corners, v)); column <= highest(corners, v); column++) {
        const from = mapVec(normal, (_, each) => (each === u ? row : each === v ? column : 0))
        const level = crossing(
          corners,
          from,
          mapVec(from, (value, each) => (each === axis ? 1 : value)),
        )
        if (!(level >= 0 && level < this.counts[axis] - 1)) continue
        const sample = dot(from, this.strides) + Math.floor(level) * this.strides[axis]
        this.#walls[sample] |= 1 << axis
        this.#approach(sample, (level % 1) * slant)
        this.#approach(sample + this.strides[axis], (1 - (level % 1)) * slant)
      }
      if (row % 8 === 0) yield
    }
  }

  /** A wire can be thin enough to pass between the lines of samples. */
  #traceEdges(corners: readonly Vec[]): void {
    for (const [index, from] of corners.entries()) {
      const to = corners[(index + 1) % 3]
      const steps = Math.ceil(distance(from, to))
      for (let step = 0; step < steps; step++) {
        const point = lerp(from, to, step / steps)
        const sample = mapVec(point, Math.round)
        this.#approach(dot(sample, this.strides), distance(point, sample))
      }
    }
  }

  /** Steps off the end of a row land on the border, which is air anyway. */
  *#flood(): Work<void> {
    const queue = new Int32Array(this.#isAir.length)
    let end = 1
    const enter = (sample: number) => {
      if (sample < 0 || sample >= queue.length || this.#isAir[sample]) return
      this.#isAir[sample] = 1
      queue[end++] = sample
    }
    this.#isAir[0] = 1
    for (let next = 0; next < end; next++) {
      if (next % BATCH === 0) yield
      const sample = queue[next]
      for (let axis = 0; axis < 3; axis++) {
        const stride = this.strides[axis]
        if (!(this.#walls[sample] & (1 << axis))) enter(sample + stride)
        if (sample >= stride && !(this.#walls[sample - stride] & (1 << axis))) enter(sample - stride)
      }
    }
  }

  /** One pass of a chamfer distance transform: each sample learns from the 13 neighbours that came before it. */
  *#spreadDepths(direction: 1 | -1): Work<void> {
    const { counts, strides, depths } = this
    const steps = Array.from(
      { length: 13 },
      (_, code): Vec => [Math.floor(code / 9) - 1, (Math.floor(code / 3) % 3) - 1, (code % 3) - 1],
    )
    const offsets = steps.map((step) => dot(step, strides) * direction)
    const lengths = steps.map(length)
    const spreadAlong = (row: number) => {
      for (let z = 1; z < counts[2] - 1; z++) {
        const sample = direction > 0 ? row + z : depths.length - 1 - row - z
        for (let step = 0; step < 13; step++) this.#approach(sample, depths[sample + offsets[step]] + lengths[step])
      }
    }
    for (let x = 1; x < counts[0] - 1; x++) {
      for (let y = 1; y < counts[1] - 1; y++) spreadAlong(x * strides[0] + y * strides[1])
      yield
    }
  }
}
