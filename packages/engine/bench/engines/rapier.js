import { installPeers } from '../../../../scripts/peers.js'
import { FRICTION, GRAVITY, toPose } from './common.js'

const NAME = '@dimforge/rapier3d-simd-compat'
export const xyz = ([x, y, z]) => ({ x, y, z })

export async function loadRapier() {
  const rapier = (await installPeers({ [NAME]: '0.21.0' })(NAME)).default
  await rapier.init()
  return rapier
}

export async function build(scene) {
  const { World, ColliderDesc, RigidBodyDesc, JointData, TriMeshFlags } = await loadRapier()
  const world = new World(xyz(GRAVITY))
  const describe = {
    box: ({ half }) => ColliderDesc.cuboid(...half),
    sphere: ({ radius }) => ColliderDesc.ball(radius),
    capsule: ({ halfHeight, radius }) => ColliderDesc.capsule(halfHeight, radius),
    cylinder: ({ halfHeight, radius }) => ColliderDesc.cylinder(halfHeight, radius),
    hull: ({ points }) => ColliderDesc.convexHull(new Float32Array(points)),
    mesh: ({ positions, indices }) => ColliderDesc.trimesh(positions, indices, TriMeshFlags.FIX_INTERNAL_EDGES),
  }
  const bodies = scene.bodies.map(({ shape, at, mass, velocity = [0, 0, 0] }) => {
    const kind = mass > 0 ? RigidBodyDesc.dynamic() : RigidBodyDesc.fixed()
    const body = world.createRigidBody(
      kind
        .setTranslation(...at)
        .setLinvel(...velocity)
        .setCanSleep(Boolean(scene.sleeps)),
    )
    world.createCollider(describe[shape.kind](shape).setFriction(FRICTION).setMass(mass), body)
    return body
  })
  for (const { a, b, pivotA, pivotB } of scene.joints ?? []) {
    const joint = world.createImpulseJoint(JointData.spherical(xyz(pivotA), xyz(pivotB)), bodies[a], bodies[b], true)
    joint.setContactsEnabled(false)
  }
  return { step: () => world.step(), poses: () => bodies.map((body) => toPose(body.translation(), body.rotation())) }
}
