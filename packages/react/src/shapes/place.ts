// From a shape under any matrix to a stretched shape at a rigid pose.
import { CompoundShape, type Shape } from 'carom'
import { Matrix4, Quaternion, Vector3 } from 'three'
import { isNearly } from '../transforms/space'
import { BoundedCache, keyOf } from './bounded-cache'

export interface PlacedShape {
  shape: Shape
  position: Vector3
  quaternion: Quaternion
}

const JACOBI_SWEEPS = 8
const stretched = new WeakMap<Shape, BoundedCache<Shape>>()
const IDENTITY = /* @__PURE__ */ new Matrix4()
const ORIGIN = /* @__PURE__ */ new Vector3()
const UNTURNED = /* @__PURE__ */ new Quaternion()
const rebuilt = /* @__PURE__ */ new Matrix4()

function scaled(shape: Shape, scale: Vector3): Shape {
  const factors = scale.toArray()
  if (factors.every((factor) => Math.abs(factor - 1) < 1e-7)) return shape
  const cache = stretched.get(shape) ?? new BoundedCache()
  stretched.set(shape, cache)
  return cache.get(keyOf(factors), () => shape.scaled(factors))
}

/** The rotation after which the matrix's columns are at right angles, by Jacobi's method. */
function principalRotation(matrix: Matrix4): Quaternion {
  const rotation = new Quaternion()
  const [first, second] = [new Vector3(), new Vector3()]
  for (let turn = 0; turn < 3 * JACOBI_SWEEPS; turn++) {
    rebuilt.makeRotationFromQuaternion(rotation).premultiply(matrix)
    first.setFromMatrixColumn(rebuilt, (turn + 1) % 3)
    second.setFromMatrixColumn(rebuilt, (turn + 2) % 3)
    const angle = Math.atan((2 * first.dot(second)) / (first.lengthSq() - second.lengthSq())) / 2 || 0
    rotation.multiply(new Quaternion().setFromAxisAngle(new Vector3().setComponent(turn % 3, 1), angle))
  }
  return rotation
}

/** A shear is a rotation, a scale and another rotation. A compound applies the first two. */
function placeSheared(shape: Shape, matrix: Matrix4): PlacedShape {
  const principal = principalRotation(matrix)
  const [position, quaternion, scale] = [new Vector3(), new Quaternion(), new Vector3()]
  rebuilt.makeRotationFromQuaternion(principal).premultiply(matrix).decompose(position, quaternion, scale)
  const turned = new CompoundShape({ children: [{ shape, quaternion: principal.invert() }] })
  const [child] = (turned.scaled(scale) as CompoundShape).children
  return { shape: child.shape, position, quaternion: quaternion.multiply(principal) }
}

/** Gives nothing where the matrix flattens the shape, as a scale of 0 does. */
export function placeShape(shape: Shape, matrix: Matrix4): PlacedShape | undefined {
  if (matrix.equals(IDENTITY)) return { shape, position: ORIGIN, quaternion: UNTURNED }
  if (matrix.determinant() === 0) return undefined
  const { elements } = matrix
  const position = new Vector3().setFromMatrixPosition(matrix)
  const quaternion = new Quaternion()
  const scale = new Vector3(elements[0], elements[5], elements[10])
  const isExact = () => isNearly(matrix, rebuilt.compose(position, quaternion, scale))
  const isUnturned = scale.toArray().filter((factor) => factor < 0).length < 2 && isExact()
  if (!isUnturned) matrix.decompose(position, quaternion, scale)
  quaternion.normalize()
  return isUnturned || isExact() ? { shape: scaled(shape, scale), position, quaternion } : placeSheared(shape, matrix)
}
