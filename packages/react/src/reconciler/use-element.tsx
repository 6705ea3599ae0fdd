import type { ThreeElements } from '@react-three/fiber'
import { CaromError } from 'carom'
import { createContext, type ReactNode, use, useContext, useEffect, useLayoutEffect, useRef, useState } from 'react'
import type { Host } from './host'
import { blame, checkUnknownProp, labelOf } from './mistakes'
import type { ElementNode, ElementTable, Interruption } from './node'

type GroupProps = ThreeElements['group']

/** What every element takes and hands to its group: pointer events, `visible` and the like. */
export type ObjectProps = Pick<
  GroupProps,
  | 'visible'
  | 'renderOrder'
  | 'layers'
  | 'castShadow'
  | 'receiveShadow'
  | 'dispose'
  | 'onClick'
  | 'onDoubleClick'
  | 'onContextMenu'
  | 'onWheel'
  | Extract<keyof GroupProps, `onPointer${string}`>
> & { children?: ReactNode }

export const HostContext = /* @__PURE__ */ createContext<Host | undefined>(undefined)
export const OwnerContext = /* @__PURE__ */ createContext<ElementNode | undefined>(undefined)

const namesOfTables = new WeakMap<object, { own: Set<string>; passed: Set<string> }>()

/** `user` is how the message calls the element or hook. */
export function useHost(user: string): Host {
  const host = useContext(HostContext)
  if (!host) throw new CaromError(`${user} must be inside <Physics>. Put <Physics> around it, inside the <Canvas>`)
  return host
}

/** The props that are not in the table. */
function otherProps<Node, Props extends object>(table: ElementTable<Node, Props>, props: Props): object {
  let names = namesOfTables.get(table)
  if (!names) {
    names = { own: new Set(['ref', 'children', ...table.props.flatMap((group) => group.names)]), passed: new Set() }
    namesOfTables.set(table, names)
  }
  const others: Partial<Props> = {}
  for (const name in props) {
    if (names.own.has(name) || props[name] === undefined) continue
    if (!names.passed.has(name)) checkUnknownProp(name, names.own)
    names.passed.add(name)
    others[name] = props[name]
  }
  return others
}

/** Runs an element's table. Returns its node, and the props that are left for the node's group. */
export function useNode<Props extends object, Node extends ElementNode<Props>>(
  table: ElementTable<Node, Props>,
  props: Props,
): [node: Node, others: object] {
  const host = useHost(`<${table.name}>`)
  const owner = useContext(OwnerContext)
  const [interruption, interrupt] = useState<Interruption>()
  const made = useRef<Node>(undefined)
  let others: object
  try {
    others = otherProps(table, props)
    made.current ??= table.create({ table: table as ElementTable<never, never>, host, owner, props, interrupt })
  } catch (error) {
    throw blame(labelOf(table.name, (props as { name?: unknown }).name), error)
  }
  const node = made.current
  useLayoutEffect(() => () => node.unmount(), [node])
  useLayoutEffect(() => node.commit(props))
  // Every layout effect has run by now, and the effects of the components around this one have not.
  useEffect(() => host.settle())
  if (interruption && 'error' in interruption) throw interruption.error
  if (interruption) use(interruption.promise)
  return [node, others]
}

/** Runs an element's table, and draws its children in the node's group. An owner is the `owner` of the nodes inside it. */
export function useElement<Props extends { children?: ReactNode }, Node extends ElementNode<Props>>(
  table: ElementTable<Node, Props>,
  props: Props,
  isOwner = false,
): ReactNode {
  const [node, others] = useNode(table, props)
  return (
    <primitive {...others} object={node.object}>
      {isOwner ? <OwnerContext value={node}>{props.children}</OwnerContext> : props.children}
    </primitive>
  )
}
