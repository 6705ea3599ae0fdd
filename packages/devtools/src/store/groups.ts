import type { CollisionObject, World } from 'carom'

export const GROUP_COUNT = 32
const BUILT_IN = 0b111111

/** The same number for a cell of the matrix and its mirror image. */
export const cellOf = (a: number, b: number): number => Math.min(a, b) * GROUP_COUNT + Math.max(a, b)

export function indicesOf(bits: number): number[] {
  const indices: number[] = []
  for (let rest = bits | 0; rest !== 0; rest &= rest - 1) indices.push(31 - Math.clz32(rest & -rest))
  return indices
}

export const groupName = (world: World, index: number): string => world.groups[index] ?? `bit ${index}`

/** Those that have a name or bodies. The app's own come first, being what it is most often about. */
export const groupsToShow = (world: World, counts: readonly number[]): number[] =>
  [...indicesOf(~BUILT_IN), ...indicesOf(BUILT_IN)].filter((index) => index < world.groups.length || counts[index] > 0)

export const groupsOf = (world: World, body: CollisionObject): number[] => indicesOf(world.groupBits(body.group))

/** A group or a mask in the form that a person would write: names where every bit has one, and otherwise bits. */
export function spellBits(world: World, bits: number): string | string[] | number {
  const names = indicesOf(bits).map((index) => world.groups[index])
  if (!names.every((name) => name !== undefined)) return bits >>> 0
  return names.length === 1 ? names[0] : names
}

const HUES = [140, 215, 28, 55, 300, 180, 350, 262, 90, 200, 10, 325]

/** As 0xRRGGBB: a colour for a group or an island that differs from its neighbours'. */
export function colorAt(index: number): number {
  const hue = HUES[index % HUES.length] + 17 * Math.floor(index / HUES.length)
  const channel = (offset: number) => {
    const turn = (offset + hue / 30) % 12
    return Math.round(255 * (0.56 - 0.36 * Math.max(-1, Math.min(turn - 3, 9 - turn, 1))))
  }
  return (channel(0) << 16) | (channel(8) << 8) | channel(4)
}
