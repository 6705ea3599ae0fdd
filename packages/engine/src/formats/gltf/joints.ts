// A joint's limits and drives. An axis with no limit is free.
import type { Constraint } from '../../constraints/constraint'
import type { Spring } from '../../constraints/rules'
import { inverseInertiaOf, massOf } from '../../dynamics/body-mass'
import { reject } from '../../math/errors'
import { oneOf, type Reader, readBoolean, readBound, readCap, readNonNegative, readNumber } from '../../math/input'
import { rotate, unrotate } from '../../math/quaternion'
import { AXES, dot, multiply } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { split } from '../common/affine'
import { buildJoint, confine, FREE, isLocked, type JointAxes, type JointSide, LINEAR } from '../common/joint-axes'
import type { Warn } from '../common/scene'
import { type Context, nameOf, type PlacedBody, transformIn } from './bodies'
import { Entry, memberOf } from './json'
import { extrasOf, type Node } from './nodes'

/** Exporters write the largest float for no limit. */
const ENDLESS = 1e30

const readAxisIndex: Reader<number> = (name, value) =>
  value === 0 || value === 1 || value === 2 ? value : reject(name, '0, 1 or 2', value)

/** What a drive along one coordinate feels, with the bodies as they start. */
export function effectiveMass(sides: readonly JointSide[], coordinate: number): number {
  const inverse = sides.reduce((total, { body, frame }) => {
    if (body?.type !== 'dynamic') return total
    const mass = massOf(body.settings)
    if (coordinate < 3) return total + 1 / mass.mass
    const axis = unrotate(mass.inertiaFrame, rotate(frame.rotation, [AXES.x, AXES.y, AXES.z][coordinate - 3]))
    return total + dot(multiply(axis, axis), inverseInertiaOf(mass))
  }, 0)
  return inverse > 0 ? 1 / inverse : 0
}

function addSpring(axes: JointAxes, coordinate: number, spring: Spring, warn: Warn): void {
  if (axes.springs[coordinate]) warn('Its axis has a drive or a soft limit already, so it was left out')
  else axes.springs[coordinate] = spring
}

/** Several axes in one limit bound one quantity: a distance, a cone, or the whole angle turned. */
function addLimit(axes: JointAxes, limit: Entry, warn: Warn): void {
  const isLinear = limit.has('linearAxes')
  const named = [...new Set(limit.list(isLinear ? 'linearAxes' : 'angularAxes', readAxisIndex))]
  if (named.length === 0) limit.fail('it names no axis')
  const coordinates = named.map((axis) => (isLinear ? axis : axis + 3))
  const [min, max] = ['min', 'max'].map((key, end) => {
    const value = limit.get(key, readBound) ?? FREE[end]
    return Math.abs(value) >= ENDLESS ? value * Infinity : value
  })
  if (min > max) {
    warn('Its min is above its max, so it was left out')
    return
  }
  const stiffness = limit.get('stiffness', readNonNegative) ?? limit.get('springConstant', readNonNegative)
  const damping = limit.get('damping', readNonNegative) ?? limit.get('springDamping', readNonNegative)
  const isDistance = isLinear && named.length === 3 && max > 0
  if (stiffness !== undefined) {
    const isPoint = named.length === 1 ? min === max : max === 0
    if (isPoint) for (const each of coordinates) addSpring(axes, each, { stiffness, damping, target: max }, warn)
    else if (isDistance && min === max)
      axes.distance = { ...axes.distance, spring: { length: max, stiffness, damping } }
    else warn('A limit with a range cannot be soft, so it was made hard')
    if (isPoint || (isDistance && min === max)) return
  }
  if (named.length === 1) {
    const [lower, upper] = axes.ranges[coordinates[0]]
    axes.ranges[coordinates[0]] = [Math.min(Math.max(lower, min), max), Math.max(Math.min(upper, max), min)]
    return
  }
  if (isDistance) {
    if (min > 0 || max < Infinity) axes.distance = { ...axes.distance, min: Math.max(min, 0), max }
    return
  }
  if (min > 0) warn('A least distance or angle over these axes cannot be kept, so its min was left out')
  if (max >= (isLinear ? Infinity : Math.PI)) return
  if (!isLinear && named.length === 2) axes.twistAxis = LINEAR.find((axis) => !named.includes(axis)) ?? 0
  if (!isLinear && named.length === 2 && max > 0) axes.cone = max
  else {
    if (max > 0) warn('It bounds several axes together, but each was limited by itself')
    axes.ranges = confine(axes.ranges, coordinates, Math.max(max, 0))
  }
}

function addDrive(axes: JointAxes, drive: Entry, sides: readonly JointSide[], warn: Warn): void {
  const isLinear = drive.need('type', oneOf(['linear', 'angular'])) === 'linear'
  const coordinate = drive.need('axis', readAxisIndex) + (isLinear ? 0 : 3)
  const isByMass = drive.get('mode', oneOf(['force', 'acceleration'])) === 'acceleration'
  const factor = isByMass ? effectiveMass(sides, coordinate) : 1
  const [stiffness, damping] = ['stiffness', 'damping'].map((key) => (drive.get(key, readNonNegative) ?? 0) * factor)
  const [target, velocity] = ['positionTarget', 'velocityTarget'].map((key) => drive.get(key, readNumber))
  const spring = { stiffness, damping, target, velocity, maxForce: drive.get('maxForce', readCap) }
  if (stiffness > 0 || damping > 0) addSpring(axes, coordinate, spring, warn)
}

function axesOf(description: Entry, sides: readonly JointSide[], warn: Warn): JointAxes {
  const axes: JointAxes = { ranges: new Array(6).fill(FREE), springs: [], twistAxis: -1 }
  const warnAt = (entry: Entry) => (message: string) => warn(`${entry.label}: ${message}`)
  for (const limit of description.entries('limits')) addLimit(axes, limit, warnAt(limit))
  for (const drive of description.entries('drives')) addDrive(axes, drive, sides, warnAt(drive))
  if (axes.twistAxis < 0) axes.twistAxis = widestAxisOf(axes)
  return axes
}

/** A swing cannot pass a half turn, so the axis that turns farthest twists. Of two that turn alike, neither does. */
function widestAxisOf({ ranges }: JointAxes): number {
  const widths = ranges.slice(3).map(([lower, upper]) => upper - lower)
  const widest = LINEAR.filter((axis) => widths[axis] === Math.max(...widths))
  const held = LINEAR.find((axis) => !widest.includes(axis) && isLocked(ranges[axis + 3]))
  return (widest.length === 2 ? held : undefined) ?? widest[0] ?? 0
}

/** A frame under a static collider stays with that body, so that the joint can keep the two from colliding. */
function sideOf(node: Node, bodies: ReadonlyMap<Node, PlacedBody>): JointSide {
  for (let above: Node | undefined = node; above; above = above.parent) {
    const placed = bodies.get(above)
    if (placed) return { body: placed.body, frame: split(transformIn(placed, node)).frame }
  }
  return { body: undefined, frame: split(node.world).frame }
}

export function readJoint(
  { nodes, library, extras, warn }: Context,
  node: Node,
  joint: Entry,
  bodies: ReadonlyMap<Node, PlacedBody>,
): Constraint | undefined {
  const { label } = node.entry
  const reference = sideOf(node, bodies)
  const moving = sideOf(joint.need('connectedNode', memberOf(nodes, 'nodes')), bodies)
  const settings = { name: nameOf(node), disableCollisions: !joint.get('enableCollision', readBoolean) }
  const entry = extrasOf(node.entry)
  if (extras && entry !== undefined) return at(label, () => extras.joint(entry, moving, reference, 0, settings))
  const axes = axesOf(descriptionOf(library, joint), [moving, reference], warn)
  return at(label, () => buildJoint(moving, reference, axes, settings, (message) => warn(`${label}: ${message}`)))
}

/** The first drafts kept bare lists of limits, under another name. */
function descriptionOf(library: Entry, joint: Entry): Entry {
  if (!joint.has('jointLimits')) return joint.need('joint', memberOf(library.entries('physicsJoints'), 'physicsJoints'))
  const lists = library.list('physicsJointLimits', (path, item) => {
    const limits = Array.isArray(item) ? item : new Entry(path, item).json.jointLimits
    return new Entry(path, { limits })
  })
  return joint.need('jointLimits', memberOf(lists, 'physicsJointLimits'))
}
