import {
  type AxialOptions,
  type BoxOptions,
  BoxShape,
  CapsuleShape,
  ConeShape,
  type ConvexHullOptions,
  ConvexHullShape,
  type CustomConvexOptions,
  CustomConvexShape,
  CylinderShape,
  type HeightfieldOptions,
  HeightfieldShape,
  type MinkowskiSumOptions,
  MinkowskiSumShape,
  type MultiSphereOptions,
  MultiSphereShape,
  type PlaneOptions,
  PlaneShape,
  Shape,
  type SphereOptions,
  SphereShape,
  type TriangleMeshOptions,
  TriangleMeshShape,
} from 'carom'
import { type FunctionComponent, type ReactNode, type Ref, useContext } from 'react'
import { RIGID_BODY } from '../reconciler/body'
import { IDENTITY_PROPS } from '../reconciler/body-props'
import { type CommonColliderProps, colliderTable, MATERIAL_PROPS } from '../reconciler/collider'
import { checkMode, ShapeOwner } from '../reconciler/shape-owner'
import { OwnerContext, useElement } from '../reconciler/use-element'
import type { ColliderMode } from '../shapes/geometry'
import { reject, TRANSFORM_PROPS } from '../transforms/read'

/** The props of a collider whose shape takes `Options`. Its ref is that shape, before any scale. */
export type ColliderProps<Options = { shape: Shape }, Made = Shape> = Options &
  CommonColliderProps & { ref?: Ref<Made> }

type SurfaceName = 'friction' | 'restitution'

/** The props of a collider that is made of triangles. */
export type SurfaceColliderProps<Options, Made> = Omit<ColliderProps<Options, Made>, SurfaceName> & {
  /** One for all of it, or one for each triangle. Default the body's. */
  friction?: number | ArrayLike<number>
  /** One for all of it, or one for each triangle. Default the body's. */
  restitution?: number | ArrayLike<number>
}

/** A collider outside a body gets a static one, which takes these props from it. */
const BODY_PROPS: readonly string[] = [...TRANSFORM_PROPS, ...MATERIAL_PROPS, ...IDENTITY_PROPS]

function defineCollider<Options, Made>(
  name: string,
  names: readonly (keyof Options & string)[],
  makeShape: (options: Options) => (Made & Shape) | ColliderMode,
): FunctionComponent<ColliderProps<Options, Made>> {
  type Props = ColliderProps<Options, Made>
  const table = colliderTable<Props>(name, names, makeShape)
  const bodyTable = { ...RIGID_BODY, name }
  const Part = (props: Props) => useElement(table, props)

  function Standing(props: Props): ReactNode {
    const entries = Object.entries(props)
    const isForBody = ([key]: [string, unknown]) => BODY_PROPS.includes(key)
    const children = <Part {...(Object.fromEntries(entries.filter((entry) => !isForBody(entry))) as Props)} />
    return useElement(bodyTable, { ...Object.fromEntries(entries.filter(isForBody)), type: 'static', children }, true)
  }

  function Collider(props: Props): ReactNode {
    return useContext(OwnerContext) instanceof ShapeOwner ? <Part {...props} /> : <Standing {...props} />
  }
  Collider.displayName = name
  return Collider
}

/** A list of frictions or restitutions is part of the shape, where a number stands in for the body's. */
function defineSurface<Options extends Pick<TriangleMeshOptions, SurfaceName>, Made>(
  name: string,
  names: readonly (keyof Options & string)[],
  makeShape: (options: Options) => (Made & Shape) | ColliderMode,
): FunctionComponent<SurfaceColliderProps<Options, Made>> {
  type Inner = Options & { perTriangle: Pick<Options, SurfaceName> }
  const Inner = defineCollider<Inner, Made>(name, [...names, 'perTriangle'], (options) =>
    makeShape({ ...options, ...options.perTriangle }),
  )
  const asList = (value: unknown) => (typeof value === 'object' ? value : undefined)
  const asNumber = (value: unknown) => (typeof value === 'object' ? undefined : value)

  function Surface({ friction, restitution, ...others }: SurfaceColliderProps<Options, Made>): ReactNode {
    const perTriangle = { friction: asList(friction), restitution: asList(restitution) }
    const props: object = { ...others, perTriangle, friction: asNumber(friction), restitution: asNumber(restitution) }
    return <Inner {...(props as ColliderProps<Inner, Made>)} />
  }
  Surface.displayName = name
  return Surface
}

const AXIAL = ['radius', 'halfHeight', 'axis', 'margin'] as const
const TRIANGLES = ['positions', 'indices', 'parts'] as const

/** Any shape that you have made yourself. */
export const Collider = /* @__PURE__ */ defineCollider('Collider', ['shape'], ({ shape }: { shape: Shape }) =>
  shape instanceof Shape ? shape : reject('shape', 'a shape, such as a BoxShape', shape),
)

export const BoxCollider = /* @__PURE__ */ defineCollider(
  'BoxCollider',
  ['halfExtents', 'margin'],
  (options: BoxOptions) => new BoxShape(options),
)

export const SphereCollider = /* @__PURE__ */ defineCollider(
  'SphereCollider',
  ['radius', 'margin'],
  (options: SphereOptions) => new SphereShape(options),
)

export const CapsuleCollider = /* @__PURE__ */ defineCollider(
  'CapsuleCollider',
  AXIAL,
  (options: AxialOptions) => new CapsuleShape(options),
)

export const CylinderCollider = /* @__PURE__ */ defineCollider(
  'CylinderCollider',
  AXIAL,
  (options: AxialOptions) => new CylinderShape(options),
)

export const ConeCollider = /* @__PURE__ */ defineCollider(
  'ConeCollider',
  AXIAL,
  (options: AxialOptions) => new ConeShape(options),
)

export const MultiSphereCollider = /* @__PURE__ */ defineCollider(
  'MultiSphereCollider',
  ['spheres', 'margin'],
  (options: MultiSphereOptions) => new MultiSphereShape(options),
)

export const PlaneCollider = /* @__PURE__ */ defineCollider(
  'PlaneCollider',
  ['normal', 'offset'],
  (options: PlaneOptions) => new PlaneShape(options),
)

export const ConvexHullCollider = /* @__PURE__ */ defineCollider(
  'ConvexHullCollider',
  ['points', 'margin'],
  (options: ConvexHullOptions) => new ConvexHullShape(options),
)

export const MinkowskiSumCollider = /* @__PURE__ */ defineCollider(
  'MinkowskiSumCollider',
  ['a', 'b', 'margin'],
  (options: MinkowskiSumOptions) => new MinkowskiSumShape(options),
)

/** A new `support` function makes a new shape, so define it outside the component. */
export const CustomConvexCollider = /* @__PURE__ */ defineCollider(
  'CustomConvexCollider',
  ['support', 'margin'],
  (options: CustomConvexOptions) => new CustomConvexShape(options),
)

export const TriangleMeshCollider = /* @__PURE__ */ defineSurface(
  'TriangleMeshCollider',
  TRIANGLES,
  (options: TriangleMeshOptions) => new TriangleMeshShape(options),
)

export interface MeshColliderOptions extends Partial<TriangleMeshOptions> {
  /** How the meshes inside it become shapes, when it has no `positions`. Default 'mesh'. */
  type?: ColliderMode
}

/** Shapes from the meshes inside it, with options of their own. Given `positions`, it is those triangles instead. */
export const MeshCollider = /* @__PURE__ */ defineSurface(
  'MeshCollider',
  ['type', ...TRIANGLES],
  ({ type, positions, ...options }: MeshColliderOptions) => {
    checkMode('type', type)
    return positions === undefined ? (type ?? 'mesh') : new TriangleMeshShape({ ...options, positions })
  },
)

/** Terrain on a grid. It draws nothing itself. */
export const Heightfield = /* @__PURE__ */ defineSurface(
  'Heightfield',
  ['heights', 'columns', 'rows', 'size', 'holes'],
  (options: HeightfieldOptions) => new HeightfieldShape(options),
)
