import { oneOf, optional, readObject } from '../../math/input'
import { toVector3 } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { chain, stretchBy, toColumns } from '../common/affine'
import { ExtrasReader } from '../common/extras'
import { type FileData, readText, wrongFormat } from '../common/file'
import { emptyScene, type ImportedScene, type NodePlacement, type Warn, warnInto } from '../common/scene'
import { ShapeCache } from '../common/shapes'
import type { PlacedBody } from './body'
import type { Context } from './context'
import { ColladaDocument } from './document'
import { Geometries } from './geometry'
import { buildModels, planModels } from './models'
import { Nodes } from './nodes'
import { type ColladaUnits, mapVector, readSpace } from './space'
import { commonOf, vectorIn } from './values'
import { childOf, childrenOf, parseXml, placeOf, type XmlElement } from './xml'

export interface ColladaOptions {
  /**
   * 'convert' scales by the file's unit and 'keep' takes its numbers as metres. The default, 'auto', converts unless
   * gravity shows that the scene was made to run in its own numbers.
   */
  units?: ColladaUnits
}

function open(data: FileData, warn: Warn): ColladaDocument {
  const text = readText(data, warn)
  if (!text.trimStart().startsWith('<')) throw wrongFormat(data, 'collada', 'line 1 does not start with XML')
  const root = parseXml(text)
  if (root.name !== 'COLLADA') throw wrongFormat(data, 'collada', `its root, at line ${root.line}, is <${root.name}>`)
  return new ColladaDocument(root, warn)
}

function physicsScenesOf(document: ColladaDocument): XmlElement[] {
  const instances = childrenOf(childOf(document.root, 'scene'), 'instance_physics_scene')
  const named = new Set(instances.flatMap((each) => document.follow(each, 'url', 'physics_scene') ?? []))
  const [first] = document.library('library_physics_scenes', 'physics_scene')
  if (instances.length > 0 || !first) return [...named]
  document.warn(first, 'The <scene> names no physics scene, so this first one was read')
  return [first]
}

function placementsOf({ nodes, space }: Context, placed: readonly PlacedBody[]): NodePlacement[] {
  const moved = new Set(placed.map(({ node }) => node))
  const still = [...nodes.reordered].filter((node) => !moved.has(node))
  return [
    ...placed.map(({ node, body, stretch }) => ({ node, body, affine: stretchBy(stretch) })),
    ...still.map((node) => ({ node, body: undefined, affine: chain(space.toWorld, nodes.worldOf(node)) })),
  ].flatMap(({ node, body, affine }) =>
    node?.attributes.id ? { node: node.attributes.id, body, matrix: toColumns(affine) } : [],
  )
}

/** A robot's links overlap where they meet, so those whose nodes are parent and child are kept from colliding. */
function reportKinematics(document: ColladaDocument, placed: readonly PlacedBody[], scene: ImportedScene): void {
  const models = document.library('library_kinematics_models', 'kinematics_model')
  for (const model of models)
    document.warn(model, 'Its joints are kinematics, not physics, and were left out. Its links pass through the next')
  const bodies = new Map(models.length > 0 ? placed.map(({ node, body }) => [node, body]) : [])
  for (const [node, body] of bodies) {
    const above = node?.parent && bodies.get(node.parent)
    if (above) scene.disabledPairs.push([above, body])
  }
}

/** Reads the physics of a COLLADA 1.4 or 1.5 file. Nothing outside the file is fetched. */
export function importCollada(data: FileData, options: ColladaOptions = {}): ImportedScene {
  const units = optional(oneOf(['auto', 'convert', 'keep']), 'units', readObject('options', options).units, 'auto')
  const scene = emptyScene()
  const warn = warnInto(scene.warnings)
  const document = open(data, warn)
  const physics = physicsScenesOf(document)
  const plans = planModels(document, physics)
  for (const each of physics) document.reportUnknown(each, ['instance_physics_model', 'technique_common', 'technique'])

  const gravity = physics.map((each) => vectorIn(childOf(commonOf(each), 'gravity'))).find(Boolean)
  const space = readSpace(document, units, gravity)
  if (gravity) scene.gravity = toVector3(mapVector(space.toWorld.linear, gravity))
  const entry = physics[0] && document.extrasOf(physics[0])
  const inExtras = <T>(action: () => T) => at(`${placeOf(physics[0])}, in its extras`, action)
  const extras = entry === undefined ? undefined : inExtras(() => new ExtrasReader(entry))
  const cache = new ShapeCache()
  const nodes = new Nodes(document)
  const context = { document, space, nodes, cache, extras, geometries: new Geometries(document, cache) }

  const placed = buildModels(context, plans, scene)
  scene.bodies = placed.map(({ body }) => body)
  scene.visuals = { matrix: toColumns(space.toWorld), placements: placementsOf(context, placed) }
  reportKinematics(document, placed, scene)
  const ownBodies = placed.flatMap(({ body, hasExtras }) => (hasExtras ? body : []))
  if (extras) inExtras(() => extras.finish(scene, ownBodies))
  if (nodes.reordered.size > 0)
    warn("This exporter lists each <node>'s transforms backwards, so they were read as translate, rotate, scale")
  if (placed.length === 0) warn('The file has no physics: it instances no <rigid_body> in a <physics_scene>')
  return scene
}
