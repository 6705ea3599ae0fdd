// Bodies, from the nodes that have motion, colliders or triggers.
import type { CombineRule, RigidBodyOptions } from '../../dynamics/body-settings'
import type { RigidBody } from '../../dynamics/rigid-body'
import { oneOf, readBoolean, readNonNegative, readNumber, readQuaternion, readVector, vectorOf } from '../../math/input'
import { apply, diagonal, type Matrix, product } from '../../math/matrix'
import { rotate } from '../../math/quaternion'
import type { Frame } from '../../math/types'
import { length, mapVec, ZERO } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { type Affine, chain, split, stretchBy } from '../common/affine'
import { assembleBody, type Part, poseOf } from '../common/assemble'
import type { ExtrasReader } from '../common/extras'
import type { Warn } from '../common/scene'
import type { ShapeCache } from '../common/shapes'
import type { Filter } from './filters'
import type { Geometries } from './geometry'
import { type Entry, memberOf } from './json'
import { extrasOf, type Node } from './nodes'

/** In glTF's order of precedence. */
export const COMBINE_MODES = { average: 'average', minimum: 'min', maximum: 'max', multiply: 'multiply' } as const
const MODE_NAMES = Object.keys(COMBINE_MODES) as (keyof typeof COMBINE_MODES)[]
const DEFAULT_FRICTION = 0.6

export interface Context {
  /** The root's rigid-body extension. */
  readonly library: Entry
  readonly nodes: readonly Node[]
  readonly geometries: Geometries
  readonly cache: ShapeCache
  readonly filters: ReadonlyMap<Entry, Filter>
  /** Only in files that we wrote. */
  readonly extras: ExtrasReader | undefined
  readonly warn: Warn
}

export interface PlacedBody {
  readonly body: RigidBody
  readonly node: Node
  /** From its node's space to its own frame. */
  readonly stretch: Matrix
}

const isOwn = ({ extras }: Context, node: Node) =>
  extras !== undefined && extrasOf(node.entry) !== undefined && !node.physics?.has('joint')

export const nameOf = ({ entry }: Node): string => (typeof entry.json.name === 'string' ? entry.json.name : '')

/** For each node that makes a body, the nodes whose colliders and triggers are its parts. */
export function findBodies(context: Context, shown: readonly Node[]): Map<Node, Node[]> {
  const moverOf = (node: Node | undefined): Node | undefined =>
    !node || node.physics?.has('motion') || isOwn(context, node) ? node : moverOf(node.parent)
  const gatherers = new Map<Node, Node>()
  for (const node of shown) {
    const members = node.physics?.child('trigger')?.list('nodes', memberOf(context.nodes, 'nodes')) ?? []
    for (const member of members) gatherers.set(member, node)
  }
  const bodies = new Map<Node, Node[]>()
  for (const node of shown) {
    const trigger = node.physics?.child('trigger')
    const isPart = node.physics?.has('collider') || (trigger && !trigger.has('nodes'))
    const mover = moverOf(node)
    if (!isPart && mover !== node) continue
    const owner = mover ?? (node.physics?.has('collider') ? node : (gatherers.get(node) ?? node))
    if (!bodies.has(owner)) bodies.set(owner, [])
    if (isPart) bodies.get(owner)?.push(node)
  }
  return bodies
}

/** From a node's space to the frame of a body above it. */
export function transformIn({ node: top, stretch }: Omit<PlacedBody, 'body'>, node: Node): Affine {
  if (node === top) return stretchBy(stretch)
  if (!node.parent) return top.entry.fail(`${node.entry.label} is one of its triggers, but is not below it`)
  return chain(transformIn({ node: top, stretch }, node.parent), node.local)
}

/** Scale applies to an implicit shape by its absolute value, so a mirror must not turn a cone over. */
function unmirrored(affine: Affine, { entry }: Node): Affine {
  const scale = entry.get('scale', readVector)
  if (!scale?.some((factor) => factor < 0)) return affine
  return { ...affine, linear: product(affine.linear, diagonal(mapVec(scale, (factor) => (factor < 0 ? -1 : 1)))) }
}

function materialOf({ warn }: Context, material: Entry | undefined): Pick<Part, 'friction' | 'restitution'> {
  if (!material) return {}
  const [friction, resting] = ['dynamicFriction', 'staticFriction'].map((key) => material.get(key, readNonNegative))
  const sliding = friction ?? DEFAULT_FRICTION
  if (resting !== undefined && resting !== sliding)
    warn(`${material.label}: Carom has one friction, so staticFriction ${resting} gave way to the dynamic ${sliding}`)
  return { friction: sliding, restitution: material.get('restitution', readNonNegative) ?? 0 }
}

/** A body has one rule, so that of highest precedence among its colliders is taken. */
function combineRuleOf(materials: readonly Entry[], key: string, warn: Warn): CombineRule | undefined {
  const modes = new Set(materials.map((material) => material.get(key, oneOf(MODE_NAMES))))
  const mode = MODE_NAMES.find((each) => modes.has(each))
  if (modes.size > 1) warn(`Its colliders differ in ${key}, so all were given '${mode}'`)
  return mode && COMBINE_MODES[mode]
}

function motionOf(motion: Entry | undefined, frame: Frame, stretch: Matrix, warn: Warn): RigidBodyOptions {
  if (!motion) return { type: 'static' }
  const mass = motion.get('mass', readNonNegative)
  const center = motion.get('centerOfMass', readVector)
  const inertia = motion.get('inertiaDiagonal', vectorOf(readNonNegative))
  const [linearVelocity, angularVelocity] = ['linearVelocity', 'angularVelocity'].map((key) =>
    rotate(frame.rotation, motion.get(key, readVector) ?? ZERO),
  )
  const isKinematic = motion.get('isKinematic', readBoolean)
  const isImmovable = mass === 0 && !isKinematic
  if (isImmovable) {
    const lost = length(linearVelocity) > 0 ? ', its velocity included' : ''
    warn(`Its mass is infinite, so it was left free to turn but kept from moving${lost}`)
  }
  return {
    type: isKinematic ? 'kinematic' : 'dynamic',
    mass: mass || undefined,
    centerOfMass: center && apply(stretch, center),
    inertia,
    inertiaQuaternion: inertia && motion.get('inertiaOrientation', readQuaternion),
    gravityScale: motion.get('gravityFactor', readNumber),
    angularVelocity,
    ...(isImmovable ? { linearFactor: ZERO } : { linearVelocity }),
  }
}

export async function readBody(context: Context, node: Node, members: readonly Node[]): Promise<PlacedBody> {
  const { library, cache } = context
  const warn: Warn = (message) => context.warn(`${node.entry.label}: ${message}`)
  const { frame, stretch } = split(node.world)
  const inNode = <T>(action: () => T) => at(node.entry.label, action)
  const own = isOwn(context, node)
    ? inNode(() => context.extras?.body(extrasOf(node.entry), stretch, cache))
    : undefined
  const parts: Part[] = []
  const materials: Entry[] = []
  for (const member of own && 'shape' in own ? [] : members) {
    for (const kind of ['collider', 'trigger']) {
      const collider = member.physics?.child(kind)
      if (!collider || collider.has('nodes')) continue
      const geometry = await context.geometries.read(collider)
      const transform = transformIn({ node, stretch }, member)
      const local = split(geometry.isImplicit ? unmirrored(transform, member) : transform)
      const shape = inNode(() => geometry.shape && cache.stretch(geometry.shape, local.stretch))
      if (geometry.shape && !shape) context.warn(`${member.entry.label}: Its scale is 0, so its ${kind} was left out`)
      if (!shape) continue
      const material = collider.get('physicsMaterial', memberOf(library.entries('physicsMaterials'), 'materials'))
      const filter = collider.get('collisionFilter', memberOf(library.entries('collisionFilters'), 'filters'))
      if (material) materials.push(material)
      const filtering = filter && !own ? context.filters.get(filter) : undefined
      parts.push({
        shape,
        frame: local.frame,
        sensor: kind === 'trigger',
        ...materialOf(context, material),
        ...filtering,
      })
    }
  }
  const options = {
    name: nameOf(node),
    ...poseOf(frame),
    frictionCombine: combineRuleOf(materials, 'frictionCombine', warn),
    restitutionCombine: combineRuleOf(materials, 'restitutionCombine', warn),
    ...motionOf(node.physics?.child('motion'), frame, stretch, warn),
    ...own,
  }
  return { body: inNode(() => assembleBody(parts, options, warn)), node, stretch }
}
