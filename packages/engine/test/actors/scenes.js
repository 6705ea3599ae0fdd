import { BoxShape, CharacterController, RaycastVehicle, RigidBody, TriangleMeshShape, World } from 'carom'
import { expect } from 'vitest'

export const DT = 1 / 60
export const G = 9.81
export const radians = (degrees) => (degrees * Math.PI) / 180
export const aboutX = (angle) => [Math.sin(angle / 2), 0, 0, Math.cos(angle / 2)]
export const aboutY = (angle) => [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)]
export const aboutZ = (angle) => [0, 0, Math.sin(angle / 2), Math.cos(angle / 2)]
export const between = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z)

export function run(world, seconds, afterEach) {
  for (let step = 0; step < Math.round(seconds / DT); step++) {
    world.stepSimulation(DT)
    afterEach?.(step)
  }
}

/** Static unless it is given a mass or a type. */
export function addBox(world, halfExtents, position, options = {}) {
  const body = new RigidBody({ shape: new BoxShape({ halfExtents }), position, mass: 0, ...options })
  world.addRigidBody(body)
  return body
}

/** A world whose floor's top is at y = 0. */
export function flatWorld(floorOptions, worldOptions) {
  const world = new World(worldOptions)
  return { world, floor: addBox(world, [500, 0.5, 500], [0, -0.5, 0], floorOptions) }
}

export function gridMesh(cells, size, heightAt) {
  const positions = []
  const indices = []
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const [x, z] = [(column / cells - 0.5) * size, (row / cells - 0.5) * size]
      const corner = row * (cells + 1) + column
      positions.push(x, heightAt(x, z), z)
      if (row < cells && column < cells)
        indices.push(corner, corner + cells + 1, corner + 1, corner + 1, corner + cells + 1, corner + cells + 2)
    }
  }
  return new TriangleMeshShape({ positions, indices })
}

/** A car with a wheelbase of 3 × `size`, its front wheels first, just above y = 0. */
export function addCar(world, { size = 1, wheel, ...options } = {}) {
  const chassis = addBox(world, [0.9 * size, 0.3 * size, 2 * size], [0, size, 0], { mass: 800, ...options })
  const wheels = [1.5, -1.5].flatMap((z) =>
    [0.9, -0.9].map((x) => ({ position: [x * size, -0.2 * size, z * size], radius: 0.4 * size, ...wheel })),
  )
  const car = new RaycastVehicle({ chassis, wheels })
  world.addVehicle(car)
  return car
}

/** The engine force and the brake are totals. */
export function drive({ wheels }, { engineForce = 0, brake = 0, steering = 0 }) {
  for (const [index, wheel] of wheels.entries()) {
    wheel.engineForce = index < 2 ? 0 : engineForce / 2
    wheel.brake = brake / wheels.length
    wheel.steering = index < 2 ? steering : 0
  }
}

/** The angle between a body's Y and the world's. */
export function tiltOf(body) {
  const { x, z } = body.getQuaternion()
  return 2 * Math.asin(Math.hypot(x, z))
}

/** A character that has had time to land. */
export function addCharacter(world, position = [0, 1, 0], options = {}) {
  const character = new CharacterController({ position, ...options })
  world.addCharacter(character)
  run(world, 0.5)
  return character
}

/** Steps that rise along +X from x = 1, each a box of its own, and a landing 20 m long. */
export function addStairs(world, count, rise, tread, halfWidth = 3) {
  for (let step = 1; step <= count; step++) {
    const half = step === count ? 10 : tread / 2
    addBox(world, [half, (step * rise) / 2, halfWidth], [1 + (step - 1) * tread + half, (step * rise) / 2, 0])
  }
}

/** From the ground to the centre: the capsule, and the gap that it keeps. */
export const STANDING = 0.91

export function walk(world, character, velocity, seconds, afterEach) {
  character.setWalkVelocity(velocity)
  run(world, seconds, afterEach)
  return character.getPosition()
}

export const staysGrounded = (character) => () => expect(character.grounded).toBe(true)

export function settledCar(options, floorOptions) {
  const { world, floor } = flatWorld(floorOptions)
  const car = addCar(world, options)
  run(world, 2)
  return { world, floor, car, chassis: car.chassis }
}
