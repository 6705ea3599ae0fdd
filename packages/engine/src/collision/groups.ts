import { CaromError } from '../math/errors'
import { readList, readString } from '../math/input'
import type { GroupInput } from '../shapes/record'

export const BUILT_IN_GROUPS = ['default', 'static', 'kinematic', 'debris', 'sensor', 'character'] as const
export type BuiltInGroup = (typeof BUILT_IN_GROUPS)[number]

export const GROUP_COUNT = 32
export const ALL_GROUPS = 0xffffffff

export function bitIndices(bits: number): number[] {
  return Array.from({ length: GROUP_COUNT }, (_, index) => index).filter((index) => bits & (1 << index))
}

export function readGroupNames(own: readonly string[]): readonly string[] {
  const names: string[] = [...BUILT_IN_GROUPS]
  for (const [index, name] of readList('groups', own).entries()) {
    if (names.includes(readString(`groups[${index}]`, name)))
      throw new CaromError(`groups[${index}] repeats the name "${name}"`)
    names.push(name)
  }
  if (names.length > GROUP_COUNT)
    throw new CaromError(
      `groups has ${own.length} names, but there is room for ${GROUP_COUNT - BUILT_IN_GROUPS.length}`,
    )
  return Object.freeze(names)
}

/** A world's group names, and its matrix of which groups may meet. */
export class Groups {
  names: readonly string[]
  /** For each group, the bits of those that it may not meet. */
  barred: readonly number[] = new Array<number>(GROUP_COUNT).fill(0)

  constructor(own: readonly string[] = []) {
    this.names = readGroupNames(own)
  }

  /** `name` is what errors call the argument. */
  bits(name: string, groups: GroupInput): number {
    if (typeof groups === 'number') return groups >>> 0
    if (typeof groups !== 'string') return groups.reduce((bits, group) => bits | this.bits(name, group), 0) >>> 0
    const index = this.names.indexOf(groups)
    if (index < 0)
      throw new CaromError(`${name} names the unknown group "${groups}". This world has: ${this.names.join(', ')}`)
    return 2 ** index
  }

  namesOf(bits: number): string[] {
    return bitIndices(bits).map((index) => this.names[index] ?? `bit ${index}`)
  }

  allows(bitsA: number, bitsB: number): boolean {
    return bitIndices(bitsA).some((index) => (bitsB & ~this.barred[index]) !== 0)
  }

  setAllowed(bitsA: number, bitsB: number, allowed: boolean): void {
    this.barred = this.barred.map((row, index) => {
      const others = (bitsA & (1 << index) ? bitsB : 0) | (bitsB & (1 << index) ? bitsA : 0)
      return (allowed ? row & ~others : row | others) >>> 0
    })
  }
}
