// Trees for meshes and compounds, built for the host in an instance of its own.
import { greater, lesser, Vec3, vec3 } from '../math/vector'
import { Run, Values } from '../memory/records'
import { TreeItem } from './build'

export function packedVertex(positions: Values<f32>, index: i32): Vec3 {
  return vec3(positions[index * 3], positions[index * 3 + 1], positions[index * 3 + 2])
}

export function boxTriangles(positions: Values<f32>, indices: Values<i32>, count: i32, items: Run<TreeItem>): void {
  for (let triangle = 0; triangle < count; triangle++) {
    const a = packedVertex(positions, indices[triangle * 3])
    const b = packedVertex(positions, indices[triangle * 3 + 1])
    const c = packedVertex(positions, indices[triangle * 3 + 2])
    items.at(triangle).set(triangle, lesser(lesser(a, b), c), greater(greater(a, b), c))
  }
}
