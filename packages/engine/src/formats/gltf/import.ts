import { optional, readFunction, readObject, readString } from '../../math/input'
import { at } from '../../scene/add-scene'
import { stretchBy, toColumns, UNMOVED } from '../common/affine'
import { ExtrasReader } from '../common/extras'
import type { FileData } from '../common/file'
import { MOST_BODIES, tooMany } from '../common/limits'
import { emptyScene, type ImportedScene, type Warn, warnInto } from '../common/scene'
import { ShapeCache } from '../common/shapes'
import { Accessors, type Resolve } from './accessors'
import { findBodies, type PlacedBody, readBody } from './bodies'
import { openGltf } from './container'
import { readFilters } from './filters'
import { Geometries } from './geometry'
import { readJoint } from './joints'
import { Entry } from './json'
import { BODY_EXTENSIONS, extrasOf, type Node, physicsOf, readNodes, SHAPE_EXTENSIONS, sceneNodesOf } from './nodes'

export interface GltfOptions {
  /** Provides the buffers that lie outside the file. It is asked only for those that a collider needs. */
  resolve?: Resolve
}

const NODE_KEYS = ['motion', 'collider', 'trigger', 'joint', 'extras', 'extensions']

function reportLeftOut(root: Entry, nodes: readonly Node[], shown: ReadonlySet<Node>, warn: Warn): void {
  for (const name of root.list('extensionsUsed', readString)) {
    if (/physics|colli|rigid/i.test(name) && ![...BODY_EXTENSIONS, ...SHAPE_EXTENSIONS].includes(name))
      warn(`The extension ${name} is not one that Carom reads, so it was left out`)
  }
  for (const node of nodes) {
    const { entry, physics } = node
    if (!physics) continue
    if (!shown.has(node)) warn(`${entry.label}: It is not in the file's scene, so its physics were left out`)
    if (entry.child('extensions')?.has('EXT_mesh_gpu_instancing')) warn(`${entry.label}: Its instances were left out`)
    for (const key of Object.keys(physics.json))
      if (!NODE_KEYS.includes(key)) warn(`${entry.label}: "${key}" is unknown, so it was left out`)
  }
  for (const animation of root.entries('animations')) {
    for (const channel of animation.entries('channels')) {
      const node = nodes[Number(channel.child('target')?.json.node)]
      if (node?.physics) warn(`${node.entry.label}: It is animated, but only the simulation will move it`)
    }
  }
}

/** Reads the physics of a .gltf or .glb file: KHR_physics_rigid_bodies and KHR_implicit_shapes, or their older forms. */
export async function importGltf(data: FileData, options: GltfOptions = {}): Promise<ImportedScene> {
  const resolve = optional<Resolve, undefined>(
    readFunction,
    'resolve',
    readObject('options', options).resolve,
    undefined,
  )
  const scene = emptyScene()
  const warn = warnInto(scene.warnings)
  const container = openGltf(data, warn)
  const { root } = container
  const nodes = readNodes(root)
  const shown = sceneNodesOf(root, nodes)
  reportLeftOut(root, nodes, new Set(shown), warn)

  const library = physicsOf(root) ?? new Entry(`extensions.${BODY_EXTENSIONS[0]}`, {})
  const entry = extrasOf(root)
  const extras = entry === undefined ? undefined : at('extras.carom', () => new ExtrasReader(entry))
  const hasOthers = !extras || shown.some((node) => !node.parent && node.physics && extrasOf(node.entry) === undefined)
  const { groups, filters } = readFilters(hasOthers ? library.entries('collisionFilters') : [], warn)
  scene.groups = groups
  const cache = new ShapeCache()
  const geometries = new Geometries(root, nodes, new Accessors(container, resolve, cache.budget), cache, warn)
  const context = { library, nodes, geometries, cache, filters, extras, warn }

  const found = findBodies(context, shown)
  if (found.size > MOST_BODIES) throw tooMany('bodies', MOST_BODIES)
  const bodies = new Map<Node, PlacedBody>()
  for (const [node, members] of found) bodies.set(node, await readBody(context, node, members))
  for (const node of shown) {
    const description = node.physics?.child('joint')
    const joint = description && readJoint(context, node, description, bodies)
    if (joint) scene.constraints.push(joint)
  }

  const placed = [...bodies.values()]
  scene.bodies = placed.map(({ body }) => body)
  scene.visuals = {
    matrix: toColumns(UNMOVED),
    placements: placed.map(({ node, body, stretch }) => ({
      node: node.index,
      body,
      matrix: toColumns(stretchBy(stretch)),
    })),
  }
  const ownBodies = placed.flatMap(({ body, node }) => (extrasOf(node.entry) === undefined ? [] : body))
  if (extras) at('extras.carom', () => extras.finish(scene, ownBodies))
  if (placed.length === 0) warn(`The file has no physics: no node in its scene has a ${BODY_EXTENSIONS[0]} body`)
  return scene
}
