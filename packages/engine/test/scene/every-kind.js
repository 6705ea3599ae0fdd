// Worlds and shapes that hold one of everything.
import * as carom from 'carom'

const { BoxShape, CompoundShape, RigidBody, SphereShape, TriangleMeshShape } = carom

export const cube = new BoxShape({ halfExtents: [0.5, 0.5, 0.5] })

export function everyShape() {
  const sphere = new SphereShape({ radius: 0.4 })
  const corners = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]
  const pair = new CompoundShape({ children: [{ shape: cube }, { shape: sphere, position: [0, 1, 0], friction: 0.1 }] })
  return {
    sphere,
    box: new BoxShape({ halfExtents: [0.2, 0.4, 0.6] }),
    capsule: new carom.CapsuleShape({ radius: 0.3, halfHeight: 0.5, axis: 'x' }),
    cylinder: new carom.CylinderShape({ radius: 0.3, halfHeight: 0.5, axis: 'z', margin: 0.01 }),
    cone: new carom.ConeShape({ radius: 0.4, halfHeight: 0.5 }),
    multiSphere: new carom.MultiSphereShape({
      spheres: [
        { center: [0, 0, 0], radius: 0.4 },
        { center: [0.6, 0, 0], radius: 0.2 },
      ],
    }),
    convexHull: new carom.ConvexHullShape({ points: corners }),
    minkowskiSum: new carom.MinkowskiSumShape({ a: cube, b: sphere }),
    scaled: sphere.scaled([1, 2, -0.5]),
    compound: new CompoundShape({
      children: [
        { shape: pair, quaternion: [0, 0, 0.6, 0.8] },
        { shape: cube, position: [2, 0, 0], group: 'debris' },
      ],
    }),
    triangleMesh: new TriangleMeshShape({
      positions: corners,
      indices: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3],
      parts: [0, 2],
      friction: [0.1, 0.2, 0.3, 0.4],
    }),
    heightfield: new carom.HeightfieldShape({
      heights: [0, 0.1, 0, 0.2, 0.3, 0],
      columns: 3,
      rows: 2,
      size: [2, 1],
      holes: [0, 1],
    }),
    plane: new carom.PlaneShape({ offset: -1 }),
  }
}

export function everyKind() {
  const world = new carom.World({ gravity: [0, -5, 0], groups: ['player', 'Infinity'], broadphase: 'sweep-and-prune' })
  const add = (options) => {
    const body = new RigidBody({ shape: cube, ...options })
    world.addRigidBody(body)
    return body
  }
  for (const [index, [name, shape]] of Object.entries(everyShape()).entries())
    add({ name, shape, position: [index * 5, name === 'plane' ? 0 : 1, 0] })
  world.addCharacter(
    new carom.CharacterController({ name: 'walker', position: [0, 0, -10], stepHeight: 0.2, walkVelocity: [1, 0, 0] }),
  )
  world.addCollisionObject(new carom.CollisionObject({ name: 'zone', shape: cube, sensor: true, position: [-9, 0, 0] }))
  const joints = {
    Point2Point: { breakForce: 500 },
    Fixed: {},
    Hinge: { axis: [0, 0, 1], limits: [-Infinity, 1], motor: { velocity: 1, maxTorque: Infinity } },
    Slider: { axis: [0, 1, 0], limits: [-0.2, 0.2] },
    ConeTwist: { swingSpan1: 0.3, motor: { target: [0, 0, 0, 1], maxTorque: 1 } },
    Generic6Dof: {
      linearLower: [0, -Infinity, 0],
      linearUpper: [0, Infinity, 0],
      springs: { linearY: { stiffness: 40 } },
    },
    Distance: {},
  }
  for (const [index, [type, options]] of Object.entries(joints).entries()) {
    const bodyA = add({ position: [index * 5 + 1, 5, 10] })
    const bodyB = index % 2 ? add({ type: 'static', position: [index * 5, 7, 10] }) : undefined
    world.addConstraint(
      new (Reflect.get(carom, `${type}Constraint`))({
        name: type,
        bodyA,
        bodyB,
        anchor: [index * 5, 6, 10],
        ...options,
      }),
    )
  }
  const odd = add({
    name: 'Infinity',
    group: 'Infinity',
    mask: ['static', 'player'],
    inertia: [1, Infinity, 1],
    position: [-5, 3, 0],
    linearVelocity: [0, 1, 2],
    userData: { tags: ['Infinity', null], x: 1 },
  })
  const sleeper = add({ name: 'sleeper', group: 'player', position: [-5, 9, 0] })
  const chassis = add({ name: 'chassis', mass: 300, position: [0, 0, -20] })
  const wheels = [-1, 1].flatMap((x) => [-1, 1].map((z) => ({ position: [x, -0.3, z], radius: 0.3, engineForce: 50 })))
  world.addVehicle(new carom.RaycastVehicle({ name: 'car', chassis, wheels }))
  world.setGroupsCollide('player', 'debris', false)
  world.setGroupsCollide(2 ** 31, 'default', false)
  world.setBodiesCollide(odd, sleeper, false)
  sleeper.sleep()
  return world
}
