// A world as a .glb. The library lays out the meshes and the container; the nodes and the physics are written here.
import { Document, type JSONDocument, Logger, WebIO } from '@gltf-transform/core'
import type { Constraint } from '../../constraints/constraint'
import { trianglesOf } from '../../debug/triangles'
import type { CombineRule } from '../../dynamics/body-settings'
import type { RigidBody } from '../../dynamics/rigid-body'
import { readQuaternion } from '../../math/input'
import { normalizeQuat, unrotate } from '../../math/quaternion'
import type { Frame } from '../../math/types'
import { fromVector3, length, mapVec, scale } from '../../math/vector'
import type { Shape } from '../../shapes/shape'
import type { World } from '../../world/world'
import { sidesOf } from '../common/describe-joint'
import {
  type Collider,
  collidersOf,
  type ExportOptions,
  isPlain,
  type Primitive,
  readExportOptions,
  Table,
} from '../common/export'
import { ExtrasWriter } from '../common/extras'
import type { JointSide } from '../common/joint-axes'
import { COMBINE_MODES } from './bodies'
import { FilterWriter } from './export-filters'
import { limitsAndDrives } from './export-joint'
import { BODY_EXTENSIONS, SHAPE_EXTENSIONS } from './nodes'

const [BODIES, SHAPES] = [BODY_EXTENSIONS[0], SHAPE_EXTENSIONS[0]]

interface NodeJson {
  children?: number[]
  [key: string]: unknown
}

/** glTF allows no empty list. */
const orNone = <T>(list: T[]) => (list.length > 0 ? list : undefined)
const placed = ({ position, rotation }: Frame) => ({ translation: position, rotation: normalizeQuat(rotation) })
const modeOf = (rule: CombineRule | undefined) => Object.entries(COMBINE_MODES).find(([, own]) => own === rule)?.[0]

function implicitShape(primitive: Exclude<Primitive, { shape: Shape }>): object {
  const type = primitive.kind
  if (type === 'box') return { type, box: { size: scale(primitive.halfExtents, 2) } }
  if (type === 'sphere') return { type, sphere: { radius: primitive.radius } }
  if (type === 'plane') return { type, plane: {} }
  return { type, [type]: { height: primitive.height, radiusTop: primitive.top, radiusBottom: primitive.bottom } }
}

function motionOf(body: RigidBody): object | undefined {
  if (body.type === 'static') return undefined
  const [linearVelocity, angularVelocity] = [body.getLinearVelocity(), body.getAngularVelocity()]
    .map((velocity) => unrotate(body.frame.rotation, fromVector3(velocity)))
    .map((velocity) => (length(velocity) > 0 ? velocity : undefined))
  const isDynamic = body.type === 'dynamic'
  const { mass, centerOfMass, inertia } = body.options
  return {
    isKinematic: !isDynamic || undefined,
    mass: isDynamic ? body.mass : mass || undefined,
    centerOfMass: isDynamic ? fromVector3(body.getCenterOfMass()) : centerOfMass,
    ...((isDynamic || inertia) && {
      inertiaDiagonal: mapVec(fromVector3(body.getInertia()), (moment) => (moment < Infinity ? moment : 0)),
      inertiaOrientation: readQuaternion('inertiaQuaternion', body.getInertiaQuaternion()),
    }),
    linearVelocity,
    angularVelocity,
    gravityFactor: body.gravityScale === 1 ? undefined : body.gravityScale,
  }
}

class Writer {
  readonly meshes = new Table<Shape>()
  readonly #nodes: NodeJson[] = []
  readonly #roots: number[] = []
  readonly #bodyNodes = new Map<unknown, number>()
  readonly #meshNodes = new Map<Shape, number>()
  readonly #shapes = new Table<object>()
  readonly #materials = new Table<object>()
  readonly #joints = new Table<object>()
  readonly #filters: FilterWriter
  readonly #extras: ExtrasWriter

  constructor(world: World, extras: ExtrasWriter) {
    this.#filters = new FilterWriter(world)
    this.#extras = extras
  }

  #add(node: NodeJson, parent: number | undefined): number {
    const index = this.#nodes.push(node) - 1
    if (parent === undefined) this.#roots.push(index)
    else {
      this.#nodes[parent].children ??= []
      this.#nodes[parent].children.push(index)
    }
    return index
  }

  /** A collision mesh hangs on a node outside the scene. */
  #geometry(primitive: Primitive): object {
    if (!('shape' in primitive)) return { shape: this.#shapes.indexOf(implicitShape(primitive)) }
    const { shape } = primitive
    const node = this.#meshNodes.get(shape) ?? this.#nodes.push({ mesh: this.meshes.indexOf(shape, shape) }) - 1
    this.#meshNodes.set(shape, node)
    return { node, convexHull: primitive.kind === 'hull' }
  }

  #collider(body: RigidBody, collider: Collider): object {
    const common = { geometry: this.#geometry(collider.primitive), collisionFilter: this.#filters.indexOf(collider) }
    if (collider.sensor) return { trigger: common }
    const physicsMaterial = this.#materials.indexOf({
      staticFriction: collider.friction,
      dynamicFriction: collider.friction,
      restitution: collider.restitution,
      frictionCombine: modeOf(body.frictionCombine),
      restitutionCombine: modeOf(body.restitutionCombine),
    })
    return { collider: { ...common, physicsMaterial } }
  }

  addBody(body: RigidBody, visuals: boolean): void {
    const { shape, sensor } = body
    const colliders = collidersOf(body)
    const isExact = isPlain(shape)
    const isSingle = isExact && colliders.length === 1
    const physics = { motion: motionOf(body), ...(isSingle && this.#collider(body, colliders[0])) }
    // A trigger has no material, and a static body no motion.
    const lacks = [
      ...(sensor ? (['friction', 'restitution'] as const) : []),
      ...(physics.motion ? [] : (['gravityScale'] as const)),
    ]
    const node = {
      name: body.name || undefined,
      ...placed(body.frame),
      mesh: visuals && shape && colliders.length > 0 && !sensor ? this.meshes.indexOf(shape, shape) : undefined,
      extensions: physics.motion || isSingle ? { [BODIES]: physics } : undefined,
      extras: { carom: this.#extras.body(body, !isExact, lacks) },
    }
    const index = this.#add(node, undefined)
    this.#bodyNodes.set(body, index)
    for (const collider of isSingle ? [] : colliders)
      this.#add({ ...placed(collider.frame), extensions: { [BODIES]: this.#collider(body, collider) } }, index)
  }

  addJoint(constraint: Constraint): void {
    const [moving, reference] = sidesOf(constraint)
    const addSide = ({ body, frame }: JointSide, rest?: object) =>
      this.#add({ ...placed(frame), ...rest }, this.#bodyNodes.get(body))
    const joint = {
      connectedNode: addSide(moving),
      joint: this.#joints.indexOf(limitsAndDrives(constraint)),
      enableCollision: !constraint.disableCollisions,
    }
    const extras = { carom: this.#extras.joint(constraint) }
    addSide(reference, { name: constraint.name || undefined, extensions: { [BODIES]: { joint } }, extras })
  }

  toJson(): object {
    const shapes = orNone(this.#shapes.list)
    return {
      scene: 0,
      scenes: [{ nodes: orNone(this.#roots) }],
      nodes: orNone(this.#nodes),
      extensionsUsed: shapes ? [BODIES, SHAPES] : [BODIES],
      extensions: {
        [SHAPES]: shapes && { shapes },
        [BODIES]: {
          physicsMaterials: orNone(this.#materials.list),
          collisionFilters: orNone(this.#filters.toJson()),
          physicsJoints: orNone(this.#joints.list),
        },
      },
    }
  }
}

function documentOf(meshes: readonly Shape[]): Document {
  const document = new Document()
  if (meshes.length === 0) return document
  const buffer = document.createBuffer()
  // glTF's default material is a metal, which is black without an environment to mirror.
  const material = document.createMaterial().setMetallicFactor(0).setBaseColorFactor([0.6, 0.6, 0.6, 1])
  for (const shape of meshes) {
    const { positions, indices } = trianglesOf(shape)
    const accessor = () => document.createAccessor(undefined, buffer)
    const primitive = document.createPrimitive().setMaterial(material)
    primitive.setAttribute('POSITION', accessor().setType('VEC3').setArray(new Float32Array(positions)))
    document.createMesh().addPrimitive(primitive.setIndices(accessor().setArray(new Uint32Array(indices))))
  }
  return document
}

/** The bytes of a .glb file, with the bodies where they stand now. */
export async function exportGltf(world: World, options: ExportOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const { visuals, warn } = readExportOptions(world, options)
  const extras = new ExtrasWriter(world, warn)
  const writer = new Writer(world, extras)
  for (const body of world.bodies) writer.addBody(body, visuals)
  for (const joint of world.constraints) writer.addJoint(joint)
  const own = {
    ...writer.toJson(),
    asset: { version: '2.0', generator: 'Carom' },
    extras: { carom: extras.world({ gravity: world.gravity }) },
  }
  class PhysicsIO extends WebIO {
    override async writeJSON(...given: Parameters<WebIO['writeJSON']>): Promise<JSONDocument> {
      const written = await super.writeJSON(...given)
      Object.assign(written.json, own)
      return written
    }
  }
  return new PhysicsIO().setLogger(new Logger(Logger.Verbosity.SILENT)).writeBinary(documentOf(writer.meshes.list))
}
