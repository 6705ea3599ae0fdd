// The positions and triangles of a <geometry>.
import { describe } from '../../math/errors'
import type { Budget } from '../common/limits'
import { fanTriangles, stripTriangles, triangulatePolygon } from '../common/polygon'
import type { ColladaDocument } from './document'
import { commonOf, numbersOf } from './values'
import { childOf, childrenOf, fail, needChild, type XmlElement } from './xml'

const SURFACES = ['triangles', 'polylist', 'polygons', 'tristrips', 'trifans']

function wholeAttribute(element: XmlElement | undefined, name: string): number | undefined {
  const text = element?.attributes[name]
  if (!element || text === undefined) return undefined
  return /^\s*\+?\d+\s*$/.test(text) ? Number(text) : fail(element, `${name} ${describe(text)} is not a whole number`)
}

const inputOf = (element: XmlElement, semantic: string): XmlElement =>
  childrenOf(element, 'input').find((input) => input.attributes.semantic?.trim() === semantic) ??
  fail(element, `it has no ${semantic} input`)

export function positionsOf(document: ColladaDocument, mesh: XmlElement, budget: Budget): Float32Array {
  const input = inputOf(needChild(mesh, 'vertices'), 'POSITION')
  const id = input.attributes.source?.trim().replace(/^#/, '')
  const source =
    childrenOf(mesh, 'source').find((each) => each.attributes.id === id) ??
    document.follow(input, 'source', 'source') ??
    fail(input, 'its positions are in another file')
  const accessor = childOf(commonOf(source), 'accessor')
  const array =
    childOf(source, 'float_array') ??
    document.find('float_array', accessor?.attributes.source) ??
    needChild(source, 'int_array')
  budget.spend(array.text.length / 16)
  const numbers = numbersOf(array)
  const stride = wholeAttribute(accessor, 'stride') ?? 3
  const offset = wholeAttribute(accessor, 'offset') ?? 0
  if (stride < 3) fail(source, `positions need a stride of 3 or more, but it is ${stride}`)
  const count = wholeAttribute(accessor, 'count') ?? Math.max(Math.ceil((numbers.length - offset) / stride), 0)
  // A parameter with no name marks a number to skip.
  const named = childrenOf(accessor, 'param').flatMap((param, at) => (param.attributes.name ? [at] : []))
  const columns = named.length >= 3 ? named : [0, 1, 2]
  if (count > 0 && offset + (count - 1) * stride + columns[2] >= numbers.length)
    fail(array, `it has ${numbers.length} numbers, too few for ${count} positions`)
  const positions = new Float32Array(count * 3)
  for (let at = 0; at < positions.length; at++) {
    positions[at] = numbers[offset + Math.floor(at / 3) * stride + columns[at % 3]]
    if (!Number.isFinite(positions[at])) fail(array, `position ${Math.floor(at / 3)} is not finite`)
  }
  return positions
}

/** The position index of each corner, for each <p>. */
function cornerListsOf(primitive: XmlElement, vertexCount: number): number[][] {
  const offsetOf = (input: XmlElement) => wholeAttribute(input, 'offset') ?? 0
  const stride = childrenOf(primitive, 'input').reduce((most, input) => Math.max(most, offsetOf(input)), 0) + 1
  const offset = offsetOf(inputOf(primitive, 'VERTEX'))
  const lists = [primitive, ...childrenOf(primitive, 'ph')].flatMap((holder) => childrenOf(holder, 'p'))
  return lists.map((list) => {
    const numbers = numbersOf(list)
    if (numbers.length % stride) fail(list, `each corner takes ${stride} indices, but there are ${numbers.length}`)
    const corners = numbers.filter((_, at) => at % stride === offset)
    const stray = corners.find((corner) => !(Number.isInteger(corner) && corner >= 0 && corner < vertexCount))
    return stray === undefined ? corners : fail(list, `it names vertex ${stray}, but there are ${vertexCount}`)
  })
}

function polygonsOf(primitive: XmlElement, lists: number[][]): number[][] {
  if (primitive.name === 'polygons') return lists
  const corners = lists.flat()
  const vcount = childOf(primitive, 'vcount')
  const sizes = vcount ? numbersOf(vcount) : []
  const isSound = sizes.every((size) => Number.isInteger(size) && size >= 0)
  if (!isSound || sizes.reduce((total, size) => total + size, 0) !== corners.length)
    fail(primitive, `its <vcount> does not add up to its ${corners.length} corners`)
  let end = 0
  return sizes.map((size) => {
    end += size
    return corners.slice(end - size, end)
  })
}

function trianglesOf(primitive: XmlElement, positions: Float32Array): number[] {
  const lists = cornerListsOf(primitive, positions.length / 3)
  if (primitive.name === 'triangles') {
    const corners = lists.flat()
    return corners.length % 3 ? fail(primitive, `its ${corners.length} corners do not make whole triangles`) : corners
  }
  if (primitive.name === 'tristrips') return lists.flatMap(stripTriangles)
  if (primitive.name === 'trifans') return lists.flatMap(fanTriangles)
  return polygonsOf(primitive, lists).flatMap((polygon) => triangulatePolygon(positions, polygon))
}

export function indicesOf(document: ColladaDocument, mesh: XmlElement, positions: Float32Array): number[] {
  document.reportUnknown(mesh, [...SURFACES, 'source', 'vertices'])
  const surfaces = mesh.children.filter((child) => SURFACES.includes(child.name))
  for (const surface of surfaces) if (childOf(surface, 'ph')) document.warn(surface, 'Its holes were filled in')
  return surfaces.flatMap((surface) => trianglesOf(surface, positions))
}
