import { CaromError, CompoundShape, type Shape } from 'carom'
import { COLLIDER_EVENT_PROPS, type ColliderEventProps } from '../events/types'
import { type ShapeSource, shapeSources } from '../shapes/gather'
import type { ColliderMode } from '../shapes/geometry'
import { box, shapeOf } from '../shapes/primitives'
import { applyTransform, reject, TRANSFORM_PROPS, type TransformProps } from '../transforms/read'
import { IDENTITY_PROPS, type IdentityProps, nameObject } from './body-props'
import type { FilterProps } from './groups'
import { ElementNode, type ElementTable, type NodeSetup } from './node'
import { ShapeOwner } from './shape-owner'
import type { ObjectProps } from './use-element'

/** What every collider takes. Each option stands in for its body's. */
export interface CommonColliderProps
  extends TransformProps,
    FilterProps,
    IdentityProps,
    ColliderEventProps,
    ObjectProps {
  /** The coefficient of sliding friction. Default the body's. */
  friction?: number
  /** The share of its speed that an impact gives back. Default the body's. */
  restitution?: number
  /** In kg/m³. Default the body's. */
  density?: number
  /** In kg. It comes before `density`, and a `mass` on the body comes before both. */
  mass?: number
  /** A sensor reports what enters it, and pushes nothing. Default the body's. */
  sensor?: boolean
}

export const MATERIAL_PROPS = ['friction', 'restitution', 'sensor', 'group', 'mask'] as const
const OVERRIDE_PROPS = [...MATERIAL_PROPS, 'density', 'mass'] as const

export class ColliderNode<Props extends CommonColliderProps = CommonColliderProps>
  extends ElementNode<Props>
  implements ShapeSource
{
  version = 0
  shape: Shape | undefined
  meshMode: ColliderMode | undefined
  overrides: ShapeSource['overrides'] = {}

  constructor(setup: NodeSetup<Props>) {
    super(setup)
    shapeSources.set(this.object, this)
  }

  get #body(): ShapeOwner | undefined {
    return this.owner instanceof ShapeOwner ? this.owner : undefined
  }

  /** Takes a shape, or the way to get shapes from the meshes inside it. */
  setShape(source: Shape | ColliderMode): void {
    this.shape = typeof source === 'string' ? undefined : source
    this.meshMode = typeof source === 'string' ? source : undefined
    this.setHandle(this.shape)
    this.announce()
  }

  readOverrides(): void {
    const given = OVERRIDE_PROPS.filter((name) => this.props[name] !== undefined)
    this.overrides = Object.fromEntries(given.map((name) => [name, this.props[name]]))
    this.#check()
    this.announce()
  }

  /** Has its body look at its shape again. */
  announce(): void {
    this.version++
    if (this.#body) this.host.schedule(this.#body)
  }

  override commit(props: Props): void {
    this.#body?.colliderNodes.add(this)
    if (!this.isMounted && this.#body) this.host.schedule(this.#body)
    super.commit(props)
  }

  override unmount(): void {
    this.#body?.colliderNodes.delete(this)
    super.unmount()
  }

  /** A bad option must fail here, and not in the body, which would take its other colliders with it. */
  #check(): void {
    const { mass, ...overrides } = this.overrides
    if (mass !== undefined && !(Number.isFinite(mass) && mass >= 0)) reject('mass', 'a finite number, 0 or more', mass)
    const check = (enginesName: string, ownName: string, run: () => unknown) => {
      try {
        run()
      } catch (error) {
        throw error instanceof CaromError ? new CaromError(error.message.replace(enginesName, ownName)) : error
      }
    }
    if (Object.keys(overrides).length > 0)
      check('children[0].', '', () => new CompoundShape({ children: [{ ...overrides, shape: shapeOf(box(1, 1, 1)) }] }))
    for (const name of ['group', 'mask'] as const)
      check('groups', name, () => this.world.groupBits(overrides[name] ?? 0))
  }
}

/** The table of a collider whose shape is made from the props `names`. */
export function colliderTable<Props extends CommonColliderProps>(
  name: string,
  names: readonly (keyof Props & string)[],
  makeShape: (props: Props) => Shape | ColliderMode,
): ElementTable<ColliderNode<Props>, Props> {
  const reshape = (node: ColliderNode<Props>) => node.setShape(makeShape(node.props))
  return {
    name,
    create: (setup) => new ColliderNode(setup),
    attach: (node) => node.isNew && reshape(node),
    props: [
      { names, set: (node) => node.isNew || reshape(node) },
      { names: OVERRIDE_PROPS, set: (node) => node.readOverrides() },
      {
        names: TRANSFORM_PROPS,
        set(node) {
          applyTransform(node.object, node.props)
          node.announce()
        },
      },
      { names: IDENTITY_PROPS, byIdentity: true, set: (node) => nameObject(node.object, node.props) },
      { names: COLLIDER_EVENT_PROPS, set: (node, changes) => node.host.events.expect(changes) },
    ],
  }
}
