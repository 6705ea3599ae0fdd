import { CaromError, type Constraint, type ConstraintChanges, RigidBody, type VectorInput } from 'carom'
import type { RefObject } from 'react'
import { Matrix4, type Object3D, Quaternion, Vector3 } from 'three'
import { bodyLinks, jointLinks } from '../events/links'
import type { BreakEvent } from '../events/types'
import { matrixBelow } from '../shapes/gather'
import {
  applyTransform,
  hasRotation,
  readVector,
  reject,
  TRANSFORM_PROPS,
  type TransformProps,
} from '../transforms/read'
import { Space } from '../transforms/space'
import { BodyNode } from './body'
import { IDENTITY_PROPS, type IdentityProps, nameObject, setIdentity } from './body-props'
import { ElementNode, type ElementTable } from './node'
import type { ObjectProps } from './use-element'

/** A body, or a vehicle or character that is built on one. */
type Jointed = RigidBody | { readonly chassis: RigidBody } | { readonly body: RigidBody }
/** A body or a ref to one. While it is null, the joint waits. */
export type BodyInput = Jointed | RefObject<Jointed | null | undefined> | null

export interface CommonJointProps extends ConstraintChanges, TransformProps, IdentityProps, ObjectProps {
  /** Default the body that the element is in. */
  bodyA?: BodyInput
  /** Without it, the other side is the world. */
  bodyB?: BodyInput
  /** In metres, in the parent's space, when the joint is added or this changes. Default `position`, or else A's origin. */
  anchor?: VectorInput
  /** A direction in the parent's space, likewise. Default the X axis of `rotation`, or else of A. */
  axis?: VectorInput
  /** A load has passed `breakForce` or `breakTorque`. */
  onBreak?: (event: BreakEvent) => void
}

const FRAME_PROPS = ['pivotA', 'pivotB', 'axisA', 'axisB', 'frameA', 'frameB', 'anchor', 'axis'] as const
const SETTING_PROPS = ['disableCollisions', 'breakForce', 'breakTorque', 'enabled'] as const

type ConstraintClass = new (options: never) => Constraint

function readBody(name: string, given: unknown): RigidBody | undefined {
  const value = typeof given === 'object' && given !== null && 'current' in given ? given.current : given
  if (value === null || value === undefined) return undefined
  if (value instanceof RigidBody) return value
  const { chassis, body = chassis } = value as { chassis?: unknown; body?: unknown }
  return body instanceof RigidBody ? body : reject(name, 'a body, or the ref of a <RigidBody>', value)
}

const pick = (props: object, names: readonly string[]) =>
  Object.fromEntries(names.map((name) => [name, (props as Record<string, unknown>)[name]]))

/** A joint that is in the world exactly while both of its bodies are. */
export class JointNode<Props extends CommonJointProps = CommonJointProps> extends ElementNode<Props> {
  constraint: Constraint | undefined
  /** Whether a prop that places it has changed since its frames were fixed. */
  isMoved = false
  /** The bodies' `entries` when it was added, or undefined while it is out of the world. */
  #addedAt: number | undefined

  connect(Joint: ConstraintClass, settings: readonly string[]): void {
    const { props, world } = this
    const bodyA = props.bodyA === undefined ? this.#enclosingBody() : readBody('bodyA', props.bodyA)
    const bodyB = readBody('bodyB', props.bodyB)
    if (!this.#isHere('bodyA', bodyA) || (props.bodyB !== undefined && !this.#isHere('bodyB', bodyB))) {
      this.disconnect()
      return
    }
    const entries = (bodyLinks.get(bodyA)?.entries ?? 0) + ((bodyB && bodyLinks.get(bodyB)?.entries) ?? 0)
    let { constraint } = this
    if (!constraint || constraint.bodyA !== bodyA || constraint.bodyB !== bodyB) {
      this.disconnect()
      const options = { ...pick(props, [...settings, ...IDENTITY_PROPS]), ...this.#frames(), bodyA, bodyB }
      constraint = this.constraint = new Joint(options as never)
      jointLinks.set(constraint, this)
    } else if (this.isMoved) {
      constraint.set(this.#frames())
    } else if (entries !== this.#addedAt) {
      // The bodies have moved on since the anchor was given, so it comes back with the frames that it had.
      constraint.set({ frameA: constraint.getFrameA(), frameB: constraint.getFrameB() })
    }
    this.isMoved = false
    if (entries === this.#addedAt) return
    world.removeConstraint(constraint)
    world.addConstraint(constraint)
    this.#addedAt = entries
    this.setHandle(constraint)
  }

  disconnect(): void {
    if (this.#addedAt === undefined || !this.constraint) return
    this.#addedAt = undefined
    this.world.removeConstraint(this.constraint)
    this.setHandle(undefined)
  }

  #enclosingBody(): RigidBody {
    const body = (this.owner as { body?: unknown } | undefined)?.body
    if (body instanceof RigidBody) return body
    throw new CaromError('it has no bodyA. Give it the ref of a <RigidBody>, or put it inside one')
  }

  #isHere(name: string, body: RigidBody | undefined): body is RigidBody {
    if (!body) return false
    if (this.world.has(body)) return true
    const link = bodyLinks.get(body)
    if (!link || link.world === this.world) return false
    throw new CaromError(`${name} is in another world. A joint and its bodies must be inside the same <Physics>`)
  }

  /** The props that place it, with `anchor` and `axis` in world space. */
  #frames(): ConstraintChanges {
    const { props, object } = this
    const { anchor = props.position } = props
    const axis =
      props.axis ?? (hasRotation(props) ? new Vector3(1, 0, 0).applyQuaternion(object.quaternion) : undefined)
    const matrix = this.#parentMatrix()
    const direction = axis === undefined ? undefined : readVector('axis', axis, new Vector3())
    return {
      ...pick(props, FRAME_PROPS),
      anchor: anchor === undefined ? undefined : readVector('anchor', anchor, new Vector3()).applyMatrix4(matrix),
      axis: direction?.transformDirection(matrix),
    }
  }

  /** A body's group is drawn between two steps, so inside a body this starts from the simulated pose. */
  #parentMatrix(): Matrix4 {
    const { owner } = this
    const parent = this.object.parent as Object3D
    if (!(owner instanceof BodyNode)) return Space.of(parent).matrix
    return new Matrix4()
      .makeRotationFromQuaternion(owner.body.getQuaternion(new Quaternion()))
      .setPosition(owner.body.getPosition(new Vector3()))
      .multiply(owner.placement.stretch)
      .multiply(matrixBelow(owner.object, parent))
  }
}

/** The table of a joint with the props `names` of its own. */
export function jointTable<Props extends CommonJointProps>(
  name: string,
  Joint: ConstraintClass,
  names: readonly (keyof Props & string)[],
): ElementTable<JointNode<Props>, Props> {
  const settings = [...SETTING_PROPS, ...names]
  return {
    name,
    isLink: true,
    create: (setup) => new JointNode(setup),
    props: [
      { names: ['bodyA', 'bodyB'] },
      { names: settings, set: (node, changes) => node.constraint?.set(changes) },
      {
        names: [...FRAME_PROPS, ...TRANSFORM_PROPS],
        set(node) {
          applyTransform(node.object, node.props)
          node.isMoved = true
        },
      },
      {
        names: IDENTITY_PROPS,
        byIdentity: true,
        set(node, changes) {
          if (node.constraint) setIdentity(node.constraint, changes)
          nameObject(node.object, node.props)
        },
      },
      { names: ['onBreak'], set: (node, changes) => node.host.events.expect(changes) },
    ],
    refresh: (node) => node.connect(Joint, settings),
    detach: (node) => node.disconnect(),
  }
}
