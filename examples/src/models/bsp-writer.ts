// Writes the parts of a Quake 3 map that collision needs. All is in map units, with Z up.
type Point = readonly number[]

/** The space behind all its planes, each `[x, y, z, distance]` with the normal pointing out. */
export interface Brush {
  planes: readonly Point[]
  /** Default 1, solid. */
  contents?: number
}

export interface MapModel {
  brushes: readonly Brush[]
  /** Each is a grid of control points, of odd width and height. */
  patches?: readonly (readonly (readonly Point[])[])[]
}

const HEADER_BYTES = 144
const PATCH = 2

export function boxBrush(min: Point, max: Point, ...cuts: Point[]): Brush {
  const along = (axis: number, sign: number, end: number) =>
    [0, 1, 2, 3].map((at) => sign * [+(at === axis), end][+(at === 3)])
  const unit = (plane: Point) => plane.map((value) => value / Math.hypot(...plane.slice(0, 3)))
  const sides = [0, 1, 2].flatMap((axis) => [along(axis, -1, min[axis]), along(axis, 1, max[axis])])
  return { planes: [...sides, ...cuts.map(unit)] }
}

const zeros = (count: number) => new Array<number>(count).fill(0)
const asInts = (floats: Point) => [...new Int32Array(Float32Array.from(floats).buffer)]

/** Model 0 is the world, and entities name the others as `*1`, `*2`. */
export function writeBsp(models: readonly MapModel[], entities: readonly object[]): Uint8Array<ArrayBuffer> {
  const [planes, sides, brushes, vertices, faces, modelRecords]: number[][][] = [[], [], [], [], [], []]
  const shaders = [...new Set([1, ...models.flatMap((model) => model.brushes.map(({ contents = 1 }) => contents))])]
  for (const { brushes: own, patches = [] } of models) {
    modelRecords.push([...zeros(6), faces.length, patches.length, brushes.length, own.length])
    for (const { planes: bounds, contents = 1 } of own) {
      brushes.push([sides.length, bounds.length, shaders.indexOf(contents)])
      for (const plane of bounds) sides.push([planes.push(asInts(plane)) - 1, 0])
    }
    for (const rows of patches) {
      faces.push([0, -1, PATCH, vertices.length, rows.flat().length, ...zeros(19), rows[0].length, rows.length])
      for (const point of rows.flat()) vertices.push([...asInts(point), ...zeros(8)])
    }
  }
  const blockOf = (entity: object) => Object.entries(entity).map(([key, value]) => `"${key}" "${value}"\n`)
  const text = entities.map((entity) => `{\n${blockOf(entity).join('')}}\n`).join('')
  const tables = {
    1: shaders.map((contents) => [...zeros(17), contents]),
    2: planes,
    7: modelRecords,
    8: brushes,
    9: sides,
    10: vertices,
    13: faces,
  }
  const lumps = Object.entries(tables).map(
    ([index, records]) => [+index, new Uint8Array(Int32Array.from(records.flat()).buffer)] as const,
  )
  lumps.push([0, new TextEncoder().encode(`${text}\0`)])

  const file = new Uint8Array(lumps.reduce((size, [, bytes]) => size + bytes.length, HEADER_BYTES))
  const header = new Int32Array(file.buffer, 0, HEADER_BYTES / 4)
  file.set(new TextEncoder().encode('IBSP'))
  header[1] = 46
  let offset = HEADER_BYTES
  for (const [index, bytes] of lumps) {
    header.set([offset, bytes.length], 2 + 2 * index)
    file.set(bytes, offset)
    offset += bytes.length
  }
  return file
}
