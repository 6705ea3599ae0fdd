import type { RigidBody as Body } from 'carom'
import type { ReactNode, Ref } from 'react'
import { type BodyProps, RIGID_BODY } from '../reconciler/body'
import { useElement } from '../reconciler/use-element'

export interface RigidBodyProps extends BodyProps {
  ref?: Ref<Body>
}

/** A body that moves its children, and takes its shape from the colliders or meshes among them. */
export function RigidBody(props: RigidBodyProps): ReactNode {
  return useElement(RIGID_BODY, props, true)
}

/** What the element's ref holds, so that `useRef<RigidBody>(null)` needs no second import. */
export type RigidBody = Body
