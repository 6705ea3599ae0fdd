// What a file may ask for. A few bytes can instance any amount of work, so the work is counted, not only the bytes.
import { CaromError } from '../../math/errors'

export const MOST_BYTES = 256 * 2 ** 20
export const DEEPEST = 256
export const MOST_BODIES = 1_000_000
/** XML elements, and the values of a JSON text. Each takes far more memory than its few bytes. */
export const MOST_ELEMENTS = 16_000_000
/** Shapes, joints and nodes, after instancing. */
export const MOST_PARTS = 4_000_000
/** Vertices and triangle corners, counted again for each size that a mesh is used at. */
export const MOST_CORNERS = 50_000_000

export const tooMany = (what: string, most: number): CaromError =>
  new CaromError(`The file has more than ${most.toLocaleString('en-US')} ${what}, which is the limit`)

export class Budget {
  #spent = 0
  readonly #what: string
  readonly #most: number

  constructor(what: string, most: number) {
    this.#what = what
    this.#most = most
  }

  /** Call it before the memory is taken. */
  spend(amount: number): void {
    this.#spent += amount
    if (this.#spent > this.#most) throw tooMany(this.#what, this.#most)
  }
}

export const cornerBudget = (): Budget => new Budget('mesh vertices and corners after instancing', MOST_CORNERS)
