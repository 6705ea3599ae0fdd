// A world as COLLADA 1.4.1, with every element in the schema's order.
import type { Constraint } from '../../constraints/constraint'
import { trianglesOf } from '../../debug/triangles'
import type { RigidBody } from '../../dynamics/rigid-body'
import { readQuaternion } from '../../math/input'
import { IDENTITY, turnBetween } from '../../math/quaternion'
import type { Frame } from '../../math/types'
import { fromVector3, length, normalize, scale } from '../../math/vector'
import type { Shape } from '../../shapes/shape'
import type { World } from '../../world/world'
import { describeJoint, sidesOf } from '../common/describe-joint'
import { collidersOf, type ExportOptions, isPlain, type Primitive, readExportOptions, Table } from '../common/export'
import { ExtrasWriter } from '../common/extras'
import { ANGULAR, confine, isLocked, LINEAR, turnFrame, turnList } from '../common/joint-axes'
import { TWIST_AXIS } from './constraint'
import { type Content, extra, flag, group, type Markup, numberList, numbers, tag, toXmlName, writeXml } from './markup'
import { DEGREE } from './values'

const NAMESPACE = 'http://www.collada.org/2005/11/COLLADASchema'
/** Turning by this, and then by `TWIST_AXIS` on import, is no turn. */
const TO_FILE_AXES = 3 - TWIST_AXIS

function transforms({ position, rotation }: Frame): Markup[] {
  const turn = turnBetween(IDENTITY, rotation)
  const rotate = length(turn) > 0 ? [numbers('rotate', ...normalize(turn), length(turn) / DEGREE)] : []
  return [numbers('translate', ...position), ...rotate]
}

function meshGeometry(id: string, kind: string, shape: Shape): Markup {
  const { positions, indices } = trianglesOf(shape)
  const parameters = ['X', 'Y', 'Z'].map((name) => tag('param', { name, type: 'float' }))
  const accessor = tag('accessor', { source: `#${id}-array`, count: positions.length / 3, stride: 3 }, parameters)
  // Nine digits give any single-precision number back.
  const digits = numberList(Array.from(positions, (value) => Number(value.toPrecision(9))))
  return tag('geometry', { id }, [
    group(
      kind,
      tag('source', { id: `${id}-positions` }, [
        tag('float_array', { id: `${id}-array`, count: positions.length }, digits),
        group('technique_common', accessor),
      ]),
      tag('vertices', { id: `${id}-vertices` }, [tag('input', { semantic: 'POSITION', source: `#${id}-positions` })]),
      tag('triangles', { count: indices.length / 3 }, [
        tag('input', { semantic: 'VERTEX', source: `#${id}-vertices`, offset: 0 }),
        tag('p', {}, indices.join(' ')),
      ]),
    ),
  ])
}

/** The limits and springs that other readers see. A spring is one for all three axes, so the first stands for them. */
function limitsAndSprings(joint: Constraint): Content[] {
  const axes = describeJoint(joint)
  const ranges = turnList(confine(axes.ranges, LINEAR, axes.distance?.max ?? Infinity), TO_FILE_AXES)
  const springs = turnList(axes.springs, TO_FILE_AXES)
  const limit = (name: string, coordinates: number[], unit: number) =>
    group(name, ...['min', 'max'].map((key, end) => numbers(key, ...coordinates.map((at) => ranges[at][end] / unit))))
  const spring = (name: string, coordinates: number[], unit: number) => {
    const first = coordinates.map((at) => !isLocked(ranges[at]) && springs[at]).find(Boolean)
    if (!first) return undefined
    const { stiffness, damping = 0, target = 0 } = first
    const values = { stiffness: stiffness * unit, damping: damping * unit, target_value: target / unit }
    return group(name, ...Object.entries(values).map(([key, value]) => numbers(key, value)))
  }
  const both = [spring('angular', ANGULAR, DEGREE), spring('linear', LINEAR, 1)]
  return [
    group('limits', limit('swing_cone_and_twist', ANGULAR, DEGREE), limit('linear', LINEAR, 1)),
    both.some(Boolean) && group('spring', ...both),
  ]
}

function massOf(body: RigidBody): Content[] {
  const { mass, centerOfMass, inertia } = body.options
  const isDynamic = body.type === 'dynamic'
  const rotation = readQuaternion('inertiaQuaternion', body.getInertiaQuaternion())
  const moments = fromVector3(body.getInertia()).map((moment) => moment || Infinity)
  return [
    flag('dynamic', isDynamic),
    (isDynamic || mass !== undefined) && numbers('mass', mass ? mass : body.mass),
    (isDynamic || centerOfMass || inertia) &&
      group('mass_frame', ...transforms({ position: fromVector3(body.getCenterOfMass()), rotation })),
    (isDynamic || inertia) && numbers('inertia', ...moments),
  ]
}

/** The name as an attribute, and what the extras must add to give it back exactly. */
const nameOf = ({ name }: { name: string }) =>
  [name ? toXmlName(name) : undefined, name === toXmlName(name) ? {} : { name }] as const

class Writer {
  readonly materials = new Table<{ friction: number; restitution: number }>()
  readonly geometries: Markup[] = []
  readonly #meshes = { mesh: new Table<Shape>(), convex_mesh: new Table<Shape>() }
  readonly #extras: ExtrasWriter
  readonly #indices: Map<unknown, number>

  constructor(world: World, extras: ExtrasWriter) {
    this.#extras = extras
    this.#indices = new Map(world.bodies.map((body, index) => [body, index]))
  }

  instanceGeometry(kind: 'mesh' | 'convex_mesh', shape: Shape): Markup {
    const table = this.#meshes[kind]
    const count = table.list.length
    const id = `${kind}${table.indexOf(shape, shape)}`
    if (table.list.length > count) this.geometries.push(meshGeometry(id, kind, shape))
    return tag('instance_geometry', { url: `#${id}` })
  }

  #geometry(primitive: Primitive): Markup {
    if (primitive.kind === 'box') return group('box', numbers('half_extents', ...primitive.halfExtents))
    if (primitive.kind === 'sphere') return group('sphere', numbers('radius', primitive.radius))
    if (primitive.kind === 'plane') return group('plane', numbers('equation', 0, 1, 0, 0))
    if ('shape' in primitive)
      return this.instanceGeometry(primitive.kind === 'hull' ? 'convex_mesh' : 'mesh', primitive.shape)
    const { kind, top, bottom } = primitive
    const height = numbers('height', primitive.height)
    if (top === bottom) return group(kind, height, numbers('radius', top, top))
    return group(`tapered_${kind}`, height, numbers('radius1', top, top), numbers('radius2', bottom, bottom))
  }

  #material({ friction, restitution }: { friction: number; restitution: number }): Markup {
    return tag('instance_physics_material', { url: `#material${this.materials.indexOf({ friction, restitution })}` })
  }

  body(body: RigidBody, index: number): Markup {
    const shapes = collidersOf(body).map((collider) =>
      group(
        'shape',
        flag('hollow', false),
        (collider.friction !== body.friction || collider.restitution !== body.restitution) && this.#material(collider),
        this.#geometry(collider.primitive),
        ...transforms(collider.frame),
      ),
    )
    const [name, exactName] = nameOf(body)
    const own = {
      ...this.#extras.body(body, !isPlain(body.shape), ['gravityScale']),
      ...exactName,
      ...(body.type === 'kinematic' && { type: body.type }),
      ...(!body.shape && { shape: null }),
    }
    // The schema asks for a shape, so a body that has none gets a speck.
    const speck = shapes.length === 0 && group('shape', group('sphere', numbers('radius', 1e-3)))
    return tag('rigid_body', { sid: `body${index}`, name }, [
      tag('technique_common', {}, [...massOf(body), this.#material(body), ...shapes, speck]),
      extra(own),
    ])
  }

  constraint(joint: Constraint, index: number): Markup {
    const [attachment, reference] = sidesOf(joint).map(({ body, frame }, side) =>
      tag(
        side ? 'ref_attachment' : 'attachment',
        { rigid_body: body ? `body${this.#indices.get(body)}` : '#world' },
        transforms(turnFrame(frame, TO_FILE_AXES)),
      ),
    )
    const [name, exactName] = nameOf(joint)
    const flags = [flag('enabled', joint.enabled), flag('interpenetrate', joint.disableCollisions)]
    return tag('rigid_constraint', { sid: `joint${index}`, name }, [
      reference,
      attachment,
      group('technique_common', ...flags, ...limitsAndSprings(joint)),
      extra({ ...this.#extras.joint(joint), enabled: undefined, ...exactName }),
    ])
  }
}

function bodyInstance(body: RigidBody, index: number): Markup {
  return tag('instance_rigid_body', { body: `body${index}`, target: `#node${index}` }, [
    group(
      'technique_common',
      numbers('angular_velocity', ...scale(fromVector3(body.getAngularVelocity()), 1 / DEGREE)),
      numbers('velocity', ...fromVector3(body.getLinearVelocity())),
    ),
  ])
}

function asset(): Markup {
  const now = new Date().toISOString().replace(/\.\d+/, '')
  return group(
    'asset',
    group('contributor', tag('authoring_tool', {}, 'Carom')),
    tag('created', {}, now),
    tag('modified', {}, now),
    tag('unit', { meter: 1, name: 'meter' }),
    tag('up_axis', {}, 'Y_UP'),
  )
}

function material({ friction, restitution }: { friction: number; restitution: number }, index: number): Markup {
  const values = { dynamic_friction: friction, restitution, static_friction: friction }
  return tag('physics_material', { id: `material${index}` }, [
    group('technique_common', ...Object.entries(values).map(([name, value]) => numbers(name, value))),
  ])
}

/** The text of a COLLADA 1.4.1 file, with the bodies where they stand now. */
export function exportCollada(world: World, options: ExportOptions = {}): string {
  const { visuals, warn } = readExportOptions(world, options)
  const { bodies, constraints } = world
  const extras = new ExtrasWriter(world, warn)
  const writer = new Writer(world, extras)
  const model = tag('physics_model', { id: 'model' }, [
    ...bodies.map((body, index) => writer.body(body, index)),
    ...constraints.map((joint, index) => writer.constraint(joint, index)),
  ])
  const nodes = bodies.map((body, index) =>
    tag('node', { id: `node${index}`, name: nameOf(body)[0] }, [
      ...transforms(body.frame),
      visuals && body.shape && !body.sensor && writer.instanceGeometry('mesh', body.shape),
    ]),
  )
  const physics = tag('physics_scene', { id: 'physics' }, [
    tag('instance_physics_model', { url: '#model' }, [
      ...bodies.map(bodyInstance),
      ...constraints.map((_, index) => tag('instance_rigid_constraint', { constraint: `joint${index}` })),
    ]),
    group('technique_common', numbers('gravity', ...fromVector3(world.gravity))),
    extra(extras.world()),
  ])
  const library = (name: string, content: Markup[]) => content.length > 0 && tag(`library_${name}`, {}, content)
  return writeXml(
    tag('COLLADA', { xmlns: NAMESPACE, version: '1.4.1' }, [
      asset(),
      library('geometries', writer.geometries),
      library('visual_scenes', [tag('visual_scene', { id: 'visuals' }, [tag('node', { id: 'world' }), ...nodes])]),
      library('physics_materials', writer.materials.list.map(material)),
      library('physics_models', [model]),
      library('physics_scenes', [physics]),
      group(
        'scene',
        tag('instance_physics_scene', { url: '#physics' }),
        tag('instance_visual_scene', { url: '#visuals' }),
      ),
    ]),
  )
}
