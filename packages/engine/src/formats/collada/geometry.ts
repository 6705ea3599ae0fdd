// The geometry inside a <shape>, in the file's own units.
import { fromRotation } from '../../math/matrix'
import type { Vec } from '../../math/types'
import { length, lerp, scale, subtract, vecAt } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { ConvexHullShape } from '../../shapes/convex-hull'
import { boundsOf } from '../../shapes/hull/polytope'
import { PlaneShape } from '../../shapes/plane'
import { readPoints } from '../../shapes/points'
import type { Shape } from '../../shapes/shape'
import { TriangleMeshShape } from '../../shapes/triangle-mesh'
import { type Affine, UNMOVED } from '../common/affine'
import { DEEPEST } from '../common/limits'
import { boxOf, capsuleOf, cylinderOf, type Radii, type RoundSizes, type ShapeCache, sphereOf } from '../common/shapes'
import type { ColladaDocument } from './document'
import { indicesOf, positionsOf } from './mesh'
import { finiteIn, sizesIn } from './values'
import { childOf, fail, needChild, placeOf, type XmlElement } from './xml'

export const GEOMETRIES = [
  'box',
  'sphere',
  'plane',
  'cylinder',
  'capsule',
  'tapered_cylinder',
  'tapered_capsule',
  'instance_geometry',
]

const Y_TO_Z = /* @__PURE__ */ fromRotation([Math.SQRT1_2, 0, 0, Math.SQRT1_2])

export interface Geometry {
  readonly shape: Shape
  /** Where it stands in the <shape>'s frame. */
  readonly offset: Affine
}

function roundSizesOf(element: XmlElement): RoundSizes & { capHeight?: number } {
  const read = (name: string) => sizesIn(childOf(element, name) ?? needChild(element, 'radius'), 1, 2, 3)
  const radiiOf = (numbers: number[]): Radii => [numbers[0], numbers[numbers.length - 1]]
  const [top, bottom] = [read('radius1'), read('radius2')]
  const [height] = sizesIn(needChild(element, 'height'), 1)
  return { height, top: radiiOf(top), bottom: radiiOf(bottom), capHeight: top.length === 3 ? top[1] : undefined }
}

export class Geometries {
  readonly #document: ColladaDocument
  readonly #cache: ShapeCache

  constructor(document: ColladaDocument, cache: ShapeCache) {
    this.#document = document
    this.#cache = cache
  }

  /** `node` is the body's visual node. */
  read(element: XmlElement, node: XmlElement | undefined): Geometry | undefined {
    const fitted = this.#document.tool === 'illusoft' && this.#fitToVisual(element, node)
    if (fitted) return fitted
    const source = element.name === 'instance_geometry' ? this.#document.follow(element, 'url', 'geometry') : element
    const shape = source && this.#cache.get(source, () => this.#make(source))
    return shape && { shape, offset: UNMOVED }
  }

  #make(element: XmlElement): Shape | undefined {
    const warn = this.#document.warnAt(element)
    const build = (make: () => Shape) => at(placeOf(element), make)
    if (element.name === 'geometry') return this.#mesh(element)
    if (element.name === 'box') {
      const half = vecAt(sizesIn(needChild(element, 'half_extents'), 3), 0)
      return build(() => boxOf(half, warn))
    }
    if (element.name === 'sphere') {
      const [radius] = sizesIn(needChild(element, 'radius'), 1)
      return build(() => sphereOf(radius))
    }
    if (element.name === 'plane') {
      const equation = finiteIn(needChild(element, 'equation'), 4)
      const normal = vecAt(equation, 0)
      return build(() => new PlaneShape({ normal, offset: 0 - equation[3] / length(normal) }))
    }
    const sizes = roundSizesOf(element)
    return build(() => (element.name.endsWith('capsule') ? capsuleOf(sizes, sizes.capHeight) : cylinderOf(sizes, warn)))
  }

  /** The element that holds a geometry's vertices. */
  #meshOf(geometry: XmlElement | undefined, depth = 0): XmlElement | undefined {
    const mesh = childOf(geometry, 'mesh') ?? childOf(geometry, 'convex_mesh')
    if (!mesh || mesh.attributes.convex_hull_of === undefined || childOf(mesh, 'vertices')) return mesh
    if (depth > DEEPEST) fail(mesh, 'convex_hull_of never reaches a mesh: it makes a cycle')
    return this.#meshOf(this.#document.follow(mesh, 'convex_hull_of', 'geometry'), depth + 1)
  }

  #mesh(geometry: XmlElement): Shape | undefined {
    const document = this.#document
    const mesh = this.#meshOf(geometry)
    const positions = mesh ? positionsOf(document, mesh, this.#cache.budget) : []
    const isConvex = !childOf(geometry, 'mesh')
    const indices = mesh && !isConvex ? indicesOf(document, mesh, positions as Float32Array) : []
    if ((isConvex ? positions : indices).length === 0) {
      document.warn(geometry, 'It has no triangles or hull to collide with, so it was left out')
      return undefined
    }
    this.#cache.budget.spend(indices.length)
    return at(placeOf(geometry), () =>
      isConvex ? new ConvexHullShape({ points: positions }) : new TriangleMeshShape({ positions, indices }),
    )
  }

  #visualBounds(node: XmlElement | undefined): { center: Vec; half: Vec } | undefined {
    const document = this.#document
    const mesh = childOf(document.find('geometry', childOf(node, 'instance_geometry')?.attributes.url), 'mesh')
    const positions = mesh && positionsOf(document, mesh, this.#cache.budget)
    if (!positions?.length) return undefined
    const { min, max } = boundsOf(readPoints('positions', positions))
    return { center: lerp(min, max, 0.5), half: scale(subtract(max, min), 0.5) }
  }

  /**
   * Illusoft's primitives stand for the bounds of the visual mesh, but its cylinders and cones run along Z with
   * made-up radii and half their height, and its first versions wrote full sizes for half ones.
   */
  #fitToVisual(element: XmlElement, node: XmlElement | undefined): Geometry | undefined {
    if (!/box|sphere|cylinder/.test(element.name)) return undefined
    const warn = this.#document.warnAt(element)
    const visual = this.#visualBounds(node)
    if (element.name.endsWith('cylinder')) {
      const stated = roundSizesOf(element)
      const radii: Radii = visual ? [visual.half[0], visual.half[1]] : stated.top
      const radius = Math.max(...radii)
      const isCone = stated.bottom[0] === 0
      const height = 2 * (visual?.half[2] ?? stated.height)
      const sizes: RoundSizes = { height, top: isCone ? [0, 0] : [radius, radius], bottom: [radius, radius] }
      warn(`This exporter misstates round shapes, so it was turned along Z${visual ? ' and fitted to its mesh' : ''}`)
      const shape = at(placeOf(element), () => cylinderOf(sizes, warn))
      return { shape, offset: { linear: Y_TO_Z, position: visual?.center ?? UNMOVED.position } }
    }
    const shape = this.#cache.get(element, () => this.#make(element))
    const isTwice = (size: number, axis: number) => visual && Math.abs(size / visual.half[axis] - 2) < 0.01
    if (!shape?.extent.max.every(isTwice)) return undefined
    warn('This exporter wrote it at twice the size of its mesh, so it was halved')
    return { shape: shape.scaled([0.5, 0.5, 0.5]), offset: UNMOVED }
  }
}
