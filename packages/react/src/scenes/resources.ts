// The files beside a scene: its buffers and textures.
import { CaromError } from 'carom'
import type { FileBytes, GltfOptions } from 'carom/formats'
import { LoadingManager } from 'three'

export type Resolve = NonNullable<GltfOptions['resolve']>

/** One white pixel, for a texture that cannot be had. */
const BLANK = 'data:image/gif;base64,R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs='

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

export async function fetchBytes(url: string | URL): Promise<ArrayBuffer> {
  const response = await fetch(url).catch((cause: unknown) => {
    throw new CaromError(`Could not fetch ${url}: ${messageOf(cause)}`, { cause })
  })
  if (!response.ok) throw new CaromError(`Could not fetch ${url}: status ${response.status}`)
  return response.arrayBuffer()
}

/** A file may name its neighbours on the same origin, and nothing else. */
export function besideUrl(url: string | URL): Resolve {
  return (uri) => {
    const base = new URL(url, globalThis.document?.baseURI)
    const target = new URL(uri, base)
    if (target.origin !== base.origin || target.protocol !== base.protocol)
      throw new CaromError('it is not on the same origin as the scene. Pass resolve to allow it')
    return fetchBytes(target)
  }
}

/** Asks for each URI once, since the physics and the visuals share buffers. */
export function remembering(resolve: Resolve): Resolve {
  const known = new Map<string, FileBytes | Promise<FileBytes>>()
  return (uri) => {
    const bytes = known.get(uri) ?? resolve(uri)
    known.set(uri, bytes)
    return bytes
  }
}

/** Keeps three's loaders from fetching anything but what `provide` has been given by `resolve`. */
export class Resources {
  readonly manager = new LoadingManager()
  readonly #urls = new Map<string, string>()
  readonly #resolve: Resolve | undefined
  readonly #warnings: string[]

  constructor(resolve: Resolve | undefined, warnings: string[]) {
    this.#resolve = resolve
    this.#warnings = warnings
    this.manager.setURLModifier((url) => (/^(data|blob):/.test(url) ? url : (this.#urls.get(url) ?? BLANK)))
  }

  /** Returns whether all could be had. */
  async provide(uris: readonly string[]): Promise<boolean> {
    const outside = [...new Set(uris)].filter((uri) => !uri.startsWith('data:'))
    const fetchOne = async (uri: string) => {
      try {
        if (!this.#resolve) throw new CaromError('pass resolve to provide it')
        this.#urls.set(uri, URL.createObjectURL(new Blob([(await this.#resolve(uri)) as BlobPart])))
      } catch (error) {
        this.#warnings.push(`The visuals lack the file ${JSON.stringify(uri)}: ${messageOf(error)}`)
      }
    }
    await Promise.all(outside.map(fetchOne))
    return outside.every((uri) => this.#urls.has(uri))
  }

  /** Runs a loader, and waits for the textures that it leaves loading. */
  async run<T>(load: () => T | Promise<T>): Promise<T> {
    const { manager } = this
    const finished = new Promise<void>((resolve) => Object.assign(manager, { onLoad: resolve }))
    manager.itemStart('scene')
    try {
      return await load()
    } finally {
      manager.itemEnd('scene')
      await finished
      for (const url of this.#urls.values()) URL.revokeObjectURL(url)
    }
  }
}
