import { useFrame } from '@react-three/fiber'
import type * as Carom from 'carom'
import { type ReactNode, useSyncExternalStore } from 'react'
import { STEP_PRIORITY } from '../loop/use-frame-loop'
import { shapelessElements } from '../reconciler/late-children'
import type { ElementNode, ElementTable } from '../reconciler/node'
import { OwnerContext, useElement, useNode } from '../reconciler/use-element'
import { expireSpaces } from '../transforms/space'
import { CHARACTER_CONTROLLER, type CharacterControllerProps } from './character'
import { RAGDOLL, type RagdollPart, type RagdollProps } from './ragdoll'
import { RAYCAST_VEHICLE, type RaycastVehicleProps, WHEEL, type WheelProps } from './vehicle'

/** Runs the table of an element that moves its own group: after the step, and before any `useFrame` with no priority. */
function useDrawnNode<Props extends object, Node extends ElementNode<Props> & { draw(): void }>(
  table: ElementTable<Node, Props>,
  props: Props,
  priority = STEP_PRIORITY + 1,
): [node: Node, others: object] {
  const [node, others] = useNode(table, props)
  useFrame(() => {
    // The step may have moved what it is inside.
    expireSpaces()
    node.draw()
  }, priority)
  return [node, others]
}

/** A body that rides on the `<Wheel>`s inside it. Its other meshes and colliders make the chassis. */
export function RaycastVehicle(props: RaycastVehicleProps): ReactNode {
  return useElement(RAYCAST_VEHICLE, props, true)
}

/** A wheel of the `<RaycastVehicle>` around it. Its children are centred on the hub, and bounce, steer and spin with it. */
export function Wheel(props: WheelProps): ReactNode {
  const [node, others] = useDrawnNode(WHEEL, props)
  return (
    <primitive {...others} object={node.object}>
      {props.children}
    </primitive>
  )
}
shapelessElements.add(Wheel)

/** A capsule that walks where it is told to, and carries its children. */
export function CharacterController(props: CharacterControllerProps): ReactNode {
  // Before a ragdoll inside it, which is drawn relative to it.
  const [node, others] = useDrawnNode(CHARACTER_CONTROLLER, props, STEP_PRIORITY + 0.5)
  return (
    <primitive {...others} object={node.object}>
      <OwnerContext value={node}>{props.children}</OwnerContext>
    </primitive>
  )
}

function renderCapsule({ radius, halfHeight }: RagdollPart): ReactNode {
  return (
    <mesh castShadow receiveShadow>
      <capsuleGeometry args={[radius, 2 * halfHeight, 6, 12]} />
      <meshStandardMaterial />
    </mesh>
  )
}

/** A human figure on joints. It draws a capsule for each part, or moves the bones of a SkinnedMesh. */
export function Ragdoll(props: RagdollProps): ReactNode {
  const [node, others] = useDrawnNode(RAGDOLL, props)
  const getParts = () => node.parts
  const parts = useSyncExternalStore(node.subscribe, getParts, getParts)
  const { renderPart = props.bones ? undefined : renderCapsule } = props
  return (
    <primitive {...others} object={node.object}>
      {props.children}
      {parts.map((part) => (
        <primitive key={part.name} object={node.groups.get(part.name) as object}>
          {renderPart?.(part)}
        </primitive>
      ))}
    </primitive>
  )
}

// What each element's ref holds, so that `useRef<Wheel>(null)` needs no second import.
export type RaycastVehicle = Carom.RaycastVehicle
export type Wheel = Carom.Wheel
export type CharacterController = Carom.CharacterController
export type Ragdoll = Carom.Ragdoll
