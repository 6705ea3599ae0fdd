// Trees for meshes and compounds, built for the host in an instance of its own.
import { greater, lesser, Vec3, xyz } from '../math/vector'
import { addressOf, Run, Values } from '../memory/records'
import { TreeItem } from './build'

/** Reads one float past the vertex, so the host leaves room after the last. */
export function packedVertex(positions: Values<f32>, index: i32): Vec3 {
  return xyz(v128.load(addressOf(positions) + index * 3 * sizeof<f32>()))
}

export function boxTriangles(positions: Values<f32>, indices: Values<i32>, count: i32, items: Run<TreeItem>): void {
  for (let triangle = 0; triangle < count; triangle++) {
    const a = packedVertex(positions, indices[triangle * 3])
    const b = packedVertex(positions, indices[triangle * 3 + 1])
    const c = packedVertex(positions, indices[triangle * 3 + 2])
    items.at(triangle).set(triangle, lesser(lesser(a, b), c), greater(greater(a, b), c))
  }
}
