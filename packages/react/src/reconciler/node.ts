// The one routine that turns an element's props into calls on its table.
import type { World } from 'carom'
import type { Ref } from 'react'
import { Group } from 'three'
import { expireSpaces } from '../transforms/space'
import type { Host, Member } from './host'
import { blame, labelOf } from './mistakes'
import { isSame, remember } from './values'

/** Props that are set together. */
export interface PropGroup<Node> {
  readonly names: readonly string[]
  /** Compares by identity instead of by value. */
  readonly byIdentity?: boolean
  /** Gets those that have changed. One that was removed is `undefined`, which stands for its default. */
  set?(node: Node, changes: Record<string, unknown>): void
}

/** All that makes one element differ from another. */
export interface ElementTable<Node, Props> {
  readonly name: string
  /** Runs in render, so it may touch nothing but the node. */
  create(setup: NodeSetup<Props>): Node
  /** Applied in this order. Other props go to the element's group. */
  readonly props: readonly PropGroup<Node>[]
  /** A link joins other elements' objects. It is refreshed after them, once the commit is over. */
  readonly isLink?: boolean
  /** After a mount, before the props are set. */
  attach?(node: Node): void
  /** After the props are set, and in every frame: catches up with the scene. It must be cheap when nothing has changed. */
  refresh?(node: Node): void
  /** After an unmount that React did not undo in the same commit. The node may be attached again, as by Suspense. */
  detach?(node: Node): void
}

export interface NodeSetup<Props> {
  readonly table: ElementTable<never, never>
  readonly host: Host
  /** The nearest enclosing element that owns what is inside it, such as a body. */
  readonly owner: ElementNode | undefined
  readonly props: Props
  /** Has React throw the error, or wait for the promise, where the element is. */
  readonly interrupt: (reason: Interruption) => void
}

export type Interruption = { error: unknown } | { promise: Promise<unknown> }

const NO_HANDLERS = {}

function assignRef(ref: Ref<unknown> | undefined, value: unknown): (() => void) | undefined {
  if (!ref || value === undefined) return undefined
  const set = typeof ref === 'function' ? ref : (current: unknown) => void Object.assign(ref, { current })
  const cleanUp = set(value)
  return typeof cleanUp === 'function' ? cleanUp : () => set(null)
}

/** What an element keeps for as long as React keeps its state. */
export class ElementNode<Props extends object = object> implements Member {
  readonly object = new Group()
  readonly host: Host
  readonly owner: ElementNode | undefined
  readonly isLink: boolean
  takesTurns = false
  /** As last committed. */
  props: Props
  isMounted = false
  isAttached = false
  /** Whether its props have yet to be set for the first time. */
  isNew = true
  readonly #table: ElementTable<unknown, never>
  readonly #interrupt: (reason: Interruption) => void
  readonly #applied = new Map<string, unknown>()
  #hasFailed = false
  #handle: unknown
  #ref: Ref<unknown> | undefined
  #clearRef: (() => void) | undefined

  constructor({ table, host, owner, props, interrupt }: NodeSetup<Props>) {
    this.#table = table as ElementTable<unknown, never>
    this.#interrupt = interrupt
    this.host = host
    this.owner = owner
    this.props = props
    this.isLink = table.isLink ?? false
  }

  get world(): World {
    return this.host.world
  }

  /** The latest props, for as long as their handlers may be called. */
  get handlers(): Partial<Props> {
    return this.isMounted ? this.props : NO_HANDLERS
  }

  /** How messages call it. */
  get label(): string {
    return labelOf(this.#table.name, (this.props as { name?: unknown }).name)
  }

  /** Sets what the element's ref holds; `undefined` empties it. */
  setHandle(handle: unknown): void {
    if (handle === this.#handle) return
    this.#handle = handle
    this.#bindRef(this.#ref)
  }

  #bindRef(ref: Ref<unknown> | undefined): void {
    this.#clearRef?.()
    this.#ref = ref
    this.#clearRef = assignRef(ref, this.#handle)
    if (ref) this.host.touch()
  }

  /** Brings the engine in line with newly committed props. */
  commit(props: Props): void {
    const table = this.#table
    this.props = props
    this.isMounted = true
    expireSpaces()
    try {
      if (!this.isAttached) {
        this.isAttached = true
        if (table.refresh) this.host.watch(this)
        table.attach?.(this)
      }
      for (const group of table.props) this.#apply(group)
      this.isNew = false
      if (!this.isLink) this.refresh()
    } catch (error) {
      this.#hasFailed = true
      throw blame(this.label, error)
    }
    const { ref } = props as { ref?: Ref<unknown> }
    if (ref !== this.#ref) this.#bindRef(ref)
    this.host.touch()
  }

  /** The engine is left alone until the commit is over, so that effects that are only run again disturb nothing. */
  unmount(): void {
    this.isMounted = false
    this.#bindRef(undefined)
    this.host.schedule(this)
    if (this.owner) this.host.schedule(this.owner)
  }

  refresh(): void {
    if (!this.#hasFailed) this.#table.refresh?.(this)
  }

  detach(): void {
    if (!this.isAttached) return
    this.isAttached = false
    this.#table.detach?.(this)
  }

  /** Sends an error from outside React's commit to the nearest error boundary. */
  fail(cause: unknown): void {
    const error = blame(this.label, cause)
    if (!this.isMounted) {
      console.error(error)
      return
    }
    this.#hasFailed = true
    this.#interrupt({ error })
  }

  suspend(promise: Promise<unknown>): void {
    this.#interrupt({ promise })
  }

  #apply(group: PropGroup<unknown>): void {
    const changes = group.set && diffProps(group, this.props, this.#applied)
    if (changes) group.set?.(this, changes)
  }
}

/** The props of a group that differ from those in `applied`, which it brings up to date. */
export function diffProps(
  { names, byIdentity }: Omit<PropGroup<never>, 'set'>,
  props: object,
  applied: Map<string, unknown>,
): Record<string, unknown> | undefined {
  let changes: Record<string, unknown> | undefined
  for (const name of names) {
    const value = (props as Record<string, unknown>)[name]
    const earlier = applied.get(name)
    if (value === earlier || (!byIdentity && isSame(earlier, value))) continue
    applied.set(name, byIdentity ? value : remember(value))
    changes ??= {}
    changes[name] = value
  }
  return changes
}
