// What the two exporters share: their options, and any shape in the few kinds that both formats have.
import { trianglesOf } from '../../debug/triangles'
import type { RigidBody } from '../../dynamics/rigid-body'
import { reject } from '../../math/errors'
import { optional, readBoolean, readFunction, readObject } from '../../math/input'
import { composeFrames, IDENTITY, ORIGIN, shortestArc } from '../../math/quaternion'
import type { Frame, Vec } from '../../math/types'
import { AXES, distance, fromVector3, lerp, normalize, scale, subtract, ZERO } from '../../math/vector'
import { AxialShape } from '../../shapes/axial'
import { BoxShape } from '../../shapes/box'
import { type ChildOverrides, CompoundShape } from '../../shapes/compound'
import { ConvexShape } from '../../shapes/convex'
import { MultiSphereShape } from '../../shapes/implicit'
import { PlaneShape } from '../../shapes/plane'
import type { Shape } from '../../shapes/shape'
import { SphereShape } from '../../shapes/sphere'
import { TriangleMeshShape } from '../../shapes/triangle-mesh'
import { World } from '../../world/world'
import type { Warn } from './scene'

export interface ExportOptions {
  /** Also gives each body a mesh to be seen by, for viewers and modelling tools. Default false. */
  visuals?: boolean
  /** Told of each thing that the file cannot carry, such as a callback. */
  onWarning?: (message: string) => void
}

export function readExportOptions(world: World, options: ExportOptions): { visuals: boolean; warn: Warn } {
  if (!(world instanceof World)) reject('world', 'a World', world)
  return {
    visuals: optional(readBoolean, 'visuals', readObject('options', options).visuals, false),
    warn: optional<Warn, Warn>(readFunction, 'onWarning', options.onWarning, () => {}),
  }
}

/** Round ones run along Y, and a plane faces +Y. */
export type Primitive =
  | { kind: 'box'; halfExtents: Vec }
  | { kind: 'sphere'; radius: number }
  | { kind: 'capsule' | 'cylinder'; height: number; top: number; bottom: number }
  | { kind: 'plane' }
  | { kind: 'hull' | 'mesh'; shape: Shape }

export interface Collider extends ChildOverrides {
  readonly primitive: Primitive
  readonly frame: Frame
  readonly friction: number
  readonly restitution: number
}

const facing = (direction: Vec, position = ZERO): Frame => ({
  position,
  rotation: direction[1] === 1 ? IDENTITY : shortestArc(AXES.y, direction),
})

function primitiveOf(shape: Shape): [Primitive, Frame] {
  if (shape instanceof BoxShape) return [{ kind: 'box', halfExtents: fromVector3(shape.halfExtents) }, ORIGIN]
  if (shape instanceof SphereShape || (shape instanceof AxialShape && shape.halfHeight === 0))
    return [{ kind: 'sphere', radius: shape.radius }, ORIGIN]
  if (shape instanceof AxialShape) {
    const sizes = { height: 2 * shape.halfHeight, top: shape.type === 'cone' ? 0 : shape.radius, bottom: shape.radius }
    return [{ kind: shape.type === 'capsule' ? 'capsule' : 'cylinder', ...sizes }, facing(AXES[shape.axis])]
  }
  if (shape instanceof PlaneShape) {
    const normal = fromVector3(shape.normal)
    return [{ kind: 'plane' }, facing(normal, scale(normal, shape.offset))]
  }
  if (shape instanceof MultiSphereShape && shape.spheres.length === 2) {
    const [top, bottom] = shape.spheres.map((sphere) => sphere.radius)
    const [from, to] = shape.spheres.map((sphere) => fromVector3(sphere.center))
    const height = distance(from, to)
    const frame = facing(normalize(subtract(from, to), AXES.y), lerp(from, to, 0.5))
    if (height > 0) return [{ kind: 'capsule', height, top, bottom }, frame]
  }
  return [{ kind: shape instanceof ConvexShape ? 'hull' : 'mesh', shape }, ORIGIN]
}

const isEmpty = (shape: Shape) => shape.type === 'heightfield' && trianglesOf(shape).indices.length === 0

export function collidersOf(body: RigidBody): Collider[] {
  const { shape, friction, restitution, group, mask, sensor } = body
  if (!shape) return []
  const leaves = shape instanceof CompoundShape ? shape.leaves : [{ shape, frame: ORIGIN }]
  return leaves
    .filter((leaf) => !isEmpty(leaf.shape))
    .map((leaf) => {
      const [primitive, frame] = primitiveOf(leaf.shape)
      return { friction, restitution, group, mask, sensor, ...leaf, primitive, frame: composeFrames(leaf.frame, frame) }
    })
}

function isPlainLeaf(shape: Shape): boolean {
  if (shape instanceof ConvexShape && shape.margin > 0) return false
  if (shape instanceof AxialShape) return shape.axis === 'y' && shape.halfHeight > 0
  if (shape instanceof PlaneShape) return shape.normal.y === 1 && shape.offset === 0
  if (shape instanceof TriangleMeshShape) return shape.parts.length === 1 && !shape.friction && !shape.restitution
  return ['box', 'sphere', 'convexHull'].includes(shape.type)
}

/** Whether its colliders alone give the same shape back. */
export function isPlain(shape: Shape | undefined): boolean {
  if (!(shape instanceof CompoundShape)) return !shape || isPlainLeaf(shape)
  const hasOverrides = (child: object) => Object.keys(child).length > 3
  return shape.children.length > 1 && shape.children.every((child) => isPlainLeaf(child.shape) && !hasOverrides(child))
}

/** Gives each distinct value a place in `list`, in the order first seen. */
export class Table<T> {
  readonly list: T[] = []
  readonly #indices = new Map<unknown, number>()

  indexOf(value: T, key: unknown = JSON.stringify(value)): number {
    const index = this.#indices.get(key) ?? this.list.push(value) - 1
    this.#indices.set(key, index)
    return index
  }
}
