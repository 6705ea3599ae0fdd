// The element's table: a loaded scene enters the world when it mounts, and leaves when it unmounts.
import { CaromError, type RigidBody, type Vector3 as Vector } from 'carom'
import { Matrix4, Quaternion, Vector3 } from 'three'
import { bodyLinks } from '../events/links'
import { ElementNode, type ElementTable, type NodeSetup } from '../reconciler/node'
import { Placement } from '../transforms/placement'
import { isNearly, Space } from '../transforms/space'
import type { LoadedScene } from './copies'
import { Drawing } from './drawing'
import type { SceneAsset } from './load'

export interface SceneNodeProps {
  asset: SceneAsset
  drawsShapes: boolean
  setsGravity: boolean
}

export class SceneNode extends ElementNode<SceneNodeProps> {
  readonly scene: LoadedScene
  readonly drawing: Drawing
  readonly #placements = new Map<RigidBody, Placement>()
  #spaceVersion = -1
  #earlierGravity: Vector | undefined
  /** The cells of the group matrix that it turned off. */
  #cells: LoadedScene['disabledGroups'] = []

  constructor(setup: NodeSetup<SceneNodeProps>) {
    super(setup)
    const { asset, drawsShapes } = setup.props
    this.scene = asset.create()
    this.drawing = new Drawing(this.scene, asset.createVisuals?.())
    if (drawsShapes) this.drawing.drawShapes()
    this.object.add(this.drawing.object)
  }

  /** Carries what is given in the file's space to where the element stands. */
  #place(): void {
    const space = Space.of(this.drawing.object)
    if (!isNearly(space.stretch, new Matrix4()))
      throw new CaromError('A scene cannot be scaled by its parents. Use its units or scale option')
    const turned = (vector: Vector) => new Vector3().copy(vector).applyQuaternion(space.rotation)
    for (const [body, object] of this.drawing.groups) {
      const placement = new Placement(object)
      this.#placements.set(body, placement)
      placement.refresh(body)
      body.motionState = placement
      body.setLinearVelocity(turned(body.getLinearVelocity()))
      body.setAngularVelocity(turned(body.getAngularVelocity()))
      bodyLinks.set(body, { world: this.world, object, handlers: {} })
    }
    for (const joint of this.scene.constraints.filter(({ bodyB }) => !bodyB)) {
      const frame = joint.getFrameB()
      const position = space.pointToWorld(new Vector3().copy(frame.position))
      const { x, y, z, w } = frame.quaternion
      joint.set({ frameB: { position, quaternion: space.rotationToWorld(new Quaternion(x, y, z, w)) } })
    }
  }

  enter(): void {
    const { scene, world } = this
    if (this.isNew) this.#place()
    world.addGroups(scene.groups)
    this.#cells = scene.disabledGroups.filter(([a, b]) => world.getGroupsCollide(a, b))
    for (const character of scene.characters ?? []) world.addCharacter(character)
    world.addScene({ ...scene, bodies: scene.bodies.filter((body) => !world.has(body)), gravity: undefined })
    for (const vehicle of scene.vehicles ?? []) world.addVehicle(vehicle)
    this.setHandle(scene)
  }

  /** Static and kinematic bodies follow the element's parents, as a `<RigidBody>` does. */
  follow(): void {
    this.#useGravity(this.props.setsGravity)
    const { version } = Space.of(this.drawing.object)
    if (version === this.#spaceVersion) return
    this.#spaceVersion = version
    for (const [body, placement] of this.#placements) placement.refresh(body)
  }

  #useGravity(isWanted: boolean): void {
    const { gravity } = this.scene
    if (!gravity || isWanted === Boolean(this.#earlierGravity)) return
    const next = this.#earlierGravity ?? gravity
    this.#earlierGravity = isWanted ? this.world.getGravity() : undefined
    this.world.setGravity(next)
  }

  leave(): void {
    const { scene, world } = this
    for (const body of scene.bodies) world.removeRigidBody(body)
    for (const [a, b] of this.#cells) world.setGroupsCollide(a, b, true)
    this.#useGravity(false)
    this.drawing.dispose()
  }
}

export const PHYSICS_SCENE: ElementTable<SceneNode, SceneNodeProps> = {
  name: 'PhysicsScene',
  create: (setup) => new SceneNode(setup),
  props: [{ names: ['asset', 'drawsShapes', 'setsGravity'] }],
  attach(node) {
    // A scene that this one replaces must first give back the world's gravity and groups.
    node.host.settle()
    node.enter()
  },
  refresh: (node) => node.follow(),
  detach: (node) => node.leave(),
}
