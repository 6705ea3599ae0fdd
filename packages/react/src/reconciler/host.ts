import type { World, WorldOptions } from 'carom'
import { EventRouter } from '../events/router'
import { expireSpaces } from '../transforms/space'
import { type Settler, SettlingWorld } from './settling-world'

/** An element, as its host sees it. */
export interface Member {
  /** Whether its effects are live. React turns them off and on again in StrictMode, Fast Refresh and Suspense. */
  readonly isMounted: boolean
  readonly object: { readonly parent: unknown }
  readonly isLink: boolean
  /** Whether, in a large scene, it may be refreshed only every few frames. */
  readonly takesTurns: boolean
  detach(): void
  refresh(): void
  fail(error: unknown): void
}

/** How many of the members that take turns are refreshed in a frame. More would cost as much as the step itself. */
const TURNS_PER_FRAME = 128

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
  /** Called after each frame's steps, for what has no motion state. */
  readonly drawers = new Set<() => void>()
  readonly #everyFrame = new Set<Member>()
  readonly #inTurns = new Set<Member>()
  #turns = this.#inTurns.values()
  readonly #links = new Set<Member>()
  readonly #changed = new Set<Member>()
  /** Those that were hidden together with their `<Physics>`. They stay in the world, which stands still. */
  readonly #hidden = new Set<Member>()
  #isShown = false
  #isBusy = false
  #isInspected = false

  constructor(options: WorldOptions) {
    this.world = new SettlingWorld(this, options)
    this.events = new EventRouter(this.world)
  }

  /** Whether its `<Physics>` is mounted, and not hidden by Suspense. */
  get isShown(): boolean {
    return this.#isShown
  }

  set isShown(isShown: boolean) {
    this.#isShown = isShown
    this.reviewHidden()
  }

  /** React does not clean up the layout effects of a hidden element again when it unmounts it. */
  reviewHidden(): void {
    for (const member of this.#hidden) this.schedule(member)
    this.#hidden.clear()
  }

  /** Has a member refreshed in every frame, until it is unmounted. */
  watch(member: Member): void {
    this.#setOf(member).add(member)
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
    if (unsettled.has(this)) this.#catchUp()
  }

  inspect(): void {
    if (this.#isInspected) this.settle()
    else this.#inspect(this.#inTurns)
  }

  runFrame(step?: () => void): void {
    this.#inspect(this.#inTurns.size > TURNS_PER_FRAME ? this.#nextTurns() : this.#inTurns)
    try {
      step?.()
    } finally {
      for (const draw of this.drawers) draw()
    }
  }

  #setOf({ isLink, takesTurns }: Member): Set<Member> {
    if (isLink) return this.#links
    return takesTurns ? this.#inTurns : this.#everyFrame
  }

  #nextTurns(): Member[] {
    const members: Member[] = []
    while (members.length < TURNS_PER_FRAME) {
      const { done, value } = this.#turns.next()
      if (done) this.#turns = this.#inTurns.values()
      else members.push(value)
    }
    return members
  }

  #inspect(inTurns: Iterable<Member>): void {
    this.#catchUp(inTurns, this.#everyFrame)
    const isComplete = inTurns === this.#inTurns
    if (isComplete && !this.#isInspected) queueMicrotask(this.#expireInspection)
    this.#isInspected = isComplete
  }

  readonly #expireInspection = () => {
    this.#isInspected = false
  }

  #catchUp(...others: Iterable<Member>[]): void {
    if (this.#isBusy) return
    this.#isBusy = true
    const hasChanged = unsettled.delete(this)
    const changed = [...this.#changed]
    this.#changed.clear()
    expireSpaces()
    for (const member of changed) if (!member.isMounted) this.#release(member)
    for (const members of [changed, ...others]) for (const member of members) if (!member.isLink) refresh(member)
    for (const member of this.#links) refresh(member)
    this.#isBusy = false
    if (hasChanged) this.onChange?.()
  }

  #release(member: Member): void {
    if (!this.#isShown && member.object.parent) {
      this.#hidden.add(member)
      return
    }
    this.#setOf(member).delete(member)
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
