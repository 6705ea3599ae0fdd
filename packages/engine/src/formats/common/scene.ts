import type { Constraint } from '../../constraints/constraint'
import type { RigidBody } from '../../dynamics/rigid-body'
import type { Vector3 } from '../../math/types'
import type { GroupInput } from '../../shapes/record'

/** Where one of the file's visual nodes belongs. */
export interface NodePlacement {
  /** A glTF node's index, or a COLLADA node's id. */
  node: number | string
  /** The body that it moves with. */
  body?: RigidBody
  /** Sixteen numbers by columns, from the node's space to the body's, or to the world's if there is no body. */
  matrix: number[]
}

/** What `world.addScene` takes. It is in metres with Y up, and belongs to no world yet. */
export interface ImportedScene {
  bodies: RigidBody[]
  constraints: Constraint[]
  /** Only if the file states it. */
  gravity?: Vector3
  /** The group names that its filters use, which the world gains. */
  groups: string[]
  disabledGroups: [GroupInput, GroupInput][]
  disabledPairs: [RigidBody, RigidBody][]
  /** For drawing the file's own visuals: the matrix from its space to the world's, and the nodes that differ from it. */
  visuals?: { matrix: number[]; placements: NodePlacement[] }
  /** All that was left out, guessed or approximated. */
  warnings: string[]
}

const MOST_WARNINGS = 1000

export function emptyScene(): ImportedScene {
  return { bodies: [], constraints: [], groups: [], disabledGroups: [], disabledPairs: [], warnings: [] }
}

export type Warn = (message: string) => void

/** Adds to `warnings`, each message once. */
export function warnInto(warnings: string[]): Warn {
  const seen = new Set<string>()
  return (message) => {
    if (seen.has(message)) return
    seen.add(message)
    if (seen.size <= MOST_WARNINGS) warnings.push(message)
    else warnings[MOST_WARNINGS] = `And ${seen.size - MOST_WARNINGS} more warnings`
  }
}
