import { Color, Euler, MathUtils, Quaternion } from 'three'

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

/** A unit quaternion from turns in radians about X, Y and Z. */
export const turned = (x: number, y: number, z: number): Quaternion => new Quaternion().setFromEuler(new Euler(x, y, z))

/** The colour a share of the way along a row of colours. */
export function blend(colors: readonly string[], share: number): string {
  const along = MathUtils.clamp(share, 0, 1) * (colors.length - 1)
  const [from, to] = [colors[Math.floor(along)], colors[Math.ceil(along)]]
  return `#${new Color(from).lerp(new Color(to), along % 1).getHexString()}`
}
