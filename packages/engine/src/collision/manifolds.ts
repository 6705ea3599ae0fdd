// Reads the kernel's pairs and manifolds.
import { BodyRecord, EdgeKind, EdgeRecord, ManifoldRecord, PairRecord } from '../../generated/layout'
import { rotate } from '../math/quaternion'
import { add, toVector3 } from '../math/vector'
import { CompoundShape } from '../shapes/compound'
import type { Shape } from '../shapes/shape'
import { SurfaceShape } from '../shapes/surface'
import type { CollisionObject } from './collision-object'
import type { Contact, Manifold } from './contact'
import { centerAt, type Space } from './space'

/** The gap that marks a lane as empty. */
export const NO_POINT = 1e9
/** In metres. A point this near counts as touching. */
const TOUCHING = 1e-4

export interface Piece {
  /** The index of a compound's child. */
  child?: number
  /** For a mesh or a heightfield, the part and the triangle. */
  part?: number
  triangle?: number
}

/** The kernel gives -1 where a shape has no such piece. */
export function pieceOf(shape: Shape | undefined, child: number, triangle: number): Piece {
  const piece: Piece = child < 0 ? {} : { child }
  if (triangle < 0) return piece
  const isHolder = (leaf: { index: number; shape: Shape }) => leaf.index === child && leaf.shape instanceof SurfaceShape
  const surface = shape instanceof CompoundShape ? shape.leaves.find(isHolder)?.shape : shape
  piece.part = surface instanceof SurfaceShape ? surface.partOf(triangle) : 0
  piece.triangle = triangle
  return piece
}

export function bodiesOf(space: Space<CollisionObject>, pair: number): [CollisionObject, CollisionObject] {
  const { kernel } = space
  return [
    space.objectAt(kernel.follow(pair + EdgeRecord.bodyA)),
    space.objectAt(kernel.follow(pair + EdgeRecord.bodyB)),
  ]
}

export function manifoldsOf(space: Space<CollisionObject>, pair: number): number[] {
  const first = space.kernel.follow(pair + PairRecord.manifolds)
  return Array.from(
    { length: space.kernel.ints[pair + PairRecord.manifoldCount] },
    (_, index) => first + index * ManifoldRecord.words,
  )
}

/** A manifold's points, each with its lane. */
export function pointsOf(space: Space<CollisionObject>, pair: number, manifold: number): [lane: number, Contact][] {
  const { kernel } = space
  const { ints, floats } = kernel
  const [bodyA, bodyB] = bodiesOf(space, pair)
  const frame = kernel.quat(manifold + ManifoldRecord.frame)
  const center = add(centerAt(kernel, bodyA.at), kernel.vec(manifold + ManifoldRecord.armA))
  const points: [number, Contact][] = []
  for (let lane = 0; lane < ints[manifold + ManifoldRecord.count]; lane++) {
    const at = manifold + lane
    if (floats[at + ManifoldRecord.gaps] > NO_POINT / 2) continue
    const contact: Contact = {
      point: toVector3(add(center, rotate(frame, [floats[at + ManifoldRecord.us], floats[at + ManifoldRecord.vs], 0]))),
      normal: toVector3(rotate(frame, [0, 0, 1])),
      depth: -floats[at + ManifoldRecord.gaps],
      impulse: floats[at + ManifoldRecord.impulses],
    }
    const a = pieceOf(bodyA.loadedShape, ints[at + ManifoldRecord.childrenA], ints[at + ManifoldRecord.trianglesA])
    const b = pieceOf(bodyB.loadedShape, ints[at + ManifoldRecord.childrenB], ints[at + ManifoldRecord.trianglesB])
    if (a.child !== undefined) contact.childA = a.child
    if (b.child !== undefined) contact.childB = b.child
    if (a.triangle !== undefined) Object.assign(contact, { partA: a.part, triangleA: a.triangle })
    if (b.triangle !== undefined) Object.assign(contact, { partB: b.part, triangleB: b.triangle })
    points.push([lane, contact])
  }
  return points
}

/** The points at which a pair touches. With `atLeastOne`, the nearest where none does yet. */
export function readManifold(
  space: Space<CollisionObject>,
  pair: number,
  atLeastOne = false,
): Manifold<CollisionObject> {
  const [bodyA, bodyB] = bodiesOf(space, pair)
  const all = manifoldsOf(space, pair).flatMap((manifold) =>
    pointsOf(space, pair, manifold).map(([, contact]) => contact),
  )
  const contacts = all.filter((contact) => contact.impulse > 0 || contact.depth > -TOUCHING)
  return {
    bodyA,
    bodyB,
    contacts: contacts.length === 0 && atLeastOne ? all.sort((a, b) => b.depth - a.depth).slice(0, 1) : contacts,
  }
}

/** The pairs with contacts that a body is in; with `asSideA`, only those where it comes first. */
export function pairsOf(space: Space<CollisionObject>, body: CollisionObject, asSideA = false): number[] {
  const { kernel } = space
  const pairs: number[] = []
  for (let pair = kernel.follow(body.at + BodyRecord.firstEdges + EdgeKind.Pair); pair !== 0; ) {
    const isA = kernel.follow(pair + EdgeRecord.bodyA) === body.at
    if ((isA || !asSideA) && kernel.ints[pair + PairRecord.manifoldCount] > 0) pairs.push(pair)
    pair = kernel.follow(pair + (isA ? EdgeRecord.nextOfA : EdgeRecord.nextOfB))
  }
  return pairs
}
