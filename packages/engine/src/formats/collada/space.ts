// From the file's units and up axis to metres with Y up.
import { describe } from '../../math/errors'
import { apply, type Matrix, scaleMatrix } from '../../math/matrix'
import type { Vec } from '../../math/types'
import { add, length, ZERO } from '../../math/vector'
import { type Affine, stretchBy, UNMOVED, UNSTRETCHED } from '../common/affine'
import type { ColladaDocument } from './document'
import { parseNumber } from './values'
import { childOf, fail } from './xml'

export type ColladaUnits = 'auto' | 'convert' | 'keep'

export interface Space {
  /** Metres for each of the file's units. */
  readonly unit: number
  /** Takes the file's up axis to Y. */
  readonly turn: Matrix
  readonly toWorld: Affine
}

const EARTH_GRAVITY = 9.81
const TURNS: Record<string, Matrix> = {
  X_UP: [
    [0, 1, 0],
    [-1, 0, 0],
    [0, 0, 1],
  ],
  Y_UP: UNSTRETCHED,
  Z_UP: [
    [1, 0, 0],
    [0, 0, -1],
    [0, 1, 0],
  ],
}

function unitOf(document: ColladaDocument, units: ColladaUnits, gravity: number): number {
  const element = childOf(childOf(document.root, 'asset'), 'unit')
  const text = element?.attributes.meter?.trim()
  if (!element || !text || units === 'keep') return 1
  const meter = parseNumber(element, text)
  if (!(meter > 0 && meter < Infinity)) fail(element, `meter must be above 0, but is ${text}`)
  const oddness = (strength: number) => Math.abs(Math.log(strength / EARTH_GRAVITY))
  if (units === 'convert' || !(oddness(gravity) < oddness(gravity * meter))) return meter
  document.warn(
    element,
    `The unit is ${meter} m, but a gravity of ${Number(gravity.toPrecision(4))} shows that the scene was made to run ` +
      "in its own numbers, so they were kept as metres. Pass units: 'convert' to scale them",
  )
  return 1
}

function turnOf(document: ColladaDocument, [x, y, z]: Vec): Matrix {
  const element = childOf(childOf(document.root, 'asset'), 'up_axis')
  const name = element?.text.trim().toUpperCase()
  if (!element || !name) return UNSTRETCHED
  if (!Object.hasOwn(TURNS, name)) fail(element, `${describe(name)} is not X_UP, Y_UP or Z_UP`)
  if (name === 'Y_UP' || !(x === 0 && y < 0 && z === 0)) return TURNS[name]
  document.warn(element, `It says ${name}, but gravity is along -Y, so Y was taken as up`)
  return UNSTRETCHED
}

export function readSpace(document: ColladaDocument, units: ColladaUnits, gravity: Vec = ZERO): Space {
  const unit = unitOf(document, units, length(gravity))
  const turn = turnOf(document, gravity)
  return { unit, turn, toWorld: unit === 1 && turn === UNSTRETCHED ? UNMOVED : stretchBy(scaleMatrix(turn, unit)) }
}

/** Adding zero clears the minus sign that turning leaves on zeros. */
export const mapVector = (matrix: Matrix, vector: Vec): Vec => add(apply(matrix, vector), ZERO)
