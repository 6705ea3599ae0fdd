// The node tree, and the names that the physics extensions have had.
import { reject } from '../../math/errors'
import { readNumber, readQuaternion, readVector } from '../../math/input'
import { diagonal, fromRotation, product } from '../../math/matrix'
import type { Vec } from '../../math/types'
import { ZERO } from '../../math/vector'
import { type Affine, chain, UNMOVED, UNSTRETCHED } from '../common/affine'
import { DEEPEST, MOST_PARTS, tooMany } from '../common/limits'
import { type Entry, memberOf } from './json'

/** Today's name first. */
export const BODY_EXTENSIONS = ['KHR_physics_rigid_bodies', 'KHR_rigid_bodies', 'MSFT_rigid_bodies', 'MSFT_RigidBodies']
export const SHAPE_EXTENSIONS = [
  'KHR_implicit_shapes',
  'KHR_collision_shapes',
  'MSFT_collision_primitives',
  'MSFT_CollisionPrimitives',
]

export const physicsOf = (entry: Entry): Entry | undefined => entry.child('extensions')?.child(...BODY_EXTENSIONS)

/** Extras may be any JSON, so only an object with our key counts. */
export const extrasOf = ({ json }: Entry): unknown => (json.extras as { carom?: unknown } | null | undefined)?.carom

export interface Node {
  readonly index: number
  readonly entry: Entry
  readonly physics: Entry | undefined
  readonly local: Affine
  world: Affine
  parent: Node | undefined
  children: Node[]
}

function localOf(entry: Entry): Affine {
  if (entry.has('matrix')) {
    const numbers = entry.list('matrix', readNumber)
    if (numbers.length !== 16) reject(entry.pathTo('matrix'), '16 numbers', numbers)
    const column = (at: number): Vec => [numbers[at], numbers[at + 1], numbers[at + 2]]
    return { linear: [column(0), column(4), column(8)], position: column(12) }
  }
  const [rotation, scale] = [entry.get('rotation', readQuaternion), entry.get('scale', readVector)]
  const turn = rotation ? fromRotation(rotation) : UNSTRETCHED
  return {
    linear: scale ? product(turn, diagonal(scale)) : turn,
    position: entry.get('translation', readVector) ?? ZERO,
  }
}

export function readNodes(root: Entry): Node[] {
  if (Array.isArray(root.json.nodes) && root.json.nodes.length > MOST_PARTS) throw tooMany('nodes', MOST_PARTS)
  const nodes = root.entries('nodes').map((entry, index): Node => {
    const links = { parent: undefined, children: [] }
    return { index, entry, physics: physicsOf(entry), local: localOf(entry), world: UNMOVED, ...links }
  })
  for (const node of nodes) {
    node.children = node.entry.list('children', memberOf(nodes, 'nodes'))
    for (const child of node.children) {
      if (child.parent) child.entry.fail('it is a child twice, which makes a cycle or gives it two parents')
      child.parent = node
    }
  }
  const unreached = new Set(nodes)
  const place = (node: Node, depth: number) => {
    if (depth > DEEPEST) node.entry.fail(`nodes nest more than ${DEEPEST} deep, which is the limit`)
    unreached.delete(node)
    node.world = chain(node.parent?.world ?? UNMOVED, node.local)
    for (const child of node.children) place(child, depth + 1)
  }
  for (const node of nodes) if (!node.parent) place(node, 1)
  for (const node of unreached) node.entry.fail('its ancestors make a cycle')
  return nodes
}

/** The nodes of the file's scene, or of all its trees if it has none, in the file's order. */
export function sceneNodesOf(root: Entry, nodes: readonly Node[]): Node[] {
  const scenes = root.entries('scenes')
  const scene = scenes.length > 0 ? (root.get('scene', memberOf(scenes, 'scenes')) ?? scenes[0]) : undefined
  if (!scene) return [...nodes]
  const tops = new Set(scene.list('nodes', memberOf(nodes, 'nodes')))
  const isShown = (node: Node | undefined): boolean => node !== undefined && (tops.has(node) || isShown(node.parent))
  return nodes.filter(isShown)
}
