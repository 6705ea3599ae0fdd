import { CaromError } from '../../math/errors'
import { DEEPEST, MOST_ELEMENTS, tooMany } from './limits'

export type JsonObject = Record<string, unknown>

const lineAt = (text: string, offset: number): number => {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}

/** Measures the text before `JSON.parse` spends memory on it. */
function checkLimits(text: string): void {
  let [depth, values, isInString] = [0, 0, false]
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') isInString = !isInString
    else if (isInString) at += character === '\\' ? 1 : 0
    else if (character === ']' || character === '}') depth--
    else if (character === '[' || character === '{' || character === ',') {
      if (++values > MOST_ELEMENTS) throw tooMany('JSON values', MOST_ELEMENTS)
      if (character !== ',' && ++depth > DEEPEST)
        throw new CaromError(`Line ${lineAt(text, at)}: the JSON nests more than ${DEEPEST} deep, which is the limit`)
    }
  }
}

export function parseJson(text: string): unknown {
  checkLimits(text)
  try {
    return JSON.parse(text)
  } catch (error) {
    const { message } = error as Error
    const offset = /position (\d+)/.exec(message)?.[1] ?? (/end of/i.test(message) ? text.length : undefined)
    const place = offset === undefined ? '' : ` at line ${lineAt(text, Number(offset))}, offset ${offset}`
    throw new CaromError(`The JSON is broken or cut off${place}: ${message}`)
  }
}
