import type { RigidBody } from 'carom'
import { Box3, Matrix4, Quaternion, Vector3 } from 'three'

function boundsOf(body: RigidBody): Box3 {
  const position = body.getPosition(new Vector3())
  if (!body.shape || body.shape.bounds.max.x > 1e6) return new Box3().expandByPoint(position)
  const { min, max } = body.shape.bounds
  const pose = new Matrix4().makeRotationFromQuaternion(body.getQuaternion(new Quaternion())).setPosition(position)
  return new Box3(new Vector3().copy(min), new Vector3().copy(max)).applyMatrix4(pose)
}

const union = (bodies: readonly RigidBody[]) => bodies.reduce((all, body) => all.union(boundsOf(body)), new Box3())

/** The box around everything, and the part of it worth looking at: what moves, and the ground near that. */
export function sceneBounds(bodies: readonly RigidBody[]): { all: Box3; view: Box3 } {
  const all = bodies.length > 0 ? union(bodies) : new Box3().expandByPoint(new Vector3()).expandByScalar(2)
  const moving = union(bodies.filter((body) => body.type !== 'static'))
  if (moving.isEmpty()) return { all, view: all }
  return { all, view: moving.expandByScalar(1.5 * moving.getSize(new Vector3()).length()).intersect(all) }
}
