// Numbers, booleans and transforms, as COLLADA spells them.
import { describe } from '../../math/errors'
import { diagonal, fromRotation, outer, sum } from '../../math/matrix'
import { fromTurn } from '../../math/quaternion'
import type { Vec } from '../../math/types'
import { cross, normalize, scale, subtract, vecAt } from '../../math/vector'
import { type Affine, chain, stretchBy, UNMOVED, UNSTRETCHED } from '../common/affine'
import { childOf, fail, type XmlElement } from './xml'

export const DEGREE = Math.PI / 180

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
/** The schema's spelling, and those of the C libraries that exporters were built on. */
const INFINITE = /^[+-]?(inf(inity)?|1\.#inf0*|flt_max)$/i

export function parseNumber(element: XmlElement, word: string): number {
  if (DECIMAL.test(word)) return Number(word)
  if (INFINITE.test(word)) return word.startsWith('-') ? -Infinity : Infinity
  const hint = word.includes(',') ? '. Numbers take a decimal point, not a comma, and spaces between them' : ''
  return fail(element, `${describe(word)} is not a number${hint}`)
}

export function numbersOf(element: XmlElement): number[] {
  const numbers: number[] = []
  const words = /\S+/g
  for (let word = words.exec(element.text); word; word = words.exec(element.text))
    numbers.push(parseNumber(element, word[0]))
  return numbers
}

/** As many numbers as one of `counts`. They may be infinite. */
export function boundsIn(element: XmlElement, ...counts: number[]): number[] {
  const numbers = numbersOf(element)
  if (counts.includes(numbers.length)) return numbers
  return fail(
    element,
    `it needs ${counts.join(' or ')} number${counts.at(-1) === 1 ? '' : 's'}, but has ${numbers.length}`,
  )
}

export function finiteIn(element: XmlElement, ...counts: number[]): number[] {
  const numbers = boundsIn(element, ...counts)
  return numbers.every(Number.isFinite) ? numbers : fail(element, 'its numbers must be finite')
}

export function sizesIn(element: XmlElement, ...counts: number[]): number[] {
  const numbers = finiteIn(element, ...counts)
  return numbers.some((number) => number < 0) ? fail(element, `${element.text.trim()} must not be negative`) : numbers
}

export const vectorIn = (element: XmlElement | undefined): Vec | undefined => element && vecAt(finiteIn(element, 3), 0)
export const amountIn = (element: XmlElement | undefined): number | undefined => element && sizesIn(element, 1)[0]

export function booleanIn(element: XmlElement | undefined): boolean | undefined {
  if (!element) return undefined
  const word = element.text.trim().toLowerCase()
  if (!['true', '1', 'false', '0'].includes(word)) fail(element, `${describe(word)} is neither true nor false`)
  return word === 'true' || word === '1'
}

export const commonOf = (element: XmlElement | undefined): XmlElement | undefined =>
  childOf(element, 'technique_common')

const TRANSFORMS = new Map<string, [count: number, read: (numbers: number[]) => Affine]>([
  ['translate', [3, (n) => ({ linear: UNSTRETCHED, position: vecAt(n, 0) })]],
  ['rotate', [4, (n) => stretchBy(fromRotation(fromTurn(scale(normalize(vecAt(n, 0)), n[3] * DEGREE))))]],
  ['scale', [3, (n) => stretchBy(diagonal(vecAt(n, 0)))]],
  ['matrix', [16, readMatrix]],
  ['lookat', [9, readLookAt]],
  ['skew', [7, readSkew]],
])

function readMatrix(rows: number[]): Affine {
  const column = (at: number): Vec => [rows[at], rows[at + 4], rows[at + 8]]
  return { linear: [column(0), column(1), column(2)], position: column(3) }
}

function readLookAt(numbers: number[]): Affine {
  const eye = vecAt(numbers, 0)
  const back = normalize(subtract(eye, vecAt(numbers, 1)))
  const right = normalize(cross(vecAt(numbers, 2), back))
  return { linear: [right, cross(back, right), back], position: eye }
}

/** Points slide along the second axis, so that the first leans over by the angle. */
function readSkew([angle, ...axes]: number[]): Affine {
  const slide = scale(normalize(vecAt(axes, 1)), Math.tan(angle * DEGREE))
  return stretchBy(sum(UNSTRETCHED, outer(slide, normalize(vecAt(axes, 0)))))
}

export const isTransform = (element: XmlElement): boolean => TRANSFORMS.has(element.name)

/** The product of the transforms among `elements`, in their order. */
export function transformOf(elements: readonly XmlElement[]): Affine {
  return elements.reduce((total, element) => {
    const kind = TRANSFORMS.get(element.name)
    return kind ? chain(total, kind[1](finiteIn(element, kind[0]))) : total
  }, UNMOVED)
}
