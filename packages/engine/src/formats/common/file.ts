// From what the caller has to bytes or text, and which format that is.
import { CaromError, reject } from '../../math/errors'
import { MOST_BYTES } from './limits'

export type FileBytes = ArrayBuffer | ArrayBufferView
export type FileData = string | FileBytes
/** 'carom' is the scene file that `world.toJSON()` gives. */
export type FileFormat = 'collada' | 'gltf' | 'bsp' | 'carom'

const HEAD_BYTES = 1024
/** Of every kind of map, so that the reader can refuse the others by name. */
const BSP_MAGICS = ['IBSP', 'VBSP', 'RBSP', 'FBSP', 'BSP2', '\x1d\0\0\0', '\x1e\0\0\0']
const FORMATS: Record<FileFormat, [name: string, reader: string]> = {
  collada: ['COLLADA', 'importCollada'],
  gltf: ['glTF', 'importGltf'],
  bsp: ['BSP', 'importBsp'],
  carom: ['Carom scene', 'World.fromJSON'],
}

function checkSize(size: number): void {
  if (size === 0) throw new CaromError('The file is empty')
  if (size > MOST_BYTES)
    throw new CaromError(`The file is ${Math.ceil(size / 2 ** 20)} MiB, but the limit is ${MOST_BYTES / 2 ** 20} MiB`)
}

export function readBytes(name: string, data: unknown): Uint8Array {
  // By tag, since a buffer from another realm is no instance of this one's class.
  const isBuffer = /ArrayBuffer]$/.test(Object.prototype.toString.call(data))
  if (!isBuffer && !ArrayBuffer.isView(data)) reject(name, "the file's bytes, as an ArrayBuffer or a Uint8Array", data)
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data as ArrayBuffer)
  checkSize(bytes.length)
  return bytes
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
export const magicOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 4))

/** Markup starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function wideEncodingOf([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((second === 0 || second === 0xfe || first === 0) && third === 0 && fourth === 0 && first !== 0) return 'utf-32le'
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && fourth === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && third === 0)) return 'utf-16be'
  return first === 0 && second === 0 ? 'utf-32be' : undefined
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding)
  } catch {
    throw new CaromError(`The file's encoding, ${encoding}, cannot be read. Save it as UTF-8`)
  }
}

function decode(bytes: Uint8Array, warn?: (message: string) => void): string {
  const wide = wideEncodingOf(bytes)
  if (wide) return decoderFor(wide).decode(bytes)
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES))
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1]
  if (declared && !/^(utf|ucs|unicode|(us-)?ascii)/i.test(declared)) return decoderFor(declared).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    warn?.('The file is not valid UTF-8 and names no other encoding, so it was read as Latin-1. Names may look wrong')
    return decoderFor('latin1').decode(bytes)
  }
}

/** The text, without a byte-order mark or the padding that some tools leave at the end. */
export function readText(data: unknown, warn?: (message: string) => void): string {
  if (typeof data === 'string') checkSize(data.length)
  const text = typeof data === 'string' ? data : decode(readBytes('data', data), warn)
  let end = text.length
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--
  return text.slice(text.startsWith('\uFEFF') ? 1 : 0, end)
}

/** A text file's content, in the encoding that its byte-order mark or its XML declaration gives. `warn` hears of a guess. */
export const decodeText = (data: FileData, warn?: (message: string) => void): string => readText(data, warn)

/** Which format a file is, from its content; `undefined` if it is none that Carom reads. */
export function detectFormat(data: FileData): FileFormat | undefined {
  const bytes = typeof data === 'string' ? undefined : readBytes('data', data)
  const magic = bytes && magicOf(bytes)
  if (magic === 'glTF') return 'gltf'
  if (magic && BSP_MAGICS.includes(magic)) return 'bsp'
  if (bytes && wideEncodingOf(bytes)?.startsWith('utf-32')) return undefined
  const text = readText(data).trimStart()
  if (text.startsWith('<')) return /<([^\s<>:]+:)?COLLADA[\s>/]/.test(text) ? 'collada' : undefined
  if (!text.startsWith('{')) return undefined
  return /"format"\s*:\s*"carom-scene"/.test(text) ? 'carom' : /"asset"\s*:/.test(text) ? 'gltf' : undefined
}

/** The error for a file that is not of the `wanted` format, which says what it is where that shows. */
export function wrongFormat(data: FileData, wanted: FileFormat | undefined, evidence: string): CaromError {
  const found = detectFormat(data)
  const magic = typeof data === 'string' ? '' : magicOf(readBytes('data', data))
  const isArchive = magic.startsWith('PK') || magic.startsWith('\x1f\x8b')
  const hint = isArchive ? '. It is a compressed archive: unpack it first' : ''
  const advice = found && found !== wanted ? `. It is a ${FORMATS[found][0]} file: use ${FORMATS[found][1]}` : hint
  const name = wanted ? FORMATS[wanted][0] : 'COLLADA, glTF, BSP or Carom scene'
  return new CaromError(`This is not a ${name} file: ${evidence}${advice}`)
}
