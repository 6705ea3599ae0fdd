import { Matrix4, type Object3D, Quaternion, Vector3 } from 'three'

/** Differences below this share of a matrix's size are rounding. */
const ROUNDING = 1e-6

const turn = /* @__PURE__ */ new Matrix4()
const spaces = new WeakMap<Object3D, Space>()
let pass = 0

export function isNearly(a: Matrix4, b: Matrix4): boolean {
  const first = a.elements
  const second = b.elements
  for (let column = 0; column < 12; column += 4) {
    const size = Math.abs(first[column]) + Math.abs(first[column + 1]) + Math.abs(first[column + 2])
    for (let at = column; at < column + 3; at++) if (Math.abs(first[at] - second[at]) > size * ROUNDING) return false
  }
  return true
}

/** Three tells nobody when an object moves. After this, each space looks at its object again, once. */
export function expireSpaces(): void {
  pass++
}

/** Where an object stands in the world, split into a rigid pose and a stretch. Bodies with one parent share it. */
export class Space {
  readonly object: Object3D
  readonly matrix = new Matrix4()
  readonly inverse = new Matrix4()
  readonly rotation = new Quaternion()
  readonly inverseRotation = new Quaternion()
  /** What is left of `matrix` without the pose: scale, mirroring and shear. */
  readonly stretch = new Matrix4()
  isIdentity = true
  /** Whether the stretch is the same in every direction. */
  isUniform = true
  /** Rises with each change. */
  version = 0
  #pass = -1

  constructor(object: Object3D) {
    this.object = object
  }

  static of(object: Object3D): Space {
    if (!spaces.has(object)) spaces.set(object, new Space(object))
    return (spaces.get(object) as Space).refresh()
  }

  refresh(): this {
    if (this.#pass === pass) return this
    this.#pass = pass
    this.object.updateWorldMatrix(true, false)
    if (this.matrix.equals(this.object.matrixWorld)) return this
    this.version++
    this.inverse.copy(this.matrix.copy(this.object.matrixWorld)).invert()
    this.isIdentity = this.matrix.equals(turn.identity())
    this.#split()
    return this
  }

  #split(): void {
    const { rotation, stretch } = this
    // Taking the matrix apart would turn a mirror into half a turn and another mirror.
    rotation.identity()
    for (let each: Object3D | null = this.object; each; each = each.parent) rotation.premultiply(each.quaternion)
    this.inverseRotation.copy(rotation.normalize()).invert()
    stretch.multiplyMatrices(turn.makeRotationFromQuaternion(this.inverseRotation), this.matrix).setPosition(0, 0, 0)
    const [factor] = stretch.elements
    this.isUniform = isNearly(stretch, turn.makeScale(factor, factor, factor))
    if (this.isUniform) stretch.copy(turn)
  }

  /** The stretch of a child with this rotation and scale, in the child's own frame. */
  stretchOf(rotation: Quaternion, scale: Vector3, target: Matrix4): Matrix4 {
    target.copy(this.stretch)
    if (!this.isUniform) target.multiply(turn.makeRotationFromQuaternion(rotation)).premultiply(turn.transpose())
    return target.scale(scale)
  }

  pointToWorld(point: Vector3, target = new Vector3()): Vector3 {
    return target.copy(point).applyMatrix4(this.matrix)
  }

  rotationToWorld(rotation: Quaternion, target = new Quaternion()): Quaternion {
    return target.multiplyQuaternions(this.rotation, rotation)
  }
}
