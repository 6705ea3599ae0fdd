// One <rigid_constraint>.
import type { Constraint } from '../../constraints/constraint'
import type { Spring } from '../../constraints/rules'
import { describe } from '../../math/errors'
import { composeFrames, ORIGIN } from '../../math/quaternion'
import { at } from '../../scene/add-scene'
import { chain, split, stretchBy } from '../common/affine'
import { buildJoint, FREE, type JointAxes, type JointSide, type Range } from '../common/joint-axes'
import type { PlacedBody } from './body'
import type { Context } from './context'
import { amountIn, booleanIn, boundsIn, commonOf, DEGREE, finiteIn, transformOf } from './values'
import { childOf, placeOf, type XmlElement } from './xml'

/** COLLADA twists about Z. */
export const TWIST_AXIS = 2
/** Exporters write the largest float for no limit. */
const ENDLESS = 1e30

export type BodyFinder = (reference: string) => PlacedBody | undefined

/** What is left out is locked. A minimum above the maximum frees the axis, and so does a whole turn. */
function rangesOf(limits: XmlElement | undefined, factor: number, wholeTurn = Infinity): Range[] {
  const [lower, upper] = ['min', 'max'].map((name) => {
    const element = childOf(limits, name)
    const ends = element ? boundsIn(element, 3) : [0, 0, 0]
    return ends.map((end) => (Math.abs(end) >= ENDLESS ? end * Infinity : end))
  })
  return lower.map((low, axis) => {
    const isOpen = low > upper[axis] || (low <= -wholeTurn / 2 && upper[axis] >= wholeTurn / 2)
    return isOpen ? FREE : [low * factor, upper[axis] * factor]
  })
}

/** `perUnit` turns the stiffness and damping into the engine's units, and `factor` the target. */
function springsOf(element: XmlElement | undefined, perUnit: number, factor: number): (Spring | undefined)[] {
  const stiffness = (amountIn(childOf(element, 'stiffness')) ?? 1) * perUnit
  const damping = (amountIn(childOf(element, 'damping')) ?? 0) * perUnit
  const value = childOf(element, 'target_value')
  const target = value ? finiteIn(value, 1)[0] * factor : 0
  const spring = element && (stiffness > 0 || damping > 0) ? { stiffness, damping, target } : undefined
  return [spring, spring, spring]
}

function axesOf({ document, space }: Context, common: XmlElement | undefined): JointAxes {
  const [limits, spring] = [childOf(common, 'limits'), childOf(common, 'spring')]
  document.reportUnknown(common, ['enabled', 'interpenetrate', 'limits', 'spring'])
  document.reportUnknown(limits, ['linear', 'swing_cone_and_twist'])
  const springOf = (name: string) => {
    const element = childOf(spring, name)
    const numbers = ['stiffness', 'damping', 'target_value'].map((key) => Number(childOf(element, key)?.text ?? NaN))
    // ColladaMaya writes the schema's defaults on every joint, whether or not it has a spring.
    if (!element || document.tool !== 'maya' || numbers.join() !== '1,0,0') return element
    document.warn(element, 'This exporter writes the default spring on every joint, so it was left out')
    return undefined
  }
  return {
    twistAxis: TWIST_AXIS,
    ranges: [
      ...rangesOf(childOf(limits, 'linear'), space.unit),
      ...rangesOf(childOf(limits, 'swing_cone_and_twist'), DEGREE, 360),
    ],
    springs: [
      ...springsOf(springOf('linear'), 1, space.unit),
      ...springsOf(springOf('angular'), space.unit ** 2 / DEGREE, DEGREE),
    ],
  }
}

/** A side is on a body, on a node that is no body and so stands still, or on the world. */
function sideOf(context: Context, element: XmlElement, find: BodyFinder, parent: XmlElement | undefined) {
  const { document, nodes, space } = context
  const reference = element.attributes.rigid_body?.trim() ?? ''
  const local = transformOf(element.children)
  const placed = find(reference)
  if (placed) return { body: placed.body, frame: split(chain(stretchBy(placed.stretch), local)).frame }
  const node = document.find('node', reference)
  if (node || /^(#|\.\/?)?$/.test(reference))
    return { body: undefined, frame: split(chain(chain(space.toWorld, nodes.worldUnder(parent, node)), local)).frame }
  document.warn(element, `${describe(reference)} names no body or node, so the joint was left out`)
  return undefined
}

const worldSideAt = ({ body, frame }: JointSide): JointSide => ({
  body: undefined,
  frame: composeFrames(body?.frame ?? ORIGIN, frame),
})

export function readConstraint(
  context: Context,
  definition: XmlElement,
  find: BodyFinder,
  parent: XmlElement | undefined,
): Constraint | undefined {
  const { document, extras } = context
  const elements = [childOf(definition, 'attachment'), childOf(definition, 'ref_attachment')]
  const sides = elements.map((element) => element && sideOf(context, element, find, parent))
  if (sides.some((side, index) => elements[index] && !side)) return undefined
  // A missing side is the world, where the other side starts.
  const start = worldSideAt(sides[0] ?? sides[1] ?? { body: undefined, frame: ORIGIN })
  const [moving, reference] = sides.map((side) => side ?? start)
  const common = commonOf(definition)
  const settings = {
    name: definition.attributes.name ?? definition.attributes.sid,
    enabled: booleanIn(childOf(common, 'enabled')),
    disableCollisions: booleanIn(childOf(common, 'interpenetrate')),
  }
  const entry = document.extrasOf(definition)
  const place = placeOf(definition)
  if (extras && entry !== undefined)
    return at(place, () => extras.joint(entry, moving, reference, TWIST_AXIS, settings))
  const axes = axesOf(context, common)
  return at(place, () => buildJoint(moving, reference, axes, settings, document.warnAt(definition)))
}
