/** 0, 1, … up to `count` - 1. */
export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index)

/** Gives a function that picks numbers between two bounds, the same ones on every visit. */
export function seeded(seed: number): (min?: number, max?: number) => number {
  let state = seed
  return (min = 0, max = 1) => {
    state = (state + 0x9e3779b9) | 0
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    return min + ((max - min) * (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0)) / 2 ** 32
  }
}
