// What a leaf is made of and whom it meets: the triangle's value, else the child's, else the body's.
import { exists } from '../memory/records'
import { Leaf } from '../shapes/leaf'
import { Child, Override, ShapeKind, Surface } from '../shapes/shape'
import { Body, BodyOption, CombineRule } from '../state/body'
import { groupsMeet } from '../state/filter'

function overrides(child: Child, kind: Override): bool {
  return exists(child) && (child.overrides & kind) !== 0
}

function groupOf(body: Body, child: Child): u32 {
  return overrides(child, Override.Group) ? child.group : body.group
}

function maskOf(body: Body, child: Child): u32 {
  return overrides(child, Override.Mask) ? child.mask : body.mask
}

export function isSensor(body: Body, child: Child): bool {
  return body.has(BodyOption.Sensor) ? !overrides(child, Override.NotSensor) : overrides(child, Override.Sensor)
}

export function leavesMeet(bodyA: Body, a: Leaf, bodyB: Body, b: Leaf): bool {
  return groupsMeet(groupOf(bodyA, a.child), maskOf(bodyA, a.child), groupOf(bodyB, b.child), maskOf(bodyB, b.child))
}

/** A query's probe with a group meets what a body of that group would. With none, only its mask counts. */
export function isSeenBy(probe: Body, body: Body, child: Child): bool {
  if (isSensor(body, child) && !probe.has(BodyOption.Sensor)) return false
  if (probe.group !== 0) return groupsMeet(probe.group, probe.mask, groupOf(body, child), maskOf(body, child))
  return probe.mask === u32.MAX_VALUE || (groupOf(body, child) & probe.mask) !== 0
}

function frictionOf(body: Body, leaf: Leaf): f32 {
  const surface = changetype<Surface>(leaf.shape)
  if (leaf.kind === ShapeKind.Triangle && exists(surface.frictions)) return surface.frictions[leaf.triangle]
  return exists(leaf.child) && leaf.child.friction >= 0 ? leaf.child.friction : body.friction
}

function restitutionOf(body: Body, leaf: Leaf): f32 {
  const surface = changetype<Surface>(leaf.shape)
  if (leaf.kind === ShapeKind.Triangle && exists(surface.restitutions)) return surface.restitutions[leaf.triangle]
  return exists(leaf.child) && leaf.child.restitution >= 0 ? leaf.child.restitution : body.restitution
}

function combine(a: f32, b: f32, rule: CombineRule, defaultRule: CombineRule): f32 {
  switch (rule === CombineRule.Default ? defaultRule : rule) {
    case CombineRule.GeometricMean:
      return sqrt(a * b)
    case CombineRule.Multiply:
      return a * b
    case CombineRule.Max:
      return max(a, b)
    case CombineRule.Min:
      return min(a, b)
    default:
      return (a + b) * 0.5
  }
}

export function combinedFriction(bodyA: Body, a: Leaf, bodyB: Body, b: Leaf): f32 {
  const rule = max(bodyA.frictionRule, bodyB.frictionRule)
  return combine(frictionOf(bodyA, a), frictionOf(bodyB, b), rule, CombineRule.GeometricMean)
}

export function combinedRestitution(bodyA: Body, a: Leaf, bodyB: Body, b: Leaf): f32 {
  const rule = max(bodyA.restitutionRule, bodyB.restitutionRule)
  return combine(restitutionOf(bodyA, a), restitutionOf(bodyB, b), rule, CombineRule.Max)
}
