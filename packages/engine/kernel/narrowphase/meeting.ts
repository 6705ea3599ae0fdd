// One meeting of two bodies: what is asked of the narrowphase, and the patches it finds.
import { SLOP_SHARE } from '../constants'
import { dot, Vec3, ZERO } from '../math/vector'
import { LANES } from '../math/wide'
import { threadLocal } from '../memory/local'
import { copyRecord, Run } from '../memory/records'
import { Leaf } from '../shapes/leaf'
import { Body } from '../state/body'
import { combinedFriction, combinedRestitution } from './materials'
import { keepFourPoints, Patch } from './patch'

export const MAX_PATCHES = 32
/** The cosine within which two patches share a manifold. */
const MERGE_NORMALS: f32 = 0.9995

const ALOOF_SHARE: f32 = 0.25

export enum Purpose {
  /** Contacts and sensors for the step. */
  Step,
  /** The same, with each patch kept apart for a callback to see. */
  Review,
  /** Patches for a query, whose filter has its own rules. */
  Query,
}

/** The working frame's origin is that of A's shape. */
@unmanaged
export class Meeting {
  bodyA!: Body
  bodyB!: Body
  purpose!: Purpose
  margin!: f32
  /** Leaves farther apart than this make no contact. */
  reach!: f32
  /** Points of touching leaves are kept up to this gap. */
  pointReach!: f32
  /** How far A will move in this step relative to B, and at most how far the turning of both moves any point. */
  travel!: Vec3
  turnTravel!: f32
  // Results.
  /** For two convex shapes, the last separating axis and at least their gap. */
  axis!: Vec3
  clearance!: f32
  sensedByA!: i32
  sensedByB!: i32
  sensedChildA!: i32
  sensedChildB!: i32
  patchCount!: i32
  @embedded(MAX_PATCHES) patches!: Run<Patch>
  /** Lies just past the others, so that `nextPatch` is always valid. */
  @embedded() overflow!: Patch

  get slop(): f32 {
    return this.margin * SLOP_SHARE
  }

  get skin(): f32 {
    return this.margin * 0.5
  }

  /** The patch to fill before calling `keepPatch`. */
  get nextPatch(): Patch {
    return this.patches.at(this.patchCount)
  }

  /** For bodies at rest, out to `reach`. */
  begin(bodyA: Body, bodyB: Body, purpose: Purpose, reach: f32): void {
    this.bodyA = bodyA
    this.bodyB = bodyB
    this.purpose = purpose
    this.margin = min(bodyA.margin, bodyB.margin)
    this.reach = reach
    this.pointReach = reach
    this.travel = ZERO
    this.turnTravel = reach
    this.axis = ZERO
    this.clearance = 0
    this.sensedByA = 0
    this.sensedByB = 0
    this.patchCount = 0
  }

  /** Takes `nextPatch` as the contact of two leaves. */
  keepPatch(a: Leaf, b: Leaf): void {
    const patch = this.nextPatch
    if (patch.count === 0) return
    patch.friction = combinedFriction(this.bodyA, a, this.bodyB, b)
    patch.restitution = combinedRestitution(this.bodyA, a, this.bodyB, b)
    for (let index = 0; index < patch.count; index++) {
      const point = patch.points.at(index)
      point.childA = a.childIndex
      point.childB = b.childIndex
      point.triangleA = a.triangle
      point.triangleB = b.triangle
    }
    if (this.purpose !== Purpose.Review && this.mergeIntoEarlier(patch)) return
    if (this.patchCount < MAX_PATCHES) this.patchCount++
    else this.replaceShallowest(patch)
  }

  private mergeIntoEarlier(patch: Patch): bool {
    for (let index = 0; index < this.patchCount; index++) {
      const earlier = this.patches.at(index)
      if (dot(earlier.normal, patch.normal) < MERGE_NORMALS) continue
      if (earlier.friction !== patch.friction || earlier.restitution !== patch.restitution) continue
      const rise = dot(patch.points.at(0).position - earlier.points.at(0).position, earlier.normal)
      if (abs(rise) > this.pointReach + this.margin) continue
      if (patch.leastGap < earlier.leastGap) earlier.normal = patch.normal
      for (let point = 0; point < patch.count; point++)
        copyRecord(earlier.points.at(earlier.count++), patch.points.at(point))
      assert(earlier.count <= LANES * 2)
      // Peaks under a plank's middle bear it, and must not give way to its far corners, which hang in the air.
      keepFourPoints(earlier, earlier.points, earlier.count, this.slop, this.margin * ALOOF_SHARE)
      return true
    }
    return false
  }

  private replaceShallowest(patch: Patch): void {
    let shallowest = patch
    for (let index = 0; index < MAX_PATCHES; index++) {
      if (this.patches.at(index).leastGap > shallowest.leastGap) shallowest = this.patches.at(index)
    }
    copyRecord(shallowest, patch)
  }
}

export const meeting = threadLocal<Meeting>()
