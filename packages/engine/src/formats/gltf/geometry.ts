// The shape of a collider or a trigger, in its node's space.
import { describe } from '../../math/errors'
import { readBoolean, readInteger, readNonNegative, readNumber, readString, vectorOf } from '../../math/input'
import { determinant } from '../../math/matrix'
import { ONES, scale, vecAt } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { ConvexHullShape } from '../../shapes/convex-hull'
import { PlaneShape } from '../../shapes/plane'
import type { Shape } from '../../shapes/shape'
import { TriangleMeshShape } from '../../shapes/triangle-mesh'
import { type Affine, chain, mapPoint, UNMOVED } from '../common/affine'
import { fanTriangles, stripTriangles } from '../common/polygon'
import type { Warn } from '../common/scene'
import { boxOf, capsuleOf, cylinderOf, type RoundSizes, type ShapeCache, sphereOf } from '../common/shapes'
import type { Accessors } from './accessors'
import { Entry, memberOf } from './json'
import { type Node, physicsOf, SHAPE_EXTENSIONS } from './nodes'

const [TRIANGLES, STRIP, FAN] = [4, 5, 6]
/** In metres: the length of a plane that is endless along only one axis. */
const FAR = 1e4
const MESH_TYPES = ['mesh', 'convex', 'trimesh']

interface MeshUse {
  readonly mesh: Entry
  readonly node?: Entry
  readonly transform: Affine
}

function roundSizesOf(sizes: Entry): RoundSizes {
  const radius = sizes.get('radius', readNonNegative) ?? 0.25
  const [top, bottom] = ['radiusTop', 'radiusBottom'].map((key) => sizes.get(key, readNonNegative) ?? radius)
  return { height: sizes.get('height', readNonNegative) ?? 0.5, top: [top, top], bottom: [bottom, bottom] }
}

function planeOf(sizes: Entry, warn: Warn): Shape {
  if (!sizes.has('sizeX') && !sizes.has('sizeZ')) {
    if (sizes.get('doubleSided', readBoolean)) warn('An endless plane is solid below, so it cannot be double-sided')
    return new PlaneShape()
  }
  if (!sizes.has('sizeX') || !sizes.has('sizeZ')) warn(`It is endless along one axis only, so that was cut to ${FAR} m`)
  const [x, z] = ['sizeX', 'sizeZ'].map((key) => (sizes.get(key, readNonNegative) ?? FAR) / 2)
  return new TriangleMeshShape({ positions: [-x, 0, -z, -x, 0, z, x, 0, z, x, 0, -z], indices: [0, 1, 2, 0, 2, 3] })
}

function primitiveOf(type: string, sizes: Entry, warn: Warn): Shape | undefined {
  if (type === 'sphere') return sphereOf(sizes.get('radius', readNonNegative) ?? 0.5)
  if (type === 'box') return boxOf(scale(sizes.get('size', vectorOf(readNonNegative)) ?? ONES, 0.5), warn)
  if (type === 'capsule') return capsuleOf(roundSizesOf(sizes))
  if (type === 'cylinder') return cylinderOf(roundSizesOf(sizes), warn)
  if (type === 'plane') return planeOf(sizes, warn)
  warn(`The type ${describe(type)} is unknown, so it was left out`)
  return undefined
}

const isCompressed = (entry: Entry) =>
  Object.keys(entry.child('extensions')?.json ?? {}).some((name) => /draco|meshopt/.test(name))

export class Geometries {
  readonly #root: Entry
  readonly #nodes: readonly Node[]
  readonly #accessors: Accessors
  readonly #cache: ShapeCache
  readonly #warn: Warn
  readonly #shapes: readonly Entry[]
  readonly #made = new Map<string, Shape | undefined>()

  constructor(root: Entry, nodes: readonly Node[], accessors: Accessors, cache: ShapeCache, warn: Warn) {
    this.#root = root
    this.#nodes = nodes
    this.#accessors = accessors
    this.#cache = cache
    this.#warn = warn
    const extension = root.child('extensions')?.child(...SHAPE_EXTENSIONS)
    this.#shapes = extension?.entries(extension.has('colliders') ? 'colliders' : 'shapes') ?? []
  }

  /** Older files name the shape on the collider itself. An implicit shape is one that scale does not mirror. */
  async read(collider: Entry): Promise<{ shape: Shape | undefined; isImplicit: boolean }> {
    const geometry = collider.child('geometry') ?? collider
    const isHull = geometry.get('convexHull', readBoolean) ?? false
    const key = ['shape', 'collider'].find((each) => geometry.has(each))
    if (!key) {
      const uses = geometry.has('mesh')
        ? [{ mesh: this.#meshOf(geometry), transform: UNMOVED }]
        : this.#usesBelow(geometry.need('node', memberOf(this.#nodes, 'nodes')), UNMOVED)
      return { shape: await this.#meshShape(geometry, uses, isHull), isImplicit: false }
    }
    const entry = geometry.need(key, memberOf(this.#shapes, 'shapes'))
    const type = entry.get('type', readString) ?? Object.keys(entry.json).find((each) => each !== 'name') ?? ''
    const sizes = entry.child(type) ?? new Entry(entry.pathTo(type), {})
    if (MESH_TYPES.includes(type)) {
      const saysHull = [physicsOf(entry), sizes].some((holder) => holder?.get('convexHull', readBoolean))
      const uses = [{ mesh: this.#meshOf(sizes), transform: UNMOVED }]
      return { shape: await this.#meshShape(entry, uses, isHull || saysHull || type === 'convex'), isImplicit: false }
    }
    const warn: Warn = (message) => this.#warn(`${entry.label}: ${message}`)
    return {
      shape: this.#cache.get(entry, () => at(entry.label, () => primitiveOf(type, sizes, warn))),
      isImplicit: true,
    }
  }

  #meshOf(holder: Entry): Entry {
    return holder.need('mesh', memberOf(this.#root.entries('meshes'), 'meshes'))
  }

  /** The named node's own transform does not count, since it may be the collider's. */
  #usesBelow({ entry, children }: Node, transform: Affine): MeshUse[] {
    this.#cache.budget.spend(16)
    const own = entry.has('mesh') ? [{ mesh: this.#meshOf(entry), node: entry, transform }] : []
    if (entry.has('skin')) this.#warn(`${entry.label}: Its skin was not applied to its collider`)
    return [...own, ...children.flatMap((child) => this.#usesBelow(child, chain(transform, child.local)))]
  }

  #accessorOf(holder: Entry, key: string): Entry {
    return holder.need(key, memberOf(this.#root.entries('accessors'), 'accessors'))
  }

  /** With the morph targets at their weights. */
  async #positionsOf(primitive: Entry, attributes: Entry, { mesh, node }: MeshUse): Promise<Float64Array> {
    const positions = await this.#accessors.read(this.#accessorOf(attributes, 'POSITION'), 'VEC3')
    const weights = (node?.has('weights') ? node : mesh).list('weights', readNumber)
    for (const [index, target] of primitive.entries('targets').entries()) {
      if (!weights[index] || !target.has('POSITION')) continue
      const shifts = await this.#accessors.read(this.#accessorOf(target, 'POSITION'), 'VEC3')
      for (let place = 0; place < positions.length; place++) positions[place] += weights[index] * shifts[place]
    }
    return positions
  }

  async #trianglesOf(primitive: Entry, vertexCount: number): Promise<number[]> {
    const mode = primitive.get('mode', (name, value) => readInteger(name, value, 0)) ?? TRIANGLES
    const corners = primitive.has('indices')
      ? Array.from(await this.#accessors.read(this.#accessorOf(primitive, 'indices'), 'SCALAR'))
      : Array.from({ length: vertexCount }, (_, index) => index)
    const stray = corners.find((corner) => !(corner >= 0 && corner < vertexCount))
    if (stray !== undefined) primitive.fail(`it names vertex ${stray}, but there are ${vertexCount}`)
    if (mode === STRIP || mode === FAN) return mode === STRIP ? stripTriangles(corners) : fanTriangles(corners)
    if (mode === TRIANGLES) return corners.slice(0, corners.length - (corners.length % 3))
    this.#warn(`${primitive.label}: It is points or lines, which nothing can collide with, so it was left out`)
    return []
  }

  #isReadable(primitive: Entry, attributes: Entry | undefined): attributes is Entry {
    if (!attributes?.has('POSITION')) return false
    const accessor = this.#accessorOf(attributes, 'POSITION')
    const view = accessor.get('bufferView', memberOf(this.#root.entries('bufferViews'), 'bufferViews'))
    if (!isCompressed(view ?? primitive)) return true
    this.#warn(`${primitive.label}: It is compressed, so it was left out. Export it without Draco or meshopt`)
    return false
  }

  async #meshShape(user: Entry, uses: readonly MeshUse[], isHull: boolean): Promise<Shape | undefined> {
    const key = JSON.stringify([isHull, uses.map((use) => [use.mesh.path, use.node?.json.weights, use.transform])])
    if (!this.#made.has(key)) this.#made.set(key, await this.#cook(user, uses, isHull))
    const shape = this.#made.get(key)
    if (!shape) this.#warn(`${user.label}: It has no triangles to collide with, so it was left out`)
    return shape
  }

  async #cook(user: Entry, uses: readonly MeshUse[], isHull: boolean): Promise<Shape | undefined> {
    const [positions, indices]: number[][] = [[], []]
    for (const use of uses) {
      for (const primitive of use.mesh.entries('primitives')) {
        // Each costs as much to open as this many vertices do to read.
        this.#cache.budget.spend(256)
        const attributes = primitive.child('attributes')
        if (!this.#isReadable(primitive, attributes)) continue
        const own = await this.#positionsOf(primitive, attributes, use)
        const corners = isHull ? [] : await this.#trianglesOf(primitive, own.length / 3)
        if (determinant(use.transform.linear) < 0) corners.reverse()
        for (const corner of corners) indices.push(positions.length / 3 + corner)
        for (let vertex = 0; vertex < own.length / 3; vertex++)
          positions.push(...mapPoint(use.transform, vecAt(own, vertex)))
      }
    }
    if ((isHull ? positions : indices).length === 0) return undefined
    return at(user.label, () =>
      isHull ? new ConvexHullShape({ points: positions }) : new TriangleMeshShape({ positions, indices }),
    )
  }
}
