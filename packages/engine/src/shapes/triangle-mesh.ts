import { MeshRecord, MeshTriangleRecord, ShapeKind, ShapeTrait } from '../../generated/layout'
import { CaromError, reject } from '../math/errors'
import { readObject } from '../math/input'
import { apply, type Matrix } from '../math/matrix'
import type { Vec } from '../math/types'
import { distance, vecAt } from '../math/vector'
import { type MassSpread, triangleMass } from './mass'
import { surveyMesh } from './mesh-survey'
import { type PointsInput, readArrayLike, readCoordinates } from './points'
import type { RecordImage } from './record'
import { boxExtent, type Extent, type Shape } from './shape'
import { type SurfaceOptions, SurfaceShape } from './surface'
import { type CookedTree, cookTriangleTree } from './tree'

/** An open mesh encloses nothing, so it counts as a shell with this share of its diagonal for a thickness. */
const SHELL = 0.02

export interface MeshInput {
  positions: PointsInput
  /** Three for each triangle. Without them, every three positions make one. */
  indices?: ArrayLike<number>
}

export interface TriangleMeshOptions extends MeshInput, SurfaceOptions {
  /** The first triangle of each part, in rising order. Hits and contacts name the part. Default [0]. */
  parts?: ArrayLike<number>
}

function readIndices(name: string, value: unknown, count: number): Uint32Array {
  const source = readArrayLike(name, value)
  const indices = new Uint32Array(source.length)
  for (let at = 0; at < indices.length; at++) {
    const index = source[at]
    indices[at] = typeof index === 'number' ? index : 0
    if (indices[at] !== source[at] || indices[at] >= count)
      reject(`${name}[${at}]`, `a whole number from 0 to ${count - 1}`, source[at])
  }
  return indices
}

export function readMesh(input: MeshInput): { positions: Float32Array; indices: Uint32Array } {
  const positions = readCoordinates('positions', readObject('options', input).positions)
  const count = positions.length / 3
  const indices =
    input.indices === undefined
      ? new Uint32Array(count).map((_, at) => at)
      : readIndices('indices', input.indices, count)
  if (indices.length === 0 || indices.length % 3 !== 0) {
    throw new CaromError(
      `${input.indices ? 'indices' : 'positions'} needs three corners for each triangle, but has ${indices.length}`,
    )
  }
  return { positions, indices }
}

function readParts(value: unknown, triangles: number): Uint32Array {
  const parts = readIndices('parts', value ?? [0], triangles)
  const isRising = parts[0] === 0 && parts.every((start, part) => part === 0 || start >= parts[part - 1])
  return isRising ? parts : reject('parts', 'the first triangle of each part, rising from 0', value)
}

/** Triangles in any arrangement: open or closed, welded or not. It can be static, kinematic or dynamic. */
export class TriangleMeshShape extends SurfaceShape {
  readonly type = 'triangleMesh'
  readonly positions: Float32Array
  readonly indices: Uint32Array
  readonly parts: Uint32Array
  /** Whether it encloses a volume. */
  readonly closed: boolean
  /** @internal */
  readonly extent: Extent
  readonly #tree: CookedTree
  readonly #area: number

  constructor(options: TriangleMeshOptions) {
    const { positions, indices } = readMesh(options)
    super(options, indices.length / 3)
    this.positions = positions
    this.indices = indices
    this.parts = readParts(options.parts, this.triangleCount)
    const { min, max, area, volume } = surveyMesh(positions, indices)
    if (area === 0) throw new CaromError('Every triangle of the mesh has zero area')
    this.#area = area
    this.closed = volume !== 0
    if (this.closed) this.traits = volume > 0 ? ShapeTrait.Solid : ShapeTrait.InsideOut
    this.extent = boxExtent(min, max, this.closed ? (2 * Math.abs(volume)) / area : distance(min, max) * SHELL)
    this.#tree = cookTriangleTree(positions, indices)
  }

  override partOf(triangle: number): number {
    let [low, high] = [0, this.parts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (this.parts[middle] <= triangle) low = middle
      else high = middle - 1
    }
    return low
  }

  /** @internal */
  mapped(matrix: Matrix): Shape {
    const positions = new Float32Array(this.positions.length)
    for (let index = 0; index < positions.length / 3; index++)
      positions.set(apply(matrix, vecAt(this.positions, index)), index * 3)
    const { indices, parts, friction, restitution } = this
    return new TriangleMeshShape({ positions, indices, parts, friction, restitution })
  }

  *#triangles(): Generator<[Vec, Vec, Vec]> {
    const corner = (at: number) => vecAt(this.positions, this.indices[at])
    for (let at = 0; at < this.indices.length; at += 3) yield [corner(at), corner(at + 1), corner(at + 2)]
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return triangleMass(this.#triangles(), this.extent.center, this.closed ? undefined : this.extent.innerRadius)
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.Mesh, MeshRecord.words)
    record.floats[MeshRecord.cellSize] = Math.sqrt((2 * this.#area) / this.triangleCount)
    record.arrays.push(
      [MeshRecord.nodes, this.#tree.nodes],
      // The kernel reads a little past the last position, so something must follow them.
      [MeshRecord.positions, this.positions],
      [MeshRecord.triangles, triangleRecords(this.indices, this.#tree.order)],
    )
    return record
  }
}

function triangleRecords(indices: Uint32Array, order: Int32Array): Int32Array {
  const records = new Int32Array(order.length * MeshTriangleRecord.words)
  for (let place = 0; place < order.length; place++) {
    const [at, triangle] = [place * MeshTriangleRecord.words, order[place]]
    records[at + MeshTriangleRecord.a] = indices[triangle * 3]
    records[at + MeshTriangleRecord.b] = indices[triangle * 3 + 1]
    records[at + MeshTriangleRecord.c] = indices[triangle * 3 + 2]
    records[at + MeshTriangleRecord.number] = triangle
  }
  return records
}
