import { Bounds } from '../math/bounds'
import { clamp } from '../math/scalar'
import { anyAxis, greater, length, lesser, scale, uniform, Vec3, vec3, xOf, zOf } from '../math/vector'
import { exists } from '../memory/records'
import { LEAF_COUNT_BITS } from '../trees/build'
import { packedVertex } from '../trees/cook'
import { NO_LEAF, TreeCursor } from '../trees/cursor'
import { Heightfield, Mesh, Shape, ShapeKind } from './shape'

/** In cells. Keeps a path along a grid line from slipping between the cells on either side. */
const CELL_PADDING: f32 = 1e-3
/** In cells. */
const SHORT_PATH: f32 = 2

/** Walks the triangles of a mesh or heightfield near a box, which may move. All in the shape's own frame. */
@unmanaged
export class TriangleCursor {
  a!: Vec3
  b!: Vec3
  c!: Vec3
  center!: Vec3
  half!: Vec3
  travel!: Vec3
  /** Around the path, or around its part over the current row of a heightfield. */
  @embedded() region!: Bounds
  shape!: Shape
  triangle!: i32
  /** The triangles left in the current tree leaf or row. */
  position!: i32
  remaining!: i32
  stride!: i32
  row!: i32
  rowsLeft!: i32
  @embedded() tree!: TreeCursor

  begin(shape: Shape, center: Vec3, half: Vec3, travel: Vec3, limit: f32): void {
    this.shape = shape
    this.center = center
    this.half = half
    this.travel = travel
    this.remaining = 0
    this.tree.limit = limit
    this.coverPath(0, limit)
    if (shape.kind === ShapeKind.Mesh) {
      const mesh = changetype<Mesh>(shape)
      // The box around a short path holds little more than the path does, and is quicker to search.
      const isShort = length(travel) * limit < mesh.cellSize * SHORT_PATH
      if (isShort) this.tree.begin(mesh.nodes, this.region.min, this.region.max)
      else this.tree.beginPath(mesh.nodes, center, half, travel, limit)
      return
    }
    const field = changetype<Heightfield>(shape)
    const first = cellAt(zOf(this.region.min - shape.bounds.min) / field.cellDepth - CELL_PADDING, field.rows)
    const last = cellAt(zOf(this.region.max - shape.bounds.min) / field.cellDepth + CELL_PADDING, field.rows)
    this.row = zOf(travel) < 0 ? last + 1 : first - 1
    this.rowsLeft = this.region.overlaps(shape.bounds) ? last - first + 1 : 0
  }

  next(): bool {
    const isMesh = this.shape.kind === ShapeKind.Mesh
    while (isMesh ? this.nextOfMesh() : this.nextOfField()) {
      const below = greater(greater(this.a, this.b), this.c) < this.region.min
      const above = lesser(lesser(this.a, this.b), this.c) > this.region.max
      if (!anyAxis(below | above)) return true
    }
    return false
  }

  private coverPath(from: f32, to: f32): void {
    const start = this.center + scale(this.travel, from)
    const end = this.center + scale(this.travel, to)
    const half = this.half + scale(f32x4.abs(this.center) + f32x4.abs(this.travel) + uniform(1), 1e-6)
    this.region.set(lesser(start, end) - half, greater(start, end) + half)
  }

  private nextOfMesh(): bool {
    if (this.remaining === 0) {
      const leaf = this.tree.next()
      if (leaf === NO_LEAF) return false
      this.position = leaf >> LEAF_COUNT_BITS
      this.remaining = (leaf & ((1 << LEAF_COUNT_BITS) - 1)) + 1
    }
    const mesh = changetype<Mesh>(this.shape)
    const triangle = mesh.triangles.at(this.position++)
    this.remaining--
    this.triangle = triangle.number
    this.a = packedVertex(mesh.positions, triangle.a)
    this.b = packedVertex(mesh.positions, triangle.b)
    this.c = packedVertex(mesh.positions, triangle.c)
    return true
  }

  /** Narrows the region to the part of the path over the next row, and finds that part's cells. */
  private enterNextRow(field: Heightfield): void {
    const travel = zOf(this.travel)
    this.row += travel < 0 ? -1 : 1
    this.rowsLeft--
    if (abs(travel) > field.cellDepth * CELL_PADDING) {
      const toMiddle = zOf(field.bounds.min - this.center) + (f32(this.row) + 0.5) * field.cellDepth
      const spread = (zOf(this.half) + field.cellDepth * (CELL_PADDING + 0.5)) / abs(travel)
      const enter = toMiddle / travel - spread
      if (enter > this.tree.limit) this.rowsLeft = 0
      this.coverPath(max<f32>(enter, 0), min(toMiddle / travel + spread, this.tree.limit))
    }
    if (!this.region.overlaps(field.bounds)) return
    const first = cellAt(xOf(this.region.min - field.bounds.min) / field.cellWidth - CELL_PADDING, field.columns)
    const last = cellAt(xOf(this.region.max - field.bounds.min) / field.cellWidth + CELL_PADDING, field.columns)
    this.stride = xOf(this.travel) < 0 ? -1 : 1
    this.position = this.stride < 0 ? last * 2 + 1 : first * 2
    this.remaining = (last - first + 1) * 2
  }

  private nextOfField(): bool {
    const field = changetype<Heightfield>(this.shape)
    while (this.remaining > 0 || this.rowsLeft > 0) {
      if (this.remaining === 0) {
        this.enterNextRow(field)
        continue
      }
      const column = this.position >> 1
      const isFarHalf = this.position & 1
      const cell = this.row * (field.columns - 1) + column
      this.position += this.stride
      this.remaining--
      if (exists(field.holes) && field.holes[cell] !== 0) continue
      // Both halves of a cell share the diagonal from (column + 1, row) to (column, row + 1).
      this.triangle = cell * 2 + isFarHalf
      this.a = gridPoint(field, column + isFarHalf, this.row)
      this.b = gridPoint(field, column, this.row + 1)
      this.c = gridPoint(field, column + 1, this.row + isFarHalf)
      return true
    }
    return false
  }
}

function cellAt(coordinate: f32, points: i32): i32 {
  return i32(clamp(coordinate, 0, f32(points - 2)))
}

function gridPoint(field: Heightfield, column: i32, row: i32): Vec3 {
  const x = xOf(field.bounds.min) + f32(column) * field.cellWidth
  return vec3(x, field.heights[row * field.columns + column], zOf(field.bounds.min) + f32(row) * field.cellDepth)
}
