// Fetches and reads a file once. The readers are imported only here, and late, so that other apps do not ship them.
import { CaromError } from 'carom'
import type { BspOptions, ColladaOptions, FileBytes, GltfOptions } from 'carom/formats'
import type { Object3D } from 'three'
import { reject } from '../transforms/read'
import { copyScene, type LoadedScene, readSceneFile } from './copies'
import { besideUrl, fetchBytes, messageOf, Resources, remembering } from './resources'
import { loadColladaVisuals, loadGltfVisuals } from './visuals'

/** A URL, or the file itself. */
export type SceneSource = string | URL | Blob | FileBytes
export type SceneOptions = ColladaOptions & GltfOptions & BspOptions

export interface SceneAsset {
  /** Tells one asset from another. */
  readonly key: number
  /** New bodies and joints each time. */
  create(): LoadedScene
  /** A new copy of the file's own visuals, if it has any. */
  createVisuals?(): Object3D
}

type Loads = Map<string, Promise<SceneAsset>>

const byUrl = new Map<string, Loads>()
const byObject = new WeakMap<object, Loads>()
let lastKey = 0

const isUrl = (src: SceneSource) => typeof src === 'string' || src instanceof URL

/** In a buffer of their own, which three's loader needs. */
async function bytesOf(src: SceneSource): Promise<Uint8Array<ArrayBuffer>> {
  if (isUrl(src)) return new Uint8Array(await fetchBytes(src))
  if (ArrayBuffer.isView(src)) return new Uint8Array(src.buffer, src.byteOffset, src.byteLength).slice()
  return new Uint8Array('arrayBuffer' in src ? await src.arrayBuffer() : src)
}

async function load(src: SceneSource, options: SceneOptions, wantsVisuals: boolean): Promise<SceneAsset> {
  const key = ++lastKey
  const [formats, bytes] = await Promise.all([import('carom/formats'), bytesOf(src)])
  const format = formats.detectFormat(bytes)
  if (!format) throw new CaromError(`${isUrl(src) ? src : 'src'} is not a COLLADA, glTF, BSP or Carom scene file`)
  if (format === 'carom') {
    const warnings: string[] = []
    const text = formats.decodeText(bytes, (warning) => warnings.push(warning))
    return { key, create: () => readSceneFile(text, warnings) }
  }
  const given = options.resolve ?? (isUrl(src) ? besideUrl(src) : undefined)
  const resolve = given && remembering(given)
  const read = { collada: formats.importCollada, gltf: formats.importGltf, bsp: formats.importBsp }[format]
  const scene = await read(bytes, { ...options, resolve })
  const asset = { key, create: () => copyScene(scene) }
  if (!wantsVisuals || format === 'bsp') return asset
  try {
    const resources = new Resources(resolve, scene.warnings)
    const [{ clone }, visuals] = await Promise.all([
      import('three/addons/utils/SkeletonUtils.js'),
      format === 'gltf' ? loadGltfVisuals(bytes, resources) : loadColladaVisuals(formats.decodeText(bytes), resources),
    ])
    return { ...asset, createVisuals: visuals && (() => clone(visuals)) }
  } catch (error) {
    scene.warnings.push(`three could not load the file's visuals, so its shapes are shown: ${messageOf(error)}`)
    return asset
  }
}

/** The same promise for the same request, as Suspense needs. */
export function loadScene(src: SceneSource, options: SceneOptions, wantsVisuals: boolean): Promise<SceneAsset> {
  if (!src || !['string', 'object'].includes(typeof src)) reject('src', "a URL, a Blob or the file's bytes", src)
  const loads: Loads = (isUrl(src) ? byUrl.get(String(src)) : byObject.get(src)) ?? new Map()
  if (isUrl(src)) byUrl.set(String(src), loads)
  else byObject.set(src, loads)
  const request = JSON.stringify([options.units, options.scale, options.playerClip, wantsVisuals])
  const loading = loads.get(request) ?? load(src, options, wantsVisuals)
  loads.set(request, loading)
  return loading
}

/** Drops what `<PhysicsScene>` remembers of a file, or of its failure, so that the next render reads it again. */
export function forgetPhysicsScene(src: SceneSource): void {
  if (isUrl(src)) byUrl.delete(String(src))
  else byObject.delete(src)
}
