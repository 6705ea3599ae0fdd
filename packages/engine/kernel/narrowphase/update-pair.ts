// One active pair's share of the narrowphase. It writes only the pair and its link, so pairs can go in parallel.
import {
  BASE_SUBSTEPS,
  CONTACT_MARGIN,
  CONTACT_STIFFNESS,
  FAST_SHARE,
  MAX_MASS_RATIO,
  RECYCLE_SHARE,
  ROUND_RECYCLE_SHARE,
  STACKED_SPEED,
} from '../constants'
import { compose, conjugate, Quat, rotate, unrotate } from '../math/quaternion'
import { largestAxis, length, lengthSquared, scale, Vec3, wOf } from '../math/vector'
import { LANES, leastLane, sumOfLanes } from '../math/wide'
import { ShapeKind, ShapeTrait } from '../shapes/shape'
import { Body, BodyOption, BodyStatus, massRatio } from '../state/body'
import { Link, News, Pair, PairFlag } from '../state/pair'
import { resizeManifolds } from '../state/pairs'
import { step } from '../state/step'
import { collideBodies } from './collide'
import { hasAlgorithm } from './convex'
import { rebuildManifolds, refreshManifold } from './manifolds'
import { meeting, Purpose } from './meeting'

/** Bodies stop touching once they are this share of the margin apart; starting takes contact, so events do not flicker. */
const RELEASE_SHARE: f32 = 0.25

export function isReviewed(a: Body, b: Body): bool {
  return step.reviewsAll !== 0 || ((a.options | b.options) & BodyOption.Reviewed) !== 0
}

export function isFiltered(a: Body, b: Body): bool {
  return step.filtersAll !== 0 || ((a.options | b.options) & BodyOption.HasFilter) !== 0
}

function needsCaller(a: Body, b: Body): bool {
  if (((a.shape.traits | b.shape.traits) & ShapeTrait.CallsHost) !== 0) return true
  const mayHoldAnyType = a.shape.kind === ShapeKind.Compound || b.shape.kind === ShapeKind.Compound
  return step.anyAlgorithm !== 0 && (mayHoldAnyType || hasAlgorithm(a.shape, b.shape))
}

/** At most how far any point of the smaller body has moved in the other's frame since the pair was built. */
function driftOf(pair: Pair, offset: Vec3, turn: Quat): f32 {
  const a = pair.bodyA
  const b = pair.bodyB
  const isSmallerB = b.originRadius < a.originRadius
  const shift = offset - (isSmallerB ? pair.builtOffset : rotate(turn, pair.builtOffset))
  return length(shift) + length(turn) * 2 * (isSmallerB ? b.originRadius : a.originRadius)
}

function reuse(pair: Pair, offset: Vec3, rotation: Quat, margin: f32, travel: f32): bool {
  const a = pair.bodyA
  const b = pair.bodyB
  let turn = compose(rotation, conjugate(pair.builtRotation))
  if (wOf(turn) < 0) turn = -turn
  const drift = driftOf(pair, offset, turn)
  if (pair.manifoldCount === 0)
    return drift + travel < max(pair.clearance - margin * (1 - RECYCLE_SHARE), margin * RECYCLE_SHARE)
  const isRound = ((a.shape.traits | b.shape.traits) & ShapeTrait.Round) !== 0
  if (drift > margin * (isRound ? ROUND_RECYCLE_SHARE : RECYCLE_SHARE) || drift + travel > margin) return false
  for (let index = 0; index < pair.manifoldCount; index++) refreshManifold(pair.manifolds.at(index), pair, offset, turn)
  return true
}

function rebuild(pair: Pair, travel: Vec3, turning: f32): void {
  const a = pair.bodyA
  const b = pair.bodyB
  meeting.begin(a, b, isReviewed(a, b) ? Purpose.Review : Purpose.Step, 0)
  const mostTravel = length(travel) + turning
  // Looking far ahead would find contacts that never come; faster bodies are swept instead.
  const mostReach = ((a.isAwake ? a.innerRadius : 0) + (b.isAwake ? b.innerRadius : 0)) * FAST_SHARE
  meeting.reach = meeting.margin + min(mostTravel, mostReach)
  meeting.pointReach = meeting.margin + mostTravel
  meeting.travel = travel
  meeting.turnTravel = turning
  meeting.axis = pair.axis
  collideBodies()
  rebuildManifolds(pair)
  pair.axis = meeting.axis
  pair.clearance = meeting.clearance
}

/** Returns the news of what each side senses. */
function collide(pair: Pair): i32 {
  const a = pair.bodyA
  const b = pair.bodyB
  const travel = scale(a.linearVelocity - b.linearVelocity, step.dt)
  const turning = a.turnTravel + b.turnTravel
  const offset = unrotate(a.rotation, a.offsetTo(b))
  const rotation = compose(conjugate(a.rotation), b.rotation)
  const margin = min(a.margin, b.margin)
  if (pair.has(PairFlag.Built) && reuse(pair, offset, rotation, margin, length(travel) + turning)) return 0
  rebuild(pair, travel, turning)
  pair.builtOffset = offset
  pair.builtRotation = rotation
  const hasSensor = ((a.options | b.options) & BodyOption.HasSensor) !== 0
  const isReusable = !hasSensor && !isReviewed(a, b) && !isFiltered(a, b) && step.anyAlgorithm === 0
  pair.flags = isReusable ? pair.flags | PairFlag.Built : pair.flags & ~PairFlag.Built
  if (!meeting.sensedByA && !meeting.sensedByB) return 0
  pair.sensedChildA = meeting.sensedChildA
  pair.sensedChildB = meeting.sensedChildB
  return (meeting.sensedByA ? News.SensedByA : 0) | (meeting.sensedByB ? News.SensedByB : 0)
}

function strainOf(pair: Pair, load: f32): f32 {
  const a = pair.bodyA
  const b = pair.bodyB
  // An impact lasts one step, and is no reason for more substeps.
  const lasting = min(load, pair.earlierLoad)
  pair.earlierLoad = load
  const period = step.dt / (CONTACT_STIFFNESS * f32(BASE_SUBSTEPS))
  return (lasting * largestAxis(a.inverseMass + b.inverseMass) * period * period) / min(a.girth, b.girth)
}

function wakes(sleeper: Body, other: Body, pair: Pair): bool {
  if (sleeper.isAwake || !sleeper.isDynamic) return false
  return other.isAwake || (pair.has(PairFlag.Stale) && !sleeper.is(BodyStatus.JustSlept))
}

/** Copies what the serial stages need into the link, and returns the news that the manifolds bring. */
export function summarize(link: Link): i32 {
  const pair = link.pair
  const a = pair.bodyA
  const b = pair.bodyB
  const count = pair.manifoldCount
  link.manifoldCount = count
  if (count === 0) return pair.has(PairFlag.Touching) ? News.Released : 0
  const between = a.offsetTo(b) + (b.centerOffset - a.centerOffset)
  let points = 0
  let load: f32 = 0
  let gap = leastLane(pair.manifolds.at(0).gaps)
  for (let index = 0; index < count; index++) {
    const manifold = pair.manifolds.at(index)
    manifold.armB = manifold.armA - between
    points = max(points, manifold.count)
    load += sumOfLanes(manifold.normalForces)
    gap = min(gap, leastLane(manifold.gaps))
  }
  link.manifolds = pair.manifolds
  link.points = points
  link.nodeA = a.node
  link.nodeB = b.node
  link.strain = strainOf(pair, load)
  link.isStacked = i32(points === LANES) & i32(lengthSquared(a.linearVelocity) < STACKED_SPEED * STACKED_SPEED)
  const isReleased = pair.has(PairFlag.Touching) && gap > min(a.margin, b.margin) * RELEASE_SHARE
  const isUntouched = isReleased || !pair.has(PairFlag.Touching)
  return (
    (isReleased ? News.Released : 0) |
    (isUntouched ? News.Untouched : 0) |
    (gap < -min(a.innerRadius, b.innerRadius) && massRatio(a, b) > MAX_MASS_RATIO ? News.Lopsided : 0) |
    (wakes(a, b, pair) || wakes(b, a, pair) ? News.Wakes : 0)
  )
}

function sensingNews(pair: Pair, sensed: i32): i32 {
  const before =
    (pair.has(PairFlag.SensedByA) ? News.SensedByA : 0) | (pair.has(PairFlag.SensedByB) ? News.SensedByB : 0)
  return sensed === before ? 0 : sensed | News.SensingChanged
}

/** Whether the bodies' boxes, and the balls around them, come within reach. It has no branch to mispredict. */
export function areNear(a: Body, b: Body): bool {
  const between = a.offsetTo(b) + (b.centerOffset - a.centerOffset)
  const later = between + scale(b.linearVelocity - a.linearVelocity, step.dt)
  const reach = (a.outerRadius + b.outerRadius) * 1.001 + CONTACT_MARGIN
  return (
    (i32(a.bounds.overlaps(b.bounds)) &
      (i32(lengthSquared(between) <= reach * reach) | i32(lengthSquared(later) <= reach * reach))) !==
    0
  )
}

/** Returns the pair's news. Pairs that involve a callback wait for the calling thread. */
export function updatePair(link: Link, onCaller: bool): i32 {
  const pair = link.pair
  const a = pair.bodyA
  const b = pair.bodyB
  const dormant = a.isAwake || b.isAwake ? 0 : News.Dormant
  link.manifoldCount = 0
  if (dormant && !pair.has(PairFlag.Stale)) return dormant
  let sensed = 0
  link.isQuiet = 0
  const isNear = areNear(a, b)
  if (isNear) {
    if (step.anyCallback && !onCaller && needsCaller(a, b)) return News.NeedsCaller
    sensed = collide(pair)
  } else {
    if (!a.fatBounds.overlaps(b.fatBounds)) return News.Apart
    if (pair.manifoldCapacity > 0) resizeManifolds(pair, 0)
    pair.flags &= ~PairFlag.Built
  }
  const news = dormant | sensingNews(pair, sensed)
  if ((pair.manifoldCount > 0 && isReviewed(a, b)) || ((pair.manifoldCount > 0 || sensed !== 0) && isFiltered(a, b))) {
    return news | sensed | News.NeedsReview
  }
  const summary = summarize(link)
  pair.flags &= ~PairFlag.Stale
  link.isQuiet = i32(!isNear)
  return news | summary
}
