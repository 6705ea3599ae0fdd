// The work is done in a frame of its own: turned to suit the mesh, and scaled so that space is sampled at whole numbers.
import { CaromError } from '../math/errors'
import { apply, type Matrix, transpose } from '../math/matrix'
import type { Vec } from '../math/types'
import { AXES, add, cross, dot, length, mapVec, normalize, scale, subtract, vecAt } from '../math/vector'
import { boundsOf } from '../shapes/hull/polytope'
import { farthest } from '../shapes/hull/quickhull'
import { BATCH, type Work } from './slices'
import { normalOf, sampleTriangles, type Triangles, triangleAt } from './triangles'

const SAMPLES = 64 ** 3
const MOST_ALONG_AXIS = 256
/** In cells. The odd fractions keep samples off the faces and edges of regular meshes. */
const BORDER: Vec = [1.4387, 1.618, 1.5431]
const FRAMES_TRIED = 12

export interface Lattice {
  readonly triangles: Triangles
  /** How many samples lie along each axis. */
  readonly counts: Vec
  /** Of the mesh, in cells. */
  readonly diagonal: number
  toMesh(point: Vec): Vec
}

/** The triangles that have an area, facing outwards. */
function* gather(positions: Float32Array, indices: Uint32Array): Work<number[]> {
  const triangles: number[] = []
  const origin = vecAt(positions, indices[0])
  let volume = 0
  for (let at = 0; at < indices.length; at += 3) {
    if (at % BATCH === 0) yield
    const corners = [
      vecAt(positions, indices[at]),
      vecAt(positions, indices[at + 1]),
      vecAt(positions, indices[at + 2]),
    ]
    const normal = normalOf(corners)
    if (length(normal) === 0) continue
    volume += dot(normal, subtract(corners[0], origin))
    for (const corner of corners) triangles.push(corner[0], corner[1], corner[2])
  }
  if (triangles.length === 0) throw new CaromError('Every triangle of the mesh has zero area')
  for (let at = 0; volume < 0 && at < triangles.length; at += 9) {
    if (at % BATCH === 0) yield
    for (let first = at; first < at + 3; first++)
      [triangles[first], triangles[first + 3]] = [triangles[first + 3], triangles[first]]
  }
  return triangles
}

/** Cuts run along the axes, so these are the axes that most of the surface faces: the mesh's own, unless others do better. */
function chooseAxes(sample: Triangles): Matrix {
  const faces = Array.from({ length: sample.length / 9 }, (_, index) => triangleAt(sample, index * 9))
    .map((corners) => ({ corners, area: length(normalOf(corners)), normal: normalize(normalOf(corners)) }))
    .sort((a, b) => b.area - a.area)
  const own: Matrix = [AXES.x, AXES.y, AXES.z]
  const others = faces.slice(0, FRAMES_TRIED).flatMap(({ corners, normal }) =>
    corners.map((corner, index): Matrix => {
      const edge = normalize(subtract(corners[(index + 1) % 3], corner))
      return [edge, cross(normal, edge), normal]
    }),
  )
  const areaFacing = (axes: Matrix) =>
    faces.reduce(
      (sum, face) => sum + (axes.some((axis) => Math.abs(dot(axis, face.normal)) > 0.9999) ? face.area : 0),
      0,
    )
  const bias = faces.reduce((sum, face) => sum + face.area, 0) * 0.1
  return farthest([own, ...others], (axes) => areaFacing(axes) + (axes === own ? bias : 0))
}

/** Moves every corner, and returns the bounds of the result. */
function* moveCorners(triangles: number[], move: (corner: Vec) => Vec): Work<{ min: Vec; max: Vec }> {
  const extremes: Vec[] = []
  for (let start = 0; start < triangles.length; start += BATCH) {
    const moved: Vec[] = []
    for (let at = start; at < Math.min(start + BATCH, triangles.length); at += 3) {
      const corner = move(vecAt(triangles, at / 3))
      for (let axis = 0; axis < 3; axis++) triangles[at + axis] = corner[axis]
      moved.push(corner)
    }
    extremes.push(...Object.values(boundsOf(moved)))
    yield
  }
  return boundsOf(extremes)
}

export function* placeOnLattice(positions: Float32Array, indices: Uint32Array): Work<Lattice> {
  const triangles = yield* gather(positions, indices)
  const axes = chooseAxes(yield* sampleTriangles(triangles, 500))
  const inverse = transpose(axes)
  const { min, max } = yield* moveCorners(triangles, (corner) => apply(inverse, corner))
  const size = subtract(max, min)
  const cell = Math.max(Math.cbrt((size[0] * size[1] * size[2]) / SAMPLES), Math.max(...size) / MOST_ALONG_AXIS)
  yield* moveCorners(triangles, (corner) => add(scale(subtract(corner, min), 1 / cell), BORDER))
  return {
    triangles,
    counts: mapVec(size, (extent) => Math.ceil(extent / cell) + 4),
    diagonal: length(size) / cell,
    toMesh: (point) => apply(axes, add(scale(subtract(point, BORDER), cell), min)),
  }
}
