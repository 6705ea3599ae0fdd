import { StepStateRecord, StorageRecord, WorldStateRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import { CollisionWorld, type CollisionWorldOptions } from '../collision/collision-world'
import type { Constraint } from '../constraints/constraint'
import { ConstraintSet, readConstraint } from '../constraints/constraint-set'
import type { Action, ActionHost } from '../dynamics/action'
import type { ConstraintSolver } from '../dynamics/custom-solver'
import { awakeCount } from '../dynamics/motion-states'
import { RigidBody } from '../dynamics/rigid-body'
import { type Kernel, STEP, WORD_BYTES, WORLD } from '../kernel/kernel'
import { CaromError, reject } from '../math/errors'
import {
  optional,
  type Reader,
  readBoolean,
  readFunction,
  readInteger,
  readNonNegative,
  readObject,
  readPositive,
  readVector,
} from '../math/input'
import type { Vec, Vector3, VectorInput } from '../math/types'
import { equal, frozenVector3, toVector3 } from '../math/vector'
import { Threads } from '../threads/threads'
import { Events, type WorldEventName, type WorldEvents } from './events'
import { takeSnapshot, WorldSnapshot } from './snapshot'
import { readStats, type WorldStats } from './stats'
import { Stepper } from './stepper'

const EARTH_GRAVITY: Vec = [0, -9.81, 0]
/** In seconds. A shorter step would overflow the solver's rates. */
const SHORTEST_STEP = 1e-9

export interface WorldOptions extends CollisionWorldOptions {
  /** In m/s². Default [0, -9.81, 0]. */
  gravity?: VectorInput
  /** Solves the contacts in place of the built-in solver. */
  solver?: ConstraintSolver
  /** How many threads share the step, the calling one included. Default 1. */
  threads?: number
}

const readSolver: Reader<ConstraintSolver> = (name, value) => {
  readFunction(`${name}.solve`, readObject(name, value as ConstraintSolver).solve)
  return value as ConstraintSolver
}

const readRigidBody = (value: unknown) => (value instanceof RigidBody ? value : reject('body', 'a RigidBody', value))

/** Bodies, joints and time: the part of a World that everything else is built on. */
export class DynamicsWorld extends CollisionWorld<RigidBody> {
  readonly #constraints = new ConstraintSet(this)
  readonly #events = new Events(this.space, this.#constraints.registry)
  readonly #stepper = new Stepper(this.space, this.#events)
  #gravity: Vec
  #profiling = false
  readonly #threads = new Threads()
  #paused = false
  #timeScale = 1
  #bodies: { of: readonly CollisionObject[]; list: readonly RigidBody[] } | undefined

  constructor(options: WorldOptions = {}) {
    super(options)
    this.#gravity = optional(readVector, 'gravity', options.gravity, EARTH_GRAVITY)
    this.solver = options.solver
    this.threads = options.threads
  }

  /** In the order added. */
  get bodies(): readonly RigidBody[] {
    const of = this.collisionObjects
    if (this.#bodies?.of !== of)
      this.#bodies = { of, list: Object.freeze(of.filter((object) => object instanceof RigidBody)) }
    return this.#bodies.list
  }

  /** In the order added. */
  get constraints(): readonly Constraint[] {
    return this.#constraints.registry.list
  }

  /** In m/s². */
  get gravity(): Readonly<Vector3> {
    return frozenVector3(this.#gravity)
  }

  set gravity(gravity: VectorInput | undefined) {
    this.setGravity(gravity)
  }

  getGravity<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.#gravity, target)
  }

  /** A change wakes every body. */
  setGravity(gravity: VectorInput | undefined): void {
    const next = optional(readVector, 'gravity', gravity, EARTH_GRAVITY)
    if (equal(next, this.#gravity)) return
    this.#gravity = next
    this.updateSettings()
    this.space.edit(() => {
      for (const body of this.bodies) this.space.kernel.exports.wakeBody(body.at * WORD_BYTES)
    })
  }

  get solver(): ConstraintSolver | undefined {
    return this.#stepper.solver
  }

  set solver(solver: ConstraintSolver | undefined) {
    this.#stepper.solver = optional(readSolver, 'solver', solver, undefined)
  }

  /** How many threads are asked for, the calling one included. */
  get threads(): number {
    return this.#threads.wanted
  }

  set threads(threads: number | undefined) {
    const count = threads === undefined ? 1 : readInteger('threads', threads, 1)
    this.space.edit(() => this.#threads.request(count, () => this.space.kernel))
  }

  /** How many threads share the step now. It is 1 while workers start, and where they cannot. */
  get activeThreads(): number {
    return this.#threads.active
  }

  /** Resolves when the threads asked for have started, or have proved impossible. Stepping need not wait for it. */
  get threadsReady(): Promise<void> {
    return this.#threads.ready
  }

  /** While paused, `stepSimulation` takes no step. Default false. */
  get paused(): boolean {
    return this.#paused
  }

  set paused(paused: boolean | undefined) {
    this.#paused = optional(readBoolean, 'paused', paused, false)
  }

  /** Multiplies the `dt` of `stepSimulation`. Default 1. */
  get timeScale(): number {
    return this.#timeScale
  }

  set timeScale(timeScale: number | undefined) {
    this.#timeScale = optional(readNonNegative, 'timeScale', timeScale, 1)
  }

  /** Whether motion states get poses between the last two steps, which is smooth but up to a step behind. Default true. */
  get interpolation(): boolean {
    return this.#stepper.interpolates
  }

  set interpolation(interpolates: boolean | undefined) {
    this.#stepper.interpolates = optional(readBoolean, 'interpolation', interpolates, true)
  }

  /** Whether each step times its stages for `getStats`. Default false. */
  get profiling(): boolean {
    return this.#profiling
  }

  set profiling(profiling: boolean) {
    this.#profiling = readBoolean('profiling', profiling)
    this.updateSettings()
  }

  /** Seconds simulated. */
  get time(): number {
    return this.#stepper.time
  }

  /** Fixed steps taken. */
  get stepCount(): number {
    return this.#stepper.stepCount
  }

  /** Seconds that `maxSubSteps` has dropped. */
  get droppedTime(): number {
    return this.#stepper.droppedTime
  }

  /** Whether everything is asleep, so that a step would move nothing. */
  get atRest(): boolean {
    if (!this.space.isStarted) return true
    const { kernel } = this.space
    return awakeCount(kernel) === 0 && !this.#stepper.hasDrives && !hasMoved(kernel)
  }

  addRigidBody(body: RigidBody): void {
    this.addCollisionObject(readRigidBody(body))
  }

  /** Also removes its joints, and a vehicle or character built on it. The body keeps its state. */
  removeRigidBody(body: RigidBody): void {
    this.removeCollisionObject(readRigidBody(body))
  }

  addConstraint(constraint: Constraint): void {
    readConstraint(constraint)
    this.space.edit(() => this.#constraints.add(constraint))
  }

  /** Does nothing if the joint is not in this world. */
  removeConstraint(constraint: Constraint): void {
    readConstraint(constraint)
    this.space.edit(() => this.#constraints.remove(constraint))
  }

  /** The joints of one body. */
  getConstraints(body: RigidBody): Constraint[] {
    return this.has(body) ? this.#constraints.of(body) : []
  }

  /**
   * Advances by `dt` seconds in fixed steps, and returns how many it took. Time beyond `maxSubSteps` steps is dropped;
   * with `maxSubSteps` 0 it takes one step of `dt`. If a listener or callback throws, the steps finish and then it throws.
   */
  stepSimulation(dt: number, maxSubSteps = 4, fixedTimeStep = 1 / 60): number {
    readNonNegative('dt', dt)
    const scale = this.#paused ? 0 : this.#timeScale
    const scaled = scale === 1 ? dt : dt * scale
    const maxSteps = maxSubSteps === Infinity ? maxSubSteps : readInteger('maxSubSteps', maxSubSteps, 0)
    return this.#run(scaled < SHORTEST_STEP ? 0 : scaled, maxSteps, fixedTimeStep)
  }

  /** Takes exactly one fixed step, even while paused. */
  stepOnce(fixedTimeStep = 1 / 60): void {
    this.#run(fixedTimeStep, 1, fixedTimeStep)
  }

  #run(dt: number, maxSteps: number, fixedTimeStep: number): number {
    if (readPositive('fixedTimeStep', fixedTimeStep) < SHORTEST_STEP)
      reject('fixedTimeStep', `at least ${SHORTEST_STEP}`, fixedTimeStep)
    try {
      return this.#stepper.run(dt, maxSteps, fixedTimeStep)
    } catch (error) {
      throw this.#threads.explain(error)
    }
  }

  /** Returns the function that unsubscribes. Listeners run between steps, and may change the world. */
  on<Name extends WorldEventName>(name: Name, listener: (event: WorldEvents[Name]) => void): () => void {
    return this.#events.on(name, listener)
  }

  getStats(): WorldStats {
    return readStats(this.space.kernel)
  }

  /** An exact copy of the state, in memory, for rollback. */
  snapshot(): WorldSnapshot {
    this.space.requireIdle('snapshot')
    const { constraints, actions } = this
    const gravity = this.#gravity
    const check = () => {
      const isTaken =
        constraints.some(({ host }) => host && host !== this) ||
        actions.some(({ actionHost }) => actionHost && actionHost !== this.#asHost)
      if (isTaken) throw new CaromError('Cannot restore: a joint, vehicle or character is now in another world')
      for (const action of this.actions) action.actionHost = undefined
    }
    const restoreOwn = () => {
      this.#gravity = gravity
      for (const action of actions) action.actionHost = this.#asHost
      this.#events.discard()
      this.writeSettings(this.space.kernel)
    }
    const restorers = [
      this.#constraints.save(),
      this.exclusions.save(),
      restoreOwn,
      ...actions.map((action) => action.save()),
    ]
    return takeSnapshot(this.space, this.#stepper, { check, restorers })
  }

  /** Puts back every body, joint, vehicle and character of the snapshot as it was, and takes out those added since. */
  restore(snapshot: WorldSnapshot): void {
    if (!(snapshot instanceof WorldSnapshot)) reject('snapshot', 'what world.snapshot() returned', snapshot)
    if (snapshot.space !== this.space) throw new CaromError('The snapshot is of another world')
    this.space.requireIdle('restore')
    snapshot.restore()
    if (!this.#stepper.isRunning) this.space.rethrow()
  }

  override dispose(): void {
    this.space.edit(() => {
      this.#threads.dismiss()
      this.#constraints.forgetAll()
      for (const action of this.actions) action.actionHost = undefined
      this.#stepper.actions = []
      const { bodies } = this
      super.dispose()
      for (const body of bodies) this.#stepper.review(body)
    })
  }

  /** @internal */
  get gravityVec(): Vec {
    return this.#gravity
  }

  /** @internal */
  get progress(): number {
    return this.#stepper.progress
  }

  get #asHost(): ActionHost {
    return this
  }

  /** @internal */
  protected get actions(): readonly Action[] {
    return this.#stepper.actions
  }

  /** @internal */
  protected addAction(action: Action, kind: string): void {
    this.space.edit(() => {
      if (action.actionHost)
        throw new CaromError(
          `The ${kind} is already in ${action.actionHost === this.#asHost ? 'this' : 'another'} world`,
        )
      action.enter(this)
      action.actionHost = this
      this.#stepper.actions = [...this.actions, action]
    })
  }

  /** @internal */
  protected removeAction(action: Action): void {
    this.space.edit(() => {
      if (action.actionHost !== this.#asHost) return
      action.actionHost = undefined
      this.#stepper.actions = this.actions.filter((other) => other !== action)
      action.leave(this)
    })
  }

  /** @internal */
  protected override get isCollisionOnly(): boolean {
    return false
  }

  /** @internal */
  protected override writeSettings(kernel: Kernel): void {
    super.writeSettings(kernel)
    kernel.setVec(WORLD + WorldStateRecord.gravity, this.#gravity)
    kernel.ints[STEP + StepStateRecord.timed] = Number(this.#profiling)
    this.#events.writeWanted()
  }

  /** @internal */
  protected override admit(object: CollisionObject): void {
    super.admit(object)
    if (!(object instanceof RigidBody)) return
    object.host = this.#stepper
    this.#stepper.review(object)
  }

  /** @internal */
  protected override expel(object: CollisionObject): void {
    for (const action of this.actions) if (action.actionBody === object) this.removeAction(action)
    // A character takes its own body with it.
    if (object.space !== this.space) return
    for (const constraint of this.#constraints.of(object)) this.#constraints.remove(constraint)
    super.expel(object)
    if (object instanceof RigidBody) this.#stepper.review(object)
    if (!this.#stepper.isRunning && this.#events.dispatch()) this.space.rethrow()
  }

  /** @internal */
  protected override beforeForgetting(): void {
    this.#events.collect()
  }
}

/** Whether any body was placed since the last step, and may now touch one that sleeps. */
function hasMoved(kernel: Kernel): boolean {
  return kernel.ints[WORLD + WorldStateRecord.moved + StorageRecord.count] > 0
}
