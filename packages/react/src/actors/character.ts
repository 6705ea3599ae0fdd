import { type CharacterChanges, CharacterController, type RigidBody, type Transform, type VectorInput } from 'carom'
import type { Ref } from 'react'
import { Matrix4, Quaternion, Vector3 } from 'three'
import { type BodyLink, bodyLinks } from '../events/links'
import { COLLIDER_EVENT_PROPS, type ColliderEventProps } from '../events/types'
import { IDENTITY_PROPS, type IdentityProps, nameObject, setIdentity } from '../reconciler/body-props'
import type { FilterProps } from '../reconciler/groups'
import { ElementNode, type ElementTable, type NodeSetup } from '../reconciler/node'
import type { ObjectProps } from '../reconciler/use-element'
import { shapeBoundaries } from '../shapes/gather'
import { readRotation, readScale, readVector, type TransformProps } from '../transforms/read'
import { Space } from '../transforms/space'
import { matrixOf, setLocalMatrix } from './poses'

/** `position` is the capsule's centre, and a change teleports it. `rotation` turns only its children. */
export interface CharacterControllerProps
  extends Omit<CharacterChanges, keyof FilterProps>,
    FilterProps,
    IdentityProps,
    TransformProps,
    ColliderEventProps,
    ObjectProps {
  ref?: Ref<CharacterController>
  /** In m/s, in world axes. Set whenever the value changes. Default 0. */
  walkVelocity?: VectorInput
}

const SETTING_PROPS = [
  'stepHeight',
  'maxSlope',
  'snapDistance',
  'mass',
  'pushForce',
  'gravityScale',
  'up',
  'group',
  'mask',
] as const satisfies (keyof CharacterControllerProps)[]

const size = /* @__PURE__ */ new Vector3()

export class CharacterNode extends ElementNode<CharacterControllerProps> implements BodyLink {
  readonly character = new CharacterController()
  readonly body: RigidBody = this.character.body
  entries = 0
  /** The capsule before it is scaled. */
  readonly #unscaled = new CharacterController()
  /** From its children to the capsule. */
  readonly #toCapsule = new Matrix4()
  /** The version of the parent's space that it was sized for, or -1 after a change of props. */
  #sizedFor = -1
  #isInWorld = false

  constructor(setup: NodeSetup<CharacterControllerProps>) {
    super(setup)
    shapeBoundaries.add(this.object)
    bodyLinks.set(this.body, this)
    this.setHandle(this.character)
  }

  resize(): void {
    this.#unscaled.set({ radius: this.props.radius, halfHeight: this.props.halfHeight })
    this.#sizedFor = -1
  }

  teleport(): void {
    const { parent } = this.object
    const position = readVector('position', this.props.position ?? [0, 0, 0], new Vector3())
    if (parent) this.character.setPosition(Space.of(parent).pointToWorld(position))
  }

  update(): void {
    const { object, props, character } = this
    if (!object.parent) return
    const space = Space.of(object.parent)
    if (space.version !== this.#sizedFor) {
      this.#sizedFor = space.version
      const own = new Matrix4().compose(
        new Vector3(),
        readRotation(props, new Quaternion()),
        readScale(props.scale, size),
      )
      size.setFromMatrixScale(this.#toCapsule.multiplyMatrices(space.matrix, own).setPosition(0, 0, 0))
      const [radius, halfHeight] = [this.#unscaled.radius * size.x, this.#unscaled.halfHeight * size.y]
      const change = Math.abs(radius - character.radius) + Math.abs(halfHeight - character.halfHeight)
      if (radius > 0 && change > radius * 1e-6) character.set({ radius, halfHeight })
    }
    if (this.#isInWorld) return
    if (this.entries === 0) this.teleport()
    this.world.addCharacter(character)
    this.#isInWorld = true
    this.entries++
    this.draw()
  }

  leave(): void {
    this.#isInWorld = false
    this.world.removeCharacter(this.character)
  }

  draw(): void {
    const { object } = this
    if (!object.parent) return
    setLocalMatrix(
      object,
      matrixOf(this.#readPose).multiply(this.#toCapsule).premultiply(Space.of(object.parent).inverse),
    )
  }

  readonly #readPose = (target: Transform) => this.character.getInterpolatedPose(target)
}

export const CHARACTER_CONTROLLER: ElementTable<CharacterNode, CharacterControllerProps> = {
  name: 'CharacterController',
  create: (setup) => new CharacterNode(setup),
  props: [
    {
      names: IDENTITY_PROPS,
      byIdentity: true,
      set(node, changes) {
        setIdentity(node.character, changes)
        nameObject(node.object, node.props)
      },
    },
    { names: SETTING_PROPS, set: (node, changes) => node.character.set(changes) },
    { names: ['radius', 'halfHeight', 'scale', 'rotation', 'quaternion'], set: (node) => node.resize() },
    { names: ['position'], set: (node) => node.props.position !== undefined && node.teleport() },
    { names: ['walkVelocity'], set: (node) => node.character.setWalkVelocity(node.props.walkVelocity ?? [0, 0, 0]) },
    { names: COLLIDER_EVENT_PROPS, set: (node, changes) => node.host.events.expect(changes) },
  ],
  refresh: (node) => node.update(),
  detach: (node) => node.leave(),
}
