import { Bounds } from '../math/bounds'
import { Mat3 } from '../math/matrix'
import { uniform, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { encloseShape, Leaf } from '../shapes/leaf'
import { LeafCursor } from '../shapes/leaves'
import { BodyOption } from '../state/body'
import { collideWithComposite } from './composite'
import { approach, clipToPatch, hasAlgorithm, screenLeaves } from './convex'
import { meeting, Purpose } from './meeting'
import { Separation } from './separation'

const leafA = threadLocal<Leaf>()
const leafB = threadLocal<Leaf>()
const separation = threadLocal<Separation>()
const cursor = threadLocal<LeafCursor>()
const region = threadLocal<Bounds>()
const basis = threadLocal<Mat3>()

function collideComposites(): void {
  const a = meeting.bodyA
  const b = meeting.bodyB
  basis.setRotation(b.rotation)
  encloseShape(b.shape, a.offsetTo(b), basis, region)
  cursor.begin(a.shape, ZERO, a.rotation, region.center, region.half + uniform(meeting.reach), ZERO)
  while (cursor.next()) collideWithComposite(cursor.leaf)
}

/** Fills the meeting's results. If only one side is composite, it is best B. */
export function collideBodies(): void {
  const a = meeting.bodyA
  const b = meeting.bodyB
  // A user's algorithm takes composite shapes whole, but only we can tell what a sensor sees.
  const hasSensor = ((a.options | b.options) & BodyOption.HasSensor) !== 0
  const isCustom = meeting.purpose !== Purpose.Query && !hasSensor && hasAlgorithm(a.shape, b.shape)
  if (a.shape.isComposite && !isCustom) {
    collideComposites()
    return
  }
  leafA.place(a.shape, ZERO, a.rotation)
  if (b.shape.isComposite && !isCustom) {
    collideWithComposite(leafA)
    return
  }
  leafB.place(b.shape, a.offsetTo(b), b.rotation)
  if (!screenLeaves(leafA, leafB)) return
  if (approach(leafA, leafB, meeting.axis, separation)) {
    clipToPatch(leafA, leafB, separation)
    meeting.keepPatch(leafA, leafB)
  }
  meeting.axis = separation.axis
  meeting.clearance = separation.gap
}
