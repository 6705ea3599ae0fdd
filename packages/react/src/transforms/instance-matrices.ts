import type { RigidBody } from 'carom'
import {
  DynamicDrawUsage,
  InstancedBufferAttribute,
  type InstancedMesh,
  Matrix4,
  type Object3D,
  Sphere,
  Vector3,
} from 'three'
import { matrixBelow } from '../shapes/gather'
import { Space } from './space'

const IDENTITY = /* @__PURE__ */ new Matrix4()
const POSE_SIZE = 7

/** A class of its own, so that no other code can make its fields hold anything but plain doubles. */
class Components {
  x = Number.NaN
  y = Number.NaN
  z = Number.NaN
  w = Number.NaN
}

const pose = { position: /* @__PURE__ */ new Components(), quaternion: /* @__PURE__ */ new Components() }
const matrix = /* @__PURE__ */ new Matrix4()
const product = /* @__PURE__ */ new Matrix4()

/** Makes room for more instances than the mesh was made for. */
function grown(attribute: InstancedBufferAttribute, count: number, fill: number): InstancedBufferAttribute {
  const array = new Float32Array(count * attribute.itemSize).fill(fill)
  array.set(attribute.array)
  return new InstancedBufferAttribute(array, attribute.itemSize)
}

/** Writes the matrix of `pose`, with the three columns at `from` as its stretch. */
function compose(stretches: Float32Array, from: number, out: Float32Array | number[], at: number): void {
  const { x, y, z, w } = pose.quaternion
  for (let column = 0; column < 3; column++) {
    const sx = stretches[from + 3 * column]
    const sy = stretches[from + 3 * column + 1]
    const sz = stretches[from + 3 * column + 2]
    const tx = 2 * (y * sz - z * sy)
    const ty = 2 * (z * sx - x * sz)
    const tz = 2 * (x * sy - y * sx)
    out[at + 4 * column] = sx + w * tx + y * tz - z * ty
    out[at + 4 * column + 1] = sy + w * ty + z * tx - x * tz
    out[at + 4 * column + 2] = sz + w * tz + x * ty - y * tx
    out[at + 4 * column + 3] = 0
  }
  out[at + 12] = pose.position.x
  out[at + 13] = pose.position.y
  out[at + 14] = pose.position.z
  out[at + 15] = 1
}

/** Keeps `pose` at `at`, and returns whether it differs from what was there. */
function keepPose(poses: Float64Array, at: number): boolean {
  const { position, quaternion } = pose
  const isSame =
    poses[at] === position.x &&
    poses[at + 1] === position.y &&
    poses[at + 2] === position.z &&
    poses[at + 3] === quaternion.x &&
    poses[at + 4] === quaternion.y &&
    poses[at + 5] === quaternion.z &&
    poses[at + 6] === quaternion.w
  if (isSame) return false
  poses[at] = position.x
  poses[at + 1] = position.y
  poses[at + 2] = position.z
  poses[at + 3] = quaternion.x
  poses[at + 4] = quaternion.y
  poses[at + 5] = quaternion.z
  poses[at + 6] = quaternion.w
  return true
}

/** The length of a matrix's three columns taken together, which no vector is stretched by more than. */
const gainOf = ({ elements: e }: Matrix4) => Math.hypot(e[0], e[1], e[2], e[4], e[5], e[6], e[8], e[9], e[10])

/**
 * Copies poses from the kernel's memory into one InstancedMesh, and keeps the sphere that three culls and picks by around
 * them. All that it reads for an instance lies in flat arrays, because following pointers would cost more than the sums.
 */
export class InstanceMatrices {
  readonly #mesh: InstancedMesh
  readonly #attribute: InstancedBufferAttribute
  readonly #geometry: InstancedMesh['geometry']
  readonly #space: Space
  readonly #spaceVersion: number
  /** Where the mesh stands in each instance's frame. */
  readonly #offset: Matrix4
  readonly #isPlain: boolean
  readonly #bodies: readonly RigidBody[]
  readonly #stretches: Float32Array
  readonly #poses: Float64Array
  readonly #sphere = new Sphere()
  /** From any instance's origin to its farthest point, or more. */
  readonly #reach: number

  constructor(root: Object3D, mesh: InstancedMesh, instances: readonly { body: RigidBody; stretch: Matrix4 }[]) {
    const count = instances.length
    if (mesh.instanceMatrix.count < count) {
      // This frees the old buffers; three makes them again at the next draw.
      mesh.dispose()
      mesh.instanceMatrix = grown(mesh.instanceMatrix, 2 * count, 0)
      mesh.instanceColor &&= grown(mesh.instanceColor, 2 * count, 1)
    }
    mesh.count = count
    if (mesh.instanceMatrix.version === 0) mesh.instanceMatrix.setUsage(DynamicDrawUsage)
    this.#mesh = mesh
    this.#attribute = mesh.instanceMatrix
    this.#geometry = mesh.geometry
    this.#space = Space.of(mesh)
    this.#spaceVersion = this.#space.version
    this.#offset = matrixBelow(root, mesh)
    this.#isPlain = this.#space.isIdentity && this.#offset.equals(IDENTITY)
    this.#bodies = instances.map(({ body }) => body)
    this.#poses = new Float64Array(POSE_SIZE * count).fill(Number.NaN)
    this.#stretches = new Float32Array(9 * count)
    let gain = 0
    for (const [index, { stretch }] of instances.entries()) {
      for (let at = 0; at < 9; at++) this.#stretches[9 * index + at] = stretch.elements[at + Math.floor(at / 3)]
      gain = Math.max(gain, gainOf(stretch))
    }
    mesh.geometry.computeBoundingSphere()
    const { center, radius } = mesh.geometry.boundingSphere as Sphere
    if (!this.#isPlain) gain *= gainOf(this.#offset) * gainOf(this.#space.inverse)
    this.#reach = (center.length() + Math.max(radius, 0)) * gain
  }

  /** Whether it still holds for this mesh. */
  isFor(mesh: InstancedMesh): boolean {
    const isSame = mesh === this.#mesh && mesh.instanceMatrix === this.#attribute && mesh.geometry === this.#geometry
    return isSame && mesh.count === this.#bodies.length && this.#space.refresh().version === this.#spaceVersion
  }

  /** Nothing is uploaded unless a body has moved. */
  sync(): void {
    const bodies = this.#bodies
    const poses = this.#poses
    const out = this.#attribute.array as Float32Array
    let hasMoved = false
    for (let index = 0; index < bodies.length; index++) {
      bodies[index].getInterpolatedPose(pose)
      if (!keepPose(poses, POSE_SIZE * index)) continue
      hasMoved = true
      if (this.#isPlain) {
        compose(this.#stretches, 9 * index, out, 16 * index)
      } else {
        compose(this.#stretches, 9 * index, matrix.elements, 0)
        product.multiplyMatrices(this.#space.inverse, matrix.multiply(this.#offset)).toArray(out, 16 * index)
      }
    }
    if (!hasMoved) return
    this.#attribute.needsUpdate = true
    this.#enclose(out, bodies.length)
  }

  #enclose(matrices: Float32Array, count: number): void {
    const x = matrices[12]
    const y = matrices[13]
    const z = matrices[14]
    let farthest = 0
    for (let at = 28; at < 16 * count; at += 16) {
      const dx = matrices[at] - x
      const dy = matrices[at + 1] - y
      const dz = matrices[at + 2] - z
      const squared = dx * dx + dy * dy + dz * dz
      if (squared > farthest) farthest = squared
    }
    this.#mesh.boundingSphere = this.#sphere.set(new Vector3(x, y, z), Math.sqrt(farthest) + this.#reach)
    this.#mesh.boundingBox = null
  }
}
