import { DynamicDrawUsage, InstancedBufferAttribute, type InstancedMesh, Matrix4, type Object3D, Sphere } from 'three'
import { matrixBelow } from '../shapes/gather'
import { Space } from './space'

const IDENTITY = /* @__PURE__ */ new Matrix4()
const product = /* @__PURE__ */ new Matrix4()

/** Makes room for more instances than the mesh was made for. */
function grown(attribute: InstancedBufferAttribute, count: number, fill: number): InstancedBufferAttribute {
  const array = new Float32Array(count * attribute.itemSize).fill(fill)
  array.set(attribute.array)
  return new InstancedBufferAttribute(array, attribute.itemSize)
}

/** Writes poses into one InstancedMesh, and keeps the sphere that three culls and picks by around all of them. */
export class InstanceMatrices {
  readonly mesh: InstancedMesh
  readonly #attribute: InstancedBufferAttribute
  readonly #geometry: InstancedMesh['geometry']
  readonly #space: Space
  readonly #spaceVersion: number
  /** Where the mesh stands in each instance's frame, unless at its origin. */
  readonly #offset: Matrix4 | undefined
  readonly #sphere = new Sphere()
  /** From the geometry's origin to its farthest point. */
  readonly #reach: number

  constructor(root: Object3D, mesh: InstancedMesh, count: number) {
    if (mesh.instanceMatrix.count < count) {
      // This frees the old buffers; three makes them again at the next draw.
      mesh.dispose()
      mesh.instanceMatrix = grown(mesh.instanceMatrix, 2 * count, 0)
      mesh.instanceColor &&= grown(mesh.instanceColor, 2 * count, 1)
    }
    mesh.count = count
    mesh.boundingSphere = this.#sphere
    if (mesh.instanceMatrix.version === 0) mesh.instanceMatrix.setUsage(DynamicDrawUsage)
    mesh.geometry.computeBoundingSphere()
    const { center, radius } = mesh.geometry.boundingSphere as Sphere
    const offset = matrixBelow(root, mesh)
    this.mesh = mesh
    this.#attribute = mesh.instanceMatrix
    this.#geometry = mesh.geometry
    this.#space = Space.of(mesh)
    this.#spaceVersion = this.#space.version
    this.#offset = offset.equals(IDENTITY) ? undefined : offset
    this.#reach = center.length() + Math.max(radius, 0)
  }

  /** Whether what it has written still holds for this mesh. */
  isFor(mesh: InstancedMesh, count: number): boolean {
    const isSameMesh = mesh === this.mesh && mesh.instanceMatrix === this.#attribute && mesh.geometry === this.#geometry
    return isSameMesh && mesh.count === count && this.#space.refresh().version === this.#spaceVersion
  }

  /** `matrix` is the instance's, in world space. */
  write(index: number, matrix: Matrix4): void {
    let local = matrix
    if (this.#offset) local = product.multiplyMatrices(local, this.#offset)
    if (!this.#space.isIdentity) local = product.multiplyMatrices(this.#space.inverse, local)
    local.toArray(this.#attribute.array, 16 * index)
    this.#attribute.version++
    this.#enclose(local.elements)
  }

  /** The sphere only grows, which costs far less than fitting it in each frame. */
  #enclose(e: number[]): void {
    const sphere = this.#sphere
    if (sphere.radius < 0) sphere.center.set(e[12], e[13], e[14])
    const x = e[12] - sphere.center.x
    const y = e[13] - sphere.center.y
    const z = e[14] - sphere.center.z
    let squares = 0
    for (let at = 0; at < 12; at += 4) squares += e[at] * e[at] + e[at + 1] * e[at + 1] + e[at + 2] * e[at + 2]
    const radius = Math.sqrt(x * x + y * y + z * z) + this.#reach * Math.sqrt(squares)
    if (radius > sphere.radius) sphere.radius = radius
    this.mesh.boundingSphere = sphere
    this.mesh.boundingBox = null
  }
}
