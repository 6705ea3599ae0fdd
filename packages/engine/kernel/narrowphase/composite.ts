// One convex leaf against the many leaves of a mesh, heightfield or compound, without bumps at the seams between them.
//
// A convex leaf lies wholly on its own side of each of its contacts' planes, so it cannot hit anything behind one of
// them. Contacts on faces are taken first, then the others from the deepest up, and one that lies behind an earlier
// one's plane is a seam. This needs no table of edges, so it serves unwelded meshes, T-junctions and compounds alike.
import { HUGE } from '../constants'
import { Bounds } from '../math/bounds'
import { directionOf, dot, length, limitLength, magnitudes, scale, uniform, Vec3, ZERO } from '../math/vector'
import { threadLocal, threadLocalRun } from '../memory/local'
import { copyRecord, exists, none } from '../memory/records'
import { Leaf } from '../shapes/leaf'
import { LeafCursor } from '../shapes/leaves'
import { ShapeKind, ShapeTrait } from '../shapes/shape'
import { SAME_NORMAL } from './clip'
import { isOverTriangle, normalAwayFrom, offsetToCore } from './closed-forms'
import { approach, clipToPatch, isWithinReach, screenLeaves } from './convex'
import { meeting } from './meeting'
import { Patch } from './patch'
import { Separation } from './separation'

const MAX_WAITING = 96
const MAX_PLANES = 32
/** The cosine within which a contact continues a plane, and so adds to it. */
const SAME_PLANE: f32 = 0.99999
/** A crease of under 25°. */
const GENTLE_COSINE: f32 = 0.9
const GENTLE_SINE: f32 = 0.44
const OVERHANG_COSINE: f32 = -0.3
/** Triangles that meet triangles have no inside, so each gets a skin of this share of the margin. */
const TRIANGLE_SKIN: f32 = 0.1

/** The plane of an accepted contact, through B's surface. */
@unmanaged
class ContactPlane {
  normal!: Vec3
  offset!: f32

  hides(point: Vec3): bool {
    return dot(point, this.normal) >= this.offset - meeting.slop
  }

  hidesTriangle(triangle: Leaf): bool {
    return this.hides(triangle.corners.x) && this.hides(triangle.corners.y) && this.hides(triangle.corners.z)
  }

  hidesPatch(patch: Patch): bool {
    for (let index = 0; index < patch.count; index++) {
      const point = patch.points.at(index)
      if (!this.hides(point.position + scale(patch.normal, point.gap))) return false
    }
    return true
  }
}

@unmanaged
class Waiting {
  @embedded() leaf!: Leaf
  /** For a triangle that has not been measured yet, that of its whole plane. */
  @embedded() separation!: Separation
}

const cursor = threadLocal<LeafCursor>()
const region = threadLocal<Bounds>()
const face = threadLocal<Separation>()
const waiting = threadLocalRun<Waiting>(MAX_WAITING)
const planes = threadLocalRun<ContactPlane>(MAX_PLANES)
let waitingCount = 0
let planeCount = 0

function accept(a: Leaf, b: Leaf): void {
  const patch = meeting.nextPatch
  if (patch.count > 0 && a.kind !== ShapeKind.Plane && planeCount < MAX_PLANES) {
    const plane = planes.at(planeCount++)
    plane.normal = patch.normal
    plane.offset = dot(a.support(patch.normal), patch.normal) + a.radius + patch.leastGap
  }
  meeting.keepPatch(a, b)
}

/** A leaf that continues a plane gives more points to stand on, under that plane's normal. */
function extendPlane(a: Leaf, b: Leaf, plane: ContactPlane): void {
  face.axis = plane.normal
  face.hasPoint = 0
  clipToPatch(a, b, face)
  meeting.keepPatch(a, b)
}

/** Fills `face` as if the triangle were a whole plane. */
function measureToFace(a: Leaf, triangle: Leaf): void {
  const axis = normalAwayFrom(triangle, a.center)
  const deepest = a.support(axis) + scale(axis, a.radius)
  face.set(axis, dot(triangle.origin - deepest, axis), deepest)
  face.hasPoint = 1
}

/**
 * Where the way from the leaf's centre to its deepest point crosses the plane of `face`. If that is in the triangle, the
 * leaf is stuck through it. The shortest way out is then sideways, into the next triangle, and the right one is back.
 */
function entryPoint(a: Leaf): Vec3 {
  const inwards = face.point - a.center
  return face.point + scale(inwards, face.gap / dot(inwards, face.axis))
}

/** Deals with a triangle that is out of reach or is met on its face. False if it needs a closer look. */
function settleByFace(a: Leaf, triangle: Leaf): bool {
  measureToFace(a, triangle)
  if (!isWithinReach(face.axis, face.gap)) return true
  const isDeep = face.gap < -meeting.margin * 2
  if (!isOverTriangle(triangle, isDeep ? entryPoint(a) : face.point, 0)) return false
  clipToPatch(a, triangle, face)
  accept(a, triangle)
  return true
}

function settleHiddenTriangle(a: Leaf, triangle: Leaf): bool {
  for (let index = 0; index < planeCount; index++) {
    const plane = planes.at(index)
    if (!plane.hidesTriangle(triangle)) continue
    if (abs(dot(triangle.triangleNormal, plane.normal)) > SAME_NORMAL) extendPlane(a, triangle, plane)
    return true
  }
  return false
}

function planeHiding(a: Leaf, patch: Patch): ContactPlane {
  for (let index = 0; index < planeCount; index++) {
    const plane = planes.at(index)
    const continuesPlane = a.kind !== ShapeKind.Sphere && dot(plane.normal, patch.normal) > SAME_PLANE
    if (!continuesPlane && plane.hidesPatch(patch)) return plane
  }
  return none<ContactPlane>()
}

/** Whether a contact pushes into a closed mesh, where `outward` should leave it. */
function pointsInside(leaf: Leaf, outward: Vec3): bool {
  if (leaf.kind !== ShapeKind.Triangle) return false
  const alignment = dot(leaf.triangleNormal, outward)
  return leaf.shape.has(ShapeTrait.Solid) ? alignment < 0 : leaf.shape.has(ShapeTrait.InsideOut) && alignment > 0
}

/** At the foot of a slope the seam is hidden, but the face that rises from it is in the way of the same points. */
function meetSlope(a: Leaf, triangle: Leaf, plane: ContactPlane): void {
  const patch = meeting.nextPatch
  measureToFace(a, triangle)
  // The face must run on under the plane, as it does in a crease. On a saddle it passes above it.
  const isCrease = plane.hides(face.point + scale(face.axis, face.gap))
  // A long leaf's centre may lie behind the face, which must not then press it into the ground.
  if (!isCrease || dot(face.axis, plane.normal) < OVERHANG_COSINE) {
    // The seam may still be a second peak for it to lie on.
    if (a.kind === ShapeKind.Sphere || dot(patch.normal, plane.normal) < GENTLE_COSINE) return
    patch.normal = plane.normal
  } else if (a.shape.has(ShapeTrait.Round)) {
    clipToPatch(a, triangle, face)
  } else {
    patch.normal = face.axis
    patch.normalOfA = 0
    for (let index = 0; index < patch.count; index++) {
      const point = patch.points.at(index)
      point.gap = dot(triangle.origin - point.position, face.axis)
    }
  }
  meeting.keepPatch(a, triangle)
}

/** The plane, if any, that a triangle's face rises gently out of, somewhere ahead of the leaf. */
function planeBeforeSlope(toFace: Separation): ContactPlane {
  const foot = toFace.point + scale(toFace.axis, toFace.gap)
  for (let index = 0; index < planeCount; index++) {
    const plane = planes.at(index)
    if (dot(plane.normal, toFace.axis) > GENTLE_COSINE && plane.hides(foot)) return plane
  }
  return none<ContactPlane>()
}

function settleContact(a: Leaf, b: Leaf, separation: Separation): void {
  if (a.kind === ShapeKind.Triangle && (pointsInside(a, separation.axis) || pointsInside(b, -separation.axis))) return
  clipToPatch(a, b, separation)
  let plane = planeHiding(a, meeting.nextPatch)
  // In a curved trough, seams further on stand above every plane so far, but the leaf will be lifted over them.
  if (!exists(plane) && isSolidAgainstTriangle(a, b) && abs(dot(separation.axis, b.triangleNormal)) < GENTLE_COSINE) {
    measureToFace(a, b)
    plane = planeBeforeSlope(face)
  }
  if (!exists(plane)) {
    accept(a, b)
  } else if (b.kind !== ShapeKind.Triangle || plane.hidesTriangle(b)) {
    extendPlane(a, b, plane)
  } else if (a.kind !== ShapeKind.Triangle) {
    meetSlope(a, b, plane)
  }
}

/** A gentle slope ahead is no concern while the leaf cannot reach its plane in this step. */
function isSlopeOutOfReach(toFace: Separation): bool {
  const reach = max<f32>(dot(meeting.travel, toFace.axis), 0) + meeting.turnTravel * GENTLE_SINE
  return toFace.gap > reach && exists(planeBeforeSlope(toFace))
}

/** Fills in the separation, whose gap is HUGE where the leaves need no contact. */
function measureWaiting(a: Leaf, b: Leaf, separation: Separation): void {
  let hint = ZERO
  let isSettled = b.kind === ShapeKind.Triangle && settleHiddenTriangle(a, b)
  if (!isSettled && isSolidAgainstTriangle(a, b)) {
    // The way to the triangle's nearest point most often separates the two at once.
    const offset = offsetToCore(b, a.center)
    isSettled = isSlopeOutOfReach(separation) || length(offset) > a.shape.outerRadius + meeting.reach
    hint = directionOf(offset, separation.axis)
  }
  if (isSettled || !approach(a, b, hint, separation)) separation.gap = HUGE
}

function isSolidAgainstTriangle(a: Leaf, b: Leaf): bool {
  return b.kind === ShapeKind.Triangle && a.kind < ShapeKind.Triangle
}

function settleWaiting(a: Leaf): void {
  for (let index = 0; index < waitingCount; index++)
    measureWaiting(a, waiting.at(index).leaf, waiting.at(index).separation)
  while (waitingCount > 0) {
    let deepest = waiting.at(0)
    for (let index = 1; index < waitingCount; index++) {
      if (waiting.at(index).separation.gap < deepest.separation.gap) deepest = waiting.at(index)
    }
    if (deepest.separation.gap === HUGE) break
    settleContact(a, deepest.leaf, deepest.separation)
    deepest.separation.gap = HUGE
  }
  waitingCount = 0
}

/** Collides a leaf of the meeting's A with all of its B. */
export function collideWithComposite(a: Leaf): void {
  const bodyB = meeting.bodyB
  const skin = a.kind === ShapeKind.Triangle ? meeting.margin * TRIANGLE_SKIN : 0
  a.enclose(region)
  // The search reaches ahead along the travel, and all round only for turning.
  const ahead = scale(limitLength(meeting.travel, meeting.reach), 0.5)
  const slack = min(meeting.margin + meeting.turnTravel, meeting.reach) + skin * 2
  const half = region.half + magnitudes(ahead) + uniform(slack)
  const offset = meeting.bodyA.offsetTo(bodyB)
  cursor.begin(
    bodyB.shape,
    offset,
    bodyB.rotation,
    a.kind === ShapeKind.Plane ? offset : region.center + ahead,
    half,
    ZERO,
  )
  planeCount = 0
  waitingCount = 0
  while (cursor.next()) {
    const b = cursor.leaf
    if (a.kind !== ShapeKind.Sphere && isSolidAgainstTriangle(a, b) && a.passesBy(b, ahead + ahead, slack)) continue
    if (!screenLeaves(a, b)) continue
    if (a.kind === ShapeKind.Triangle) {
      a.radius = b.kind === ShapeKind.Triangle ? skin : 0
      b.radius += a.radius
    } else if (isSolidAgainstTriangle(a, b) && settleByFace(a, b)) {
      continue
    }
    copyRecord(waiting.at(waitingCount).separation, face)
    copyRecord(waiting.at(waitingCount++).leaf, b)
    if (waitingCount === MAX_WAITING) settleWaiting(a)
  }
  settleWaiting(a)
}
