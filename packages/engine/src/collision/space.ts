// What the objects of one world share: its kernel, its groups, and the rules for changing it during a step.
import { BodyRecord, StepStateRecord, WorldStateRecord } from '../../generated/layout'
import { Kernel, type KernelCallbacks, STEP, WORLD } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import type { Vec } from '../math/types'
import { add, mapVec, subtract } from '../math/vector'
import { ShapeStore } from '../shapes/store'
import type { Groups } from './groups'

export interface SpaceSetup {
  readonly groups: Groups
  /** Called when the kernel is made, on first use. */
  start(kernel: Kernel): void
  readonly callbacks: Omit<KernelCallbacks, 'customSupport'>
}

export function positionAt(kernel: Kernel, body: number): Vec {
  return add(kernel.vec(body + BodyRecord.position), kernel.vec(body + BodyRecord.positionLow))
}

export function centerAt(kernel: Kernel, body: number): Vec {
  return add(positionAt(kernel, body), kernel.vec(body + BodyRecord.centerOffset))
}

export function writePosition(kernel: Kernel, body: number, position: Vec): void {
  const high = mapVec(position, Math.fround)
  kernel.setVec(body + BodyRecord.position, high)
  kernel.setVec(body + BodyRecord.positionLow, subtract(position, high))
}

/** Things that the kernel knows by number, in the order added. */
export class Registry<T> {
  byId: (T | undefined)[] = []
  freeIds: number[] = []
  #members = new Set<T>()
  #list: readonly T[] | undefined

  /** A new array after each change, so that it can be looped over while the world changes. */
  get list(): readonly T[] {
    this.#list ??= Object.freeze([...this.#members])
    return this.#list
  }

  get nextId(): number {
    return this.freeIds.at(-1) ?? this.byId.length
  }

  add(member: T): void {
    this.byId[this.freeIds.pop() ?? this.byId.length] = member
    this.#members.add(member)
    this.#list = undefined
  }

  remove(member: T, id: number): void {
    this.byId[id] = undefined
    this.freeIds.push(id)
    this.#members.delete(member)
    this.#list = undefined
  }

  /** Returns the function that puts things back as they are now. */
  save(): () => void {
    const [byId, freeIds, list] = [[...this.byId], [...this.freeIds], this.list]
    return () => {
      this.byId = [...byId]
      this.freeIds = [...freeIds]
      if (this.#list !== list) this.#members = new Set(list)
      this.#list = list
    }
  }
}

export class Space<Member> {
  readonly groups: Groups
  readonly objects = new Registry<Member>()
  /** Whether the kernel is in the middle of a step, and whether it is in the middle of using its scratch space. */
  stepping = false
  #colliding = false
  #disposed = false
  readonly #setup: SpaceSetup
  readonly #edits: (() => void)[] = []
  readonly #errors: unknown[] = []
  #kernel: Kernel | undefined
  #shapes: ShapeStore | undefined

  constructor(setup: SpaceSetup) {
    this.#setup = setup
    this.groups = setup.groups
  }

  get isStarted(): boolean {
    return this.#kernel !== undefined
  }

  get kernel(): Kernel {
    return this.#kernel ?? this.#start()
  }

  get shapes(): ShapeStore {
    this.#shapes ??= new ShapeStore(this.kernel, { groupBits: (name, groups) => this.groups.bits(name, groups) })
    return this.#shapes
  }

  #start(): Kernel {
    if (this.#disposed) throw new CaromError('This world has been disposed')
    const { customCollide, allowsContact, reviewContacts } = this.#setup.callbacks
    const kernel = new Kernel({
      customSupport: (id, vector) => this.#whileColliding(() => this.shapes.answerSupport(id, vector >>> 2)),
      customCollide: (body, a, b, patch) =>
        this.#whileColliding(() => customCollide(body >>> 2, a >>> 2, b >>> 2, patch >>> 2)),
      allowsContact: (a, b) => this.guard(() => allowsContact(a, b)) ?? true,
      reviewContacts: (pair) => this.guard(() => reviewContacts(pair >>> 2)),
    })
    this.#kernel = kernel
    this.#setup.start(kernel)
    this.writeMatrix()
    return kernel
  }

  #whileColliding(callback: () => void): void {
    this.#colliding = true
    this.guard(callback)
    this.#colliding = false
  }

  objectAt(body: number): Member {
    return this.objects.byId[this.kernel.ints[body + BodyRecord.id]] as Member
  }

  writeMatrix(): void {
    const { barred } = this.groups
    this.kernel.ints.set(barred, WORLD + WorldStateRecord.barredGroups)
    this.kernel.ints[WORLD + WorldStateRecord.groupsWithBars] = barred.reduce(
      (bits, row, index) => bits | (row ? 1 << index : 0),
      0,
    )
  }

  /** From now on the kernel keeps what may call the host on the calling thread. */
  expectCallbacks(): void {
    this.kernel.ints[STEP + StepStateRecord.anyCallback] = 1
  }

  /** Runs a user's function, and holds its error so that it cannot unwind the kernel. */
  guard<T>(callback: () => T): T | undefined {
    try {
      return callback()
    } catch (error) {
      this.hold(error)
      return undefined
    }
  }

  hold(error: unknown): void {
    this.#errors.push(error)
  }

  /** Throws the first of the errors held, if any. */
  rethrow(): void {
    if (this.#errors.length > 0) throw this.#errors.splice(0)[0]
  }

  /** Makes a change to the kernel now, or when the step ends. */
  edit(change: () => void): void {
    if (this.stepping || this.#colliding) this.#edits.push(change)
    else change()
  }

  /** Leaves the step, and makes the changes that waited for that. */
  endStep(): void {
    this.stepping = false
    if (this.#edits.length > 0) for (const change of this.#edits.splice(0)) this.guard(change)
  }

  requireIdle(call: string): void {
    if (this.stepping || this.#colliding)
      throw new CaromError(`${call} cannot be called from a callback in the middle of a step`)
  }

  /** Runs a query in the kernel. */
  ask(run: () => void): void {
    if (this.#colliding) throw new CaromError('A support function or collision algorithm cannot query its own world')
    const held = this.#errors.length
    run()
    if (!this.stepping) this.endStep()
    if (this.#errors.length > held) throw this.#errors.splice(held)[0]
  }

  dispose(): void {
    this.#disposed = true
    this.#kernel = undefined
    this.#shapes = undefined
  }
}
