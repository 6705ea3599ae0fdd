/** Seeded choices. */
export class Random {
  #state

  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1)
  }

  /** From 0 up to 1. */
  next() {
    this.#state = (this.#state + 0x9e3779b9) | 0
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }

  below(count) {
    return Math.floor(this.next() * count)
  }

  chance(share) {
    return this.next() < share
  }

  /** With few digits, so that it reads well in a script. */
  between(low, high) {
    return Number((low + this.next() * (high - low)).toPrecision(3))
  }

  pick(choices) {
    return choices[this.below(choices.length)]
  }

  /** Calls one of the `[weight, make]` entries. */
  weighted(entries) {
    let left = this.next() * entries.reduce((sum, [weight]) => sum + weight, 0)
    for (const [weight, make] of entries) {
      left -= weight
      if (left < 0) return make()
    }
  }

  times(count, make) {
    return Array.from({ length: count }, (_, index) => make(index))
  }
}
