// Shapes from three's geometries, made once for each geometry and mode.
import { ConvexHullShape, decomposeConvex, type MeshInput, TriangleMeshShape } from 'carom'
import { Box3, type BufferAttribute, type BufferGeometry, type InterleavedBufferAttribute, Vector3 } from 'three'
import { box, type FittedShape, fitPrimitive, shapeOf, sphere } from './primitives'

export const COLLIDER_MODES = ['auto', 'box', 'sphere', 'hull', 'mesh', 'decompose'] as const
/** How a mesh becomes a shape. */
export type ColliderMode = (typeof COLLIDER_MODES)[number]

type Attribute = BufferAttribute | InterleavedBufferAttribute
/** A promise stands for a shape that is still being made. It never rejects. */
type Fit = FittedShape | Promise<void> | { error: unknown } | undefined

/** As a share of its longest side: the least thickness of the box around a flat geometry. */
const THINNEST = 1e-3

const fitted = new WeakMap<BufferGeometry, { source: unknown[]; fits: { [Mode in ColliderMode]?: Fit } }>()

export const versionOf = (attribute: Attribute | null | undefined): number =>
  attribute ? ('data' in attribute ? attribute.data : attribute).version : -1

/** The getters undo interleaving and quantisation. */
function readPositions(attribute: Attribute): Float32Array {
  const { array, itemSize } = attribute
  if (array instanceof Float32Array && itemSize === 3 && !('data' in attribute)) return array
  const positions = new Float32Array(attribute.count * 3)
  for (let vertex = 0; vertex < attribute.count; vertex++) {
    positions[3 * vertex] = attribute.getX(vertex)
    positions[3 * vertex + 1] = attribute.getY(vertex)
    positions[3 * vertex + 2] = attribute.getZ(vertex)
  }
  return positions
}

/** Meshes of a model may share one buffer of vertices, so only those that the indices name count. */
function readMesh({ attributes, index }: BufferGeometry): MeshInput & { positions: Float32Array } {
  const positions = readPositions(attributes.position)
  if (!index) return { positions }
  const indices = index.array
  if (new Set(indices).size * 3 >= positions.length) return { positions, indices }
  const places = new Map<number, number>()
  for (const vertex of indices) if (!places.has(vertex)) places.set(vertex, places.size)
  const used = new Float32Array(places.size * 3)
  for (const [vertex, place] of places) used.set(positions.subarray(3 * vertex, 3 * vertex + 3), 3 * place)
  return { positions: used, indices: Uint32Array.from(indices, (vertex) => places.get(vertex) as number) }
}

function fitBounds(mode: 'box' | 'sphere', positions: Float32Array): FittedShape {
  const bounds = new Box3().setFromArray(positions)
  const offset = bounds.getCenter(new Vector3())
  const point = new Vector3()
  if (mode === 'box') {
    const half = bounds.getSize(point).divideScalar(2)
    half.clampScalar(Math.max(half.x, half.y, half.z) * THINNEST, Infinity)
    return { shape: shapeOf(box(half.x, half.y, half.z)), offset }
  }
  let radius = 0
  for (let at = 0; at < positions.length; at += 3)
    radius = Math.max(radius, point.fromArray(positions, at).distanceTo(offset))
  return { shape: shapeOf(sphere(radius)), offset }
}

function fit(geometry: BufferGeometry, mode: ColliderMode, finish: (fit: Fit) => void): Fit {
  if (mode === 'auto')
    return 'parameters' in geometry ? fitPrimitive(geometry, readPositions(geometry.attributes.position)) : undefined
  const mesh = readMesh(geometry)
  if (mode === 'box' || mode === 'sphere') return fitBounds(mode, mesh.positions)
  if (mode === 'hull') return { shape: new ConvexHullShape({ points: mesh.positions }) }
  if (mode === 'mesh') return { shape: new TriangleMeshShape(mesh) }
  return decomposeConvex(mesh).then(
    (shape) => finish({ shape }),
    (error: unknown) => finish({ error }),
  )
}

/** Gives nothing for an empty geometry, and a promise while a decomposition runs. */
export function fitGeometry(
  geometry: BufferGeometry,
  mode: ColliderMode,
  isStatic: boolean,
): FittedShape | Promise<void> | undefined {
  const { index, attributes } = geometry
  const { position } = attributes
  if (!position?.count || index?.count === 0) return undefined
  const source = [position, versionOf(position), index, versionOf(index)]
  const known = fitted.get(geometry)
  const fits = known?.source.every((part, at) => part === source[at]) ? known.fits : {}
  fitted.set(geometry, { source, fits })
  const keep = (made: Fit) => {
    fits[mode] = made
  }
  if (!(mode in fits)) keep(fit(geometry, mode, keep))
  const result = fits[mode]
  if (result && 'error' in result) throw result.error
  return result ?? fitGeometry(geometry, isStatic ? 'mesh' : 'hull', isStatic)
}
