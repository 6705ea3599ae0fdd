// Any shape as triangles, for drawing and export.
import { optional, readObject, readPositive } from '../math/input'
import { apply, type Matrix } from '../math/matrix'
import { toWorld } from '../math/quaternion'
import type { Vec } from '../math/types'
import { addScaled, cross, dot, fromVector3, mapVec, normalize, perpendicular, scale, vecAt } from '../math/vector'
import { BoxShape, cornersOf } from '../shapes/box'
import { CompoundShape } from '../shapes/compound'
import { type ConvexShape, ScaledShape, spreadDirections } from '../shapes/convex'
import { ConvexHullShape } from '../shapes/convex-hull'
import { HeightfieldShape } from '../shapes/heightfield'
import { buildPolytope } from '../shapes/hull/polytope'
import { PlaneShape } from '../shapes/plane'
import { readShape, type Shape } from '../shapes/shape'
import { TriangleMeshShape } from '../shapes/triangle-mesh'

/** In metres: the side of the square that stands for a plane. */
export const PLANE_SIZE = 100
/** In radians. A direction square to a flat side is tipped both ways by this, to find both its ends. */
export const NUDGE = 1e-6

const BOX_FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
]

export interface ShapeTriangles {
  /** Three numbers for each vertex, in the shape's own frame. */
  positions: Float32Array
  /** Three for each triangle, anticlockwise from outside. A mesh keeps its own order. */
  indices: Uint32Array
}

export interface Polygons {
  readonly positions: ArrayLike<number>
  readonly faces: readonly (readonly number[])[]
}

/** The faces of a shape that has only flat ones. */
export function polygonsOf(shape: Shape): Polygons | undefined {
  if (shape instanceof ConvexHullShape) return { positions: shape.points, faces: shape.faces }
  if (!(shape instanceof BoxShape)) return undefined
  return { positions: cornersOf(shape.extent.min, shape.extent.max).flat(), faces: BOX_FACES }
}

/** The point of a plane that is `u` and `v` metres from its middle. */
export function pointOnPlane(plane: PlaneShape, u: number, v: number): Vec {
  const normal = fromVector3(plane.normal)
  const tangent = perpendicular(normal)
  return addScaled(addScaled(scale(normal, plane.offset), tangent, u), cross(normal, tangent), v)
}

function stretch({ positions, faces }: Polygons, matrix: Matrix): Polygons {
  const points = Array.from({ length: positions.length / 3 }, (_, at) => apply(matrix, vecAt(positions, at)))
  const isMirrored = dot(matrix[0], cross(matrix[1], matrix[2])) < 0
  return { positions: points.flat(), faces: isMirrored ? faces.map((face) => face.toReversed()) : faces }
}

function sampleConvex(shape: ConvexShape): Polygons {
  // Sampled after stretching, the points would crowd at the tips.
  if (shape instanceof ScaledShape) return stretch(polygonsOf(shape.shape) ?? sampleConvex(shape.shape), shape.matrix)
  const points = spreadDirections(4).flatMap((direction) =>
    (direction.includes(0) ? [NUDGE, -NUDGE] : [0]).map((nudge) =>
      shape.farthestAlong(normalize(mapVec(direction, (part) => part || nudge))),
    ),
  )
  const { vertices, faces } = buildPolytope('The support points', points)
  return { positions: vertices.flat(), faces: faces.map((face) => face.corners) }
}

function fan({ positions, faces }: Polygons): ShapeTriangles {
  const indices = faces.flatMap((face) => face.slice(2).flatMap((corner, at) => [face[0], face[at + 1], corner]))
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) }
}

function joinLeaves({ leaves }: CompoundShape, planeSize: number): ShapeTriangles {
  const made = new Map(
    [...new Set(leaves.map((leaf) => leaf.shape))].map((each) => [each, trianglesOf(each, planeSize)]),
  )
  const parts = leaves.map((leaf) => made.get(leaf.shape) as ShapeTriangles)
  const positions = new Float32Array(parts.reduce((total, part) => total + part.positions.length, 0))
  const indices = new Uint32Array(parts.reduce((total, part) => total + part.indices.length, 0))
  let [vertexCount, indexCount] = [0, 0]
  for (const [place, part] of parts.entries()) {
    for (const index of part.indices) indices[indexCount++] = vertexCount + index
    for (let vertex = 0; vertex < part.positions.length / 3; vertex++)
      positions.set(toWorld(leaves[place].frame, vecAt(part.positions, vertex)), 3 * vertexCount++)
  }
  return { positions, indices }
}

export function trianglesOf(shape: Shape, planeSize = PLANE_SIZE): ShapeTriangles {
  if (shape instanceof CompoundShape) return joinLeaves(shape, planeSize)
  if (shape instanceof TriangleMeshShape) return { positions: shape.positions.slice(), indices: shape.indices.slice() }
  if (shape instanceof HeightfieldShape)
    return shape.holes?.every(Boolean) ? fan({ positions: [], faces: [] }) : trianglesOf(shape.toTriangleMesh())
  if (!(shape instanceof PlaneShape)) return fan(polygonsOf(shape) ?? sampleConvex(shape as ConvexShape))
  const ends = [-planeSize / 2, planeSize / 2]
  return fan({ positions: ends.flatMap((v) => ends.flatMap((u) => pointOnPlane(shape, u, v))), faces: [[0, 1, 3, 2]] })
}

/**
 * New triangles for any shape. Curved shapes are sampled, to within about 2% of their size; boxes and hulls keep sharp
 * edges whatever their margin; a plane becomes a square of side `planeSize`, by default 100 m.
 */
export function triangulateShape(shape: Shape, options: { planeSize?: number } = {}): ShapeTriangles {
  const planeSize = optional(readPositive, 'planeSize', readObject('options', options).planeSize, PLANE_SIZE)
  return trianglesOf(readShape('shape', shape), planeSize)
}
