// The exact shapes of three's primitive geometries.
import { BoxShape, CapsuleShape, ConeShape, CylinderShape, type Shape, SphereShape } from 'carom'
import { Box3, type BufferGeometry, Vector3 } from 'three'
import { isSame } from '../reconciler/values'
import { BoundedCache } from './bounded-cache'

/** A shape, and where in its geometry its origin lies. */
export interface FittedShape {
  readonly shape: Shape
  readonly offset?: Vector3
}

interface Primitive {
  readonly kind: string
  readonly half: readonly [number, number, number]
  /** 0 for a point on the surface. */
  distance(x: number, y: number, z: number): number
  create(): Shape
}

type Parameters = Record<string, number>

/** With fewer sides, a cylinder is meant as a prism and a cone as a pyramid. */
const FEWEST_ROUND_SIDES = 8
const TOLERANCE = 1e-4
const shared = /* @__PURE__ */ new BoundedCache<Shape>()

const isWhole = (angle: number | undefined, whole: number) => angle === undefined || angle > whole - 1e-3

export function box(x: number, y: number, z: number): Primitive {
  return {
    kind: 'box',
    half: [x, y, z],
    distance: (px, py, pz) => Math.max(Math.abs(px) - x, Math.abs(py) - y, Math.abs(pz) - z),
    create: () => new BoxShape({ halfExtents: [x, y, z] }),
  }
}

export function sphere(radius: number): Primitive {
  return {
    kind: 'sphere',
    half: [radius, radius, radius],
    distance: (x, y, z) => Math.sqrt(x * x + y * y + z * z) - radius,
    create: () => new SphereShape({ radius }),
  }
}

function capsule(radius: number, halfHeight: number): Primitive {
  return {
    kind: 'capsule',
    half: [radius, halfHeight + radius, radius],
    distance: (x, y, z) => Math.hypot(x, Math.max(Math.abs(y) - halfHeight, 0), z) - radius,
    create: () => new CapsuleShape({ radius, halfHeight }),
  }
}

function cylinderOrCone(top: number, radius: number, parameters: Parameters): Primitive | undefined {
  const { height, radialSegments, openEnded, thetaLength } = parameters
  const isRound = radialSegments >= FEWEST_ROUND_SIDES && !openEnded && isWhole(thetaLength, 2 * Math.PI)
  if (!isRound || (top !== 0 && top !== radius)) return undefined
  const halfHeight = height / 2
  const radiusAt = (y: number) => radius + (top - radius) * (y / height + 0.5)
  return {
    kind: top === 0 ? 'cone' : 'cylinder',
    half: [radius, halfHeight, radius],
    distance: (x, y, z) => {
      const out = Math.hypot(x, z)
      // Only the middle of a cap lies off the side.
      return out < radius * TOLERANCE ? Math.abs(y) - halfHeight : out - radiusAt(y)
    },
    create: () => new (top === 0 ? ConeShape : CylinderShape)({ radius, halfHeight }),
  }
}

const PRIMITIVES: Record<string, ((parameters: Parameters) => Primitive | undefined) | undefined> = {
  BoxGeometry: ({ width, height, depth }) => box(width / 2, height / 2, depth / 2),
  SphereGeometry: ({ radius, phiLength, thetaLength }) =>
    isWhole(phiLength, 2 * Math.PI) && isWhole(thetaLength, Math.PI) ? sphere(radius) : undefined,
  CapsuleGeometry: ({ radius, height, length }) => capsule(radius, (height ?? length) / 2),
  CylinderGeometry: (parameters) => cylinderOrCone(parameters.radiusTop, parameters.radiusBottom, parameters),
  ConeGeometry: (parameters) => cylinderOrCone(0, parameters.radius, parameters),
}

/** Equal primitives share a shape, whichever geometries they come from. */
export const shapeOf = (primitive: Primitive): Shape =>
  shared.get(`${primitive.kind} ${primitive.half}`, primitive.create)

function liesOn({ distance, half }: Primitive, positions: Float32Array, { x, y, z }: Vector3): boolean {
  const tolerance = Math.max(...half) * TOLERANCE
  for (let at = 0; at < positions.length; at += 3)
    if (!(Math.abs(distance(positions[at] - x, positions[at + 1] - y, positions[at + 2] - z)) < tolerance)) return false
  return true
}

/** JSX gives each mesh a geometry of its own, so a list of bodies brings the same one again and again. */
let last: { primitive: Primitive; positions: Float32Array; fit: FittedShape | undefined } | undefined

export function fitPrimitive(geometry: BufferGeometry, positions: Float32Array): FittedShape | undefined {
  const { parameters } = geometry as { parameters?: Parameters }
  const primitive = parameters && PRIMITIVES[geometry.type]?.(parameters)
  if (!primitive?.half.every((half) => half > 0)) return undefined
  if (
    last?.primitive.kind !== primitive.kind ||
    !isSame(last.primitive.half, primitive.half) ||
    !isSame(last.positions, positions)
  )
    last = { primitive, positions: positions.slice(), fit: fitVertices(primitive, positions) }
  return last.fit
}

/** A geometry keeps its parameters when its vertices are moved, so the vertices have the last word. */
function fitVertices(primitive: Primitive, positions: Float32Array): FittedShape | undefined {
  const bounds = new Box3().setFromArray(positions)
  const size = bounds.getSize(new Vector3())
  // A round geometry's facets fall short of its width, but never of its height.
  const fills = (axis: number) => Math.abs(size.getComponent(axis) / primitive.half[axis] - 2) < TOLERANCE
  if (!(primitive.kind === 'box' ? [0, 1, 2] : [1]).every(fills)) return undefined
  if (liesOn(primitive, positions, new Vector3())) return { shape: shapeOf(primitive) }
  const offset = bounds.getCenter(new Vector3())
  return liesOn(primitive, positions, offset) ? { shape: shapeOf(primitive), offset } : undefined
}
