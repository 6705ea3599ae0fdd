import { ConvexHullShape, type MeshInput } from 'carom'
import { type BufferGeometry, LatheGeometry, TorusGeometry, Vector2, Vector3 } from 'three'
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js'
import { range, seeded } from '../kit'

export function meshOf(geometry: BufferGeometry): MeshInput {
  return { positions: geometry.getAttribute('position').array as Float32Array, indices: geometry.index?.array }
}

export function rock(radius: number, seed: number): ConvexHullShape {
  const random = seeded(seed)
  const point = () => new Vector3(random(-1, 1), random(-1, 1), random(-1, 1)).setLength(radius)
  return new ConvexHullShape({ points: range(22).map(point) })
}

/** Two metres tall, standing on y = 0, with its handle towards +X. */
export function mug(): BufferGeometry {
  const profile = [
    [0, 0],
    [0.8, 0],
    [0.92, 0.12],
    [1, 1.95],
    [0.93, 2],
    [0.86, 1.95],
    [0.78, 0.28],
    [0.68, 0.18],
    [0, 0.18],
  ]
  const cup = new LatheGeometry(
    profile.map(([radius, y]) => new Vector2(radius, y)),
    32,
  )
  const handle = new TorusGeometry(0.58, 0.11, 10, 16, Math.PI).rotateZ(-Math.PI / 2).scale(1.25, 1, 1)
  return mergeGeometries([cup, handle.translate(0.89, 1.05, 0)])
}
