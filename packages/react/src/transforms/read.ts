// Readers for the props that never reach the engine as they are.
import { CaromError, type QuaternionInput, type VectorInput } from 'carom'
import { Euler, type EulerOrder, type Quaternion, type Vector3 } from 'three'

export interface TransformProps {
  /** In metres, in the parent's space. */
  position?: VectorInput
  /** In radians: Euler angles, as three takes them. */
  rotation?: VectorInput | readonly [x: number, y: number, z: number, order: EulerOrder]
  /** The rotation as a quaternion. It comes before `rotation`. */
  quaternion?: QuaternionInput
  /** A factor, or one for each axis. It scales shapes as well as meshes, and a negative one mirrors them. Default 1. */
  scale?: number | VectorInput
}

export const POSE_PROPS = ['position', 'rotation', 'quaternion'] as const
export const TRANSFORM_PROPS = [...POSE_PROPS, 'scale'] as const

const ORDERS = ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX']
const euler = /* @__PURE__ */ new Euler()

function spell(value: unknown): string {
  if (Array.isArray(value)) return `[${value.slice(0, 8).map(spell).join(', ')}]`
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'function') return 'a function'
  return typeof value === 'object' && value !== null ? `{ ${Object.keys(value).slice(0, 6).join(', ')} }` : `${value}`
}

export function reject(name: string, expected: string, value: unknown): never {
  throw new CaromError(`${name} must be ${expected}, but is ${spell(value)}`)
}

function partsOf(value: unknown, count: number): unknown[] {
  if (typeof value !== 'object' || value === null) return []
  if (Array.isArray(value)) return value
  if ('length' in value) return Array.from(value as ArrayLike<unknown>)
  const { x, y, z, w } = value as Quaternion
  return count === 3 ? [x, y, z] : [x, y, z, w]
}

const areNumbers = (parts: unknown[], count: number): parts is number[] =>
  parts.length === count && parts.every(Number.isFinite)

export function readVector(name: string, value: unknown, target: Vector3): Vector3 {
  const parts = partsOf(value, 3)
  return areNumbers(parts, 3)
    ? target.fromArray(parts)
    : reject(name, '[x, y, z] or { x, y, z } with finite numbers', value)
}

export function readScale(scale: TransformProps['scale'], target: Vector3): Vector3 {
  if (scale === undefined) return target.setScalar(1)
  return readVector('scale', typeof scale === 'number' ? [scale, scale, scale] : scale, target)
}

export const hasRotation = (props: TransformProps) => props.quaternion !== undefined || props.rotation !== undefined

export function readRotation({ quaternion, rotation }: TransformProps, target: Quaternion): Quaternion {
  if (quaternion !== undefined) {
    const parts = partsOf(quaternion, 4)
    return areNumbers(parts, 4) && parts.some(Boolean)
      ? target.fromArray(parts).normalize()
      : reject('quaternion', '[x, y, z, w] or { x, y, z, w } with finite numbers, not all 0', quaternion)
  }
  if (rotation === undefined) return target.identity()
  const parts = [...partsOf(rotation, 3)]
  const order = (parts.length === 4 ? parts.pop() : (rotation as Partial<Euler> | null)?.order) ?? 'XYZ'
  return areNumbers(parts, 3) && ORDERS.includes(order as string)
    ? target.setFromEuler(euler.set(parts[0], parts[1], parts[2], order as EulerOrder))
    : reject('rotation', 'three finite angles in radians', rotation)
}

interface Placeable {
  position: Vector3
  quaternion: Quaternion
  scale: Vector3
}

/** What is not given returns to its default. */
export function applyTransform(object: Placeable, props: TransformProps): void {
  readVector('position', props.position ?? [0, 0, 0], object.position)
  readRotation(props, object.quaternion)
  readScale(props.scale, object.scale)
}
