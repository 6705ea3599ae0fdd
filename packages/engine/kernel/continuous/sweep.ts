// Finds when a fast body first met something in the step just taken.
import { bodyOfLeaf, nodesOf } from '../broadphase/body-tree'
import { GRAZE_SHARE } from '../constants'
import { allowsContact } from '../host'
import { Bounds } from '../math/bounds'
import { compose, fromTurn, IDENTITY, rotate } from '../math/quaternion'
import { dot, length, uniform, Vec3, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { exists } from '../memory/records'
import { normalAwayFrom } from '../narrowphase/closed-forms'
import { isSensor, leavesMeet } from '../narrowphase/materials'
import { isFiltered } from '../narrowphase/update-pair'
import { approach, castLeaves, MISS, Path } from '../queries/cast'
import { Leaf, pointShape } from '../shapes/leaf'
import { ShapeKind } from '../shapes/shape'
import { Body, BodyOption } from '../state/body'
import { mayInteract } from '../state/filter'
import { PairFlag } from '../state/pair'
import { findPair } from '../state/pairs'
import { EventKind, emit } from '../state/step'
import { BodyTree, world } from '../state/world'
import { NO_LEAF, TreeCursor } from '../trees/cursor'

const MAX_ITERATIONS = 40
/** In outer radii. Any less, and a body that the solver has not turned away would hang there for many steps. */
const DEEPER_SHARE: f32 = 0.03

const cursor = threadLocal<TreeCursor>()
const region = threadLocal<Bounds>()
const path = threadLocal<Path>()
const otherPath = threadLocal<Path>()
const heart = threadLocal<Leaf>()
let sensorChild = 0
let crossingChild = 0
let endsInside = false

function setLastPath(out: Path, body: Body, origin: Vec3): void {
  if (!body.isAwake) {
    out.set(body, origin, body.rotation, ZERO, ZERO)
    return
  }
  const turn = body.lastTurn
  const travel = body.lastCenterTravel
  const rotation = compose(fromTurn(-turn), body.rotation)
  out.set(body, origin + body.centerOffset - travel - rotate(rotation, body.localCenter), rotation, travel, turn)
}

/** A leaf that is already deep in the other may go a little deeper, but its centre may not go through. */
function castHeart(depth: f32, limit: f32): f32 {
  const leaf = approach.a.start
  const tolerance = approach.tolerance
  heart.place(pointShape, leaf.center, IDENTITY)
  approach.a.set(heart, path)
  const nearest = min(approach.begin() * 0.5, depth)
  approach.tolerance = nearest * 0.25
  const time = nearest > depth * 1e-4 ? approach.advance(0, nearest, limit) : MISS
  approach.tolerance = tolerance
  approach.a.set(leaf, path)
  return min(time, limit)
}

/** Whether a leaf enters a still triangle by less than `depth`, as far as its own box or the triangle's plane can tell. */
function staysClear(a: Leaf, triangle: Leaf, depth: f32): bool {
  if (otherPath.body.isAwake || a.kind === ShapeKind.Plane) return false
  if (a.passesBy(triangle, path.travel, approach.a.sway - depth)) return true
  const axis = normalAwayFrom(triangle, a.center)
  const limit = dot(triangle.origin, axis) + depth - approach.a.bulge - a.radius
  return dot(a.support(axis), axis) < limit && dot(approach.a.at(1).support(axis), axis) < limit
}

/** Only a leaf that would be entered deeply stops the body, so sliding and grazing lose no time. It stops at the surface. */
function castSolid(limit: f32): f32 {
  const a = approach.a.start
  const b = approach.b.start
  if (isSensor(path.body, a.child) || isSensor(otherPath.body, b.child) || !leavesMeet(path.body, a, otherPath.body, b))
    return limit
  const isThin = a.kind === ShapeKind.Triangle
  const depth = (isThin ? path.body.innerRadius : a.shape.innerRadius) * GRAZE_SHARE
  if (!isThin && b.kind === ShapeKind.Triangle && staysClear(a, b, depth)) return limit
  const gap = approach.begin()
  // Two triangles have no depth to enter by.
  if (isThin && b.kind === ShapeKind.Triangle)
    return gap > depth ? min(approach.advance(0, depth * 0.5, limit), limit) : limit
  if (gap < approach.tolerance * 2 - depth)
    return isThin
      ? limit
      : castHeart(depth, min(approach.advance(0, gap * 2 - a.shape.outerRadius * DEEPER_SHARE, limit), limit))
  const touch = approach.advance(0, 0, limit)
  if (touch === MISS) return limit
  const entry = approach.advance(touch, -depth, 1)
  // The solver knew of a leaf that began this near. Going back to the first touch would only hold the body in the air.
  return entry === MISS ? limit : min(gap > depth ? touch : entry, limit)
}

function castSensor(limit: f32): f32 {
  const a = approach.a.start
  const b = approach.b.start
  if (
    isSensor(path.body, a.child) ||
    !isSensor(otherPath.body, b.child) ||
    !leavesMeet(path.body, a, otherPath.body, b)
  )
    return limit
  approach.begin()
  if (approach.advance(0, -approach.tolerance, 1) === MISS) return limit
  sensorChild = b.childIndex
  crossingChild = a.childIndex
  endsInside = endsInside || approach.gapAt(1) <= 0
  return 1
}

function beginSweep(body: Body, tree: BodyTree): void {
  setLastPath(path, body, ZERO)
  const sway = uniform(min<f32>(length(path.turn), 2) * body.outerRadius)
  region.set(body.bounds.min - sway, body.bounds.max + sway)
  cursor.beginPath(nodesOf(tree), region.center, region.half, -path.travel, 1)
  approach.skin = body.margin * 0.5
  approach.tolerance = body.innerRadius * GRAZE_SHARE * 0.1
  approach.maxIterations = MAX_ITERATIONS
}

function sweepTree(body: Body, tree: BodyTree): void {
  if (tree.count === 0) return
  beginSweep(body, tree)
  for (let leaf = cursor.next(); leaf !== NO_LEAF; leaf = cursor.next()) {
    const other = bodyOfLeaf(leaf)
    if (other === body || !mayInteract(body, other)) continue
    setLastPath(otherPath, other, body.offsetTo(other))
    const time = castLeaves(path, otherPath, body.impactTime, castSolid)
    if (time >= body.impactTime || (isFiltered(body, other) && !allowsContact(body.id, other.id))) continue
    body.impactTime = time
    body.impactWith = other
  }
}

/** Sets the body's `impactTime` and `impactWith`, and writes nothing else. */
export function findImpact(body: Body): void {
  sweepTree(body, world.staticTree)
  if (body.has(BodyOption.Ccd)) sweepTree(body, world.movingTree)
}

function isSensed(body: Body, sensor: Body): bool {
  const pair = findPair(body, sensor)
  return exists(pair) && pair.has(pair.bodyA === sensor ? PairFlag.SensedByA : PairFlag.SensedByB)
}

function crossSensorsOf(body: Body, tree: BodyTree): void {
  if (tree.count === 0) return
  beginSweep(body, tree)
  for (let leaf = cursor.next(); leaf !== NO_LEAF; leaf = cursor.next()) {
    const sensor = bodyOfLeaf(leaf)
    if (sensor === body || !sensor.has(BodyOption.HasSensor) || !mayInteract(body, sensor) || isSensed(body, sensor))
      continue
    setLastPath(otherPath, sensor, body.offsetTo(sensor))
    endsInside = false
    if (castLeaves(path, otherPath, MISS, castSensor) === MISS || endsInside) continue
    if (isFiltered(body, sensor) && !allowsContact(body.id, sensor.id)) continue
    emit(EventKind.SensorEnter, sensor.id, body.id).setChildren(sensorChild, crossingChild)
    emit(EventKind.SensorExit, sensor.id, body.id).setChildren(sensorChild, crossingChild)
  }
}

/** Reports the sensors that the body went right through, which no pose at either end of the step would show. */
export function crossSensors(body: Body): void {
  crossSensorsOf(body, world.staticTree)
  crossSensorsOf(body, world.movingTree)
}
