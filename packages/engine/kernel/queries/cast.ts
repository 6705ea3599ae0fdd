// Times of impact, by conservative advancement (Brian Mirtich): step forward by the gap over the fastest it can close.
import { HUGE } from '../constants'
import { Bounds } from '../math/bounds'
import { compose, fromTurn, normalizeQuat, Quat, rotate } from '../math/quaternion'
import { cross, dot, length, lengthSquared, scale, uniform, Vec3, ZERO } from '../math/vector'
import { threadLocal } from '../memory/local'
import { copyRecord } from '../memory/records'
import { separate } from '../narrowphase/separate'
import { Separation } from '../narrowphase/separation'
import { Leaf } from '../shapes/leaf'
import { LeafCursor } from '../shapes/leaves'
import { ShapeKind } from '../shapes/shape'
import { surfaceTravel } from '../shapes/turning'
import { Body } from '../state/body'

export const MISS: f32 = 2

/** A body's way through the working frame from time 0 to 1: its pivot moves in a line while it turns at a steady rate. */
@unmanaged
export class Path {
  origin!: Vec3
  rotation!: Quat
  pivot!: Vec3
  travel!: Vec3
  turn!: Vec3
  body!: Body

  set(body: Body, origin: Vec3, rotation: Quat, travel: Vec3, turn: Vec3): void {
    this.body = body
    this.origin = origin
    this.rotation = rotation
    this.pivot = origin + rotate(rotation, body.localCenter)
    this.travel = travel
    this.turn = turn
  }

  carry(point: Vec3, turned: Quat, time: f32): Vec3 {
    return this.pivot + scale(this.travel, time) + rotate(turned, point - this.pivot)
  }
}

/** A leaf on a path. */
@unmanaged
export class Traveller {
  @embedded() moved!: Leaf
  start!: Leaf
  path!: Path
  /** From the pivot to the farthest point of its core. */
  lever!: f32
  /** The most that turning moves its surface in unit time. */
  sway!: f32

  set(leaf: Leaf, path: Path): void {
    this.start = leaf
    this.path = path
    this.lever = 0
    this.sway = 0
    if (lengthSquared(path.turn) === 0) return
    leaf.enclose(region)
    const fromPivot = length(region.center - path.pivot)
    this.lever =
      leaf.kind === ShapeKind.Sphere ? fromPivot : min(fromPivot + length(region.half), path.body.outerRadius)
    this.sway = length(path.turn) * this.lever
    if (leaf.kind === ShapeKind.Triangle) return
    const travel = surfaceTravel(leaf.shape, leaf.toLocal.apply(path.turn), leaf.pointToLocal(path.pivot))
    this.sway = min(this.sway, travel)
  }

  at(time: f32): Leaf {
    const path = this.path
    const start = this.start
    const isTurning = lengthSquared(path.turn) > 0
    if (time === 0 || !(isTurning || lengthSquared(path.travel) > 0)) return start
    const moved = this.moved
    const turned = fromTurn(scale(path.turn, time))
    copyRecord(moved, start)
    if (start.kind === ShapeKind.Triangle) {
      const corners = start.corners
      moved.setCorners(
        path.carry(corners.x, turned, time),
        path.carry(corners.y, turned, time),
        path.carry(corners.z, turned, time),
      )
    } else if (isTurning) {
      moved.move(path.carry(start.origin, turned, time), normalizeQuat(compose(turned, start.rotation)))
    } else {
      moved.origin += scale(path.travel, time)
    }
    return moved
  }

  /** How much farther along `axis` it reaches at one time than at an earlier one. */
  gainAlong(axis: Vec3, from: f32, to: f32): f32 {
    if (this.sway === 0) return dot(this.path.travel, axis) * (to - from)
    if (this.start.kind === ShapeKind.Plane) return HUGE
    const before = this.at(from).support(axis)
    return dot(this.at(to).support(axis) - before, axis)
  }

  /** At most how far a point strays from the chord of its whole path. Over a part of it, this shrinks with the square. */
  get bulge(): f32 {
    return length(this.path.turn) * this.sway * 0.125
  }

  /** The most that turning can move it along `axis` in unit time. */
  turningAlong(axis: Vec3): f32 {
    return min(length(cross(this.path.turn, axis)) * this.lever, this.sway)
  }
}

/** Two leaves on their paths, and how they stand at the time last looked at. */
@unmanaged
export class Approach {
  @embedded() a!: Traveller
  @embedded() b!: Traveller
  @embedded() separation!: Separation
  skin!: f32
  tolerance!: f32
  maxIterations!: i32

  get closing(): f32 {
    const axis = this.separation.axis
    return dot(this.a.path.travel - this.b.path.travel, axis) + this.a.turningAlong(axis) + this.b.turningAlong(axis)
  }

  /** Looks at time 0, and returns the gap. */
  begin(): f32 {
    this.separation.axis = ZERO
    return this.gapAt(0)
  }

  gapAt(time: f32): f32 {
    const a = this.a.at(time)
    const b = this.b.at(time)
    const separation = this.separation
    const isWarm = lengthSquared(separation.axis) > 0
    separate(a, b, separation.axis, HUGE, this.skin, separation)
    // Following the old axis finds the depth along the way in, which a graze would overstate.
    if (isWarm && separation.gap < -this.tolerance) separate(a, b, ZERO, HUGE, this.skin, separation)
    return separation.gap
  }

  /** Goes on from `time`, which was the last looked at, until the gap falls to `target`. MISS if it does not before `limit`. */
  advance(time: f32, target: f32, limit: f32): f32 {
    const separation = this.separation
    for (let iteration = 0; iteration < this.maxIterations && separation.gap > target + this.tolerance; iteration++) {
      const closing = this.closing
      if (closing * (limit - time) < separation.gap - target - this.tolerance) return MISS
      const room = separation.gap - target - this.tolerance * 0.25
      const safe = min(time + room / closing, limit)
      const far = this.leap(time, safe, room, limit)
      if (far === limit && far > safe) return MISS
      time = far
      this.gapAt(time)
    }
    return time
  }

  /**
   * A body that pivots on a corner uses up no room, however fast it turns. So a longer stride is tried, over which points
   * stray from their chords by half the room, and taken if its end leaves the other half.
   */
  private leap(time: f32, safe: f32, room: f32, limit: f32): f32 {
    const bulge = this.a.bulge + this.b.bulge
    const axis = this.separation.axis
    for (
      let stride = min(sqrt((room * 0.5) / bulge), limit - time);
      bulge > 0 && stride > (safe - time) * 2;
      stride *= 0.25
    ) {
      const far = min(time + stride, limit)
      if (this.a.gainAlong(axis, time, far) + this.b.gainAlong(-axis, time, far) < room * 0.5) return far
    }
    return safe
  }
}

const region = threadLocal<Bounds>()
const leavesA = threadLocal<LeafCursor>()
const leavesB = threadLocal<LeafCursor>()
export const approach = threadLocal<Approach>()

/** Given `approach` with its two leaves set and the earliest time so far, returns the new earliest time. */
export type LeafCast = (limit: f32) => f32

/** How far turning can take any point from where travel alone would put it. */
function swayOf(path: Path, lever: f32): f32 {
  return min<f32>(length(path.turn), 2) * lever
}

/** Calls `cast` for every two leaves that may meet before `limit`, and returns the earliest time that it gave. */
export function castLeaves(pathA: Path, pathB: Path, limit: f32, cast: LeafCast): f32 {
  const a = pathA.body
  const b = pathB.body
  const travel = pathA.travel - pathB.travel
  const swayB = swayOf(pathB, b.outerRadius) + approach.tolerance * 2
  const reachOfB = uniform(b.outerRadius + swayOf(pathA, a.outerRadius))
  leavesA.begin(a.shape, pathA.origin, pathA.rotation, pathB.pivot, reachOfB, -travel)
  while (leavesA.next()) {
    approach.a.set(leavesA.leaf, pathA)
    leavesA.leaf.enclose(region)
    const half = region.half + uniform(min(approach.a.sway, approach.a.lever * 2) + swayB)
    leavesB.begin(b.shape, pathB.origin, pathB.rotation, region.center, half, travel)
    leavesB.shorten(min<f32>(limit, 1))
    while (leavesB.next()) {
      approach.b.set(leavesB.leaf, pathB)
      limit = cast(limit)
      leavesB.shorten(min<f32>(limit, 1))
    }
  }
  return limit
}
