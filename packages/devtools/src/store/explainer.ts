// The engine's verdict on two bodies, with a way to lift each rule that keeps them apart.
import { type CollisionObject, type CollisionRule, CompoundShape, RigidBody, type World } from 'carom'
import { bodyField, cellField, filterValue, pairField, propertyField } from './fields'
import { groupName, groupsOf } from './groups'
import type { Field } from './store'
import { labelOf } from './subjects'

export interface Fix {
  readonly label: string
  readonly changes: readonly (readonly [Field, value: unknown])[]
}

export interface Verdict extends CollisionRule {
  readonly fix: Fix | undefined
}

/** A child's own filter is part of its shape, which cannot change. */
function hasOwn(body: CollisionObject, key: 'group' | 'mask' | 'sensor'): boolean {
  return body.shape instanceof CompoundShape && body.shape.children.every((child) => child[key] !== undefined)
}

function maskFix(world: World, owner: CollisionObject, other: CollisionObject): Fix | undefined {
  if (hasOwn(owner, 'mask') || hasOwn(other, 'group')) return undefined
  const [group] = groupsOf(world, other)
  if (group === undefined)
    return {
      label: `Put ${labelOf(world, other)} in its default group`,
      changes: [[bodyField(world, other, 'group'), undefined]],
    }
  const mask = filterValue(world, world.groupBits(owner.mask) | (1 << group))
  return { label: `Add ${groupName(world, group)} to the mask`, changes: [[bodyField(world, owner, 'mask'), mask]] }
}

function typeFix(world: World, bodies: readonly CollisionObject[]): Fix | undefined {
  const movable = bodies.filter(
    (body): body is RigidBody =>
      body instanceof RigidBody &&
      !['plane', 'heightfield'].includes(body.shape?.type ?? '') &&
      !world.characters.some((character) => character.body === body),
  )
  const rank = (body: RigidBody) => (body.type === 'kinematic' ? 0 : (body.shape?.volume ?? 0))
  const [body] = movable.sort((a, b) => rank(a) - rank(b))
  return (
    body && { label: `Make ${labelOf(world, body)} dynamic`, changes: [[bodyField(world, body, 'type'), 'dynamic']] }
  )
}

function filterFix(world: World, a: CollisionObject, b: CollisionObject): Fix {
  const rejecting = [a, b].filter((body) => body.contactFilter?.(body, body === a ? b : a) === false)
  const fields =
    rejecting.length > 0
      ? rejecting.map((body) => bodyField(world, body, 'contactFilter'))
      : [propertyField(world, { label: 'world', code: () => 'world' }, 'contactFilter')]
  return {
    label: `Remove the ${rejecting.length > 0 ? '' : 'world’s '}filter`,
    changes: fields.map((field) => [field, undefined]),
  }
}

function fixFor(world: World, a: CollisionObject, b: CollisionObject, { rule }: CollisionRule): Fix | undefined {
  switch (rule) {
    case 'maskA':
      return maskFix(world, a, b)
    case 'maskB':
      return maskFix(world, b, a)
    case 'matrix': {
      const field = cellField(world, groupsOf(world, a)[0], groupsOf(world, b)[0])
      return hasOwn(a, 'group') || hasOwn(b, 'group')
        ? undefined
        : { label: `Allow ${field.label}`, changes: [[field, true]] }
    }
    case 'type':
      return typeFix(world, [a, b])
    case 'sensor': {
      const sensors = [a, b].filter((body) => body.sensor && !hasOwn(body, 'sensor'))
      const changes = sensors.map((body) => [bodyField(world, body, 'sensor'), false] as const)
      return changes.length > 0 ? { label: 'Turn the sensor off', changes } : undefined
    }
    case 'joint': {
      const joints = world.getConstraints(a as RigidBody).filter(({ bodyA, bodyB }) => bodyA === b || bodyB === b)
      return {
        label: 'Let them collide',
        changes: joints.map((joint) => [bodyField(world, joint, 'disableCollisions'), false]),
      }
    }
    case 'pair':
      return { label: 'Enable the pair', changes: [[pairField(world, a, b), true]] }
    case 'contactFilter':
      return filterFix(world, a, b)
    default:
      return undefined
  }
}

export function explain(world: World, a: CollisionObject, b: CollisionObject): Verdict[] {
  const { rules } = world.explainCollision(a, b)
  return rules.map((rule) => ({ ...rule, fix: rule.passes ? undefined : fixFor(world, a, b, rule) }))
}
