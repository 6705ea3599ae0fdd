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

const median = (numbers: number[]) => numbers.sort((a, b) => a - b)[(numbers.length - 1) >> 1]

/** A scene saved while it ran may hold a body that has long been falling. */
function withoutStrays(bodies: readonly RigidBody[]): RigidBody[] {
  const places = bodies.map((body) => body.getPosition(new Vector3()))
  const middle = new Vector3(...[0, 1, 2].map((axis) => median(places.map((place) => place.getComponent(axis)))))
  const reach = median(
    bodies.map((body, at) => places[at].distanceTo(middle) + boundsOf(body).getSize(new Vector3()).length()),
  )
  return bodies.filter((_, at) => places[at].distanceTo(middle) <= 20 * reach)
}

/** The box around everything, and the part of it worth looking at: what moves, and the ground near that. */
export function sceneBounds(bodies: readonly RigidBody[]): { all: Box3; view: Box3 } {
  const all = bodies.length > 0 ? union(bodies) : new Box3().expandByPoint(new Vector3()).expandByScalar(2)
  const near = withoutStrays(bodies)
  const moving = union(near.filter((body) => body.type !== 'static'))
  if (moving.isEmpty()) return { all, view: all }
  return { all, view: moving.expandByScalar(1.5 * moving.getSize(new Vector3()).length()).intersect(union(near)) }
}
