// Says, rule by rule, why two bodies do or do not collide. The rules mirror the kernel's filter.
import { BodyType } from '../../generated/layout'
import { CompoundShape } from '../shapes/compound'
import type { CollisionObject } from './collision-object'
import type { Groups } from './groups'

export type CollisionRuleName =
  'world' | 'shape' | 'type' | 'sensor' | 'maskA' | 'maskB' | 'matrix' | 'joint' | 'pair' | 'contactFilter'

export interface CollisionRule {
  /** `maskA` is A's mask against B's group, and `maskB` the other way round. */
  rule: CollisionRuleName
  passes: boolean
  text: string
}

export interface CollisionExplanation {
  /** Whether they would push each other if they met. */
  canCollide: boolean
  /** The text of each rule that keeps them apart. */
  reasons: string[]
  /** Every rule that was checked. */
  rules: CollisionRule[]
}

export interface PairFacts {
  readonly groups: Groups
  readonly inWorld: readonly [boolean, boolean]
  readonly needsDynamic: boolean
  readonly disabledByJoint: boolean
  readonly disabledByHand: boolean
  readonly allowedByFilters: boolean
}

interface PartFilter {
  readonly group: number
  readonly mask: number
  readonly sensor: boolean
}

/** The different filters among a body's children, or its own. */
function partFilters(body: CollisionObject, groups: Groups): PartFilter[] {
  const parts =
    body.shape instanceof CompoundShape ? body.shape.leaves : [{} as Partial<CompoundShape['leaves'][number]>]
  const filters = parts.map((part) => ({
    group: groups.bits('group', part.group ?? body.group),
    mask: groups.bits('mask', part.mask ?? body.mask),
    sensor: part.sensor ?? body.sensor,
  }))
  return [...new Map(filters.map((filter) => [JSON.stringify(filter), filter])).values()]
}

const verdict = (rule: CollisionRuleName, passes: boolean, yes: string, no: string): CollisionRule => ({
  rule,
  passes,
  text: passes ? yes : no,
})

function filterRules(groups: Groups, nameA: string, a: PartFilter, nameB: string, b: PartFilter): CollisionRule[] {
  const list = (bits: number) => groups.namesOf(bits).join(', ') || 'none'
  const maskRule = (rule: CollisionRuleName, name: string, mask: number, otherName: string, group: number) => {
    const subject = `the group of ${otherName} (${list(group)})`
    return verdict(
      rule,
      (mask & group) !== 0,
      `The mask of ${name} includes ${subject}`,
      `The mask of ${name} leaves out ${subject}`,
    )
  }
  const cell = `${list(a.group)} with ${list(b.group)}`
  const matrixAllows = a.group === 0 || b.group === 0 || groups.allows(a.group, b.group)
  const sensors =
    a.sensor && b.sensor
      ? 'Both are sensors'
      : `The sensor ${a.sensor ? nameA : nameB} reports overlaps and pushes nothing`
  return [
    verdict('sensor', !a.sensor && !b.sensor, 'Neither is a sensor', sensors),
    maskRule('maskA', nameA, a.mask, nameB, b.group),
    maskRule('maskB', nameB, b.mask, nameA, a.group),
    verdict('matrix', matrixAllows, `The group matrix allows ${cell}`, `The group matrix forbids ${cell}`),
  ]
}

const failures = (rules: readonly CollisionRule[]) => rules.filter((rule) => !rule.passes)

export function explain(a: CollisionObject, b: CollisionObject, facts: PairFacts): CollisionExplanation {
  const [nameA, nameB] = [a.name ? `"${a.name}"` : 'A', b.name ? `"${b.name}"` : 'B']
  const notHere = a === b ? 'They are the same body' : `Body ${facts.inWorld[0] ? nameB : nameA} is not in this world`
  const rules = [verdict('world', facts.inWorld[0] && facts.inWorld[1] && a !== b, 'Both are in this world', notHere)]
  if (rules[0].passes) {
    const partsOfB = partFilters(b, facts.groups)
    const byParts = partFilters(a, facts.groups).flatMap((partA) =>
      partsOfB.map((partB) => filterRules(facts.groups, nameA, partA, nameB, partB)),
    )
    const hasDynamic = a.kernelType === BodyType.Dynamic || b.kernelType === BodyType.Dynamic
    rules.push(
      verdict(
        'shape',
        Boolean(a.shape && b.shape),
        'Both have a shape',
        `Body ${a.shape ? nameB : nameA} has no shape`,
      ),
      verdict('type', hasDynamic || !facts.needsDynamic, 'Their types make contacts', 'Neither is dynamic'),
      // Where children differ, the two that come nearest to colliding speak for their bodies.
      ...byParts.reduce((best, found) => (failures(found).length < failures(best).length ? found : best)),
      verdict(
        'joint',
        !facts.disabledByJoint,
        'No joint keeps them apart',
        'A joint between them has disableCollisions set',
      ),
      verdict('pair', !facts.disabledByHand, 'The pair is not disabled', 'The pair is disabled by setBodiesCollide'),
      verdict(
        'contactFilter',
        facts.allowedByFilters,
        'No contact filter rejects them',
        'A contact filter rejects them',
      ),
    )
  }
  const reasons = failures(rules).map((rule) => rule.text)
  return { canCollide: reasons.length === 0, reasons, rules }
}
