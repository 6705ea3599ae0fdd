// Judges a decomposition by brute force, with none of the code that made it.
import { ConvexHullShape, RigidBody, SphereShape, World } from 'carom'
import { Box3, Plane, Triangle, Vector3 } from 'three'

const pointAt = (coordinates, index) => new Vector3().fromArray(coordinates, index * 3)

export function trianglesOf({ positions, indices }) {
  const corners = Array.from(indices ?? { length: positions.length / 3 }, (index, at) =>
    pointAt(positions, index ?? at),
  )
  return Array.from({ length: corners.length / 3 }, (_, at) => new Triangle(...corners.slice(at * 3, at * 3 + 3)))
}

function planesOf({ points, faces }) {
  const vertices = Array.from({ length: points.length / 3 }, (_, index) => pointAt(points, index))
  return faces.map((face) => {
    const corners = face.map((index) => vertices[index])
    const normal = new Vector3()
    for (let at = 2; at < corners.length; at++)
      normal.add(corners[at - 1].clone().sub(corners[0]).cross(corners[at].clone().sub(corners[0])))
    normal.normalize()
    const heights = vertices.map((vertex) => normal.dot(vertex))
    return new Plane(normal, -Math.max(...heights))
  })
}

/** A function that says how far a point lies outside the nearest of some hulls; below 0 inside one. */
export function outsideOf(hulls) {
  const solids = hulls.map(planesOf)
  const height = (planes, point) =>
    planes.reduce((most, plane) => Math.max(most, plane.distanceToPoint(point)), -Infinity)
  return (point) => Math.min(...solids.map((planes) => height(planes, point)))
}

export const partsOf = (compound) => compound.children.map((child) => child.shape)

/** The generalised winding number: ±1 inside a closed mesh, and 0 outside. */
function winding(triangles, point) {
  const [a, b, c, normal] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()]
  let angle = 0
  for (const triangle of triangles) {
    a.subVectors(triangle.a, point).normalize()
    b.subVectors(triangle.b, point).normalize()
    c.subVectors(triangle.c, point).normalize()
    angle += 2 * Math.atan2(a.dot(normal.crossVectors(b, c)), 1 + a.dot(b) + b.dot(c) + c.dot(a))
  }
  return angle / (4 * Math.PI)
}

/**
 * `uncovered`: the farthest that the surface lies outside the parts, as a share of the diagonal.
 * `filled`: the share of the empty space within the mesh's hull that the parts take.
 * `hollow`: the share of the solid that they leave out.
 */
export function measure(mesh, compound, samples = 1500) {
  const triangles = trianglesOf(mesh)
  const box = new Box3().setFromArray(mesh.positions)
  const size = box.getSize(new Vector3())
  const outsideParts = outsideOf(partsOf(compound))
  const outsideHull = outsideOf([new ConvexHullShape({ points: mesh.positions })])
  const stride = Math.ceil(triangles.length / 1500)
  const uncovered = triangles
    .filter((_, index) => index % stride === 0)
    .flatMap((triangle) => [triangle.a, triangle.b.clone().lerp(triangle.c, 0.37), triangle.getMidpoint(new Vector3())])
    .reduce((most, point) => Math.max(most, outsideParts(point)), 0)
  const counts = { empty: 0, filled: 0, solid: 0, hollow: 0 }
  for (let index = 1; index <= samples; index++) {
    const point = new Vector3(...[0.8191725, 0.6710436, 0.5497005].map((step) => (index * step) % 1))
      .multiply(size)
      .add(box.min)
    if (outsideHull(point) > 0) continue
    const isSolid = Math.abs(winding(triangles, point)) > 0.95
    const isTaken = outsideParts(point) <= 0
    counts[isSolid ? 'solid' : 'empty']++
    if (isSolid !== isTaken) counts[isSolid ? 'hollow' : 'filled']++
  }
  return {
    uncovered: uncovered / size.length(),
    filled: counts.filled / Math.max(counts.empty, 1),
    hollow: counts.hollow / Math.max(counts.solid, 1),
  }
}

/** The ball, five seconds after it was let go above a static shape. */
export function dropBallInto(shape, radius, position, gravity) {
  const world = new World({ gravity })
  const ball = new RigidBody({ shape: new SphereShape({ radius }), position, rollingFriction: 0.1 })
  world.addRigidBody(new RigidBody({ shape, type: 'static' }))
  world.addRigidBody(ball)
  for (let step = 0; step < 300; step++) world.stepSimulation(1 / 60)
  return ball
}
