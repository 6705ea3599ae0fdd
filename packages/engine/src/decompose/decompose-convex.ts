import { reject } from '../math/errors'
import { optional, readFunction, readInteger, readNonNegative, readObject } from '../math/input'
import { CompoundShape } from '../shapes/compound'
import { type MeshInput, readMesh } from '../shapes/triangle-mesh'

export interface DecomposeOptions {
  /** The most convex parts to make. Default 32. */
  maxParts?: number
  /**
   * How far a part may stand off the surface, as a share of the mesh's diagonal. Parts are added until this is met or
   * `maxParts` is reached. Dents shallower than about 0.005 are not seen. Default 0.01.
   */
  maxError?: number
  /** Called with the share of the work that is done, which rises to 1. */
  onProgress?: (share: number) => void
  /** Aborting it stops the work, and rejects the promise with the signal's reason. */
  signal?: AbortSignal
}

function readSignal(name: string, value: unknown): AbortSignal {
  const signal = value as AbortSignal | null
  return typeof signal?.aborted === 'boolean' ? signal : reject(name, 'an AbortSignal', value)
}

/**
 * Covers a mesh with a few convex hulls, which collide faster than its triangles. The mesh may be open or unwelded.
 * The work is done in short slices, so the page stays responsive, and its code is loaded by the first call.
 */
export async function decomposeConvex(mesh: MeshInput, options: DecomposeOptions = {}): Promise<CompoundShape> {
  const { positions, indices } = readMesh(readObject('mesh', mesh))
  readObject('options', options)
  const maxParts = optional((name, value) => readInteger(name, value, 1), 'maxParts', options.maxParts, 32)
  const maxError = optional(readNonNegative, 'maxError', options.maxError, 0.01)
  const onProgress = optional(readFunction<(share: number) => void>, 'onProgress', options.onProgress, undefined)
  const signal = optional(readSignal, 'signal', options.signal, undefined)
  const { decompose, runInSlices } = await import('./decompose')
  const hulls = await runInSlices(decompose(positions, indices, maxParts, maxError), onProgress, signal)
  return new CompoundShape({ children: hulls.map((shape) => ({ shape })) })
}
