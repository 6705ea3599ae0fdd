// Tells a body whose shape is yet to come from one that will never have any.
import { Fragment, isValidElement, type ReactNode } from 'react'

/** Components that never put a shape into the body around them, such as the joints. */
export const shapelessElements = new WeakSet<object>()

/** A gap that a condition may fill, or a component, may become a collider. With `withMeshes`, any object may hold a mesh. */
export function mayGiveShape(props: { children?: ReactNode }, withMeshes: boolean): boolean {
  const mayGive = (child: ReactNode): boolean => {
    if (Array.isArray(child)) return child.length === 0 || child.some(mayGive)
    if (!isValidElement<{ children?: ReactNode }>(child)) return true
    if (child.type === Fragment) return mayGiveShape(child.props, withMeshes)
    if (typeof child.type !== 'string') return !shapelessElements.has(child.type)
    return (withMeshes && !child.type.endsWith('Light')) || mayGiveShape(child.props, withMeshes)
  }
  return 'children' in props && mayGive(props.children)
}
