import {
  CaromError,
  RaycastVehicle,
  type RaycastVehicleSettings,
  type Transform,
  type VectorInput,
  Wheel,
  type WheelChanges,
} from 'carom'
import type { Ref } from 'react'
import { Matrix4, Vector3 } from 'three'
import { BODY_PROP_GROUPS, BodyNode, type BodyProps, RIGID_BODY } from '../reconciler/body'
import { IDENTITY_PROPS, setIdentity } from '../reconciler/body-props'
import { ElementNode, type ElementTable, type NodeSetup } from '../reconciler/node'
import type { ObjectProps } from '../reconciler/use-element'
import { matrixBelow, shapeBoundaries } from '../shapes/gather'
import { applyTransform, readVector, TRANSFORM_PROPS, type TransformProps } from '../transforms/read'
import { matrixOf, setLocalMatrix } from './poses'

/** The props of a `<RigidBody>` make its chassis. */
export interface RaycastVehicleProps extends BodyProps, Partial<RaycastVehicleSettings> {
  ref?: Ref<RaycastVehicle>
}

/** `rotation`, `quaternion` and `scale` affect only its meshes. */
export interface WheelProps extends Omit<WheelChanges, 'position'>, TransformProps, ObjectProps {
  ref?: Ref<Wheel>
  /** In metres, in the parent's space: the top of the suspension, from which the wheel hangs. */
  position?: VectorInput
  /** In metres. */
  radius: number
  name?: string
}

/** These grow with the scale of what is around the wheel. */
const LENGTH_PROPS = ['radius', 'suspensionRestLength', 'suspensionTravel'] as const
const SETTING_PROPS = [
  'suspensionStiffness',
  'compressionDamping',
  'reboundDamping',
  'maxSuspensionForce',
  'friction',
  'sideFriction',
  'corneringStiffness',
  'rollingResistance',
  'rollInfluence',
  'engineForce',
  'brake',
  'steering',
] as const satisfies (keyof WheelProps)[]

class VehicleNode extends BodyNode<RaycastVehicleProps> {
  readonly vehicle = new RaycastVehicle({ chassis: this.body })
  readonly wheelNodes = new Set<WheelNode>()
  #addedAt = 0

  constructor(setup: NodeSetup<RaycastVehicleProps>) {
    super(setup)
    this.setHandle(this.vehicle)
  }

  override update(): void {
    super.update()
    for (const wheel of this.wheelNodes) wheel.place()
    if (!this.isInWorld || this.#addedAt === this.entries) return
    this.#addedAt = this.entries
    this.world.addVehicle(this.vehicle)
  }
}

export class WheelNode extends ElementNode<WheelProps> {
  readonly wheel: Wheel
  readonly vehicleNode: VehicleNode
  /** The props that `place` has yet to apply. */
  readonly stale = new Set<(typeof LENGTH_PROPS)[number] | 'position'>()
  /** From the parent's space to the chassis's frame, and back. */
  readonly #toChassis = new Matrix4()
  readonly #fromChassis = new Matrix4()
  /** From its meshes to the hub. */
  readonly #toHub = new Matrix4()

  constructor(setup: NodeSetup<WheelProps>) {
    super(setup)
    if (!(setup.owner instanceof VehicleNode)) throw new CaromError('it must be inside a <RaycastVehicle>')
    this.vehicleNode = setup.owner
    this.wheel = new Wheel({ position: [0, 0, 0], radius: setup.props.radius })
    shapeBoundaries.add(this.object)
    this.setHandle(this.wheel)
  }

  /** Catches up with its props, and with the groups between it and the chassis. */
  place(): void {
    const { object, props, stale, vehicleNode } = this
    if (!object.parent || !this.isMounted) return
    const { stretch } = vehicleNode.placement
    const toChassis =
      object.parent === vehicleNode.object
        ? stretch
        : matrixBelow(vehicleNode.object, object.parent).premultiply(stretch)
    const hasMoved = !toChassis.equals(this.#toChassis)
    if (!hasMoved && stale.size === 0) return
    const factor = Math.cbrt(Math.abs(toChassis.determinant()))
    if (factor === 0) return
    const changes: WheelChanges = {}
    for (const name of LENGTH_PROPS) {
      const length = props[name]
      if (hasMoved || stale.has(name)) changes[name] = typeof length === 'number' ? length * factor : length
    }
    if (hasMoved || stale.has('position'))
      changes.position = readVector('position', props.position ?? [0, 0, 0], new Vector3()).applyMatrix4(toChassis)
    this.wheel.set(changes)
    stale.clear()
    this.#toChassis.copy(toChassis)
    this.#fromChassis.copy(toChassis).invert()
    applyTransform(object, props)
    object.updateMatrix()
    this.#toHub.multiplyMatrices(toChassis, object.matrix).setPosition(0, 0, 0)
    this.draw()
  }

  draw(): void {
    setLocalMatrix(this.object, matrixOf(this.#readHub).multiply(this.#toHub).premultiply(this.#fromChassis))
  }

  readonly #readHub = (target: Transform) => this.wheel.getLocalPose(target)
}

export const RAYCAST_VEHICLE: ElementTable<VehicleNode, RaycastVehicleProps> = {
  ...RIGID_BODY,
  name: 'RaycastVehicle',
  create: (setup) => new VehicleNode(setup),
  props: [
    ...BODY_PROP_GROUPS.map((group) =>
      group.names !== IDENTITY_PROPS
        ? group
        : {
            ...group,
            set(node: VehicleNode, changes: Record<string, unknown>) {
              group.set?.(node, changes)
              setIdentity(node.vehicle, changes)
            },
          },
    ),
    { names: ['upAxis', 'forwardAxis'], set: (node, changes) => node.vehicle.set(changes) },
  ],
}

export const WHEEL: ElementTable<WheelNode, WheelProps> = {
  name: 'Wheel',
  create: (setup) => new WheelNode(setup),
  props: [
    { names: SETTING_PROPS, set: (node, changes) => node.wheel.set(changes) },
    { names: TRANSFORM_PROPS, set: (node) => node.stale.add('position') },
    ...LENGTH_PROPS.map((name) => ({ names: [name], set: (node: WheelNode) => node.stale.add(name) })),
  ],
  attach(node) {
    node.vehicleNode.wheelNodes.add(node)
    node.vehicleNode.vehicle.addWheel(node.wheel)
  },
  refresh: (node) => node.place(),
  detach(node) {
    node.vehicleNode.wheelNodes.delete(node)
    node.vehicleNode.vehicle.removeWheel(node.wheel)
  },
}
