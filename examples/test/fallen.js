/** The names of the bodies that have no position, or are 50 m along gravity from the origin. It also runs in a page. */
export function fallenBodies(world) {
  const { x, y, z } = world.gravity
  const depthOf = (at) => (at.x * x + at.y * y + at.z * z) / (Math.hypot(x, y, z) || 1)
  return world.bodies.filter((body) => !(depthOf(body.getPosition()) < 50)).map((body) => body.name)
}
