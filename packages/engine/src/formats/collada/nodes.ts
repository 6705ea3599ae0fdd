// Where the visual nodes stand. Instanced nodes are never expanded, so a file cannot multiply them.
import { type Affine, chain, UNMOVED } from '../common/affine'
import { Budget, DEEPEST, MOST_PARTS } from '../common/limits'
import type { ColladaDocument } from './document'
import { isTransform, transformOf } from './values'
import { childOf, fail, type XmlElement } from './xml'

type Placements = Map<XmlElement, Affine>

const USUAL_ORDER = ['translate', 'rotate', 'scale']

export class Nodes {
  /** The nodes whose transforms were read in another order than the file's. */
  readonly reordered = new Set<XmlElement>()
  readonly #document: ColladaDocument
  readonly #budget = new Budget('nodes after instancing', MOST_PARTS)
  readonly #below = new Map<XmlElement, Placements>()
  readonly #scene: Placements

  constructor(document: ColladaDocument) {
    this.#document = document
    const instance = childOf(childOf(document.root, 'scene'), 'instance_visual_scene')
    const scene =
      document.find('visual_scene', instance?.attributes.url) ??
      document.library('library_visual_scenes', 'visual_scene')[0]
    this.#scene = scene ? this.#placementsBelow(scene) : new Map()
  }

  /** Early Illusoft exporters list the transforms in the order that they act, which is the reverse of the rule. */
  #localOf(node: XmlElement): Affine {
    if (this.#document.tool !== 'illusoft') return transformOf(node.children)
    const steps = node.children.filter(isTransform)
    const isBackwards = steps[0]?.name !== 'translate' && steps.some((step) => step.name === 'translate')
    if (!isBackwards || steps.some((step) => !USUAL_ORDER.includes(step.name))) return transformOf(steps)
    this.reordered.add(node)
    return transformOf(steps.reverse().sort((a, b) => USUAL_ORDER.indexOf(a.name) - USUAL_ORDER.indexOf(b.name)))
  }

  /** For each node below `top`, its first place in `top`'s space. */
  #placementsBelow(top: XmlElement): Placements {
    const known = this.#below.get(top)
    if (known) return known
    const placements: Placements = new Map([[top, UNMOVED]])
    const path = new Set([top])
    const visit = (parent: XmlElement, above: Affine) => {
      this.#budget.spend(parent.children.length)
      for (const child of parent.children) {
        const node = child.name === 'instance_node' ? this.#document.find('node', child.attributes.url) : child
        if (node?.name !== 'node') continue
        if (path.has(node)) fail(child, 'the node contains itself, which makes a cycle')
        if (placements.has(node)) continue
        if (path.size > DEEPEST) fail(child, `nodes nest more than ${DEEPEST} deep, which is the limit`)
        const placement = chain(above, this.#localOf(node))
        placements.set(node, placement)
        path.add(node)
        visit(node, placement)
        path.delete(node)
      }
    }
    visit(top, UNMOVED)
    this.#below.set(top, placements)
    return placements
  }

  /** In the file's space. A node outside the scene stands where its own ancestors put it. */
  worldOf(node: XmlElement | undefined): Affine {
    if (node?.name !== 'node') return UNMOVED
    return this.#scene.get(node) ?? chain(this.worldOf(node.parent), this.#localOf(node))
  }

  /** For a node of a model that is placed under `parent`. One that is below `parent` already is not moved twice. */
  worldUnder(parent: XmlElement | undefined, node: XmlElement | undefined): Affine {
    if (!parent) return this.worldOf(node)
    return chain(this.worldOf(parent), (node && this.#placementsBelow(parent).get(node)) ?? this.worldOf(node))
  }
}
