import type { RigidBody } from 'carom'
import type { ReactNode, Ref } from 'react'
import { INSTANCED_RIGID_BODIES, type InstancesProps } from '../reconciler/instances'
import { useElement } from '../reconciler/use-element'

export interface InstancedRigidBodiesProps extends InstancesProps {
  /** The bodies, in the order of `instances`. */
  ref?: Ref<RigidBody[]>
}

/** Many bodies of one shape, drawn by the `<instancedMesh>` inside it. */
export function InstancedRigidBodies(props: InstancedRigidBodiesProps): ReactNode {
  return useElement(INSTANCED_RIGID_BODIES, props, true)
}
