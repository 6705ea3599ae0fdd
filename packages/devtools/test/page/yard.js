// A small world with one of everything, for tests of the panel.
import { BoxShape, CharacterController, HingeConstraint, RaycastVehicle, RigidBody, SphereShape, World } from 'carom'

export const box = (options, halfExtents = [0.5, 0.5, 0.5]) =>
  new RigidBody({ shape: new BoxShape({ halfExtents }), ...options })

export function run(world, steps) {
  for (let step = 0; step < steps; step++) world.stepSimulation(1 / 60)
}

export function makeYard() {
  const world = new World({ groups: ['player', 'enemy'] })
  const named = {
    floor: box({ type: 'static', position: [0, -0.5, 0] }, [30, 0.5, 30]),
    guard: box({ group: 'enemy', position: [0, 0.5, 0] }),
    hero: box({ group: 'player', position: [0, 1.5, 0], mass: 2 }),
    wall: box({ group: 'enemy', type: 'static', position: [4, 0.5, 0] }),
    ghost: new RigidBody({
      shape: new SphereShape({ radius: 0.4 }),
      group: 'player',
      mask: 'static',
      position: [4.6, 0.4, 0],
    }),
    door: box({ position: [-4, 1.2, 0] }, [0.5, 1, 0.05]),
    chassis: box({ position: [0, 0.8, -8], mass: 500 }, [0.8, 0.2, 1.6]),
  }
  for (const [name, body] of Object.entries(named)) {
    body.name = name
    world.addRigidBody(body)
  }
  const hinge = new HingeConstraint({
    name: 'hinge',
    bodyA: named.door,
    anchor: [-4.5, 1.2, 0],
    axis: [0, 1, 0],
    limits: [0, 2],
  })
  const wheels = [-1, 1].flatMap((x) => [-1.2, 1.2].map((z) => ({ position: [x, 0, z], radius: 0.35 })))
  const car = new RaycastVehicle({ name: 'car', chassis: named.chassis, wheels })
  const walker = new CharacterController({ name: 'walker', position: [8, 0.95, 0] })
  world.addConstraint(hinge)
  world.addVehicle(car)
  world.addCharacter(walker)
  run(world, 120)
  return { world, ...named, hinge, car, walker }
}
