// Keeps motion states in step with their bodies, at a cost only for those that move.
import { BodyRecord, NodeRecord, StorageRecord, WorldStateRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import type { Space } from '../collision/space'
import { type Kernel, WORLD } from '../kernel/kernel'
import { ORIGIN, toTransform } from '../math/quaternion'
import type { Frame } from '../math/types'
import { equal } from '../math/vector'
import { ASLEEP, readInterpolated } from './body-record'
import type { RigidBody } from './rigid-body'

export const awakeCount = (kernel: Kernel): number => kernel.ints[WORLD + WorldStateRecord.nodes + StorageRecord.count]

/** The record of the awake body with this index. */
export function awakeBody(kernel: Kernel, index: number): number {
  return kernel.follow(
    kernel.follow(WORLD + WorldStateRecord.nodes + StorageRecord.data) + index * NodeRecord.words + NodeRecord.body,
  )
}

export class MotionStates {
  readonly #space: Space<CollisionObject>
  readonly #kinematic = new Set<RigidBody>()
  /** Those that have moved since they were last shown at rest. */
  readonly #shown: RigidBody[] = []
  readonly #pose = toTransform(ORIGIN)
  #inUse = false
  #progress = 1

  constructor(space: Space<CollisionObject>) {
    this.#space = space
  }

  /** After a body has joined, left or changed. */
  review(body: RigidBody): void {
    const hasState = body.space === this.#space && body.motionState !== undefined
    this.#inUse ||= hasState
    if (hasState && body.type === 'kinematic') {
      if (!this.#kinematic.has(body) && body.motionState) body.seenFrame = body.readMotionState(body.motionState)
      this.#kinematic.add(body)
    } else {
      this.#kinematic.delete(body)
      body.followsState = false
    }
  }

  /** A kinematic body whose motion state has changed takes its pose as a target. */
  readTargets(): void {
    if (this.#kinematic.size > 0) for (const body of this.#kinematic) this.#space.guard(() => readTarget(body))
  }

  /** Returns the function that puts back what each kinematic body had seen in its motion state, or had yet to see. */
  save(): () => void {
    const space = this.#space
    const saved = [...this.#kinematic].map((body) => {
      const unread = peek(body)
      return { body, unread, seenFrame: body.seenFrame, followsState: body.followsState || unread !== undefined }
    })
    return () => {
      for (const { body, unread, seenFrame, followsState } of saved) {
        if (unread) space.guard(() => body.show(toTransform(unread)))
        Object.assign(body, { seenFrame, followsState })
      }
    }
  }

  include(body: RigidBody): void {
    if (body.isShown || !body.settings.motionState) return
    body.isShown = true
    this.#shown.push(body)
  }

  includeAwake(): void {
    if (!this.#inUse) return
    const space = this.#space
    const { kernel } = space
    for (let index = awakeCount(kernel) - 1; index >= 0; index--)
      this.include(space.objectAt(awakeBody(kernel, index)) as RigidBody)
  }

  /** A motion state that throws is skipped, and the rest are still written. */
  write(progress: number): void {
    const shown = this.#shown
    this.#progress = progress
    let kept = 0
    for (let index = 0; index < shown.length; index++) {
      const body = shown[index]
      try {
        body.isShown = body.space === this.#space && this.#show(body)
      } catch (error) {
        body.isShown = false
        this.#space.hold(error)
      }
      if (body.isShown) shown[kept++] = body
    }
    shown.length = kept
  }

  /** Returns whether the body is still moving. */
  #show(body: RigidBody): boolean {
    const { floats, ints } = this.#space.kernel
    const isAwake = ints[body.at + BodyRecord.node] !== ASLEEP
    if (body.followsState) return isAwake
    readInterpolated(floats, body.at, isAwake ? this.#progress : 1, this.#pose)
    body.show(this.#pose)
    return isAwake
  }
}

/** The pose in the body's motion state, if that has changed since the body last saw it. */
function unreadFrame(body: RigidBody): Frame | undefined {
  const frame = body.motionState && body.readMotionState(body.motionState)
  const seen = body.seenFrame
  return frame && seen && equal(frame.position, seen.position) && equal(frame.rotation, seen.rotation)
    ? undefined
    : frame
}

/** A motion state that throws is left for the next step to report. */
function peek(body: RigidBody): Frame | undefined {
  try {
    return unreadFrame(body)
  } catch {
    return undefined
  }
}

function readTarget(body: RigidBody): void {
  const frame = unreadFrame(body)
  if (!frame) return
  body.seenFrame = frame
  body.followsState = true
  body.aimAt(frame)
}
