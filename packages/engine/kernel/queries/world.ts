// Queries against every body. Each leaves its hits in the query record; where only the first is wanted, it is the last.
import { bodyOfLeaf, nodesOf, settleTree } from '../broadphase/body-tree'
import { Bounds } from '../math/bounds'
import { Mat3 } from '../math/matrix'
import { length, scale, uniform, Vec3, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { collideBodies } from '../narrowphase/collide'
import { meeting, Purpose } from '../narrowphase/meeting'
import { encloseShape } from '../shapes/leaf'
import { Body, BodyStatus } from '../state/body'
import { BodyTree, world } from '../state/world'
import { NO_LEAF, TreeCursor } from '../trees/cursor'
import { addHit, query } from './query'
import { rayBody, rayHit } from './rays'
import { castProbe, measureProbe } from './shapes'

/** Looks at one body, and returns the share of the path at which it was hit, or more than 1. */
type Visit = (body: Body, limit: f32) => f32

const cursor = threadLocal<TreeCursor>()
const region = threadLocal<Bounds>()
const basis = threadLocal<Mat3>()
let contactReach: f32 = 0

function searchTree(tree: BodyTree, travel: Vec3, limit: f32, nearestOnly: bool, visit: Visit): f32 {
  if (!settleTree(tree)) return limit
  cursor.beginPath(nodesOf(tree), region.center, region.half, travel, limit)
  for (let leaf = cursor.next(); leaf !== NO_LEAF; leaf = cursor.next()) {
    const body = bodyOfLeaf(leaf)
    if (body.is(BodyStatus.Ignored)) continue
    const fraction = visit(body, limit)
    if (!nearestOnly || fraction > limit) continue
    limit = fraction
    cursor.limit = limit
  }
  return limit
}

function search(travel: Vec3, nearestOnly: bool, visit: Visit): void {
  query.hits.count = 0
  searchTree(world.movingTree, travel, searchTree(world.staticTree, travel, 1, nearestOnly, visit), nearestOnly, visit)
}

function encloseProbe(padding: f32): void {
  basis.setRotation(query.probe.rotation)
  encloseShape(query.probe.shape, query.probe.position, basis, region)
  region.set(region.min - uniform(padding), region.max + uniform(padding))
}

function visitByRay(body: Body, limit: f32): f32 {
  rayHit.fraction = limit
  if (!rayBody(body)) return 2
  addHit(body, rayHit.fraction, scale(query.travel, rayHit.fraction), rayHit.normal, rayHit.child, rayHit.triangle)
  return rayHit.fraction
}

function visitBySweep(body: Body, limit: f32): f32 {
  return castProbe(body, ZERO, ZERO, limit)
}

function visitByOverlap(body: Body, limit: f32): f32 {
  measureProbe(body, contactReach)
  return limit
}

function visitByContact(body: Body, limit: f32): f32 {
  meeting.begin(query.probe, body, Purpose.Query, contactReach)
  collideBodies()
  for (let index = 0; index < meeting.patchCount; index++) {
    const patch = meeting.patches.at(index)
    for (let at = 0; at < patch.count; at++) {
      const point = patch.points.at(at)
      addHit(
        body,
        point.gap,
        point.position + scale(patch.normal, point.gap),
        -patch.normal,
        point.childB,
        point.triangleB,
      )
    }
  }
  return limit
}

export function raycast(nearestOnly: bool): void {
  region.set(query.probe.position, query.probe.position)
  search(query.travel, nearestOnly, visitByRay)
}

export function sweep(nearestOnly: bool): void {
  encloseProbe(min<f32>(length(query.turn), 2) * query.probe.outerRadius)
  search(query.travel, nearestOnly, visitBySweep)
}

/** One hit for each body within `reach` of the probe. */
export function overlap(reach: f32): void {
  contactReach = reach
  encloseProbe(reach)
  search(ZERO, false, visitByOverlap)
}

/** The contact points that a body in the probe's place would have, out to `reach`. */
export function contactsOfProbe(reach: f32): void {
  contactReach = reach
  encloseProbe(reach)
  search(ZERO, false, visitByContact)
}
