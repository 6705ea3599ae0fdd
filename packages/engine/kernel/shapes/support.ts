// Support points: the point of a core that lies farthest along a direction, in the shape's own frame.
import { HUGE } from '../constants'
import { customSupport } from '../host'
import {
  directionOf,
  dot,
  greater,
  length,
  reject,
  scale,
  splat,
  splatX,
  splatY,
  splatZ,
  Vec3,
  withSigns,
  wOf,
  xyz,
  ZERO,
} from '../math/vector'
import { greatestLane, LANES } from '../math/wide'
import { threadLocalValues } from '../memory/local'
import { addressOf } from '../memory/records'
import { Hull, Mapped, MultiSphere, Shape, ShapeKind, Sum } from './shape'

const exchange = threadLocalValues<Vec3>(1)
const laneIndices = threadLocalValues<i32>(LANES)

export function supportVertex(hull: Hull, direction: Vec3): i32 {
  const x = splatX(direction)
  const y = splatY(direction)
  const z = splatZ(direction)
  const blocks = hull.blocks
  let best = blocks.at(0).along(x, y, z)
  let bestBlocks = i32x4.splat(0)
  for (let block = 1, count = hull.blockCount; block < count; block++) {
    const heights = blocks.at(block).along(x, y, z)
    bestBlocks = i32x4.max_s(bestBlocks, i32x4.splat(block) & (heights > best))
    best = greater(best, heights)
  }
  const lane = ctz(i32x4.bitmask(best >= splat(greatestLane(best))) | 0b1000)
  v128.store(addressOf(laneIndices), bestBlocks)
  return laneIndices[lane] * LANES + lane
}

/** From the axis of a cylinder or cone to its rim, towards `direction`. */
export function spoke(shape: Shape, direction: Vec3): Vec3 {
  return scale(directionOf(reject(direction, shape.vector), ZERO), shape.ringRadius)
}

function axisEnd(shape: Shape, direction: Vec3): Vec3 {
  return scale(shape.vector, copysign(shape.halfHeight, dot(direction, shape.vector)))
}

function coneSupport(shape: Shape, direction: Vec3): Vec3 {
  const apex = scale(shape.vector, shape.halfHeight)
  const rim = spoke(shape, direction) - apex
  return (dot(apex - rim, direction) > 0 ? apex : rim) + scale(shape.vector, shape.middle)
}

/** The sphere that reaches farthest along `direction`. */
export function supportSphere(shape: MultiSphere, direction: Vec3): v128 {
  const size = length(direction)
  let best = shape.spheres[0]
  let bestHeight = -HUGE
  for (let index = 0; index < shape.count; index++) {
    const sphere = shape.spheres[index]
    const height = dot(sphere, direction) + wOf(sphere) * size
    if (height <= bestHeight) continue
    best = sphere
    bestHeight = height
  }
  return best
}

export function pointOnSphere(sphere: v128, direction: Vec3): Vec3 {
  return xyz(sphere) + scale(directionOf(direction, ZERO), wOf(sphere))
}

/** The support point of the whole shape, radius included. */
export function surfaceSupport(shape: Shape, direction: Vec3): Vec3 {
  return coreSupport(shape, direction) + scale(directionOf(direction, ZERO), shape.radius)
}

function derivedSupport(shape: Shape, direction: Vec3): Vec3 {
  if (shape.kind === ShapeKind.MultiSphere) {
    return pointOnSphere(supportSphere(changetype<MultiSphere>(shape), direction), direction)
  }
  if (shape.kind === ShapeKind.Sum) {
    const sum = changetype<Sum>(shape)
    return coreSupport(sum.first, direction) + coreSupport(sum.second, direction)
  }
  if (shape.kind === ShapeKind.Mapped) {
    const mapped = changetype<Mapped>(shape)
    return mapped.matrix.apply(surfaceSupport(mapped.inner, mapped.transposed.apply(direction)))
  }
  exchange[0] = direction
  customSupport(shape.id, addressOf(exchange))
  return exchange[0]
}

export function coreSupport(shape: Shape, direction: Vec3): Vec3 {
  switch (shape.kind) {
    case ShapeKind.Sphere:
      return ZERO
    case ShapeKind.Capsule:
      return axisEnd(shape, direction)
    case ShapeKind.Cylinder:
      return axisEnd(shape, direction) + spoke(shape, direction)
    case ShapeKind.Cone:
      return coneSupport(shape, direction)
    case ShapeKind.Hull:
      return changetype<Hull>(shape).vertices[supportVertex(changetype<Hull>(shape), direction)]
    case ShapeKind.Box:
      return withSigns(shape.vector, direction)
    default:
      return derivedSupport(shape, direction)
  }
}
