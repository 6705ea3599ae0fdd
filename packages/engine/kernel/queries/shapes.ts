// Queries between the probe and one other body.
import { HUGE } from '../constants'
import { Bounds } from '../math/bounds'
import { length, scale, uniform, Vec3, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { copyRecord } from '../memory/records'
import { isSeenBy } from '../narrowphase/materials'
import { separate } from '../narrowphase/separate'
import { Separation } from '../narrowphase/separation'
import { Leaf } from '../shapes/leaf'
import { LeafCursor } from '../shapes/leaves'
import { Body } from '../state/body'
import { approach, castLeaves, MISS, Path } from './cast'
import { addHit, query } from './query'

const MAX_ITERATIONS = 400

/** The best result so far. */
@unmanaged
class Finding {
  @embedded() separation!: Separation
  child!: i32
  triangle!: i32

  keep(separation: Separation, leaf: Leaf): void {
    copyRecord(this.separation, separation)
    this.child = leaf.childIndex
    this.triangle = leaf.triangle
  }

  /** Reports the point on the other body. */
  report(body: Body, measure: f32): void {
    const separation = this.separation
    addHit(
      body,
      measure,
      separation.point + scale(separation.axis, separation.gap),
      -separation.axis,
      this.child,
      this.triangle,
    )
  }
}

const finding = threadLocal<Finding>()
const separation = threadLocal<Separation>()
const probePath = threadLocal<Path>()
const otherPath = threadLocal<Path>()
const leavesA = threadLocal<LeafCursor>()
const leavesB = threadLocal<LeafCursor>()
const region = threadLocal<Bounds>()

function skinFor(body: Body): f32 {
  return min(query.probe.margin, body.margin) * 0.25
}

/** A leaf that the probe only touches at the start, and is not moving into, does not stop it. */
function castLeaf(limit: f32): f32 {
  if (!isSeenBy(query.probe, otherPath.body, approach.b.start.child)) return limit
  const gap = approach.begin()
  const isTouching = abs(gap) <= approach.tolerance * 4
  if (isTouching && approach.closing <= length(query.travel) * 1e-4) return limit
  const time = approach.advance(0, 0, min<f32>(limit, 1))
  if (time > limit || time === MISS || (time === limit && approach.separation.gap >= finding.separation.gap))
    return limit
  finding.keep(approach.separation, approach.b.start)
  return time
}

/** Adds a hit and returns its time if the probe meets the body no later than `limit`; else returns MISS. */
export function castProbe(body: Body, travel: Vec3, turn: Vec3, limit: f32): f32 {
  const probe = query.probe
  const offset = probe.offsetTo(body)
  probePath.set(probe, ZERO, probe.rotation, query.travel, query.turn)
  otherPath.set(body, offset, body.rotation, travel, turn)
  approach.skin = skinFor(body)
  approach.tolerance = approach.skin * 0.02 + (length(query.travel) + length(travel)) * 1e-6
  approach.maxIterations = MAX_ITERATIONS
  finding.separation.gap = HUGE
  const time = castLeaves(probePath, otherPath, limit, castLeaf)
  if (finding.separation.gap === HUGE) return MISS
  finding.report(body, time)
  return time
}

/** Adds a hit for the two leaves with the least gap, if it is within `reach`. */
export function measureProbe(body: Body, reach: f32): bool {
  const probe = query.probe
  const offset = probe.offsetTo(body)
  const skin = skinFor(body)
  finding.separation.gap = HUGE
  leavesA.begin(probe.shape, ZERO, probe.rotation, offset + body.centerOffset, uniform(body.outerRadius + reach), ZERO)
  while (leavesA.next()) {
    leavesA.leaf.enclose(region)
    leavesB.begin(body.shape, offset, body.rotation, region.center, region.half + uniform(max<f32>(reach, 0)), ZERO)
    while (leavesB.next()) {
      if (!isSeenBy(probe, body, leavesB.leaf.child)) continue
      separate(leavesA.leaf, leavesB.leaf, ZERO, max<f32>(reach, 0), skin, separation)
      if (separation.gap > reach) continue
      reach = separation.gap
      finding.keep(separation, leavesB.leaf)
    }
  }
  if (finding.separation.gap === HUGE) return false
  finding.report(body, reach)
  return true
}

/** The search widens until it finds something, so that a large mesh is not measured triangle by triangle. */
export function closestPoints(): void {
  const other = query.other
  const farthest = length(query.probe.offsetTo(other)) + query.probe.outerRadius + other.outerRadius
  const isSimple = !query.probe.shape.isComposite && !other.shape.isComposite
  query.hits.count = 0
  let reach = isSimple ? farthest * 2 : min(query.probe.innerRadius, other.innerRadius)
  while (!measureProbe(other, reach) && reach < farthest) reach *= 3
}

export function timeOfImpact(): void {
  query.hits.count = 0
  castProbe(query.other, query.otherTravel, query.otherTurn, 1)
}
