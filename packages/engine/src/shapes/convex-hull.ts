import { HullFaceRecord, HullRecord, ShapeKind, Wide3Record } from '../../generated/layout'
import { readObject } from '../math/input'
import { apply, type Matrix } from '../math/matrix'
import type { Vec } from '../math/types'
import { distance, dot, length } from '../math/vector'
import { type ConvexOptions, ConvexShape } from './convex'
import { boundsOf, buildPolytope, insetPolytope, type Polytope, trianglesOf } from './hull/polytope'
import { farthest } from './hull/quickhull'
import { type MassSpread, triangleMass } from './mass'
import { type PointsInput, readPoints } from './points'
import { RecordImage } from './record'
import type { Extent, Shape } from './shape'

const LANES = 4

export interface ConvexHullOptions extends ConvexOptions {
  /** Any cloud of points; those inside the hull are dropped. */
  points: PointsInput
}

/** The smallest convex shape around a cloud of points. A flat cloud gives a very thin plate. */
export class ConvexHullShape extends ConvexShape {
  readonly type = 'convexHull'
  /** @internal */
  readonly extent: Extent
  readonly #polytope: Polytope
  readonly #core: Polytope
  readonly #mass: MassSpread

  constructor(options: ConvexHullOptions) {
    super(readObject('options', options))
    const polytope = buildPolytope('points', readPoints('points', options.points))
    const { vertices, faces } = polytope
    this.#polytope = polytope
    this.#mass = triangleMass(trianglesOf(polytope), vertices[0])
    const center = this.#mass.center
    const innerRadius = faces.reduce((least, face) => Math.min(least, face.offset - dot(face.normal, center)), Infinity)
    const outerRadius = distance(
      farthest(vertices, (vertex) => distance(vertex, center)),
      center,
    )
    this.extent = { ...boundsOf(vertices), center, innerRadius, outerRadius }
    // The core must keep some thickness of its own.
    this.roundBy(Math.max(innerRadius * 0.9 - outerRadius * 0.005, 0))
    this.#core = this.rounding > 0 ? insetPolytope(polytope, center, this.rounding) : polytope
  }

  /** The hull's vertices, three numbers each. */
  get points(): Float32Array {
    return Float32Array.from(this.#polytope.vertices.flat())
  }

  /** For each face, the indices of its vertices, anticlockwise from outside. */
  get faces(): number[][] {
    return this.#polytope.faces.map((face) => [...face.corners])
  }

  /** @internal */
  coreAlong(direction: Vec): Vec {
    return farthest(this.#core.vertices, (vertex) => dot(vertex, direction))
  }

  /** @internal */
  override mapped(matrix: Matrix): Shape {
    const margin = this.margin * Math.min(...matrix.map(length))
    return new ConvexHullShape({ points: this.#polytope.vertices.map((vertex) => apply(matrix, vertex)), margin })
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return this.#mass
  }

  /** @internal */
  toRecord(): RecordImage {
    const { vertices, faces } = this.#core
    const record = this.beginRecord(ShapeKind.Hull, HullRecord.words)
    const fans = vertices.map((): number[] => [])
    for (const [index, face] of faces.entries()) for (const corner of face.corners) fans[corner].push(index)
    const fanStarts = new Int32Array(fans.length + 1)
    for (const [index, fan] of fans.entries()) fanStarts[index + 1] = fanStarts[index] + fan.length
    const blockCount = Math.ceil(vertices.length / LANES)
    const padded = Array.from(
      { length: blockCount * LANES },
      (_, index) => vertices[Math.min(index, vertices.length - 1)],
    )
    record.ints[HullRecord.blockCount] = blockCount
    record.ints[HullRecord.faceCount] = faces.length
    record.arrays.push(
      [HullRecord.blocks, vertexBlocks(padded)],
      [HullRecord.vertices, Float32Array.from(vertices.flatMap((vertex) => [...vertex, 0]))],
      [HullRecord.faces, faceRecords(this.#core)],
      [HullRecord.corners, Int32Array.from(faces.flatMap((face) => face.corners))],
      [HullRecord.fanStarts, fanStarts],
      [HullRecord.fanFaces, Int32Array.from(fans.flat())],
    )
    return record
  }
}

function vertexBlocks(vertices: readonly Vec[]): Float32Array {
  const blocks = new Float32Array((vertices.length / LANES) * Wide3Record.words)
  for (const [index, [x, y, z]] of vertices.entries()) {
    const at = Math.floor(index / LANES) * Wide3Record.words + (index % LANES)
    blocks[at + Wide3Record.x] = x
    blocks[at + Wide3Record.y] = y
    blocks[at + Wide3Record.z] = z
  }
  return blocks
}

function faceRecords({ faces }: Polytope): RecordImage {
  const records = new RecordImage(faces.length * HullFaceRecord.words)
  let firstCorner = 0
  for (const [index, face] of faces.entries()) {
    const at = index * HullFaceRecord.words
    records.setVec(at + HullFaceRecord.normal, face.normal)
    records.floats[at + HullFaceRecord.offset] = face.offset
    records.ints[at + HullFaceRecord.firstCorner] = firstCorner
    records.ints[at + HullFaceRecord.cornerCount] = face.corners.length
    firstCorner += face.corners.length
  }
  return records
}
