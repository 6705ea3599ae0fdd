import type { MotionState, RigidBody, Transform } from 'carom'
import { Matrix4, type Object3D, Quaternion, Vector3 } from 'three'
import { hasRotation, readRotation, readVector, type TransformProps } from './read'
import { isNearly, Space } from './space'

const IDENTITY = /* @__PURE__ */ new Matrix4()
const ONES = /* @__PURE__ */ new Vector3(1, 1, 1)
const point = /* @__PURE__ */ new Vector3()
const turn = /* @__PURE__ */ new Quaternion()
const nextStretch = /* @__PURE__ */ new Matrix4()

/**
 * The motion state between a body and its Object3D. A static or kinematic body hangs from the object's parent. A
 * dynamic one belongs to the world, so its world matrix is written directly, and no parent can move or shear it.
 */
export class Placement implements MotionState {
  /** The scale of the object and all above it, in the body's frame. */
  readonly stretch = new Matrix4()
  /** Rises with each change to `stretch`. */
  version = 0
  readonly #object: Object3D
  /** The object's rotation when the stretch was measured. A tumbling body keeps its shape. */
  readonly #restRotation = new Quaternion()
  readonly #scale = new Vector3(1, 1, 1)
  #space: Space | undefined
  #spaceVersion = -1
  #isStretched = false
  #isDynamic = false

  constructor(object: Object3D) {
    this.#object = object
    this.#restRotation.copy(object.quaternion)
  }

  getWorldTransform(out: Transform): void {
    const { position, quaternion } = this.#object
    const { x, y, z } = this.#space?.refresh().pointToWorld(position, point) ?? position
    const rotation = this.#space?.rotationToWorld(quaternion, turn) ?? quaternion
    Object.assign(out.position, { x, y, z })
    Object.assign(out.quaternion, { x: rotation.x, y: rotation.y, z: rotation.z, w: rotation.w })
  }

  setWorldTransform({ position, quaternion }: Transform): void {
    const object = this.#object
    const space = this.#space
    object.position.set(position.x, position.y, position.z)
    turn.set(quaternion.x, quaternion.y, quaternion.z, quaternion.w)
    if (this.#isDynamic) {
      object.matrixWorld.compose(object.position, turn, ONES)
      if (this.#isStretched) object.matrixWorld.multiply(this.stretch)
    }
    if (space && !space.isIdentity) {
      object.position.applyMatrix4(space.inverse)
      turn.premultiply(space.inverseRotation)
    }
    object.quaternion.copy(turn)
  }

  /** Catches up with the parent, the scale and the body's type. The first call puts the body where the object is. */
  refresh(body: RigidBody): void {
    const object = this.#object
    if (!object.parent) return
    const earlier = this.#space
    const space = earlier?.object === object.parent ? earlier.refresh() : Space.of(object.parent)
    const hasMoved = space !== earlier || space.version !== this.#spaceVersion
    const { type } = body
    const hasTurned = !this.#isDynamic && !space.isUniform && !this.#restRotation.equals(object.quaternion)
    const isSameType = this.#isDynamic === (type === 'dynamic')
    if (!hasMoved && !hasTurned && isSameType && this.#scale.equals(object.scale)) return
    this.#space = space
    this.#spaceVersion = space.version
    if (!this.#isDynamic) this.#restRotation.copy(object.quaternion)
    this.#measure(space)
    this.#isDynamic = type === 'dynamic'
    object.matrixWorldAutoUpdate = !this.#isDynamic
    if (!earlier || (hasMoved && type === 'static')) this.teleport(body)
    else if (this.#isDynamic) this.setWorldTransform(body.getInterpolatedPose())
  }

  /** Puts the body where the object is. */
  teleport(body: RigidBody): void {
    const { position, quaternion } = this.#object
    body.setPose({
      position: this.#space?.pointToWorld(position),
      quaternion: this.#space?.rotationToWorld(quaternion),
    })
  }

  /** Takes the given parts of a pose in the parent's space. With `travels`, the body follows in the next step. */
  move(body: RigidBody, pose: TransformProps, travels: boolean): void {
    const space = this.#space
    const position = pose.position === undefined ? undefined : readVector('position', pose.position, new Vector3())
    const rotation = hasRotation(pose) ? readRotation(pose, new Quaternion()) : undefined
    if (!space || !(position || rotation)) return
    if (rotation) this.#restRotation.copy(rotation)
    this.#measure(space)
    if (travels) {
      if (position) this.#object.position.copy(position)
      if (rotation) this.#object.quaternion.copy(rotation)
      return
    }
    body.setPose({
      position: position && space.pointToWorld(position),
      quaternion: rotation && space.rotationToWorld(rotation),
    })
  }

  #measure(space: Space): void {
    space.stretchOf(this.#restRotation, this.#scale.copy(this.#object.scale), nextStretch)
    if (isNearly(nextStretch, this.stretch)) return
    this.#isStretched = !this.stretch.copy(nextStretch).equals(IDENTITY)
    this.version++
  }
}
