import { CaromError } from 'carom'
import type { Key } from 'react'
import type { InstancedMesh, Matrix4, Object3D } from 'three'
import { BODY_EVENT_PROPS } from '../events/types'
import { BoundedCache, keyOf } from '../shapes/bounded-cache'
import { assemble, isInstancedMesh, type Part, shapeBoundaries, shapeOfAssembly } from '../shapes/gather'
import { InstanceMatrices } from '../transforms/instance-matrices'
import { applyTransform, reject, TRANSFORM_PROPS } from '../transforms/read'
import { expireSpaces, Space } from '../transforms/space'
import {
  type BodyOptionProps,
  IDENTITY_PROPS,
  isStaticBy,
  nameObject,
  SETTING_PROPS,
  VELOCITY_PROPS,
} from './body-props'
import { Instance, type InstanceHome, type InstanceShape } from './instance'
import { mayGiveShape } from './late-children'
import { checkUnknownProp } from './mistakes'
import type { ElementTable, NodeSetup } from './node'
import { SHAPE_OWNER_PROPS, ShapeOwner, type ShapeOwnerProps } from './shape-owner'
import type { ObjectProps } from './use-element'

/** One instance. Its pose is in the element's space, and its options come before the element's. */
export interface InstanceProps extends BodyOptionProps {
  /** An instance keeps its body, and so its state, for as long as its key is in the list. Default its index. */
  key?: Key
}

export interface InstancesProps extends BodyOptionProps, ShapeOwnerProps, ObjectProps {
  /** One body for each. To change any of them, pass a new array. */
  instances: readonly InstanceProps[]
}

const SHARED_PROPS = [...SETTING_PROPS, ...VELOCITY_PROPS, ...BODY_EVENT_PROPS, ...IDENTITY_PROPS]
const INSTANCE_PROPS: ReadonlySet<string> = /* @__PURE__ */ new Set([...SHARED_PROPS, ...TRANSFORM_PROPS])

function instancedMeshesIn(parent: Object3D): InstancedMesh[] {
  return parent.children.flatMap((child) =>
    shapeBoundaries.has(child) ? [] : [...(isInstancedMesh(child) ? [child] : []), ...instancedMeshesIn(child)],
  )
}

function readKeys(instances: readonly InstanceProps[]): Map<Key, InstanceProps> {
  if (!Array.isArray(instances)) reject('instances', 'an array', instances)
  const byKey = new Map<Key, InstanceProps>()
  for (const [index, instance] of instances.entries()) {
    if (typeof instance !== 'object' || instance === null) reject(`instances[${index}]`, 'an object', instance)
    const key = instance.key ?? index
    if (byKey.has(key)) throw new CaromError(`instances[${index}] repeats the key ${key}. Give each a key of its own`)
    byKey.set(key, instance)
  }
  return byKey
}

class InstancesNode extends ShapeOwner<InstancesProps> implements InstanceHome {
  readonly space = new Space(this.object)
  /** Whether a prop that reaches the instances has changed. */
  isStale = true
  #instances = new Map<Key, Instance>()
  #targets: InstanceMatrices[] = []
  #parts: readonly Part[] = []
  #shapes = new BoundedCache<InstanceShape>()
  #spaceVersion = 0
  #isStatic = false

  constructor(setup: NodeSetup<InstancesProps>) {
    super(setup, false)
    applyTransform(this.object, setup.props)
    this.setHandle([])
  }

  shapeFor(stretch: Matrix4): InstanceShape {
    return this.#shapes.get(keyOf(stretch.elements), () => {
      const assembly = assemble(this.#parts, stretch)
      return { shape: shapeOfAssembly(assembly), colliders: assembly.colliders }
    })
  }

  update(): void {
    const { props } = this
    const given = this.isStale ? readKeys(props.instances) : undefined
    if (given)
      this.#isStatic = props.instances.every(({ type = props.type, mass = props.mass }) => isStaticBy({ type, mass }))
    const parts = this.surveyParts(this.#isStatic)
    if (parts) {
      if (parts.length === 0 && !mayGiveShape(props, props.colliders !== false))
        throw new CaromError('it has no shape. Put an <instancedMesh> or a collider in it')
      this.#parts = parts
      this.#shapes = new BoundedCache()
    }
    const hasMoved = this.space.refresh().version !== this.#spaceVersion
    this.#spaceVersion = this.space.version
    if (given || parts || hasMoved) this.#reconcile(given ?? readKeys(props.instances), Boolean(parts), hasMoved)
    this.isStale = false
    this.#findTargets()
  }

  readonly draw = (): void => {
    for (const target of this.#targets) target.sync()
  }

  leave(): void {
    this.host.drawers.delete(this.draw)
    this.isStale = true
    for (const instance of this.#instances.values()) instance.leave()
  }

  #reconcile(given: Map<Key, InstanceProps>, isReshaped: boolean, hasMoved: boolean): void {
    const earlier = this.#instances
    const earlierKeys = [...earlier.keys()]
    const isSameList = earlier.size === given.size && [...given.keys()].every((key, at) => key === earlierKeys[at])
    for (const [key, instance] of earlier) if (!given.has(key)) instance.leave()
    this.#targets = []
    if (!isSameList) {
      this.#instances = new Map([...given.keys()].map((key) => [key, earlier.get(key) ?? new Instance(this)]))
    }
    const shared = SHARED_PROPS.filter((name) => this.props[name] !== undefined).map((name) => [name, this.props[name]])
    let index = 0
    for (const [key, instance] of this.#instances) {
      instance.instanceId = index++
      applyTo(instance, Object.fromEntries(shared), given.get(key) as InstanceProps, isReshaped || hasMoved)
      if (hasMoved && earlier.has(key) && instance.body.type !== 'dynamic') instance.move(true, true)
    }
    if (!isSameList) this.setHandle([...this.#instances.values()].map(({ body }) => body))
  }

  #findTargets(): void {
    const meshes = instancedMeshesIn(this.object)
    if (meshes.length === this.#targets.length && meshes.every((mesh, at) => this.#targets[at].isFor(mesh))) return
    this.#targets = meshes.map((mesh) => new InstanceMatrices(this.object, mesh, [...this.#instances.values()]))
    this.draw()
  }
}

function applyTo(instance: Instance, props: Record<string, unknown>, own: InstanceProps, isReshaped: boolean): void {
  try {
    for (const [name, value] of Object.entries(own)) {
      if (name === 'key' || value === undefined) continue
      if (INSTANCE_PROPS.has(name)) props[name] = value
      else if (instance.entries === 0) checkUnknownProp(name, INSTANCE_PROPS)
    }
    instance.apply(props, isReshaped)
  } catch (error) {
    if (!(error instanceof CaromError)) throw error
    throw new CaromError(`in instances[${instance.instanceId}], ${error.message}`, { cause: error })
  }
}

function markStale(node: InstancesNode): void {
  node.isStale = true
}

export const INSTANCED_RIGID_BODIES: ElementTable<InstancesNode, InstancesProps> = {
  name: 'InstancedRigidBodies',
  create: (setup) => new InstancesNode(setup),
  props: [
    { names: SHAPE_OWNER_PROPS },
    {
      names: TRANSFORM_PROPS,
      set(node) {
        applyTransform(node.object, node.props)
        expireSpaces()
      },
    },
    { names: [...SETTING_PROPS, ...VELOCITY_PROPS, ...BODY_EVENT_PROPS], set: markStale },
    {
      names: ['instances', ...IDENTITY_PROPS],
      byIdentity: true,
      set(node) {
        nameObject(node.object, node.props)
        markStale(node)
      },
    },
  ],
  attach: (node) => node.host.drawers.add(node.draw),
  refresh: (node) => node.update(),
  detach: (node) => node.leave(),
}
