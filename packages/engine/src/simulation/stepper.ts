// Cuts the time that stepSimulation is given into fixed steps, and runs each.
import { StepStateRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import type { Space } from '../collision/space'
import type { Action } from '../dynamics/action'
import { type ConstraintSolver, runCustomSolver } from '../dynamics/custom-solver'
import { MotionStates } from '../dynamics/motion-states'
import type { BodyHost, RigidBody } from '../dynamics/rigid-body'
import { STEP } from '../kernel/kernel'
import { CaromError } from '../math/errors'
import type { Events } from './events'

/** As a share of a step. Frame times that add up to a step, but for rounding, take one. */
const ROUNDING = 1e-6

export class Stepper implements BodyHost {
  readonly motionStates: MotionStates
  /** Replaced, never changed, so that actions can come and go during a step. */
  actions: readonly Action[] = []
  solver: ConstraintSolver | undefined
  interpolates = true
  comingStep = 0
  isRunning = false
  /** Seconds simulated, fixed steps taken, and seconds dropped beyond the cap. */
  time = 0
  stepCount = 0
  droppedTime = 0
  readonly #space: Space<CollisionObject>
  readonly #events: Events
  #driven = new Set<RigidBody>()
  /** Seconds given since the last fixed step, and their share of a step. */
  #leftover = 0
  #share = 1

  constructor(space: Space<CollisionObject>, events: Events) {
    this.#space = space
    this.#events = events
    this.motionStates = new MotionStates(space)
  }

  get progress(): number {
    return this.interpolates ? this.#share : 1
  }

  get hasDrives(): boolean {
    return this.#driven.size > 0
  }

  drive(body: RigidBody): void {
    this.#driven.add(body)
  }

  review(body: RigidBody): void {
    this.motionStates.review(body)
    if (body.host === this && body.drive) this.#driven.add(body)
    else this.#driven.delete(body)
  }

  /** With `maxSteps` 0, takes one step of `dt`. Returns the steps taken. */
  run(dt: number, maxSteps: number, fixedStep: number): number {
    if (this.isRunning)
      throw new CaromError('stepSimulation cannot be called from a listener or a callback of the same world')
    this.#space.requireIdle('stepSimulation')
    const stepLength = maxSteps === 0 ? dt : fixedStep
    // One whole step needs no arithmetic, whose every result would be allocated until V8 optimizes this.
    if (dt === stepLength && dt > 0 && (maxSteps === 0 || this.#leftover === 0)) {
      this.#leftover = 0
      this.#share = maxSteps === 0 ? 1 : 0
      return this.#take(1, dt, 0, dt)
    }
    const before = maxSteps === 0 ? 0 : Math.min(this.#leftover, fixedStep * (1 - 2 * ROUNDING))
    const due = dt === stepLength ? Number(dt > 0) : Math.floor((before + dt) / stepLength + ROUNDING)
    const steps = Math.min(due, maxSteps || 1)
    const span = steps < due ? steps * stepLength : dt
    this.droppedTime += dt - span
    this.#leftover = span === steps * stepLength ? before : Math.max(before + span - steps * stepLength, 0)
    this.#share = maxSteps === 0 ? 1 : this.#leftover / stepLength
    return this.#take(steps, stepLength, before, span)
  }

  #take(steps: number, stepLength: number, before: number, span: number): number {
    this.isRunning = true
    try {
      this.#runSteps(steps, stepLength, before, span)
    } finally {
      this.isRunning = false
      this.comingStep = 0
      this.#space.stepping = false
    }
    this.#space.rethrow()
    if (this.#space.isStarted) this.#space.kernel.checkMemory('stepping')
    return steps
  }

  /** The call lasts `span` seconds, and begins `before` seconds into its first step. */
  #runSteps(steps: number, stepLength: number, before: number, span: number): void {
    const { kernel } = this.#space
    this.motionStates.readTargets()
    this.motionStates.includeAwake()
    if (this.hasDrives) for (const body of this.#driven) body.drive?.beginCall(() => body.frame)
    for (let step = 1; step <= steps && this.#space.isStarted; step++) {
      if (this.hasDrives) {
        const covered = step === 1 ? stepLength - before : stepLength
        const share = Math.min((step * stepLength - before) / span, 1)
        for (const body of this.#driven) body.drive?.beginStep(kernel, body.at, stepLength, covered, share)
      }
      this.#step(stepLength)
    }
    if (this.hasDrives) this.#endDrives(steps > 0 ? this.#leftover : span)
    if (this.#space.isStarted) this.motionStates.write(this.progress)
  }

  #endDrives(uncovered: number): void {
    for (const body of this.#driven) {
      body.drive?.endCall(uncovered)
      if (body.drive && !body.drive.isIdle) continue
      body.drive = undefined
      this.#driven.delete(body)
    }
  }

  #act(moment: 'beforeStep' | 'afterStep', dt: number): void {
    const { actions } = this
    for (let index = 0; index < actions.length; index++) {
      try {
        if (actions[index].actionHost) actions[index][moment]?.(dt)
      } catch (error) {
        this.#space.hold(error)
      }
    }
  }

  #step(dt: number): void {
    const space = this.#space
    const events = this.#events
    this.comingStep = dt
    if (events.has('beforeStep')) events.emit('beforeStep', { dt })
    this.#act('beforeStep', dt)
    this.comingStep = 0
    if (!space.isStarted) return
    this.#simulate(dt)
    this.time += dt
    this.stepCount++
    this.motionStates.includeAwake()
    events.collect()
    space.endStep()
    this.#act('afterStep', dt)
    events.dispatch()
    if (events.has('afterStep')) events.emit('afterStep', { dt })
  }

  #simulate(dt: number): void {
    const space = this.#space
    const { kernel } = space
    const solver = this.solver
    kernel.ints[STEP + StepStateRecord.customSolver] = solver ? 1 : 0
    space.stepping = true
    kernel.exports.findContacts(dt)
    if (solver) this.#solveWith(solver, dt)
    kernel.exports.solveStep()
  }

  #solveWith(solver: ConstraintSolver, dt: number): void {
    this.#space.guard(() => runCustomSolver(this.#space, solver, dt))
  }

  /** Returns the function that puts things back as they are now. */
  save(): () => void {
    const { actions, time, stepCount } = this
    const [leftover, share] = [this.#leftover, this.#share]
    const drives = [...this.#driven].map((body) => [body, body.drive?.copy()] as const)
    const restoreMotionStates = this.motionStates.save()
    return () => {
      restoreMotionStates()
      Object.assign(this, { actions, time, stepCount })
      this.#leftover = leftover
      this.#share = share
      for (const body of this.#driven) body.drive = undefined
      for (const [body, drive] of drives) body.drive = drive?.copy()
      this.#driven = new Set(drives.map(([body]) => body))
    }
  }
}
