import { CaromError } from '../math/errors'
import { principalAxes } from '../math/matrix'
import { IDENTITY } from '../math/quaternion'
import type { Quat, Vec } from '../math/types'
import { mapVec, scale, ZERO } from '../math/vector'
import { CompoundShape } from '../shapes/compound'
import { inertiaOf } from '../shapes/mass'
import type { Shape } from '../shapes/shape'
import { type RigidBodySettings, typeOf } from './body-settings'

/** In kg. Beyond these, the solver's products of masses leave single precision. */
const LIGHTEST = 1e-12
const HEAVIEST = 1e15

export interface BodyMass {
  readonly mass: number
  readonly center: Vec
  /** The principal moments, and the rotation from their axes to the body's. */
  readonly inertia: Vec
  readonly inertiaFrame: Quat
}

/** A body with no shape turns like a ball of radius 0.5 m. */
const SHAPELESS: BodyMass = { mass: 0, center: ZERO, inertia: [0.1, 0.1, 0.1], inertiaFrame: IDENTITY }

const measured = new WeakMap<Shape, BodyMass & { density: number }>()

/** The inertia is for one kilogram. */
function shapeMass(shape: Shape, density: number): BodyMass {
  const known = measured.get(shape)
  if (known?.density === density) return known
  const spread = shape instanceof CompoundShape ? shape.massAt(density) : shape.unitMass
  if (spread.mass === 0) return SHAPELESS
  const { values, rotation } = principalAxes(inertiaOf(spread))
  const mass = shape instanceof CompoundShape ? spread.mass : spread.mass * density
  const result = {
    mass,
    center: spread.center,
    inertia: scale(values, 1 / spread.mass),
    inertiaFrame: rotation,
    density,
  }
  measured.set(shape, result)
  return result
}

export function massOf(settings: RigidBodySettings): BodyMass {
  const own = settings.shape ? shapeMass(settings.shape, settings.density) : SHAPELESS
  const mass = settings.mass || own.mass
  return {
    mass,
    center: settings.centerOfMass ?? own.center,
    inertia: settings.inertia ?? scale(own.inertia, mass),
    inertiaFrame: settings.inertia ? (settings.inertiaQuaternion ?? IDENTITY) : own.inertiaFrame,
  }
}

export const inverseInertiaOf = ({ inertia }: BodyMass): Vec =>
  mapVec(inertia, (moment) => (moment > 0 ? 1 / moment : 0))

export function checkMass(settings: RigidBodySettings): void {
  if (typeOf(settings) !== 'dynamic') return
  const { shape } = settings
  const parts = shape instanceof CompoundShape ? shape.leaves.map((leaf) => leaf.shape) : [shape]
  const endless = parts.find((part) => part?.type === 'plane' || part?.type === 'heightfield')
  if (endless)
    throw new CaromError(
      `A body with a ${endless.type} shape cannot be dynamic. Give it the type 'static' or 'kinematic'`,
    )
  const { mass } = massOf(settings)
  if (mass === 0)
    throw new CaromError(
      `A dynamic body ${shape ? 'whose shape weighs nothing' : 'with no shape'} needs a mass above 0`,
    )
  if (mass < LIGHTEST || mass > HEAVIEST)
    throw new CaromError(`mass must be from ${LIGHTEST} to ${HEAVIEST} kg, but is ${mass}`)
}
