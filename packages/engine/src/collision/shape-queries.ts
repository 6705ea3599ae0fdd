// Questions about two shapes, which need no world.
import { BodyOption, BodyRecord, QueryRecord } from '../../generated/layout'
import { NO_CALLBACKS } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import { readPose } from '../math/input'
import { turnBetween } from '../math/quaternion'
import type { Frame, Pose, Vector3 } from '../math/types'
import { addScaled, scale, subtract, toVector3 } from '../math/vector'
import { readShape, type Shape } from '../shapes/shape'
import { ALL_GROUPS, Groups } from './groups'
import { placeProbe, queryOf, type RawHit, readHits } from './probe'
import { Space } from './space'

export interface ClosestPoints {
  /** In metres; below 0 where the shapes overlap. */
  distance: number
  pointA: Vector3
  pointB: Vector3
  /** A unit vector from A to B. */
  normal: Vector3
}

export interface Impact {
  /** The share of the motion at which they first touch; 0 if they overlap from the start. */
  fraction: number
  point: Vector3
  /** A unit vector from A to B. */
  normal: Vector3
}

/** Children's groups mean nothing without a world. */
class AnyGroups extends Groups {
  override bits(): number {
    return 1
  }
}

let bench: Space<never> | undefined

function askAbout(
  a: Shape,
  frameA: Frame,
  b: Shape,
  frameB: Frame,
  ask: (space: Space<never>, query: number) => void,
): RawHit | undefined {
  bench ??= new Space({ groups: new AnyGroups(), callbacks: NO_CALLBACKS, start() {} })
  const space = bench
  const { kernel } = space
  const query = queryOf(kernel)
  space.ask(() => {
    placeProbe(space, query + QueryRecord.probe, readShape('shapeA', a), frameA)
    placeProbe(space, query + QueryRecord.other, readShape('shapeB', b), frameB)
    kernel.ints[query + QueryRecord.probe + BodyRecord.mask] = ALL_GROUPS
    kernel.ints[query + QueryRecord.probe + BodyRecord.options] = BodyOption.Sensor
    ask(space, query)
  })
  return readHits(kernel, query, frameA.position, true)[0]
}

/** The nearest points of two shapes, or their deepest ones. For a mesh or a compound, those of its nearest or deepest piece. */
export function closestPoints(shapeA: Shape, poseA: Pose, shapeB: Shape, poseB: Pose): ClosestPoints {
  const hit = askAbout(shapeA, readPose('poseA', poseA), shapeB, readPose('poseB', poseB), (space) =>
    space.kernel.exports.closestPoints(),
  )
  if (!hit) throw new CaromError(`A ${shapeA.type} and a ${shapeB.type} have no closest points`)
  return {
    distance: hit.measure,
    pointA: toVector3(addScaled(hit.point, hit.normal, hit.measure)),
    pointB: toVector3(hit.point),
    normal: toVector3(scale(hit.normal, -1)),
  }
}

/** When two shapes first touch, each moving and turning about its origin at a steady rate; or null. */
export function timeOfImpact(
  shapeA: Shape,
  fromA: Pose,
  toA: Pose,
  shapeB: Shape,
  fromB: Pose,
  toB: Pose,
): Impact | null {
  const [startA, startB] = [readPose('fromA', fromA), readPose('fromB', fromB)]
  const [endA, endB] = [readPose('toA', toA, startA), readPose('toB', toB, startB)]
  const hit = askAbout(shapeA, startA, shapeB, startB, ({ kernel }, query) => {
    kernel.setVec(query + QueryRecord.travel, subtract(endA.position, startA.position))
    kernel.setVec(query + QueryRecord.turn, turnBetween(startA.rotation, endA.rotation))
    kernel.setVec(query + QueryRecord.otherTravel, subtract(endB.position, startB.position))
    kernel.setVec(query + QueryRecord.otherTurn, turnBetween(startB.rotation, endB.rotation))
    kernel.exports.timeOfImpact()
  })
  return hit ? { fraction: hit.measure, point: toVector3(hit.point), normal: toVector3(scale(hit.normal, -1)) } : null
}
