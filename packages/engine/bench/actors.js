// 100 driving cars, and 100 walking characters, on a mesh: Carom against Rapier. Run with `node packages/engine/bench/actors.js`.
import * as carom from '../../../dist/index.js'
import { installPeers } from '../../../scripts/peers.js'

const RAPIER = '@dimforge/rapier3d-simd-compat'
const rapier = (await installPeers({ [RAPIER]: '0.21.0' })(RAPIER)).default
await rapier.init()

const DT = 1 / 60
const COUNT = 100
const [WARM_UP, STEPS] = [600, 900]
const [CELLS, SIZE] = [256, 400]
const GRAVITY = { x: 0, y: -9.81, z: 0 }
const CAR = { mass: 800, half: [0.9, 0.3, 2], radius: 0.4, speed: 8, steering: 0.3 }
const WHEELS = [1.5, -1.5].flatMap((z) => [0.9, -0.9].map((x) => ({ x, y: -0.2, z })))
const WALK_SPEED = 4

const heightAt = (x, z) => 0.5 * Math.sin(x * 0.3) * Math.cos(z * 0.25)
const side = CELLS + 1
const positions = new Float32Array(side * side * 3)
const indices = new Uint32Array(CELLS * CELLS * 6)
for (let row = 0; row < side; row++) {
  for (let column = 0; column < side; column++) {
    const [x, z, corner] = [(column / CELLS - 0.5) * SIZE, (row / CELLS - 0.5) * SIZE, row * side + column]
    positions.set([x, heightAt(x, z), z], corner * 3)
    const cell = [corner, corner + side, corner + 1, corner + 1, corner + side, corner + side + 1]
    if (row < CELLS && column < CELLS) indices.set(cell, (row * CELLS + column) * 6)
  }
}

/** Far enough apart that each can go round its own circle. */
const starts = Array.from({ length: COUNT }, (_, index) => {
  const [x, z] = [((index % 10) - 4.5) * 34, (Math.floor(index / 10) - 4.5) * 34]
  return { x, y: heightAt(x, z) + 1.3, z }
})
const throttle = (speed) => (speed < CAR.speed ? 1200 : 0)
const heading = (step, index) => ({
  x: WALK_SPEED * Math.cos(step * DT + index),
  y: 0,
  z: WALK_SPEED * Math.sin(step * DT + index),
})

function caromWorld() {
  const world = new carom.World()
  world.addRigidBody(new carom.RigidBody({ shape: new carom.TriangleMeshShape({ positions, indices }), mass: 0 }))
  return world
}

function rapierWorld() {
  const world = new rapier.World(GRAVITY)
  world.createCollider(rapier.ColliderDesc.trimesh(positions, indices))
  return world
}

// Each scene gives the function that takes a step, and one that says where its actors are.

function caromCars() {
  const world = caromWorld()
  const shape = new carom.BoxShape({ halfExtents: CAR.half })
  const wheels = WHEELS.map((position) => ({
    position,
    radius: CAR.radius,
    steering: position.z > 0 ? CAR.steering : 0,
  }))
  const cars = starts.map((position) => {
    const car = new carom.RaycastVehicle({ chassis: new carom.RigidBody({ shape, mass: CAR.mass, position }), wheels })
    world.addRigidBody(car.chassis)
    world.addVehicle(car)
    return car
  })
  const step = () => {
    for (const car of cars) car.wheels[2].engineForce = car.wheels[3].engineForce = throttle(car.speed)
    world.stepSimulation(DT)
  }
  return { step, places: () => cars.map((car) => car.chassis.getPosition()) }
}

function rapierCars() {
  const world = rapierWorld()
  const cars = starts.map(({ x, y, z }) => {
    const chassis = world.createRigidBody(rapier.RigidBodyDesc.dynamic().setTranslation(x, y, z))
    world.createCollider(rapier.ColliderDesc.cuboid(...CAR.half).setMass(CAR.mass), chassis)
    const car = world.createVehicleController(chassis)
    car.setIndexForwardAxis = 2
    for (const [index, position] of WHEELS.entries()) {
      car.addWheel(position, { x: 0, y: -1, z: 0 }, { x: -1, y: 0, z: 0 }, CAR.radius, CAR.radius)
      // Carom's defaults, for each kilogram of the chassis.
      car.setWheelSuspensionStiffness(index, 20.4)
      car.setWheelSuspensionCompression(index, 1.8)
      car.setWheelSuspensionRelaxation(index, 2.7)
      car.setWheelFrictionSlip(index, 1.2)
      car.setWheelSteering(index, position.z > 0 ? CAR.steering : 0)
    }
    return car
  })
  const step = () => {
    for (const car of cars) {
      const force = throttle(car.currentVehicleSpeed())
      car.setWheelEngineForce(2, force)
      car.setWheelEngineForce(3, force)
      car.updateVehicle(DT)
    }
    world.step()
  }
  return { step, places: () => cars.map((car) => car.chassis().translation()) }
}

function caromCharacters() {
  const world = caromWorld()
  const characters = starts.map((position) => new carom.CharacterController({ position }))
  for (const character of characters) world.addCharacter(character)
  const step = (count) => {
    for (let index = 0; index < COUNT; index++) characters[index].setWalkVelocity(heading(count, index))
    world.stepSimulation(DT)
  }
  return { step, places: () => characters.map((character) => character.getPosition()) }
}

function rapierCharacters() {
  const world = rapierWorld()
  const controller = world.createCharacterController(0.01)
  controller.enableAutostep(0.35, 0.1, false)
  controller.enableSnapToGround(0.35)
  const characters = starts.map(({ x, y, z }) => {
    const body = world.createRigidBody(rapier.RigidBodyDesc.kinematicPositionBased().setTranslation(x, y, z))
    return { body, collider: world.createCollider(rapier.ColliderDesc.capsule(0.6, 0.3), body), fall: 0 }
  })
  const step = (count) => {
    for (let index = 0; index < COUNT; index++) {
      const character = characters[index]
      const { x, z } = heading(count, index)
      character.fall += GRAVITY.y * DT
      controller.computeColliderMovement(character.collider, { x: x * DT, y: character.fall * DT, z: z * DT })
      if (controller.computedGrounded()) character.fall = 0
      const [from, move] = [character.body.translation(), controller.computedMovement()]
      character.body.setNextKinematicTranslation({ x: from.x + move.x, y: from.y + move.y, z: from.z + move.z })
    }
    world.step()
  }
  return { step, places: () => characters.map(({ body }) => body.translation()) }
}

/** The median step, and how the actors were doing at the end, to show that both engines did the same work. */
function measure(makeScene) {
  const { step, places } = makeScene()
  const times = []
  for (let count = 0; count < WARM_UP + STEPS; count++) {
    const start = performance.now()
    step(count)
    if (count >= WARM_UP) times.push(performance.now() - start)
  }
  const before = places()
  step(WARM_UP + STEPS)
  const after = places()
  const speeds = after.map(({ x, z }, index) => Math.hypot(x - before[index].x, z - before[index].z) / DT)
  return {
    ms: times.sort((a, b) => a - b)[STEPS / 2],
    speed: speeds.reduce((total, speed) => total + speed) / COUNT,
    onGround: after.filter(({ x, y, z }) => Math.abs(y - heightAt(x, z) - 0.9) < 0.3).length,
  }
}

const rows = {}
for (const [name, ours, theirs] of [
  ['cars', caromCars, rapierCars],
  ['characters', caromCharacters, rapierCharacters],
]) {
  const results = { Carom: measure(ours), Rapier: measure(theirs) }
  for (const [engine, { ms, speed, onGround }] of Object.entries(results)) {
    rows[`${COUNT} ${name}, ${engine}`] = {
      'ms a step': Number(ms.toFixed(3)),
      'share of Rapier': Number((ms / results.Rapier.ms).toFixed(2)),
      'mean m/s': Number(speed.toFixed(1)),
      'on the ground': onGround,
    }
  }
}
console.table(rows)
