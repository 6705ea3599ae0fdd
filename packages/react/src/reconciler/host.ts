import type { World, WorldOptions } from 'carom'
import { EventRouter } from '../events/router'
import { expireSpaces } from '../transforms/space'
import { type Settler, SettlingWorld } from './settling-world'

/** An element, as its host sees it. */
export interface Member {
  /** Whether its effects are live. React turns them off and on again in StrictMode, Fast Refresh and Suspense. */
  readonly isMounted: boolean
  readonly isLink: boolean
  detach(): void
  refresh(): void
  fail(error: unknown): void
}

/** The hosts with work left over from a commit. */
const unsettled = new Set<Host>()

export function settleAll(): void {
  for (const host of unsettled) host.settle()
}

/**
 * The world of one `<Physics>`, and the work that waits for the end of a commit: a child's effects run before its
 * parent's, a joint's may run before its bodies', and a clean-up may be undone at once.
 */
export class Host implements Settler {
  readonly world: World
  readonly events: EventRouter
  /** Called when elements have changed the world. */
  onChange: (() => void) | undefined
  readonly #bodies = new Set<Member>()
  readonly #links = new Set<Member>()
  readonly #changed = new Set<Member>()
  #isBusy = false
  #isInspected = false

  constructor(options: WorldOptions) {
    this.world = new SettlingWorld(this, options)
    this.events = new EventRouter(this.world)
  }

  /** Has a member refreshed in every frame, until it is unmounted. */
  watch(member: Member): void {
    ;(member.isLink ? this.#links : this.#bodies).add(member)
  }

  /** Has a member refreshed, or detached if it is no longer mounted, before anything looks at the world. */
  schedule(member: Member): void {
    this.#changed.add(member)
    this.touch()
  }

  /** Has every link look at its bodies again, before anything looks at the world. */
  touch(): void {
    this.#isInspected = false
    if (unsettled.has(this)) return
    unsettled.add(this)
    queueMicrotask(() => this.settle())
  }

  settle(): void {
    if (unsettled.has(this)) this.#catchUp(false)
  }

  inspect(force: boolean): void {
    if (this.#isInspected && !force) {
      this.settle()
      return
    }
    this.#catchUp(true)
    if (!this.#isInspected) queueMicrotask(this.#expireInspection)
    this.#isInspected = true
  }

  readonly #expireInspection = () => {
    this.#isInspected = false
  }

  #catchUp(withAll: boolean): void {
    if (this.#isBusy) return
    this.#isBusy = true
    const hasChanged = unsettled.delete(this)
    const changed = [...this.#changed]
    this.#changed.clear()
    expireSpaces()
    for (const member of changed) if (!member.isMounted) this.#release(member)
    for (const member of withAll ? this.#bodies : changed) if (!member.isLink) refresh(member)
    for (const member of this.#links) refresh(member)
    this.#isBusy = false
    if (hasChanged) this.onChange?.()
  }

  #release(member: Member): void {
    this.#bodies.delete(member)
    this.#links.delete(member)
    try {
      member.detach()
    } catch (error) {
      member.fail(error)
    }
  }
}

function refresh(member: Member): void {
  try {
    if (member.isMounted) member.refresh()
  } catch (error) {
    member.fail(error)
  }
}
