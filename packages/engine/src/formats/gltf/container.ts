// Opens a .gltf or a .glb.
import { CaromError, describe } from '../../math/errors'
import { readString } from '../../math/input'
import { type FileData, magicOf, readBytes, readText, viewOf, wrongFormat } from '../common/file'
import { parseJson } from '../common/json'
import type { Warn } from '../common/scene'
import { Entry } from './json'

const HEADER_BYTES = 12
const CHUNK_HEADER_BYTES = 8

export interface Container {
  readonly root: Entry
  /** A .glb's own buffer. */
  readonly binary?: Uint8Array
}

function chunksOf(bytes: Uint8Array): Map<string, Uint8Array> {
  const view = viewOf(bytes)
  const need = (what: string, end: number) => {
    if (end > bytes.length)
      throw new CaromError(`The .glb is cut off at offset ${bytes.length}: ${what} ends at offset ${end}`)
  }
  need('its header', HEADER_BYTES)
  const [version, length] = [view.getUint32(4, true), view.getUint32(8, true)]
  if (version !== 2) throw new CaromError(`The .glb says version ${version} at offset 4, but only version 2 is read`)
  need('by its header it', length)
  const chunks = new Map<string, Uint8Array>()
  for (let start = HEADER_BYTES + CHUNK_HEADER_BYTES; start <= length && chunks.size < 8; ) {
    const end = start + view.getUint32(start - CHUNK_HEADER_BYTES, true)
    need(`the chunk at offset ${start - CHUNK_HEADER_BYTES}`, end)
    const type = magicOf(bytes.subarray(start - 4))
    if (chunks.has(type)) break
    chunks.set(type, bytes.subarray(start, end))
    start = end + CHUNK_HEADER_BYTES
  }
  if (!chunks.get('JSON')?.length) throw new CaromError(`The .glb has no JSON chunk at offset ${HEADER_BYTES}`)
  return chunks
}

export function openGltf(data: FileData, warn: Warn): Container {
  const bytes = typeof data === 'string' ? undefined : readBytes('data', data)
  const chunks = bytes && magicOf(bytes) === 'glTF' ? chunksOf(bytes) : undefined
  const text = readText(chunks?.get('JSON') ?? data, warn)
  if (!text.trimStart().startsWith('{'))
    throw wrongFormat(data, 'gltf', 'at offset 0 it has neither JSON nor the header of a .glb')
  const root = new Entry('', parseJson(text))
  const version = root.child('asset')?.get('version', readString)
  if (version === undefined) throw wrongFormat(data, 'gltf', 'its JSON, from line 1, has no asset.version')
  if (!/^2(\.|$)/.test(version)) throw new CaromError(`asset.version is ${describe(version)}, but only glTF 2 is read`)
  return { root, binary: chunks?.get('BIN\0') }
}
