import { CaromError, RigidBody, type RigidBodyChanges } from 'carom'
import { type BodyLink, bodyLinks } from '../events/links'
import { BODY_EVENT_PROPS } from '../events/types'
import { type Assembly, assemble, type Part, shapeOfAssembly } from '../shapes/gather'
import { Placement } from '../transforms/placement'
import { applyTransform, POSE_PROPS, readScale, type TransformProps } from '../transforms/read'
import {
  type BodyOptionProps,
  changedPose,
  IDENTITY_PROPS,
  isStaticBy,
  nameObject,
  SETTING_PROPS,
  STAND_IN_MASS,
  setIdentity,
  setVelocities,
  VELOCITY_PROPS,
} from './body-props'
import { mayGiveShape } from './late-children'
import type { ElementTable, NodeSetup, PropGroup } from './node'
import { SHAPE_OWNER_PROPS, ShapeOwner, type ShapeOwnerProps } from './shape-owner'
import type { ObjectProps } from './use-element'
import { isSame } from './values'

export interface BodyProps extends BodyOptionProps, ShapeOwnerProps, ObjectProps {}

/** In simulated seconds: how long a body waits for its shape before it says so. */
const PATIENCE = 5
const NO_SHAPE =
  'it is dynamic but has no shape. Put a mesh or a collider in it, or give it a mass and colliders={false}'
const NO_CHANGES: RigidBodyChanges = {}

/** A body whose group is its motion state. A dynamic one stays out of the world while its shape is yet to come. */
export class BodyNode<Props extends BodyProps = BodyProps> extends ShapeOwner<Props> implements BodyLink {
  readonly body: RigidBody
  readonly placement: Placement
  isInWorld = false
  entries = 0
  #parts: readonly Part[] = []
  #assembly: Assembly = { children: [], colliders: [] }
  #stretchVersion = -1
  #hasStandInMass = true
  #warnAt: number | undefined
  /** The step count when a kinematic body was last sent somewhere by its props. */
  #sentAt = -1

  constructor(setup: NodeSetup<Props>) {
    super(setup, true)
    applyTransform(this.object, setup.props)
    this.placement = new Placement(this.object)
    this.body = new RigidBody({ mass: STAND_IN_MASS, motionState: this.placement })
    bodyLinks.set(this.body, this)
    this.setHandle(this.body)
  }

  get colliders(): Assembly['colliders'] {
    return this.#assembly.colliders
  }

  /** Sets options together with the shape that goes with them, because the engine checks one against the other. */
  configure(changes: RigidBodyChanges): void {
    const { body } = this
    this.placement.refresh(body)
    const isRetyped = changes !== NO_CHANGES && ('type' in changes || 'mass' in changes)
    const shaped = this.#reshape(isRetyped ? isStaticBy(this.#kindAfter(changes)) : body.type === 'static')
    if (changes === NO_CHANGES && !shaped) return
    const kind = this.#kindAfter(changes)
    const isDynamic = kind.type ? kind.type === 'dynamic' : kind.mass !== 0
    if (isRetyped && body.type === 'kinematic' && this.#sentAt === this.world.stepCount) this.placement.teleport(body)
    this.#hasStandInMass = isDynamic && !kind.mass && !(shaped ?? body).shape
    body.set({ ...changes, ...shaped, mass: this.#hasStandInMass ? STAND_IN_MASS : kind.mass })
    this.placement.refresh(body)
  }

  /** A kinematic body travels to a new pose, and any other is teleported. */
  move(pose: TransformProps): void {
    const travels = this.isInWorld && this.body.type === 'kinematic'
    this.placement.move(this.body, pose, travels)
    if (travels) this.#sentAt = this.world.stepCount
  }

  /** Catches up with its parents and children, and enters the world when it is ready. */
  update(): void {
    this.configure(NO_CHANGES)
    if (this.#isReady()) this.#enter()
    else this.leave()
  }

  leave(): void {
    if (!this.isInWorld) return
    this.isInWorld = false
    this.world.removeRigidBody(this.body)
  }

  #enter(): void {
    if (this.isInWorld) return
    // Otherwise it would come back at its group's pose, which is up to a step behind its own.
    if (this.entries > 0 && this.body.type === 'kinematic') this.placement.teleport(this.body)
    else if (this.entries > 0) this.body.setPose({})
    this.world.addRigidBody(this.body)
    this.isInWorld = true
    this.entries++
    this.#warnAt = undefined
  }

  #kindAfter(changes: RigidBodyChanges): RigidBodyChanges {
    if (this.isNew) return { type: this.props.type, mass: this.props.mass }
    const { type, mass } = this.body.options
    return {
      type: 'type' in changes ? changes.type : type,
      mass: 'mass' in changes || this.#hasStandInMass ? this.props.mass : mass,
    }
  }

  #reshape(isStatic: boolean): Pick<RigidBodyChanges, 'shape'> | undefined {
    const parts = this.surveyParts(isStatic)
    if (!parts && this.#stretchVersion === this.placement.version) return undefined
    const isFirst = this.#stretchVersion < 0
    const earlier = this.#assembly
    this.#parts = parts ?? this.#parts
    this.#stretchVersion = this.placement.version
    this.#assembly = assemble(this.#parts, this.placement.stretch)
    if (!isFirst && isSame(earlier.children, this.#assembly.children)) return undefined
    return { shape: shapeOfAssembly(this.#assembly) }
  }

  #isReady(): boolean {
    const { body, props } = this
    if (body.shape || body.type !== 'dynamic') return true
    if (this.isPending) return false
    if (!this.#hasStandInMass && props.colliders === false) return true
    // A part that is scaled to nothing may grow, as when a body pops into view.
    if (this.#parts.length === 0 && !mayGiveShape(props, props.colliders !== false)) {
      if (this.#hasStandInMass) throw new CaromError(NO_SHAPE)
      return true
    }
    this.#warnAt ??= this.world.time + PATIENCE
    if (this.world.time < this.#warnAt) return false
    this.#warnAt = Infinity
    console.warn(`Carom: ${this.label} is not simulated yet: ${NO_SHAPE}`)
    return false
  }
}

/** The props of any element that is a body. */
export const BODY_PROP_GROUPS: readonly PropGroup<BodyNode>[] = [
  {
    names: IDENTITY_PROPS,
    byIdentity: true,
    set(node, changes) {
      setIdentity(node.body, changes)
      nameObject(node.object, node.props)
    },
  },
  { names: SHAPE_OWNER_PROPS },
  { names: ['scale'], set: (node) => readScale(node.props.scale, node.object.scale) },
  { names: SETTING_PROPS, set: (node, changes) => node.configure(changes) },
  { names: POSE_PROPS, set: (node, changes) => node.isNew || node.move(changedPose(node.props, changes)) },
  { names: VELOCITY_PROPS, set: (node, changes) => setVelocities(node.body, changes) },
  { names: BODY_EVENT_PROPS, set: (node, changes) => node.host.events.expect(changes) },
]

export const RIGID_BODY: ElementTable<BodyNode, BodyProps> = {
  name: 'RigidBody',
  create: (setup) => Object.assign(new BodyNode(setup), { takesTurns: true }),
  props: BODY_PROP_GROUPS,
  attach(node) {
    // React may have rendered it out of sight, with other props.
    if (node.isNew) applyTransform(node.object, node.props)
    node.placement.refresh(node.body)
  },
  refresh: (node) => node.update(),
  detach: (node) => node.leave(),
}
