import type { Vec } from '../math/types'
import { distance } from '../math/vector'

/** Corners within this share of the mesh's size count as one when its edges are matched. */
const WELD = 1e-5

export interface MeshSurvey {
  readonly min: Vec
  readonly max: Vec
  readonly area: number
  /** Above 0 where the triangles face outwards; 0 unless the mesh is closed. */
  readonly volume: number
}

function boundsOfCoordinates(positions: Float32Array): { min: Vec; max: Vec } {
  const min: [number, number, number] = [Infinity, Infinity, Infinity]
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity]
  for (let at = 0; at < positions.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      if (positions[at + axis] < min[axis]) min[axis] = positions[at + axis]
      if (positions[at + axis] > max[axis]) max[axis] = positions[at + axis]
    }
  }
  return { min, max }
}

function mix(value: number): number {
  const stirred = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d)
  return Math.imul(stirred ^ (stirred >>> 13), 0x297a2d39)
}

function hashVertices(positions: Float32Array, cell: number): Int32Array {
  const hashes = new Int32Array(positions.length / 3)
  // The odd fraction keeps round coordinates away from the borders between cells.
  for (let at = 0; at < positions.length; at++) {
    const vertex = (at / 3) | 0
    hashes[vertex] = mix(hashes[vertex] + Math.floor(positions[at] / cell + 0.381966))
  }
  return hashes
}

/** Changes sign with the edge's direction, so the edges of a closed mesh add up to zero without being paired. */
const edgeHash = (from: number, to: number): number => mix(from + mix(to)) - mix(to + mix(from))

/** One pass over a mesh of any size, with no table of edges. */
export function surveyMesh(positions: Float32Array, indices: Uint32Array): MeshSurvey {
  const { min, max } = boundsOfCoordinates(positions)
  const hashes = hashVertices(positions, distance(min, max) * WELD)
  let [area, volume, openEdges] = [0, 0, 0]
  for (let at = 0; at < indices.length; at += 3) {
    const a = indices[at]
    const b = indices[at + 1]
    const c = indices[at + 2]
    openEdges =
      (openEdges + edgeHash(hashes[a], hashes[b]) + edgeHash(hashes[b], hashes[c]) + edgeHash(hashes[c], hashes[a])) | 0
    const x = positions[a * 3]
    const y = positions[a * 3 + 1]
    const z = positions[a * 3 + 2]
    const ux = positions[b * 3] - x
    const uy = positions[b * 3 + 1] - y
    const uz = positions[b * 3 + 2] - z
    const vx = positions[c * 3] - x
    const vy = positions[c * 3 + 1] - y
    const vz = positions[c * 3 + 2] - z
    const nx = uy * vz - uz * vy
    const ny = uz * vx - ux * vz
    const nz = ux * vy - uy * vx
    area += Math.sqrt(nx * nx + ny * ny + nz * nz) / 2
    volume += (nx * (x - min[0]) + ny * (y - min[1]) + nz * (z - min[2])) / 6
  }
  const isSolid = openEdges === 0 && Math.abs(volume) > area * distance(min, max) * WELD
  return { min, max, area, volume: isSolid ? volume : 0 }
}
