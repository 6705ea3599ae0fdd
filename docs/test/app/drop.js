import { decomposeConvex, PlaneShape, RigidBody, SphereShape, World } from 'carom'
import * as formats from 'carom/formats'

const world = new World()
const ball = new RigidBody({ shape: new SphereShape({ radius: 0.5 }), position: [0, 10, 0] })
world.addRigidBody(new RigidBody({ shape: new PlaneShape() }))
world.addRigidBody(ball)

function heightAfter(seconds) {
  world.stepSimulation(seconds, Infinity)
  return ball.getPosition().y
}

const twoPlates = { positions: [0, 1].flatMap((y) => [0, y, 0, 1, y, 0, 0, y, 1]) }
const parts = (await decomposeConvex(twoPlates)).children.length
console.log(JSON.stringify({ falling: heightAfter(1), resting: heightAfter(3), parts, formats: Object.keys(formats) }))
