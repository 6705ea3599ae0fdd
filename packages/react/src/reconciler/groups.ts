import type { BuiltInGroup } from 'carom'

/**
 * Declare your collision groups here, and a misspelt one fails to compile:
 * `declare module 'carom/react' { interface Register { groups: 'player' | 'enemy' } }`
 */
export interface Register extends Record<never, never> {}

/** The registered names, or any string if there are none. */
export type OwnGroupName = Register extends { groups: infer Name extends string } ? Name : string

export type GroupName = BuiltInGroup | (string extends OwnGroupName ? string & {} : OwnGroupName)

/** Bits, a name or a list of names. */
export type Groups = number | GroupName | readonly GroupName[]

export interface FilterProps {
  /** The groups it belongs to. Unless given, the one named after what it is. */
  group?: Groups
  /** The groups it meets. Default all. */
  mask?: Groups
}
