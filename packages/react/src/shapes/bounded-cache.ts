/** Enough for any scene's repeats, and an animated size cannot fill memory. */
const CAPACITY = 256

/** Remembers the latest values made. */
export class BoundedCache<Value> {
  readonly #values = new Map<string, Value>()

  get(key: string, make: () => Value): Value {
    if (this.#values.has(key)) return this.#values.get(key) as Value
    const value = make()
    if (this.#values.size === CAPACITY) this.#values.delete(this.#values.keys().next().value as string)
    this.#values.set(key, value)
    return value
  }
}

/** Sizes that differ only by rounding give one key. */
export const keyOf = (numbers: readonly number[]): string => numbers.map((each) => each.toPrecision(7)).join()
