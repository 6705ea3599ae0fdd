import { readFileSync } from 'node:fs'
import { installPeers, peerFile } from '../../../../scripts/peers.js'
import { FRICTION, GRAVITY, STEP, shapeMaker } from './common.js'

const ORIGIN = [0, 0, 0]
const UNTURNED = [0, 0, 0, 1]

/** Havok's functions, without their prefix and their status codes. */
async function loadHavok() {
  const start = (await installPeers({ '@babylonjs/havok': '1.3.14' })('@babylonjs/havok')).default
  const module = await start({ wasmBinary: readFileSync(peerFile('@babylonjs/havok/lib/esm/HavokPhysics.wasm')) })
  const call = (name, ...values) => module[`HP_${name}`](...values)?.[1]
  const copyIn = (array) => {
    const address = module._malloc(array.byteLength)
    module.HEAPU8.set(new Uint8Array(array.buffer), address)
    return [address, array.length / 3]
  }
  return { module, call, copyIn }
}

export async function build(scene) {
  const { module, call, copyIn } = await loadHavok()
  const world = call('World_Create')
  call('World_SetGravity', world, GRAVITY)
  const upright =
    (name) =>
    ({ radius, halfHeight }) =>
      call(name, [0, -halfHeight, 0], [0, halfHeight, 0], radius)
  const shapeOf = shapeMaker({
    box: ({ half }) =>
      call(
        'Shape_CreateBox',
        ORIGIN,
        UNTURNED,
        half.map((size) => size * 2),
      ),
    sphere: ({ radius }) => call('Shape_CreateSphere', ORIGIN, radius),
    capsule: upright('Shape_CreateCapsule'),
    cylinder: upright('Shape_CreateCylinder'),
    hull: ({ points }) => call('Shape_CreateConvexHull', ...copyIn(new Float32Array(points))),
    mesh: ({ positions, indices }) => call('Shape_CreateMesh', ...copyIn(positions), ...copyIn(indices)),
  })
  const { GEOMETRIC_MEAN, MAXIMUM } = module.MaterialCombine

  function addBody({ shape, at, mass, velocity = ORIGIN }) {
    const body = call('Body_Create')
    const set = (what, ...values) => call(`Body_Set${what}`, body, ...values)
    call('Shape_SetMaterial', shapeOf(shape), [FRICTION, FRICTION, 0, GEOMETRIC_MEAN, MAXIMUM])
    set('Shape', shapeOf(shape))
    set('QTransform', [at, UNTURNED])
    set('MotionType', module.MotionType[mass > 0 ? 'DYNAMIC' : 'STATIC'])
    if (mass > 0) {
      set('MassProperties', call('Shape_BuildMassProperties', shapeOf(shape)).with(1, mass))
      for (const damping of ['LinearDamping', 'AngularDamping']) set(damping, 0)
    }
    call('World_AddBody', world, body, false)
    if (mass > 0) set('LinearVelocity', velocity)
    if (mass > 0 && !scene.sleeps) set('ActivationControl', module.ActivationControl.ALWAYS_ACTIVE)
    return body
  }

  const bodies = scene.bodies.map(addBody)
  for (const { a, b, pivotA, pivotB } of scene.joints ?? []) {
    const joint = call('Constraint_Create')
    const set = (what, ...values) => call(`Constraint_Set${what}`, joint, ...values)
    for (const [side, body, pivot] of [
      ['Parent', a, pivotA],
      ['Child', b, pivotB],
    ]) {
      set(`${side}Body`, bodies[body])
      set(`AnchorIn${side}`, pivot, [1, 0, 0], [0, 1, 0])
    }
    for (const axis of 'XYZ')
      set('AxisMode', module.ConstraintAxis[`LINEAR_${axis}`], module.ConstraintAxisLimitMode.LOCKED)
    set('CollisionsEnabled', 0)
    set('Enabled', 1)
  }
  const poseOf = (body) => {
    const [position, rotation] = call('Body_GetQTransform', body)
    return { position, rotation }
  }
  return { step: () => module.HP_World_Step(world, STEP), poses: () => bodies.map(poseOf) }
}
