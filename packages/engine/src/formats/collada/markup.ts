// Writing XML. Only markup made here goes into a file unescaped.
import { PROFILE } from './document'

export interface Markup {
  readonly name: string
  readonly attributes: Readonly<Record<string, string | number | undefined>>
  readonly content: string | readonly Content[]
}

export type Content = Markup | undefined | false

export const tag = (name: string, attributes: Markup['attributes'] = {}, content: Markup['content'] = []): Markup => ({
  name,
  attributes,
  content,
})

export const group = (name: string, ...content: Content[]): Markup => tag(name, {}, content)

const spell = (number: number) => (Number.isFinite(number) ? String(number) : number > 0 ? 'INF' : '-INF')
export const numberList = (list: ArrayLike<number>): string => Array.from(list, spell).join(' ')
export const numbers = (name: string, ...list: number[]): Markup => tag(name, {}, numberList(list))
export const flag = (name: string, value: boolean): Markup => tag(name, {}, String(value))

/** JSON escapes all that XML cannot hold, but for two characters. */
export function extra(settings: object): Markup {
  const json = JSON.stringify(settings).replaceAll('\uFFFE', '\\ufffe').replaceAll('\uFFFF', '\\uffff')
  return group('extra', tag('technique', { profile: PROFILE }, [tag('settings', {}, json)]))
}

/** The schema allows only XML names in a `name`, so a name that this changes is also kept in the extras. */
export const toXmlName = (name: string): string => name.replace(/[^\w.-]/g, '_').replace(/^(?![A-Za-z_])/, '_')

const escapeText = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')

export function writeXml(root: Markup): string {
  const lines = ['<?xml version="1.0" encoding="utf-8"?>']
  const write = ({ name, attributes, content }: Markup, indent: string) => {
    const given = Object.entries(attributes).filter(([, value]) => value !== undefined)
    const list = given.map(([key, value]) => ` ${key}="${escapeText(String(value)).replaceAll('"', '&quot;')}"`)
    const start = `${indent}<${name}${list.join('')}`
    if (typeof content === 'string') lines.push(`${start}>${escapeText(content)}</${name}>`)
    else if (!content.some(Boolean)) lines.push(`${start}/>`)
    else {
      lines.push(`${start}>`)
      for (const child of content) if (child) write(child, `${indent}  `)
      lines.push(`${indent}</${name}>`)
    }
  }
  write(root, '')
  return `${lines.join('\n')}\n`
}
