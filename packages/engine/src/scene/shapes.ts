// Shapes in the scene file. Each is written once, after those that it is made of.
import { CaromError, reject } from '../math/errors'
import { oneOf, readList, readObject, readVector } from '../math/input'
import type { Matrix } from '../math/matrix'
import { cross, dot } from '../math/vector'
import { CapsuleShape, ConeShape, CylinderShape } from '../shapes/axial'
import { BoxShape } from '../shapes/box'
import { CompoundShape } from '../shapes/compound'
import { type ConvexShape, readConvex, ScaledShape, spreadDirections } from '../shapes/convex'
import { ConvexHullShape } from '../shapes/convex-hull'
import { HeightfieldShape } from '../shapes/heightfield'
import { CustomConvexShape, MinkowskiSumShape, MultiSphereShape } from '../shapes/implicit'
import { PlaneShape } from '../shapes/plane'
import { Shape, type ShapeType } from '../shapes/shape'
import { SphereShape } from '../shapes/sphere'
import { TriangleMeshShape } from '../shapes/triangle-mesh'
import { decode, type Entry, encode, pick } from './format'

/** Entries share each other, so a few lines could stand for more work than any machine can do. */
const MOST_TERMS = 64
const MOST_LEAVES_PER_CHILD = 64
const SPARE_LEAVES = 2 ** 17

type SavedType = Exclude<ShapeType, 'customConvex'>

function readMatrix(value: unknown): Matrix {
  const [x, y, z] = [0, 1, 2].map((at) => readVector(`matrix[${at}]`, readList('matrix', value as unknown[])[at]))
  return dot(x, cross(y, z)) === 0 ? reject('matrix', 'invertible', value) : [x, y, z]
}

const AXIAL = ['radius', 'halfHeight', 'axis']
const SURFACE = ['friction', 'restitution']
const KINDS: Record<SavedType, [make: (options: never) => Shape, ...options: string[]]> = {
  sphere: [(options) => new SphereShape(options), 'radius'],
  box: [(options) => new BoxShape(options), 'halfExtents'],
  capsule: [(options) => new CapsuleShape(options), ...AXIAL],
  cylinder: [(options) => new CylinderShape(options), ...AXIAL],
  cone: [(options) => new ConeShape(options), ...AXIAL],
  multiSphere: [(options) => new MultiSphereShape(options), 'spheres'],
  convexHull: [(options) => new ConvexHullShape(options), 'points'],
  minkowskiSum: [(options) => new MinkowskiSumShape(options), 'a', 'b'],
  scaled: [
    ({ shape, matrix }: Record<string, unknown>) => new ScaledShape(readConvex('shape', shape), readMatrix(matrix)),
    'shape',
    'matrix',
  ],
  plane: [(options) => new PlaneShape(options), 'normal', 'offset'],
  compound: [(options) => new CompoundShape(options)],
  triangleMesh: [(options) => new TriangleMeshShape(options), 'positions', 'indices', 'parts', ...SURFACE],
  heightfield: [(options) => new HeightfieldShape(options), 'heights', 'columns', 'rows', 'size', 'holes', ...SURFACE],
}

export class ShapeWriter {
  readonly entries: Entry[] = []
  /** Whether a support function had to be saved as a hull. */
  hasSampled = false
  readonly #indices = new Map<Shape, number>()

  indexOf(shape: Shape): number {
    const index = this.#indices.get(shape) ?? this.entries.push(encode(this.#optionsOf(shape))) - 1
    this.#indices.set(shape, index)
    return index
  }

  #optionsOf(shape: Shape): object {
    const { type } = shape
    if (shape instanceof CompoundShape)
      return { type, children: shape.children.map((child) => ({ ...child, shape: this.indexOf(child.shape) })) }
    if (shape instanceof CustomConvexShape) {
      this.hasSampled = true
      return this.#optionsOf(
        new ConvexHullShape({ points: spreadDirections(4).map((way) => shape.farthestAlong(way)) }),
      )
    }
    const [, ...keys] = KINDS[type as SavedType]
    const options = keys.map((key) => {
      const value: unknown = Reflect.get(shape, key)
      return [key, value instanceof Shape ? this.indexOf(value) : value]
    })
    return { type, ...Object.fromEntries(options), margin: (shape as ConvexShape).margin || undefined }
  }
}

export class ShapeReader {
  readonly shapes: Shape[] = []
  readonly #terms = new Map<unknown, number>()
  #leavesLeft = SPARE_LEAVES

  read(entry: object): void {
    const options = decode(entry)
    const type = oneOf(Object.keys(KINDS) as SavedType[])('type', options.type)
    const parts = type === 'minkowskiSum' ? ['a', 'b'] : type === 'scaled' ? ['shape'] : []
    for (const key of parts) options[key] = this.#earlier(key, options[key])
    if (type === 'compound') options.children = this.#readChildren(options.children)
    const terms = parts.reduce((total, key) => total + (this.#terms.get(options[key]) ?? 0), 1)
    if (terms > MOST_TERMS) throw new CaromError(`It is built from more than ${MOST_TERMS} sums and scalings`)
    const shape = KINDS[type][0](options as never)
    this.#terms.set(shape, terms)
    this.shapes.push(shape)
  }

  #earlier(name: string, index: unknown): Shape {
    return pick(name, index, this.shapes, 'shapes before it')
  }

  #readChildren(value: unknown): object[] {
    const children = readList('children', value as { shape: unknown }[]).map((child, index) => {
      const name = `children[${index}]`
      const shape = this.#earlier(`${name}.shape`, readObject(name, child).shape)
      this.#leavesLeft += MOST_LEAVES_PER_CHILD - (shape instanceof CompoundShape ? shape.leaves.length : 1)
      return { ...child, shape }
    })
    if (this.#leavesLeft < 0) throw new CaromError('Its nested compounds multiply into too many shapes')
    return children
  }
}
