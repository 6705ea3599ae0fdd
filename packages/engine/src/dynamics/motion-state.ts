import { readPose } from '../math/input'
import { composeFrames, ORIGIN, relativeFrame, toTransform } from '../math/quaternion'
import type { Frame, Pose, Quaternion, Transform, Vector3 } from '../math/types'

/** Carries a body's pose to and from whatever draws it. */
export interface MotionState {
  /** Fills in the pose. Read when the body is added, and for a kinematic body in each `stepSimulation`, as its target. */
  getWorldTransform(out: Transform): void
  /** Gets the interpolated pose of a moving body, and its exact pose once when it sleeps or is teleported. The object is reused. */
  setWorldTransform(pose: Transform): void
}

export interface DefaultMotionStateOptions extends Pose {
  /** Where the graphics stand in the body's frame. */
  offset?: Pose
}

/** Keeps the pose of a body's graphics in `position` and `quaternion`. */
export class DefaultMotionState implements MotionState {
  readonly position: Vector3
  readonly quaternion: Quaternion
  readonly #offset: Frame

  constructor(options: DefaultMotionStateOptions = {}) {
    const { position, quaternion } = toTransform(readPose('options', options))
    this.position = position
    this.quaternion = quaternion
    this.#offset = options.offset === undefined ? ORIGIN : readPose('offset', options.offset)
  }

  getWorldTransform(out: Transform): void {
    toTransform(composeFrames(readPose('motionState', this), relativeFrame(this.#offset, ORIGIN)), out)
  }

  setWorldTransform(pose: Transform): void {
    if (this.#offset !== ORIGIN) {
      toTransform(composeFrames(readPose('pose', pose), this.#offset), this)
      return
    }
    // Field by field, because a generic copy would box every number.
    const { position, quaternion } = this
    position.x = pose.position.x
    position.y = pose.position.y
    position.z = pose.position.z
    quaternion.x = pose.quaternion.x
    quaternion.y = pose.quaternion.y
    quaternion.z = pose.quaternion.z
    quaternion.w = pose.quaternion.w
  }
}
