// What is near a character, as planes that its centre may not cross. All of it is in the character's frame, with Y up.

import type { CollisionObject } from '../collision/collision-object'
import { Triple } from '../math/triple'

const MAX_ITERATIONS = 64
/** In metres. */
const SOLVED = 1e-7
/** A ceiling whose normal has less than this across is no wall. */
const LEAST_WALL = 0.05

export class Plane {
  body!: CollisionObject
  /** Out of the body, and on its surface. */
  readonly normal = new Triple()
  readonly point = new Triple()
  /** In metres: how far the character may move against the normal. */
  gap = 0
  /** Whether it is level enough to stand on. */
  isFloor = false
  /** Whether its body is static. */
  isFirm = false
  /** Whether it stopped the last walk. */
  blocks = false
  /** In metres: how far it turned the last move aside. */
  push = 0
}

export class Planes {
  /** Only the first `count` are in use. */
  readonly all: Plane[] = []
  count = 0

  add(): Plane {
    this.all[this.count] ??= new Plane()
    return this.all[this.count++]
  }

  /** Keeps it for use again. */
  remove(index: number): void {
    const { all } = this
    const removed = all[index]
    all[index] = all[--this.count]
    all[this.count] = removed
  }

  /** Cuts a level move down to what the walls allow. Steep slopes count as upright, so they cannot be climbed. */
  limitWalk(move: Triple): boolean {
    const { all, count } = this
    for (let index = 0; index < count; index++) all[index].push = 0
    for (let iteration = 0, error = 1; iteration < MAX_ITERATIONS && error > SOLVED; iteration++) {
      error = 0
      for (let index = 0; index < count; index++) {
        const plane = all[index]
        const { x, z } = plane.normal
        const squared = x * x + z * z
        if (plane.isFloor || squared < LEAST_WALL * LEAST_WALL) continue
        const change = Math.max(-(Math.max(plane.gap, 0) + x * move.x + z * move.z) / squared, -plane.push)
        plane.push += change
        move.x += x * change
        move.z += z * change
        error += Math.abs(change)
      }
    }
    let isBlocked = false
    for (let index = 0; index < count; index++) {
      all[index].blocks = all[index].push > SOLVED
      isBlocked ||= all[index].blocks
    }
    return isBlocked
  }

  /** Raises a move straight up onto the floors, so that slopes neither slow it nor turn it. */
  lift(move: Triple): void {
    for (let index = 0; index < this.count; index++) {
      const { normal, gap, isFloor } = this.all[index]
      if (isFloor) move.y += Math.max(-(gap + normal.dot(move)) / normal.y, 0)
    }
  }

  /** Changes a move as little as keeps it outside every plane. */
  limit(move: Triple, firmOnly = false): void {
    const { all, count } = this
    for (let index = 0; index < count; index++) all[index].push = 0
    for (let iteration = 0, error = 1; iteration < MAX_ITERATIONS && error > SOLVED; iteration++) {
      error = 0
      for (let index = 0; index < count; index++) {
        const plane = all[index]
        if (firmOnly && !plane.isFirm) continue
        const change = Math.max(-(plane.gap + plane.normal.dot(move)), -plane.push)
        plane.push += change
        move.add(plane.normal, change)
        error += Math.abs(change)
      }
      // Where it is squeezed, what is static has the last word, so that it is never forced through a wall.
      if (iteration === MAX_ITERATIONS - 1 && !firmOnly) this.limit(move, true)
    }
  }

  /** The plane that a move straight up (1) or down (-1) meets first. */
  firstAlong(direction: number): Plane | undefined {
    let first: Plane | undefined
    let least = Infinity
    for (let index = 0; index < this.count; index++) {
      const plane = this.all[index]
      const facing = -plane.normal.y * direction
      if (facing < LEAST_WALL || plane.gap / facing >= least) continue
      least = plane.gap / facing
      first = plane
    }
    return first
  }

  /** Drops each wall whose point lies behind a nearer wall: the seam between two bodies that stand flush. */
  dropSeams(tolerance: number): void {
    const { all } = this
    for (let index = this.count - 1; index >= 0; index--) {
      const { isFloor, gap, point } = all[index]
      for (let other = 0; other < this.count && !isFloor && gap > 0; other++) {
        const nearer = all[other]
        if (nearer.isFloor || nearer.gap >= gap) continue
        if (Math.abs(point.dot(nearer.normal) - nearer.point.dot(nearer.normal)) > tolerance) continue
        if (nearer.body === all[index].body) continue
        this.remove(index)
        break
      }
    }
  }
}
