// One <instance_rigid_body>, with the <rigid_body> that it overrides.
import type { RigidBodyOptions } from '../../dynamics/body-settings'
import type { RigidBody } from '../../dynamics/rigid-body'
import { describe } from '../../math/errors'
import type { Matrix } from '../../math/matrix'
import { scale, vecAt, ZERO } from '../../math/vector'
import { at } from '../../scene/add-scene'
import { type Affine, chain, fromFrame, invert, split, stretchBy, UNMOVED } from '../common/affine'
import { assembleBody, type Part, poseOf } from '../common/assemble'
import type { Context } from './context'
import { GEOMETRIES } from './geometry'
import { mapVector } from './space'
import { amountIn, booleanIn, boundsIn, commonOf, DEGREE, transformOf, vectorIn } from './values'
import { childOf, childrenOf, fail, placeOf, type XmlElement } from './xml'

const MATERIALS = ['instance_physics_material', 'physics_material']
const BODY_CHILDREN = [...MATERIALS, 'dynamic', 'mass', 'mass_frame', 'inertia', 'shape']
const SHAPE_CHILDREN = [
  ...MATERIALS,
  ...GEOMETRIES,
  'hollow',
  'mass',
  'density',
  'translate',
  'rotate',
  'scale',
  'matrix',
]

export interface PlacedBody {
  readonly body: RigidBody
  readonly node: XmlElement | undefined
  /** From the node's space, in the file's units, to the body's frame. */
  readonly stretch: Matrix
  readonly hasExtras: boolean
}

interface Material {
  friction?: number
  restitution?: number
}

function materialOf({ document }: Context, holder: XmlElement | undefined): Material | undefined {
  const instance = childOf(holder, 'instance_physics_material')
  const material = childOf(holder, 'physics_material') ?? document.find('physics_material', instance?.attributes.url)
  if (instance && !material)
    document.warn(instance, `${describe(instance.attributes.url)} names no material in this file, so it was left out`)
  if (!material) return undefined
  const read = (name: string) => amountIn(childOf(commonOf(material), name))
  const [sliding, resting] = [read('dynamic_friction'), read('static_friction')]
  if (sliding !== undefined && resting !== undefined && sliding !== resting)
    document.warn(material, `Carom has one friction, so static_friction ${resting} gave way to the dynamic ${sliding}`)
  return { friction: sliding ?? resting, restitution: read('restitution') }
}

/** `toBody` takes the space that the shape's transforms are in to the body's frame. */
function partOf(context: Context, element: XmlElement, node: XmlElement | undefined, toBody: Affine) {
  const { document } = context
  document.reportUnknown(element, SHAPE_CHILDREN)
  document.extrasOf(element)
  const source = element.children.find((child) => GEOMETRIES.includes(child.name))
  if (!source) document.warn(element, 'It has no geometry, so it was left out')
  const geometry = source && context.geometries.read(source, node)
  if (!geometry) return undefined
  const { frame, stretch } = split(chain(chain(toBody, transformOf(element.children)), geometry.offset))
  const shape = at(placeOf(element), () => context.cache.stretch(geometry.shape, stretch))
  if (!shape) document.warn(element, 'Its node has a scale of 0, so it was left out')
  if (!shape) return undefined
  // ColladaMaya calls every shape hollow.
  if (booleanIn(childOf(element, 'hollow')) && document.tool !== 'maya')
    document.warn(element, 'It is hollow, but was given the inertia of a solid')
  const mass = amountIn(childOf(element, 'mass'))
  const stated = (amountIn(childOf(element, 'density')) ?? 1) / context.space.unit ** 3
  const density = mass !== undefined && shape.volume > 0 ? mass / shape.volume : stated
  return { shape, frame, density, mass, ...materialOf(context, element) }
}

/** With neither a mass frame nor an inertia, both follow from the shapes. */
function massFrameOf(context: Context, property: (name: string) => XmlElement | undefined, toBody: Affine) {
  const [element, inertiaElement] = [property('mass_frame'), property('inertia')]
  const moments = inertiaElement && vecAt(boundsIn(inertiaElement, 3), 0)
  if (inertiaElement && moments?.some((moment) => moment < 0)) fail(inertiaElement, 'it must not be negative')
  const inertia = moments?.some((moment) => moment > 0) ? scale(moments, context.space.unit ** 2) : undefined
  if (!element) return inertia && { inertia, centerOfMass: ZERO }
  const { frame } = split(chain(toBody, transformOf(element.children)))
  return { centerOfMass: frame.position, inertia, inertiaQuaternion: inertia && frame.rotation }
}

function velocitiesOf({ space }: Context, common: XmlElement | undefined): RigidBodyOptions {
  const [linear, angular] = ['velocity', 'angular_velocity'].map((name) => vectorIn(childOf(common, name)) ?? ZERO)
  return {
    linearVelocity: mapVector(space.toWorld.linear, linear),
    angularVelocity: mapVector(space.turn, scale(angular, DEGREE)),
  }
}

export function readBody(
  context: Context,
  instance: XmlElement,
  definition: XmlElement,
  parent: XmlElement | undefined,
): PlacedBody {
  const { document, nodes, space } = context
  const warn = document.warnAt(definition)
  const [override, common] = [commonOf(instance), commonOf(definition)]
  const property = (name: string) => childOf(override, name) ?? childOf(common, name)
  document.reportUnknown(common, BODY_CHILDREN)
  document.reportUnknown(override, [...BODY_CHILDREN, 'velocity', 'angular_velocity'])
  document.extrasOf(instance)

  const { target } = instance.attributes
  const node = document.find('node', target)
  if (!node) document.warn(instance, `Its target ${describe(target)} names no node, so it stands at the origin`)
  const { frame, stretch } = split(chain(space.toWorld, nodes.worldUnder(parent, node)))
  // OpenRAVE gives shapes and mass frames in the model's frame.
  const toBody =
    document.tool === 'openRave'
      ? chain(invert(fromFrame(frame)), chain(space.toWorld, parent ? nodes.worldOf(parent) : UNMOVED))
      : stretchBy(stretch)

  const entry = document.extrasOf(definition)
  const place = placeOf(definition)
  const own = entry === undefined ? undefined : at(place, () => context.extras?.body(entry, stretch, context.cache))
  const material = materialOf(context, override) ?? materialOf(context, common)
  const shapes = own && 'shape' in own ? [] : childrenOf(childOf(override, 'shape') ? override : common, 'shape')
  const found = shapes.flatMap((shape) => partOf(context, shape, node, toBody) ?? [])
  const parts = found.map(
    (part): Part => ({
      ...part,
      friction: part.friction ?? material?.friction,
      restitution: part.restitution ?? material?.restitution,
    }),
  )

  const isWeighed = found.length > 0 && found.every((part) => part.mass !== undefined)
  const total = isWeighed ? found.reduce((sum, part) => sum + (part.mass ?? 0), 0) : undefined
  const mass = amountIn(property('mass')) ?? total
  const saysDynamic = booleanIn(property('dynamic')) ?? true
  if (saysDynamic && mass === 0) warn('Its mass is 0, so it was made static')
  const isDynamic = saysDynamic && mass !== 0
  const velocities = velocitiesOf(context, override)
  const options: RigidBodyOptions = {
    name: definition.attributes.name ?? node?.attributes.name ?? definition.attributes.sid ?? node?.attributes.id,
    type: isDynamic ? 'dynamic' : 'static',
    ...poseOf(frame),
    ...((isDynamic || own) && { mass, ...massFrameOf(context, property, toBody), ...velocities }),
    ...own,
  }
  if (!isDynamic && !own && Object.values(velocities).flat().some(Boolean))
    warn('It is not dynamic, so its velocity was left out')
  // A mass shared out over shapes that weigh nothing goes by their volumes.
  const weighed = parts.every((part) => part.density === 0) ? parts.map((part) => ({ ...part, density: 1 })) : parts
  return { body: at(place, () => assembleBody(weighed, options, warn)), node, stretch, hasExtras: Boolean(own) }
}
