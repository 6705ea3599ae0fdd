// From a file's list of colliders to one body.
import { BODY_SCHEMA, type RigidBodyOptions } from '../../dynamics/body-settings'
import { RigidBody } from '../../dynamics/rigid-body'
import { ORIGIN } from '../../math/quaternion'
import type { Frame } from '../../math/types'
import { length } from '../../math/vector'
import { type ChildOverrides, CompoundShape } from '../../shapes/compound'
import type { Shape } from '../../shapes/shape'
import type { Warn } from './scene'

export interface Part extends ChildOverrides {
  readonly shape: Shape
  /** In the body's frame. */
  readonly frame: Frame
}

const DEFAULT_FRICTION = BODY_SCHEMA.friction[1]
const OVERRIDES = ['friction', 'restitution', 'density', 'group', 'mask', 'sensor'] as const

export const poseOf = ({ position, rotation }: Frame) => ({ position, quaternion: rotation })

export function isCentered({ shape, frame }: Part): boolean {
  const [x, y, z] = frame.rotation
  const size = shape.type === 'plane' ? 1 : shape.extent.outerRadius
  return frame === ORIGIN || (length(frame.position) <= 1e-7 * size && length([x, y, z]) <= 1e-7)
}

/** What all parts agree on goes to the body, so that changing it there takes effect. */
function joinParts(parts: readonly Part[]): RigidBodyOptions {
  if (parts.length === 0) return {}
  const isShared = (key: keyof ChildOverrides) =>
    parts.every((part) => part[key] === parts[0][key]) && !(key === 'density' && parts[0].density === 0)
  const [shared, own] = [OVERRIDES.filter(isShared), OVERRIDES.filter((key) => !isShared(key))]
  const valuesOf = (part: ChildOverrides, keys: typeof own) => Object.fromEntries(keys.map((key) => [key, part[key]]))
  const solid = parts.find((part) => !part.sensor) ?? parts[0]
  const settings = { friction: solid.friction, restitution: solid.restitution, ...valuesOf(solid, shared) }
  if (parts.length === 1 && isCentered(solid)) return { ...settings, shape: solid.shape }
  const children = parts.map((part) => ({
    shape: part.shape,
    ...poseOf(part.frame),
    ...valuesOf({ ...part, friction: part.friction ?? DEFAULT_FRICTION, restitution: part.restitution ?? 0 }, own),
  }))
  return { ...settings, shape: new CompoundShape({ children }) }
}

/** Mends what files allow and the engine does not: a moving plane, and a moving body that weighs nothing. */
export function assembleBody(allParts: readonly Part[], options: RigidBodyOptions, warn: Warn): RigidBody {
  const isDynamic = options.type === 'dynamic'
  const parts = isDynamic ? allParts.filter((part) => part.shape.type !== 'plane') : allParts
  if (parts.length < allParts.length && parts.length === 0) {
    warn('An endless plane cannot be dynamic, so the body was made static')
    return new RigidBody({ ...joinParts(allParts), ...options, type: 'static' })
  }
  if (parts.length < allParts.length) warn('An endless plane cannot be part of a dynamic body, so it was left out')
  const isWeightless = isDynamic && !options.mass && !options.shape && parts.every((part) => part.density === 0)
  if (isWeightless) warn('It states no mass and has no shape that weighs anything, so it was given 1 kg')
  return new RigidBody({ ...joinParts(parts), ...options, ...(isWeightless && { mass: 1 }) })
}
