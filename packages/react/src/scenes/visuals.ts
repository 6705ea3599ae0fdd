// A file's own meshes and materials, through three's loaders. Each node is marked with the key that placements use.
import { CaromError } from 'carom'
import type { Mesh, Object3D } from 'three'
import type { Resources } from './resources'

export const NODE_KEY = 'caromNode'

interface GltfJson {
  nodes?: { extras?: unknown; children?: number[] }[]
  buffers?: { uri?: string }[]
  images?: { uri?: string }[]
  scenes?: { nodes?: number[] }[]
}

const urisOf = (list: GltfJson['buffers'] = []) => list.flatMap(({ uri }) => uri ?? [])

async function prepareGltf(json: GltfJson, resources: Resources): Promise<void> {
  const { nodes = [] } = json
  for (const [index, node] of nodes.entries())
    node.extras = { ...(typeof node.extras === 'object' && node.extras), [NODE_KEY]: index }
  const children = new Set(nodes.flatMap((node) => node.children ?? []))
  if (!json.scenes?.length) json.scenes = [{ nodes: [...nodes.keys()].filter((index) => !children.has(index)) }]
  // Without this class the loader never finishes reading a buffer from a URI.
  if (typeof ProgressEvent === 'undefined' && urisOf(json.buffers).length > 0)
    throw new CaromError('outside a browser it reads only the buffer inside a .glb')
  const [hasBuffers] = await Promise.all([json.buffers, json.images].map((list) => resources.provide(urisOf(list))))
  if (!hasBuffers) throw new CaromError('a buffer is missing')
}

export async function loadGltfVisuals(bytes: Uint8Array<ArrayBuffer>, resources: Resources): Promise<Object3D> {
  const { GLTFLoader } = await import('three/addons/loaders/GLTFLoader.js')
  const loader = new GLTFLoader(resources.manager).register((parser) => ({
    name: 'carom',
    beforeRoot: () => prepareGltf(parser.json as GltfJson, resources),
  }))
  // Without a plugin of its name, the loader warns of an extension that the file requires.
  for (const name of ['KHR_physics_rigid_bodies', 'KHR_implicit_shapes']) loader.register(() => ({ name }))
  return (await resources.run(() => loader.parseAsync(bytes.buffer, ''))).scene
}

/** Of a <polygons>, the loader draws only the last. */
function toPolylist(polygons: Element): Element {
  const create = (name: string, textContent = '') =>
    Object.assign(polygons.ownerDocument.createElementNS(polygons.namespaceURI, name), { textContent })
  const inputs = [...polygons.querySelectorAll('input')]
  const stride = Math.max(...inputs.map((input) => Number(input.getAttribute('offset')))) + 1
  const lists = [...polygons.querySelectorAll('p')].map((list) => list.textContent?.trim().split(/\s+/) ?? [])
  const polylist = create('polylist')
  for (const { name, value } of polygons.attributes) polylist.setAttribute(name, value)
  polylist.setAttribute('count', String(lists.length))
  const sizes = lists.map((list) => list.length / stride)
  polylist.append(...inputs, create('vcount', sizes.join(' ')), create('p', lists.flat().join(' ')))
  return polylist
}

/** Gives nothing where there is no DOM, which three's loader needs. */
export async function loadColladaVisuals(text: string, resources: Resources): Promise<Object3D | undefined> {
  if (typeof DOMParser === 'undefined') return undefined
  const { ColladaLoader } = await import('three/addons/loaders/ColladaLoader.js')
  const xml = new DOMParser().parseFromString(text.trimStart(), 'application/xml')
  if (!xml.querySelector('node > instance_geometry, node > instance_controller')) return undefined
  // The loader would warn of these, and the importer's matrix stands for them.
  for (const element of xml.querySelectorAll('up_axis, unit, library_kinematics_scenes, instance_light'))
    element.remove()
  for (const node of xml.querySelectorAll('node')) {
    if (node.id) node.setAttribute('name', node.id)
    // The loader merges a node with its only content, and loses the transform of an instanced node that way.
    if (node.querySelector(':scope > instance_node')) node.append(xml.createElementNS(node.namespaceURI, 'node'))
  }
  // ColladaMaya shows convex meshes, which hold what a mesh does but which the loader does not know.
  for (const convex of xml.querySelectorAll('convex_mesh:not([convex_hull_of])')) {
    const mesh = xml.createElementNS(convex.namespaceURI, 'mesh')
    mesh.append(...convex.children)
    convex.replaceWith(mesh)
  }
  for (const polygons of xml.querySelectorAll('mesh > polygons')) polygons.replaceWith(toPolylist(polygons))
  await resources.provide([...xml.querySelectorAll('image init_from')].map((element) => element.textContent ?? ''))
  const loader = new ColladaLoader(resources.manager)
  const scene = (await resources.run(() => loader.parse(new XMLSerializer().serializeToString(xml), '')))?.scene
  scene?.traverse((object) => {
    if (object !== scene) object.userData[NODE_KEY] = object.name
    // Older exporters write a transparency of 0 for opaque, which the loader takes for invisible.
    for (const material of [(object as Mesh).material ?? []].flat())
      if (material.opacity === 0) Object.assign(material, { opacity: 1, transparent: false })
  })
  return scene
}
