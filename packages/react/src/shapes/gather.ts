// Finds the colliders and meshes under an object, and makes one shape of them.
import { type ChildOverrides, CompoundShape, type Shape } from 'carom'
import { type InstancedBufferGeometry, type InstancedMesh, Matrix4, type Mesh, type Object3D } from 'three'
import type { ColliderLink } from '../events/links'
import { type ColliderMode, fitGeometry, versionOf } from './geometry'
import { type PlacedShape, placeShape } from './place'

/** What a collider element adds to its body. */
export interface ShapeSource extends ColliderLink {
  readonly isMounted: boolean
  /** Rises with each change. */
  readonly version: number
  readonly shape: Shape | undefined
  /** Where it takes its shapes from the meshes inside it. */
  readonly meshMode: ColliderMode | undefined
  readonly overrides: ChildOverrides & { mass?: number }
}

export interface Part {
  readonly shape: Shape
  /** From the shape's frame to the root's. */
  readonly matrix: Matrix4
  readonly source?: ShapeSource
}

export const shapeSources = new WeakMap<Object3D, ShapeSource>()
/** Objects whose meshes are no part of a body above them: other bodies, wheels, characters. */
export const shapeBoundaries = new WeakSet<Object3D>()

const stretched = /* @__PURE__ */ new Matrix4()

const isMesh = (object: Object3D): object is Mesh => (object as Mesh).isMesh === true
export const isInstancedMesh = (object: Object3D): object is InstancedMesh =>
  (object as InstancedMesh).isInstancedMesh === true

/** Text and thick lines are meshes too, but their vertices are only a pattern for a shader. */
const isSolid = (mesh: Mesh) => !(mesh.geometry as InstancedBufferGeometry).isInstancedBufferGeometry

export function matrixBelow(root: Object3D, object: Object3D): Matrix4 {
  const matrix = new Matrix4()
  for (let each: Object3D | null = object; each && each !== root; each = each.parent) {
    if (each.matrixAutoUpdate) each.updateMatrix()
    matrix.premultiply(each.matrix)
  }
  return matrix
}

function instanceMatrices(mesh: InstancedMesh, matrix: Matrix4): Matrix4[] {
  return Array.from({ length: mesh.count }, (_, index) =>
    new Matrix4().fromArray(mesh.instanceMatrix.array, 16 * index).premultiply(matrix),
  )
}

/**
 * Three reports no change to a mesh's geometry or transform, and React need not render the body when a child changes.
 * So each frame compares everything that a shape depends on with what it was, which allocates nothing.
 */
export class Survey {
  readonly #root: Object3D
  /** Whether an InstancedMesh stands for all of its instances, or is the pattern of one. */
  readonly #expandsInstances: boolean
  readonly #numbers: number[] = []
  readonly #things: unknown[] = []
  #numberCount = 0
  #thingCount = 0
  #hasChanged = false
  #visit: ((object: Object3D, mode: ColliderMode | false, source?: ShapeSource) => void) | undefined

  constructor(root: Object3D, expandsInstances: boolean) {
    this.#root = root
    this.#expandsInstances = expandsInstances
  }

  /** Whether anything differs from the last call. */
  hasChanged(mode: ColliderMode | false, isStatic: boolean): boolean {
    const counts = this.#numberCount + this.#thingCount
    this.#numberCount = this.#thingCount = 0
    this.#hasChanged = false
    this.#seeThing(mode)
    this.#seeThing(isStatic)
    this.#walk(this.#root, mode, undefined)
    return this.#hasChanged || counts !== this.#numberCount + this.#thingCount
  }

  /** In the order of the tree. Gives a promise while a shape is still being made. */
  parts(mode: ColliderMode | false, isStatic: boolean): Part[] | Promise<unknown> {
    const parts: Part[] = []
    const pending: Promise<void>[] = []
    this.#visit = (object, meshMode, source) => {
      const fit = meshMode ? fitGeometry((object as Mesh).geometry, meshMode, isStatic) : source
      if (fit instanceof Promise) return void pending.push(fit)
      const shape = fit?.shape
      if (!shape) return
      const own = matrixBelow(this.#root, object)
      for (const matrix of this.#expandsInstances && isInstancedMesh(object) ? instanceMatrices(object, own) : [own]) {
        if ('offset' in fit && fit.offset) matrix.multiply(new Matrix4().setPosition(fit.offset))
        parts.push({ shape, matrix, source })
      }
    }
    try {
      this.hasChanged(mode, isStatic)
    } finally {
      this.#visit = undefined
    }
    return pending.length > 0 ? Promise.all(pending) : parts
  }

  /** Returns whether anything under the object gives a shape. */
  #walk(parent: Object3D, mode: ColliderMode | false, source: ShapeSource | undefined): boolean {
    const { children } = parent
    let hasShapes = false
    for (let index = 0; index < children.length; index++) {
      const object = children[index]
      if (object.userData?.collider === false) continue
      if (!(isMesh(object) ? this.#seeMesh(object, mode, source) : this.#seeGroup(object, mode, source))) continue
      this.#seeTransform(object)
      hasShapes = true
    }
    return hasShapes
  }

  #seeMesh(mesh: Mesh, mode: ColliderMode | false, source: ShapeSource | undefined): boolean {
    if (!mode || !isSolid(mesh)) return this.#walk(mesh, mode, source)
    const { attributes, index } = mesh.geometry
    this.#seeThing(attributes.position)
    this.#seeThing(index)
    this.#see(versionOf(attributes.position) + versionOf(index))
    if (this.#expandsInstances && isInstancedMesh(mesh)) {
      this.#seeThing(mesh.instanceMatrix)
      this.#see(mesh.instanceMatrix.version)
      this.#see(mesh.count)
    }
    this.#visit?.(mesh, mode, source)
    this.#walk(mesh, mode, source)
    return true
  }

  #seeGroup(object: Object3D, mode: ColliderMode | false, outer: ShapeSource | undefined): boolean {
    if (shapeBoundaries.has(object)) return false
    const source = shapeSources.get(object)
    if (!source) return this.#walk(object, mode, outer)
    if (!source.isMounted) return false
    this.#seeThing(source)
    this.#see(source.version)
    this.#visit?.(object, false, source)
    this.#walk(object, source.meshMode ?? false, source)
    return true
  }

  #seeTransform({ matrixAutoUpdate, matrix, position, quaternion, scale }: Object3D): void {
    if (!matrixAutoUpdate) {
      for (const element of matrix.elements) this.#see(element)
      return
    }
    this.#seeVector(position)
    this.#seeVector(scale)
    this.#see(quaternion.x)
    this.#see(quaternion.y)
    this.#see(quaternion.z)
    this.#see(quaternion.w)
  }

  #seeVector({ x, y, z }: Object3D['position']): void {
    this.#see(x)
    this.#see(y)
    this.#see(z)
  }

  #see(value: number): void {
    const at = this.#numberCount++
    if (at < this.#numbers.length && this.#numbers[at] === value) return
    this.#numbers[at] = value
    this.#hasChanged = true
  }

  #seeThing(value: unknown): void {
    const at = this.#thingCount++
    if (at < this.#things.length && this.#things[at] === value) return
    this.#things[at] = value
    this.#hasChanged = true
  }
}

export interface Assembly {
  readonly children: readonly (PlacedShape & ChildOverrides)[]
  /** The collider element of each child. */
  readonly colliders: readonly (ShapeSource | undefined)[]
}

export function assemble(parts: readonly Part[], stretch: Matrix4): Assembly {
  const children: (PlacedShape & ChildOverrides)[] = []
  const colliders: (ShapeSource | undefined)[] = []
  const volumes = new Map<ShapeSource | undefined, number>()
  for (const { shape, matrix, source } of parts) {
    const child = placeShape(shape, stretched.multiplyMatrices(stretch, matrix))
    if (!child) continue
    children.push(child)
    colliders.push(source)
    if (source?.overrides.mass !== undefined) volumes.set(source, (volumes.get(source) ?? 0) + child.shape.volume)
  }
  for (const [index, source] of colliders.entries()) {
    if (!source) continue
    const { mass = 0, ...overrides } = source.overrides
    const volume = volumes.get(source)
    Object.assign(children[index], overrides, volume ? { density: mass / volume } : undefined)
  }
  return { children, colliders }
}

/** A lone shape at the origin needs no compound around it. */
export function shapeOfAssembly({ children }: Assembly): Shape | undefined {
  if (children.length !== 1) return children.length === 0 ? undefined : new CompoundShape({ children })
  const { shape, position, quaternion } = children[0]
  const hasOverrides = Object.keys(children[0]).length > 3
  const isAtOrigin = position.lengthSq() < 1e-14 && Math.abs(quaternion.w) > 1 - 1e-14
  return isAtOrigin && !hasOverrides ? shape : new CompoundShape({ children })
}
