import { Shape } from 'carom'
import { Matrix4 } from 'three'
import { type Part, Survey, shapeBoundaries } from '../shapes/gather'
import { COLLIDER_MODES, type ColliderMode } from '../shapes/geometry'
import { reject } from '../transforms/read'
import { ElementNode, type NodeSetup } from './node'

export interface ShapeOwnerProps {
  /**
   * How its meshes become shapes. 'auto' gives the exact primitive for a primitive geometry, and otherwise the triangles
   * when static and the hull when moving. Default 'auto', or false if it has a `shape` or a collider element.
   */
  colliders?: ColliderMode | false
  /** A ready-made shape, at its origin. */
  shape?: Shape
}

export const SHAPE_OWNER_PROPS = ['colliders', 'shape'] as const

export function checkMode(name: string, mode: unknown): void {
  if (mode !== undefined && !COLLIDER_MODES.includes(mode as ColliderMode))
    reject(name, `one of ${COLLIDER_MODES.map((each) => `'${each}'`).join(', ')}`, mode)
}

/** An element that takes its shape from the colliders and meshes inside it. */
export class ShapeOwner<Props extends ShapeOwnerProps = ShapeOwnerProps> extends ElementNode<Props> {
  /** The collider elements that have mounted inside it. */
  readonly colliderNodes = new Set<ElementNode>()
  readonly #survey: Survey
  #shape: Shape | undefined
  #isPending = false
  #hasLooked = false

  constructor(setup: NodeSetup<Props>, expandsInstances: boolean) {
    super(setup)
    this.#survey = new Survey(this.object, expandsInstances)
    shapeBoundaries.add(this.object)
  }

  /** Whether a shape is still being made. */
  get isPending(): boolean {
    return this.#isPending
  }

  /** The parts of its shape, if they may have changed since the last call. Suspends the element while any is being made. */
  protected surveyParts(isStatic: boolean): Part[] | undefined {
    const { colliders, shape } = this.props
    const mode = colliders ?? (shape || this.colliderNodes.size > 0 ? false : 'auto')
    const isSettled = this.#hasLooked && shape === this.#shape && !this.#isPending
    if (isSettled && !this.#survey.hasChanged(mode, isStatic)) return undefined
    this.#hasLooked = true
    if (mode !== false) checkMode('colliders', mode)
    if (shape !== undefined && !(shape instanceof Shape)) reject('shape', 'a shape, such as a BoxShape', shape)
    this.#shape = shape
    const parts = this.#survey.parts(mode, isStatic)
    if (parts instanceof Promise) {
      if (!this.#isPending) this.suspend(parts)
      this.#isPending = true
      return undefined
    }
    this.#isPending = false
    return shape ? [{ shape, matrix: new Matrix4() }, ...parts] : parts
  }
}
