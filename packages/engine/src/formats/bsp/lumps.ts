// The header of a Quake 3 map, and checked access to its tables of records.
import { CaromError } from '../../math/errors'
import type { Vec } from '../../math/types'
import { magicOf, viewOf, wrongFormat } from '../common/file'

const VERSION = 46
const HEADER_BYTES = 144

/** For each lump that collision needs: its place in the header, and the bytes of one record. */
const LAYOUT = {
  entities: [0, 1],
  shaders: [1, 72],
  planes: [2, 16],
  models: [7, 40],
  brushes: [8, 12],
  sides: [9, 8],
  vertices: [10, 44],
  faces: [13, 104],
} as const

const RELATIVES: Record<string, string> = {
  '29': 'a Quake 1 map (version 29)',
  '30': 'a Half-Life map (version 30)',
  BSP2: 'a Quake 1 map (BSP2)',
  'IBSP 38': 'a Quake 2 map (IBSP version 38)',
  'IBSP 47': 'a Quake Live or Wolfenstein map (IBSP version 47)',
  VBSP: 'a Source engine map (VBSP)',
  RBSP: 'a Raven map (RBSP)',
  FBSP: 'a Qfusion map (FBSP)',
}

/** One record. Its fields are named by their offsets in bytes. */
export class LumpRecord {
  readonly #view: DataView
  readonly #name: string
  readonly offset: number

  constructor(view: DataView, name: string, offset: number) {
    this.#view = view
    this.#name = name
    this.offset = offset
  }

  get label(): string {
    return `${this.#name}, at offset ${this.offset}`
  }

  fail(problem: string): never {
    throw new CaromError(`${this.label}: ${problem}`)
  }

  int(field: number): number {
    return this.#view.getInt32(this.offset + field, true)
  }

  float(field: number): number {
    const value = this.#view.getFloat32(this.offset + field, true)
    return Number.isFinite(value) ? value : this.fail(`it holds ${value} where a number belongs`)
  }

  vector(field: number): Vec {
    return [this.float(field), this.float(field + 4), this.float(field + 8)]
  }
}

export class Lump {
  readonly bytes: Uint8Array
  readonly count: number
  readonly #view: DataView
  readonly #name: keyof typeof LAYOUT
  readonly #start: number

  constructor(file: Uint8Array, name: keyof typeof LAYOUT) {
    const [place, size] = LAYOUT[name]
    this.#view = viewOf(file)
    this.#name = name
    const entry = new LumpRecord(this.#view, `The header's entry for ${name}`, 8 + place * 8)
    const [start, length] = [entry.int(0), entry.int(4)]
    if (start < 0 || length < 0 || length % size) entry.fail(`${length} bytes at ${start} are not whole records`)
    this.#start = start
    this.bytes = file.subarray(start, start + length)
    this.count = length / size
  }

  /** The `count` records from `first` on, which `user` names. */
  range(user: Pick<LumpRecord, 'fail'>, first: number, count: number): LumpRecord[] {
    if (count < 0 || (count > 0 && (first < 0 || first + count > this.count)))
      user.fail(`it names ${count} of the ${this.#name} from number ${first}, but there are ${this.count}`)
    const records: LumpRecord[] = []
    for (let index = first; index < first + count; index++)
      records.push(new LumpRecord(this.#view, `${this.#name}[${index}]`, this.#start + index * LAYOUT[this.#name][1]))
    return records
  }

  at(user: Pick<LumpRecord, 'fail'>, index: number): LumpRecord {
    return this.range(user, index, 1)[0]
  }
}

export type Lumps = Record<keyof typeof LAYOUT, Lump>

function checkVersion(bytes: Uint8Array): void {
  const magic = magicOf(bytes)
  const [first, version] = bytes.length < 8 ? [] : [0, 4].map((offset) => viewOf(bytes).getInt32(offset, true))
  if (magic === 'IBSP' && (version === VERSION || version === undefined)) return
  const relative = [`${magic} ${version}`, magic, `${first}`].find((key) => Object.hasOwn(RELATIVES, key))
  if (!relative && magic !== 'IBSP') throw wrongFormat(bytes, 'bsp', 'it does not have IBSP at offset 0')
  const found = relative ? RELATIVES[relative] : `a map of IBSP version ${version}`
  throw new CaromError(`By its header at offset 0 this is ${found}, but only Quake 3 maps (IBSP ${VERSION}) are read`)
}

export function readLumps(bytes: Uint8Array): Lumps {
  checkVersion(bytes)
  const need = (what: string, end: number) => {
    if (end > bytes.length)
      throw new CaromError(`The map is cut off at offset ${bytes.length}: ${what} ends at offset ${end}`)
  }
  need('its header', HEADER_BYTES)
  for (let entry = 8; entry < HEADER_BYTES; entry += 8) {
    const [start, length] = [entry, entry + 4].map((offset) => viewOf(bytes).getInt32(offset, true))
    if (length > 0) need(`lump ${entry / 8 - 1}`, start + length)
  }
  const names = Object.keys(LAYOUT) as (keyof Lumps)[]
  return Object.fromEntries(names.map((name) => [name, new Lump(bytes, name)])) as Lumps
}
