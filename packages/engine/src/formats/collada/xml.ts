// XML as a tree of elements that know their lines. The parser expands no entities but the five built-in ones.
import { SaxesParser } from 'saxes'
import { CaromError, describe } from '../../math/errors'
import { DEEPEST, MOST_ELEMENTS, tooMany } from '../common/limits'

export interface XmlElement {
  /** Without its namespace prefix. */
  readonly name: string
  readonly attributes: Readonly<Record<string, string | undefined>>
  readonly parent: XmlElement | undefined
  readonly line: number
  children: XmlElement[]
  text: string
}

/** Shared by all the elements that have none, which is most. */
const NO_CHILDREN: XmlElement[] = []
const NO_ATTRIBUTES = Object.create(null)

/** How warnings and errors name an element. */
export function placeOf({ name, attributes, line }: XmlElement): string {
  const label = attributes.id ?? attributes.sid ?? attributes.name
  return `Line ${line}, <${name}>${label === undefined ? '' : ` ${describe(label)}`}`
}

export function fail(element: XmlElement, problem: string): never {
  throw new CaromError(`${placeOf(element)}: ${problem}`)
}

export const childOf = (element: XmlElement | undefined, name: string): XmlElement | undefined =>
  element?.children.find((child) => child.name === name)

export const childrenOf = (element: XmlElement | undefined, name: string): XmlElement[] =>
  element?.children.filter((child) => child.name === name) ?? []

export const needChild = (element: XmlElement, name: string): XmlElement =>
  childOf(element, name) ?? fail(element, `it has no <${name}>`)

function checkCount(text: string): void {
  let count = 0
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1))
    if (text[at + 1] !== '/' && ++count > MOST_ELEMENTS) throw tooMany('XML elements', MOST_ELEMENTS)
}

/** Attributes come in a dictionary, which takes several times the memory of an ordinary object. */
function compact(attributes: Record<string, string>): XmlElement['attributes'] {
  for (const _ in attributes) return { ...attributes }
  return NO_ATTRIBUTES
}

export function parseXml(source: string): XmlElement {
  checkCount(source)
  // A blank line before the declaration is not well-formed, but editors and templates leave one.
  const text = source.trimStart()
  const skippedLines = source.slice(0, source.length - text.length).replace(/[^\n]+/g, '').length
  const parser = new SaxesParser()
  const line = () => parser.line + skippedLines
  let root: XmlElement | undefined
  let current: XmlElement | undefined
  let depth = 0
  const addText = (piece: string) => {
    if (current?.children === NO_CHILDREN) current.text += piece
  }
  parser.on('error', ({ message }) => {
    const problem = message.replace(/^\d+:\d+: /, '')
    throw new CaromError(`Line ${line()}, column ${parser.column}: the XML is broken or cut off: ${problem}`)
  })
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY'))
      throw new CaromError(`Line ${line()}: the DOCTYPE declares an entity, and entities are never expanded`)
  })
  parser.on('opentag', (tag) => {
    if (++depth > DEEPEST)
      throw new CaromError(`Line ${line()}: elements nest more than ${DEEPEST} deep, which is the limit`)
    const name = tag.name.slice(tag.name.indexOf(':') + 1)
    const attributes = compact(tag.attributes)
    const element = { name, attributes, parent: current, line: line(), children: NO_CHILDREN, text: '' }
    if (current?.children === NO_CHILDREN) Object.assign(current, { children: [element], text: '' })
    else current?.children.push(element)
    root ??= element
    current = element
  })
  parser.on('closetag', () => {
    depth--
    current = current?.parent
  })
  parser.on('text', addText)
  parser.on('cdata', addText)
  parser.write(text).close()
  return root as XmlElement
}
