import { cross, length, magnitudes, Vec3, yzx, zxy } from '../math/vector'
import { Shape, ShapeKind } from './shape'

/**
 * At most how far a shape's surface moves when it turns by `turn` about `pivot`, both in its own frame.
 * A rod that rolls moves far less than its length suggests, and a round one not at all.
 */
export function surfaceTravel(shape: Shape, turn: Vec3, pivot: Vec3): f32 {
  if (shape.kind <= ShapeKind.Cone) {
    const tilt: f32 = shape.kind === ShapeKind.Sphere ? 0 : length(cross(turn, shape.vector))
    return length(cross(turn, shape.center - pivot)) + tilt * shape.outerRadius
  }
  const arms = magnitudes(shape.bounds.center - pivot) + shape.bounds.half
  const rates = magnitudes(turn)
  return length(yzx(rates) * zxy(arms) + zxy(rates) * yzx(arms))
}
