// A scene with every kind of thing in it, for comparing bits. It uses only arithmetic that is the same everywhere.
import * as C from 'carom'

const wave = (value) => Math.abs((value % 8) - 4) * 0.15

export function buildMixedScene(options) {
  const world = new C.World(options)
  const add = (settings) => {
    const body = new C.RigidBody(settings)
    world.addRigidBody(body)
    return body
  }
  const heights = Array.from({ length: 41 * 41 }, (_, at) => wave(at % 41) + wave(Math.floor(at / 41)))
  add({ shape: new C.HeightfieldShape({ heights, columns: 41, rows: 41, size: [80, 80] }) })
  add({ shape: new C.SphereShape({ radius: 3 }), type: 'static', sensor: true })
  const paddle = add({
    shape: new C.BoxShape({ halfExtents: [4, 1, 0.2] }),
    type: 'kinematic',
    position: [0, 1.5, 0],
    angularVelocity: [0, 1, 0],
  })
  const ball = new C.SphereShape({ radius: 0.4 })
  const brick = new C.BoxShape({ halfExtents: [0.4, 0.3, 0.2] })
  const shapes = [
    ball,
    brick,
    new C.CapsuleShape({ radius: 0.2, halfHeight: 0.3 }),
    new C.CylinderShape({ radius: 0.4, halfHeight: 0.2 }),
    new C.ConvexHullShape({ points: [0.5, 0, 0, -0.3, 0.4, 0, -0.3, -0.3, 0.4, -0.2, -0.3, -0.4, 0.1, 0.3, 0.3] }),
    new C.CompoundShape({
      children: [
        { shape: ball, position: [0.2, 0, 0] },
        { shape: brick, position: [-0.2, 0, 0] },
      ],
    }),
  ]
  for (let at = 0; at < 500; at++) {
    add({
      shape: shapes[at % 6],
      position: [(at % 10) * 1.3 - 6, 3 + Math.floor(at / 100) * 1.3, (Math.floor(at / 10) % 10) * 1.3 - 6],
      restitution: (at % 3) * 0.2,
    })
  }
  add({ shape: ball, position: [-30, 4, 0], linearVelocity: [150, 0, 0], ccd: true })
  let previous = paddle
  for (let link = 0; link < 30; link++) {
    const bodyA = add({ shape: brick, position: [link + 1, 12, 0] })
    const Type = [C.Point2PointConstraint, C.HingeConstraint, C.ConeTwistConstraint][link % 3]
    world.addConstraint(
      new Type({ bodyA, bodyB: previous, anchor: [link + 0.5, 12, 0], axis: [0, 0, 1], breakForce: 150 }),
    )
    previous = bodyA
  }
  const chassis = add({ shape: new C.BoxShape({ halfExtents: [0.8, 0.3, 1.5] }), mass: 50, position: [0, 3, -20] })
  const wheels = [
    [1, 1],
    [-1, 1],
    [1, -1],
    [-1, -1],
  ].map(([x, z]) => ({ position: [x * 0.8, -0.2, z * 1.2], radius: 0.4 }))
  const vehicle = new C.RaycastVehicle({ chassis, wheels })
  world.addVehicle(vehicle)
  for (const wheel of vehicle.wheels) wheel.engineForce = 60
  vehicle.wheels[0].steering = 0.1
  const character = new C.CharacterController({ position: [10, 3, 2] })
  world.addCharacter(character)
  character.setWalkVelocity([-2, 0, 0])
  return world
}

/** Steps at an uneven frame rate, and returns a hash of every body's state. */
export function hashAfter(world, frames) {
  for (let frame = 0; frame < frames; frame++) world.stepSimulation(0.012 + (frame % 5) * 0.003)
  const read = (body) =>
    [body.getPosition(), body.getQuaternion(), body.getLinearVelocity(), body.getAngularVelocity()].flatMap(
      Object.values,
    )
  const words = new Int32Array(Float64Array.from(world.bodies.flatMap(read)).buffer)
  return words.reduce((hash, word) => Math.imul(hash ^ word, 16777619) ^ (hash >>> 15), 1)
}
