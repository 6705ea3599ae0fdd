// Instances of physics models, which may nest.
import { describe } from '../../math/errors'
import { DEEPEST, MOST_BODIES, MOST_PARTS, tooMany } from '../common/limits'
import type { ImportedScene } from '../common/scene'
import { type PlacedBody, readBody } from './body'
import { type BodyFinder, readConstraint } from './constraint'
import type { Context } from './context'
import type { ColladaDocument } from './document'
import { commonOf } from './values'
import { childrenOf, fail, type XmlElement } from './xml'

type Pairing = readonly [instance: XmlElement, definition: XmlElement]

/** What one <instance_physics_model> brings, worked out once however often it is reached. */
interface Plan {
  readonly instance: XmlElement
  readonly model: XmlElement
  readonly bodies: readonly Pairing[]
  readonly constraints: readonly Pairing[]
  readonly nested: readonly Plan[]
  /** With those of its nested models. */
  readonly bodyCount: number
  readonly partCount: number
  readonly depth: number
}

/** The ways that files spell a reference to a sid: `sid`, `#sid`, `./sid` and `model/sid`. */
const pathOf = (reference: string): string => reference.trim().replace(/^(#|\.\/)/, '')
const sidOf = (reference: string): string => pathOf(reference).replace(/^.*\//, '')
const total = <T>(list: readonly T[], count: (item: T) => number) => list.reduce((sum, item) => sum + count(item), 0)

/** Where definitions share a sid, or instances name none, they are matched in order. */
function pair(instance: XmlElement, model: XmlElement, kind: 'body' | 'constraint') {
  const definitions = childrenOf(model, `rigid_${kind}`)
  const bySid = new Map([['', definitions]])
  for (const key of ['sid', 'id', 'name']) {
    const taken = new Set(bySid.keys())
    for (const definition of definitions) {
      const sid = definition.attributes[key]?.trim() ?? ''
      if (!taken.has(sid)) (bySid.get(sid) ?? bySid.set(sid, []).get(sid))?.push(definition)
    }
  }
  const uses = new Map<unknown, number>()
  const pairs = childrenOf(instance, `instance_rigid_${kind}`).map((each): Pairing => {
    const reference = each.attributes[kind] ?? ''
    const matches = bySid.get(reference) ?? bySid.get(sidOf(reference))
    if (!matches?.length) fail(each, `${describe(reference)} names no <rigid_${kind}> in its model`)
    const used = uses.get(matches) ?? 0
    uses.set(matches, used + 1)
    return [each, matches[used % matches.length]]
  })
  return { pairs, definitions }
}

/** Counts everything, and finds cycles, before any body is made. */
export function planModels(document: ColladaDocument, scenes: readonly XmlElement[]): Plan[] {
  const plans = new Map<XmlElement, Plan[]>()
  const open = new Set<XmlElement>()
  const isUsed = new Map<XmlElement, boolean>()
  let looked = 0

  const plan = (instance: XmlElement): Plan[] => {
    const model = document.follow(instance, 'url', 'physics_model')
    if (!model) return []
    if (open.has(model))
      fail(instance, `the model ${describe(model.attributes.id)} contains itself, which makes a cycle`)
    looked += model.children.length
    if (looked > MOST_PARTS * 4) throw tooMany('shapes, joints and models after instancing', MOST_PARTS)
    document.reportUnknown(instance, ['instance_rigid_body', 'instance_rigid_constraint'])
    const [bodies, constraints] = (['body', 'constraint'] as const).map((kind) => {
      const { pairs, definitions } = pair(instance, model, kind)
      for (const definition of definitions) isUsed.set(definition, isUsed.get(definition) ?? false)
      for (const [, definition] of pairs) isUsed.set(definition, true)
      return pairs
    })
    const nested = open.size < DEEPEST ? planAll(model) : []
    const depth = nested.reduce((most, each) => Math.max(most, each.depth), 0) + 1
    if (open.size + depth > DEEPEST) fail(instance, `models nest more than ${DEEPEST} deep, which is the limit`)
    const shapes = total(bodies, (both) => total(both, (element) => childrenOf(commonOf(element), 'shape').length))
    const bodyCount = bodies.length + total(nested, (each) => each.bodyCount)
    const partCount =
      1 + Math.max(model.children.length, shapes) + constraints.length + total(nested, (each) => each.partCount)
    return [{ instance, model, bodies, constraints, nested, bodyCount, partCount, depth }]
  }

  const planAll = (holder: XmlElement): Plan[] => {
    if (!plans.has(holder)) {
      open.add(holder)
      plans.set(holder, childrenOf(holder, 'instance_physics_model').flatMap(plan))
      open.delete(holder)
    }
    return plans.get(holder) ?? []
  }

  const top = scenes.flatMap((scene) => childrenOf(scene, 'instance_physics_model')).flatMap(plan)
  if (total(top, (each) => each.bodyCount) > MOST_BODIES) throw tooMany('bodies after instancing', MOST_BODIES)
  if (total(top, (each) => each.partCount) > MOST_PARTS)
    throw tooMany('shapes, joints and models after instancing', MOST_PARTS)
  for (const [definition, used] of isUsed)
    if (!used) document.warn(definition, 'Its model is in the scene but nothing instances it, so it was left out')
  return top
}

/** Makes the bodies of every model first, since a joint may name one in another model. */
export function buildModels(context: Context, plans: readonly Plan[], scene: ImportedScene): PlacedBody[] {
  const { document } = context
  const placedBodies: PlacedBody[] = []
  const everywhere = new Map<string, PlacedBody>()
  const later: (() => void)[] = []

  const join = ({ model, constraints }: Plan, find: BodyFinder, parent: XmlElement | undefined) => {
    for (const [, definition] of constraints) {
      const joint = readConstraint(context, definition, find, parent)
      if (joint) scene.constraints.push(joint)
    }
    // PhysX's own element, for pairs that must not collide.
    for (const element of childrenOf(model, 'disable_collision')) {
      const [a, b] = [element.attributes.body1, element.attributes.body2].map((sid) => find(sid ?? '')?.body)
      if (a && b && a !== b) scene.disabledPairs.push([a, b])
      else document.warn(element, 'It does not name two bodies, so it was left out')
    }
  }

  const build = (plan: Plan, above: XmlElement | undefined, scopes: readonly Map<string, PlacedBody>[]) => {
    const { instance, model } = plan
    const parent = above ?? (instance.attributes.parent ? document.follow(instance, 'parent', 'node') : undefined)
    document.reportUnknown(model, ['rigid_body', 'rigid_constraint', 'instance_physics_model', 'disable_collision'])
    const own = new Map<string, PlacedBody>()
    const visible = [own, ...scopes]
    for (const [each, definition] of plan.bodies) {
      const placed = readBody(context, each, definition, parent)
      placedBodies.push(placed)
      const sid = definition.attributes.sid ?? definition.attributes.id ?? definition.attributes.name
      const paths = [model.attributes.id, instance.attributes.sid].flatMap((owner) => (owner ? `${owner}/${sid}` : []))
      const keys = [`sid ${sid}`, `node ${placed.node?.attributes.id}`, ...paths.map((path) => `sid ${path}`)]
      for (const scope of visible) for (const key of keys) if (!scope.has(key)) scope.set(key, placed)
    }
    const lookUp = (key: string) => visible.find((scope) => scope.has(key))?.get(key)
    const find: BodyFinder = (reference) =>
      lookUp(`sid ${pathOf(reference)}`) ?? lookUp(`node ${pathOf(reference)}`) ?? lookUp(`sid ${sidOf(reference)}`)
    if (model.children.length > plan.bodies.length) later.push(() => join(plan, find, parent))
    for (const nested of plan.nested) build(nested, parent, visible)
  }

  for (const plan of plans) build(plan, undefined, [everywhere])
  for (const finish of later) finish()
  return placedBodies
}
