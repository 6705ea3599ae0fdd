import { type CapsuleShape, Ragdoll, type RagdollPartName, type RagdollSettings, type VectorInput } from 'carom'
import type { ReactNode, Ref, RefObject } from 'react'
import { Group, type Object3D, type SkinnedMesh, Vector3 } from 'three'
import { bodyLinks } from '../events/links'
import { BODY_EVENT_PROPS, type BodyEventProps } from '../events/types'
import { IDENTITY_PROPS, type IdentityProps, nameObject, setIdentity } from '../reconciler/body-props'
import type { FilterProps } from '../reconciler/groups'
import { ElementNode, type ElementTable, type NodeSetup } from '../reconciler/node'
import type { ObjectProps } from '../reconciler/use-element'
import { shapeBoundaries } from '../shapes/gather'
import { POSE_PROPS, readRotation, readScale, readVector, reject, type TransformProps } from '../transforms/read'
import { expireSpaces, Space } from '../transforms/space'
import { matrixOf, setLocalMatrix } from './poses'
import { type BoneMap, Skin } from './skin'

/** A capsule along Y, in metres. */
export interface RagdollPart {
  readonly name: RagdollPartName
  readonly radius: number
  readonly halfHeight: number
}

/** The figure stands on the element's origin and faces +Z. A change of pose stands it up there. Events name the part. */
export interface RagdollProps
  extends Partial<Omit<RagdollSettings, keyof FilterProps>>,
    FilterProps,
    IdentityProps,
    TransformProps,
    BodyEventProps,
    ObjectProps {
  ref?: Ref<Ragdoll>
  /** In m/s, of every part. Set whenever the value changes. */
  linearVelocity?: VectorInput
  /** Fits the ragdoll to a SkinnedMesh, in place of `height` and `landmarks`. Dynamic parts move their bones; others follow them. */
  bones?: BoneMap
  /** The mesh that has the bones, or an object around it. Default the first one among the children. */
  mesh?: Object3D | RefObject<Object3D | null> | null
  /** What to draw for a part, in the part's frame. Default a plain capsule, or nothing where there are `bones`. */
  renderPart?: (part: RagdollPart) => ReactNode
}

const SETTING_PROPS = [
  'mass',
  'type',
  'jointFriction',
  'friction',
  'restitution',
  'linearDamping',
  'angularDamping',
  'gravityScale',
  'canSleep',
  'ccd',
  'group',
  'mask',
] as const satisfies (keyof RagdollProps)[]

const size = /* @__PURE__ */ new Vector3()

export class RagdollNode extends ElementNode<RagdollProps> {
  readonly ragdoll = new Ragdoll()
  readonly groups = new Map(Object.keys(this.ragdoll.parts).map((name) => [name as RagdollPartName, new Group()]))
  /** Replaced when their sizes change. Empty until it is first in the world. */
  parts: readonly RagdollPart[] = []
  entries = 0
  /** Whether props that give its size, its pose or its velocity have changed since it last caught up. */
  isResized = true
  isMoved = true
  isThrown = false
  #onParts: (() => void) | undefined
  #skin: Skin | undefined
  #mesh: SkinnedMesh | undefined
  #factor = 0
  #isInWorld = false

  constructor(setup: NodeSetup<RagdollProps>) {
    super(setup)
    const node = this
    shapeBoundaries.add(this.object)
    for (const [name, object] of this.groups) {
      object.name = name
      bodyLinks.set(this.ragdoll.parts[name], {
        world: this.world,
        object,
        get handlers() {
          return node.handlers
        },
        get entries() {
          return node.entries
        },
      })
    }
    this.setHandle(this.ragdoll)
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#onParts = listener
    return () => {
      this.#onParts = undefined
    }
  }

  /** A part of the pose whose prop was removed stays as it is. */
  move(changes: TransformProps): void {
    const { object, props } = this
    const isTurned = changes.rotation !== undefined || changes.quaternion !== undefined
    if (changes.position !== undefined) readVector('position', changes.position, object.position)
    if (isTurned) readRotation(props, object.quaternion)
    this.isMoved ||= isTurned || changes.position !== undefined
    expireSpaces()
  }

  update(): void {
    const { object, props, ragdoll } = this
    if (!object.parent) return
    const mesh = props.bones === undefined ? undefined : this.#findMesh()
    if (props.bones !== undefined && !mesh) {
      this.leave()
      return
    }
    const space = Space.of(object)
    const factor = size.setFromMatrixScale(space.matrix).y
    if (factor === 0) return
    if (this.isResized || mesh !== this.#mesh || Math.abs(factor - this.#factor) > factor * 1e-5)
      this.#fit(mesh, factor)
    if (this.isMoved && !this.#skin)
      ragdoll.setPose({ position: space.pointToWorld(new Vector3()), quaternion: space.rotation })
    if (this.isMoved && ragdoll.type === 'dynamic') this.#skin?.resetBones()
    this.#skin?.leadParts(this.isMoved && ragdoll.type === 'dynamic')
    if (this.isThrown && props.linearVelocity !== undefined) ragdoll.setLinearVelocity(props.linearVelocity)
    this.isMoved = this.isThrown = false
    if (this.#isInWorld) return
    this.world.addRagdoll(ragdoll)
    this.#isInWorld = true
    this.entries++
    this.draw()
  }

  leave(): void {
    if (!this.#isInWorld) return
    this.#isInWorld = false
    this.world.removeRagdoll(this.ragdoll)
  }

  draw(): void {
    if (!this.#isInWorld) return
    const { inverse } = Space.of(this.object)
    this.#skin?.leadBones()
    for (const [name, group] of this.groups) {
      const body = this.ragdoll.parts[name]
      setLocalMatrix(group, matrixOf((pose) => body.getInterpolatedPose(pose)).premultiply(inverse))
    }
  }

  #findMesh(): SkinnedMesh | undefined {
    const { mesh = this.object } = this.props
    const root = typeof mesh === 'object' && mesh !== null && 'current' in mesh ? mesh.current : mesh
    if (!root) return undefined
    if (!root.isObject3D) reject('mesh', 'a SkinnedMesh, an object around one, or a ref to either', root)
    for (let each: Object3D | null | undefined = this.#mesh; each; each = each.parent)
      if (each === root) return this.#mesh
    const found = root.getObjectByProperty('isSkinnedMesh', true) as SkinnedMesh | undefined
    return found?.skeleton ? found : undefined
  }

  #fit(mesh: SkinnedMesh | undefined, factor: number): void {
    const { ragdoll } = this
    const { bones, height, landmarks } = this.props
    this.isMoved ||= this.#skin !== undefined
    this.#skin?.untie()
    this.#skin = mesh && bones && new Skin(ragdoll, mesh, bones)
    if (!this.#skin) {
      // Set as given first, so that the engine checks them and fills in the default.
      ragdoll.set({ height, landmarks })
      const points = Object.entries(ragdoll.landmarks ?? {})
      const scaled = points.map(([name, point]) => [
        name,
        readVector(name, point, new Vector3()).multiplyScalar(factor),
      ])
      if (factor !== 1) ragdoll.set({ height: ragdoll.height * factor, landmarks: Object.fromEntries(scaled) })
    }
    this.#mesh = mesh
    this.#factor = factor
    this.isResized = false
    this.parts = [...this.groups.keys()].map((name) => {
      const { radius, halfHeight } = ragdoll.parts[name].shape as CapsuleShape
      return { name, radius, halfHeight }
    })
    this.#onParts?.()
  }
}

export const RAGDOLL: ElementTable<RagdollNode, RagdollProps> = {
  name: 'Ragdoll',
  create: (setup) => new RagdollNode(setup),
  props: [
    {
      names: IDENTITY_PROPS,
      byIdentity: true,
      set(node, changes) {
        setIdentity(node.ragdoll, changes)
        nameObject(node.object, node.props)
      },
    },
    { names: ['mesh', 'renderPart'] },
    { names: SETTING_PROPS, set: (node, changes) => node.ragdoll.set(changes) },
    { names: ['height', 'landmarks', 'bones'], set: (node) => Object.assign(node, { isResized: true }) },
    { names: ['scale'], set: (node) => readScale(node.props.scale, node.object.scale) },
    { names: POSE_PROPS, set: (node, changes) => node.move(changes) },
    { names: ['linearVelocity'], set: (node) => Object.assign(node, { isThrown: true }) },
    { names: BODY_EVENT_PROPS, set: (node, changes) => node.host.events.expect(changes) },
  ],
  refresh: (node) => node.update(),
  detach: (node) => node.leave(),
}
