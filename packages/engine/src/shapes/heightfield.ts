import { HeightfieldRecord, ShapeKind } from '../../generated/layout'
import { CaromError, reject } from '../math/errors'
import { readInteger, readObject, readPositive } from '../math/input'
import { diagonalOf, isDiagonal, type Matrix } from '../math/matrix'
import { type MassSpread, NO_MASS } from './mass'
import { readArrayLike, readFloats } from './points'
import type { RecordImage } from './record'
import { boxExtent, type Extent, type Shape } from './shape'
import { type SurfaceOptions, SurfaceShape } from './surface'
import { TriangleMeshShape } from './triangle-mesh'

export interface HeightfieldOptions extends SurfaceOptions {
  /** In metres: `heights[row * columns + column]`. Columns run along +X and rows along +Z. */
  heights: ArrayLike<number>
  columns: number
  rows: number
  /** In metres: the width along X and the depth along Z. */
  size: readonly [width: number, depth: number] | readonly number[]
  /** One for each cell, `holes[row * (columns - 1) + column]`: true or 1 leaves the cell out. */
  holes?: ArrayLike<number | boolean>
}

function readHoles(value: unknown, cells: number): Uint8Array {
  const source = readArrayLike('holes', value)
  if (source.length !== cells)
    throw new CaromError(`holes needs one value for each of the ${cells} cells, but has ${source.length}`)
  // Whole words, for the copy into the kernel.
  const holes = new Uint8Array(new ArrayBuffer(Math.ceil(cells / 4) * 4), 0, cells)
  for (let cell = 0; cell < cells; cell++) holes[cell] = source[cell] ? 1 : 0
  return holes
}

/**
 * Terrain on a grid, centred in X and Z. It cannot be dynamic.
 * Cell n has the triangles 2n and 2n + 1, split along the diagonal from (column + 1, row) to (column, row + 1).
 */
export class HeightfieldShape extends SurfaceShape {
  readonly type = 'heightfield'
  readonly heights: Float32Array
  readonly columns: number
  readonly rows: number
  readonly size: readonly [width: number, depth: number]
  readonly holes: Uint8Array | undefined
  /** @internal */
  readonly extent: Extent

  constructor(options: HeightfieldOptions) {
    const columns = readInteger('columns', readObject('options', options).columns, 2)
    const rows = readInteger('rows', options.rows, 2)
    const cells = (columns - 1) * (rows - 1)
    super(options, cells * 2)
    this.columns = columns
    this.rows = rows
    this.heights = readFloats('heights', options.heights)
    if (this.heights.length !== columns * rows) {
      throw new CaromError(
        `heights needs ${columns * rows} values (${columns} columns by ${rows} rows), but has ${this.heights.length}`,
      )
    }
    if (readArrayLike('size', options.size).length !== 2) reject('size', '[width, depth]', options.size)
    const [width, depth] = [readPositive('size[0]', options.size[0]), readPositive('size[1]', options.size[1])]
    this.size = [width, depth]
    this.holes = options.holes === undefined ? undefined : readHoles(options.holes, cells)
    const lowest = this.heights.reduce((least, height) => Math.min(least, height))
    const highest = this.heights.reduce((most, height) => Math.max(most, height))
    this.extent = boxExtent(
      [-width / 2, lowest, -depth / 2],
      [width / 2, highest, depth / 2],
      Math.min(width, depth) / 50,
    )
  }

  /** The same surface as a mesh, without the triangles of its holes. */
  toTriangleMesh(): TriangleMeshShape {
    const { columns, rows, size, heights } = this
    const positions = new Float32Array(heights.length * 3)
    const indices: number[] = []
    const kept: number[] = []
    for (let at = 0; at < heights.length; at++) {
      const [column, row] = [at % columns, Math.floor(at / columns)]
      positions.set([(column / (columns - 1) - 0.5) * size[0], heights[at], (row / (rows - 1) - 0.5) * size[1]], at * 3)
      const cell = at - row
      if (column === columns - 1 || row === rows - 1 || this.holes?.[cell]) continue
      indices.push(at, at + columns, at + 1, at + 1, at + columns, at + columns + 1)
      kept.push(cell * 2, cell * 2 + 1)
    }
    const pick = (values?: Float32Array) => values && kept.map((triangle) => values[triangle])
    return new TriangleMeshShape({
      positions,
      indices,
      friction: pick(this.friction),
      restitution: pick(this.restitution),
    })
  }

  /** @internal Mirroring along X or Z would turn the cells' diagonals, so it takes a mesh. */
  mapped(matrix: Matrix): Shape {
    const [x, y, z] = diagonalOf(matrix)
    if (!isDiagonal(matrix) || x < 0 || z < 0) return this.toTriangleMesh().mapped(matrix)
    const { columns, rows, holes, friction, restitution } = this
    const heights = this.heights.map((height) => height * y)
    return new HeightfieldShape({
      heights,
      columns,
      rows,
      size: [this.size[0] * x, this.size[1] * z],
      holes,
      friction,
      restitution,
    })
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return NO_MASS
  }

  /** @internal */
  toRecord(): RecordImage {
    const record = this.beginRecord(ShapeKind.Heightfield, HeightfieldRecord.words)
    record.ints[HeightfieldRecord.columns] = this.columns
    record.ints[HeightfieldRecord.rows] = this.rows
    record.floats[HeightfieldRecord.cellWidth] = this.size[0] / (this.columns - 1)
    record.floats[HeightfieldRecord.cellDepth] = this.size[1] / (this.rows - 1)
    record.arrays.push([HeightfieldRecord.heights, this.heights])
    if (this.holes) record.arrays.push([HeightfieldRecord.holes, new Int32Array(this.holes.buffer)])
    return record
  }
}
