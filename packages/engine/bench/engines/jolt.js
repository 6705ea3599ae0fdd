import { installPeers } from '../../../../scripts/peers.js'
import { FRICTION, GRAVITY, STEP, shapeMaker } from './common.js'

const [STILL, MOVING] = [0, 1]

function startJolt(Jolt, bodyCount) {
  const settings = new Jolt.JoltSettings()
  const layerPairs = new Jolt.ObjectLayerPairFilterTable(2)
  const broadLayers = new Jolt.BroadPhaseLayerInterfaceTable(2, 2)
  for (const layer of [STILL, MOVING]) {
    layerPairs.EnableCollision(layer, MOVING)
    broadLayers.MapObjectToBroadPhaseLayer(layer, new Jolt.BroadPhaseLayer(layer))
  }
  return new Jolt.JoltInterface(
    Object.assign(settings, {
      mMaxBodies: bodyCount + 1,
      mMaxContactConstraints: 16384,
      mMaxWorkerThreads: 0,
      mObjectLayerPairFilter: layerPairs,
      mBroadPhaseLayerInterface: broadLayers,
      mObjectVsBroadPhaseLayerFilter: new Jolt.ObjectVsBroadPhaseLayerFilterTable(broadLayers, 2, layerPairs, 2),
    }),
  )
}

function fill(list, numbers, make) {
  for (let at = 0; at < numbers.length; at += 3) list.push_back(make(numbers[at], numbers[at + 1], numbers[at + 2]))
  return list
}

export async function build(scene) {
  // Its build for threads is the one with SIMD; it runs here with no workers.
  const Jolt = await (await installPeers({ 'jolt-physics': '1.1.2' })('jolt-physics/wasm-compat-multithread')).default()
  const jolt = startJolt(Jolt, scene.bodies.length)
  const system = jolt.GetPhysicsSystem()
  system.SetGravity(new Jolt.Vec3(...GRAVITY))
  const rounding = (...sizes) => Math.min(0.05, ...sizes.map((size) => size / 10))
  const shapeOf = shapeMaker({
    box: ({ half }) => new Jolt.BoxShape(new Jolt.Vec3(...half), rounding(...half)),
    sphere: ({ radius }) => new Jolt.SphereShape(radius),
    capsule: ({ halfHeight, radius }) => new Jolt.CapsuleShape(halfHeight, radius),
    cylinder: ({ halfHeight, radius }) => new Jolt.CylinderShape(halfHeight, radius, rounding(halfHeight, radius)),
    hull({ points }) {
      const settings = new Jolt.ConvexHullShapeSettings()
      fill(settings.mPoints, points, (...point) => new Jolt.Vec3(...point))
      return settings.Create().Get()
    },
    mesh({ positions, indices }) {
      const vertices = fill(new Jolt.VertexList(), positions, (...point) => new Jolt.Float3(...point))
      const triangles = fill(
        new Jolt.IndexedTriangleList(),
        indices,
        (...corners) => new Jolt.IndexedTriangle(...corners, 0),
      )
      return new Jolt.MeshShapeSettings(vertices, triangles, new Jolt.PhysicsMaterialList()).Create().Get()
    },
  })
  const joints = scene.joints ?? []
  const filter = joints.length > 0 && new Jolt.GroupFilterTable(scene.bodies.length)
  for (const { a, b } of joints) filter.DisableCollision(a, b)

  function addBody({ shape, at, mass, velocity = [0, 0, 0] }, index) {
    const [type, layer] = mass > 0 ? [Jolt.EMotionType_Dynamic, MOVING] : [Jolt.EMotionType_Static, STILL]
    const settings = new Jolt.BodyCreationSettings(
      shapeOf(shape),
      new Jolt.RVec3(...at),
      new Jolt.Quat(0, 0, 0, 1),
      type,
      layer,
    )
    Object.assign(settings, {
      mFriction: FRICTION,
      mLinearDamping: 0,
      mAngularDamping: 0,
      mAllowSleeping: Boolean(scene.sleeps),
    })
    settings.mLinearVelocity = new Jolt.Vec3(...velocity)
    if (mass > 0) settings.mOverrideMassProperties = Jolt.EOverrideMassProperties_CalculateInertia
    settings.mMassPropertiesOverride.mMass = mass
    if (filter) settings.mCollisionGroup = new Jolt.CollisionGroup(filter, 0, index)
    const body = system.GetBodyInterface().CreateBody(settings)
    system.GetBodyInterface().AddBody(body.GetID(), Jolt.EActivation_Activate)
    Jolt.destroy(settings)
    return body
  }

  const bodies = scene.bodies.map(addBody)
  for (const { a, b, pivotA, pivotB } of joints) {
    const points = {
      mSpace: Jolt.EConstraintSpace_LocalToBodyCOM,
      mPoint1: new Jolt.RVec3(...pivotA),
      mPoint2: new Jolt.RVec3(...pivotB),
    }
    system.AddConstraint(Object.assign(new Jolt.PointConstraintSettings(), points).Create(bodies[a], bodies[b]))
  }
  system.OptimizeBroadPhase()
  const read = (value, axes) => [...axes].map((axis) => value[`Get${axis}`]())
  const poseOf = (body) => ({ position: read(body.GetPosition(), 'XYZ'), rotation: read(body.GetRotation(), 'XYZW') })
  return { step: () => jolt.Step(STEP, 1), poses: () => bodies.map(poseOf) }
}
