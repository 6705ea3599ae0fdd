export const STEP = 1 / 60
export const GRAVITY = [0, -9.81, 0]
export const FRICTION = 0.6

/** Builds each of a scene's shapes once, with the builder named after its kind. */
export function shapeMaker(builders) {
  const built = new Map()
  return (shape) => {
    if (!built.has(shape)) built.set(shape, builders[shape.kind](shape))
    return built.get(shape)
  }
}

export const toPose = (position, rotation) => ({
  position: [position.x, position.y, position.z],
  rotation: [rotation.x, rotation.y, rotation.z, rotation.w],
})
