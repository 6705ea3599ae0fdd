// Hangs a file's visuals, or meshes made from the shapes, under one group for each body.
import { type RigidBody, type Shape, triangulateShape } from 'carom'
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Group,
  type Light,
  Mesh,
  MeshStandardMaterial,
  type Object3D,
} from 'three'
import type { LoadedScene } from './copies'
import { NODE_KEY } from './visuals'

const COLORS = { static: 0xc9c4b8, kinematic: 0x5b9bd5, dynamic: 0xee8f5d } as const

function setMatrix(object: Object3D, matrix: number[]): void {
  object.matrixAutoUpdate = false
  object.matrix.fromArray(matrix)
}

/** A node that the file instances several times is handed out in order, and copied when there are too few. */
function placeVisuals(scene: LoadedScene, visuals: Object3D, groups: ReadonlyMap<unknown, Group>, top: Group): void {
  const objects = new Map<unknown, Object3D[]>()
  visuals.traverse((object) => {
    const key: unknown = object.userData[NODE_KEY]
    if (!objects.has(key)) objects.set(key, [])
    objects.get(key)?.push(object)
    Object.assign(object, { castShadow: true, receiveShadow: true })
    // A file's lights are made for its tool's exposure, so the app's own are left to light it.
    if ((object as Light).isLight) object.layers.disableAll()
  })
  top.add(visuals)
  if (!scene.visuals) return
  setMatrix(visuals, scene.visuals.matrix)
  const uses = new Map<unknown, number>()
  for (const { node, body, matrix } of scene.visuals.placements) {
    const used = uses.get(node) ?? 0
    uses.set(node, used + 1)
    const object = objects.get(node)?.[used] ?? objects.get(node)?.[0].clone()
    if (object) setMatrix(object, matrix)
    if (object) (groups.get(body) ?? top).add(object)
  }
}

export class Drawing {
  readonly object = new Group()
  readonly groups = new Map<RigidBody, Group>()
  /** The bodies that the file has no visuals for. */
  readonly bare: RigidBody[]
  readonly #geometries = new Map<Shape, BufferGeometry>()
  readonly #materials = new Map<string, MeshStandardMaterial>()

  constructor(scene: LoadedScene, visuals: Object3D | undefined) {
    for (const body of scene.bodies) {
      const group = Object.assign(new Group(), { name: body.name })
      body.getPosition(group.position)
      body.getQuaternion(group.quaternion)
      this.groups.set(body, group)
      this.object.add(group)
    }
    if (visuals) placeVisuals(scene, visuals, this.groups, this.object)
    this.bare = scene.bodies.filter((body) => body.shape && !this.groups.get(body)?.getObjectByProperty('isMesh', true))
  }

  #geometryOf(shape: Shape): BufferGeometry {
    const known = this.#geometries.get(shape)
    if (known) return known
    const { positions, indices } = triangulateShape(shape)
    const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3))
    geometry.setIndex(new BufferAttribute(indices, 1)).computeVertexNormals()
    this.#geometries.set(shape, geometry)
    return geometry
  }

  #materialOf({ type, sensor }: RigidBody): MeshStandardMaterial {
    const key = `${type} ${sensor}`
    const faint = sensor && { transparent: true, opacity: 0.25, depthWrite: false }
    const material =
      this.#materials.get(key) ??
      new MeshStandardMaterial({ color: COLORS[type], roughness: 0.8, flatShading: true, side: DoubleSide, ...faint })
    this.#materials.set(key, material)
    return material
  }

  drawShapes(): void {
    for (const body of this.bare) {
      const mesh = new Mesh(body.shape && this.#geometryOf(body.shape), this.#materialOf(body))
      this.groups.get(body)?.add(Object.assign(mesh, { castShadow: !body.sensor, receiveShadow: true }))
    }
  }

  /** Frees what it made on the GPU, which three uploads again if it is drawn again. */
  dispose(): void {
    for (const each of [...this.#geometries.values(), ...this.#materials.values()]) each.dispose()
  }
}
