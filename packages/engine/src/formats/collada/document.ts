// A parsed COLLADA file: its ids, the tool that wrote it, and its warnings.
import { describe } from '../../math/errors'
import { at } from '../../scene/add-scene'
import { parseJson } from '../common/json'
import type { Warn } from '../common/scene'
import { childOf, childrenOf, fail, placeOf, type XmlElement } from './xml'

/** The profile of our own extras. */
export const PROFILE = 'Carom'

/** The tools that depart from the specification in ways that only their name gives away. */
const TOOLS = { illusoft: /Illusoft/i, maya: /ColladaMaya/i, openRave: /OpenRAVE/i } as const

function unescaped(id: string): string {
  try {
    return decodeURIComponent(id)
  } catch {
    return id
  }
}

export class ColladaDocument {
  readonly root: XmlElement
  readonly tool: keyof typeof TOOLS | undefined
  readonly #warn: Warn
  /** By kind as well as id, since exporters give a node and its geometry the same one. */
  readonly #byId = new Map<string, XmlElement>()

  constructor(root: XmlElement, warn: Warn) {
    this.root = root
    this.#warn = warn
    this.#index(root)
    const contributors = childrenOf(childOf(root, 'asset'), 'contributor')
    const tools = contributors.map((each) => childOf(each, 'authoring_tool')?.text).join()
    this.tool = (Object.keys(TOOLS) as (keyof typeof TOOLS)[]).find((tool) => TOOLS[tool].test(tools))
  }

  #index(element: XmlElement): void {
    const { id } = element.attributes
    const key = id === undefined ? undefined : `${element.name} ${id.trim()}`
    if (key && !this.#byId.has(key)) this.#byId.set(key, element)
    else if (key && /^(node|geometry|physics_\w+)$/.test(element.name))
      this.warn(element, 'An earlier element has the same id, and is the one that references get')
    for (const child of element.children) if (child.name !== 'extra') this.#index(child)
  }

  warn(element: XmlElement, message: string): void {
    this.#warn(`${placeOf(element)}: ${message}`)
  }

  warnAt(element: XmlElement): Warn {
    return (message) => this.warn(element, message)
  }

  /** Every element of a kind in the libraries, which may come more than once. */
  library(name: string, kind: string): XmlElement[] {
    return childrenOf(this.root, name).flatMap((library) => childrenOf(library, kind))
  }

  /** With or without its `#`. */
  find(kind: string, url: string | undefined): XmlElement | undefined {
    const id = url?.trim().replace(/^#/, '')
    return id ? (this.#byId.get(`${kind} ${id}`) ?? this.#byId.get(`${kind} ${unescaped(id)}`)) : undefined
  }

  /** What an attribute names. A reference into another file is never fetched, and gives a warning. */
  follow(element: XmlElement, attribute: string, kind: string): XmlElement | undefined {
    const url = element.attributes[attribute] ?? fail(element, `it has no ${attribute}`)
    const found = this.find(kind, url)
    if (found) return found
    if (!/^[^#]+#|\.dae$/i.test(url.trim())) fail(element, `${attribute} ${describe(url)} names no <${kind}>`)
    this.warn(element, `${describe(url)} is in another file, so it was left out`)
    return undefined
  }

  /** Warns of the children that no reader looks at. */
  reportUnknown(element: XmlElement | undefined, known: readonly string[]): void {
    for (const child of element?.children ?? [])
      if (!known.includes(child.name) && !['extra', 'asset'].includes(child.name))
        this.warn(child, 'It has no meaning to Carom here, so it was left out')
  }

  /** Our own extras on an element. Those of other tools get one warning for each tool and kind of element. */
  extrasOf(element: XmlElement): unknown {
    const holders = [element, ...childrenOf(element, 'extra')]
    const techniques = holders.flatMap((holder) => childrenOf(holder, 'technique'))
    for (const { attributes, children } of techniques) {
      if (attributes.profile !== PROFILE && children.length > 0)
        this.#warn(`The ${describe(attributes.profile ?? '')} settings on <${element.name}> elements were left out`)
    }
    const own = techniques.find((technique) => technique.attributes.profile === PROFILE)
    const settings = childOf(own, 'settings')
    return settings && at(placeOf(settings), () => parseJson(settings.text))
  }
}
