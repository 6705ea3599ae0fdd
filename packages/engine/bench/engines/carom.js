import * as C from '../../../../dist/index.js'
import { FRICTION, GRAVITY, STEP, shapeMaker, toPose } from './common.js'

export async function build(scene, threads = 1) {
  const world = new C.World({ gravity: GRAVITY, threads })
  const shapeOf = shapeMaker({
    box: ({ half }) => new C.BoxShape({ halfExtents: half }),
    sphere: (options) => new C.SphereShape(options),
    capsule: (options) => new C.CapsuleShape(options),
    cylinder: (options) => new C.CylinderShape(options),
    hull: (options) => new C.ConvexHullShape(options),
    mesh: (options) => new C.TriangleMeshShape(options),
  })
  const shared = { friction: FRICTION, angularDamping: 0, canSleep: Boolean(scene.sleeps) }
  const bodies = scene.bodies.map(
    ({ shape, at, mass, velocity }) =>
      new C.RigidBody({ ...shared, shape: shapeOf(shape), position: at, mass, linearVelocity: velocity }),
  )
  for (const body of bodies) world.addRigidBody(body)
  for (const { a, b, ...pivots } of scene.joints ?? []) {
    world.addConstraint(
      new C.Point2PointConstraint({ bodyA: bodies[a], bodyB: bodies[b], disableCollisions: true, ...pivots }),
    )
  }
  await world.threadsReady
  return {
    world,
    step: () => world.stepSimulation(STEP),
    poses: () => bodies.map((body) => toPose(body.getPosition(), body.getQuaternion())),
  }
}
