// The entity lump: a run of { "key" "value" ... } blocks.
import { CaromError, describe } from '../../math/errors'
import { readText } from '../common/file'
import { MOST_BODIES, tooMany } from '../common/limits'

const TOKEN = /"([^"]*)"|\/\/.*|[{}"]|[^\s{}"]+/g

/** `offset` is where the lump lies in the file. */
export function parseEntities(bytes: Uint8Array, offset: number): Record<string, string>[] {
  const end = bytes.indexOf(0)
  const used = end < 0 ? bytes : bytes.subarray(0, end)
  const text = used.length > 0 ? readText(used) : ''
  const entities: Record<string, string>[] = []
  let words: string[] | undefined
  const fail = (at: number, problem: string): never => {
    throw new CaromError(`The entities, at offset ${offset + at}: ${problem}`)
  }
  for (const { 0: token, 1: quoted, index } of text.matchAll(TOKEN)) {
    if (token.startsWith('//')) continue
    if (token === '{' && !words) words = []
    else if (token === '}' && words && words.length % 2 === 0) {
      const pairs = words.flatMap((word, at, all) => (at % 2 ? [] : [[word, all[at + 1]]]))
      if (entities.push(Object.fromEntries(pairs)) > MOST_BODIES) throw tooMany('entities', MOST_BODIES)
      words = undefined
    } else if (words && !['{', '}', '"'].includes(token)) words.push(quoted ?? token)
    else fail(index, `${describe(token)} is out of place`)
  }
  return words ? fail(text.length, 'the last one is cut off') : entities
}
