import type { Matrix } from '../math/matrix'
import type { Quat, Vec } from '../math/types'

/** A record that a shape writes for the kernel. Fields are word offsets from the generated layout. */
export class RecordImage {
  readonly ints: Int32Array
  readonly floats: Float32Array
  /** Fields that will point to a copy of an array, or to another shape. */
  readonly arrays: [field: number, data: RecordImage | Int32Array | Uint32Array | Float32Array][] = []
  readonly shapes: [field: number, shape: object][] = []

  constructor(words: number) {
    this.ints = new Int32Array(words)
    this.floats = new Float32Array(this.ints.buffer)
  }

  setVec(field: number, v: Vec | Quat): void {
    this.floats.set(v, field)
  }

  setMatrix(field: number, matrix: Matrix): void {
    for (const [index, column] of matrix.entries()) this.setVec(field + index * 4, column)
  }
}

/** What a shape needs from the world that it is written into. */
export interface RecordContext {
  groupBits(name: string, groups: GroupInput): number
}

/** Bits, a group's name, or a list of names. */
export type GroupInput<Name extends string = string> = number | Name | readonly Name[]
