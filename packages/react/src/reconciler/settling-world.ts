import { World, type WorldOptions } from 'carom'

/** What must see the scene as React last left it. */
const QUESTIONS = [
  'raycast',
  'raycastAll',
  'sweep',
  'overlap',
  'contactTest',
  'performDiscreteCollisionDetection',
  'explainCollision',
  'snapshot',
] as const

export interface Settler {
  /** Finishes what the last commit began. */
  settle(): void
  /** Also looks for changes that nothing announced, once in each run of synchronous code. */
  inspect(): void
  /** Runs a frame's steps, having looked at the scene, and then draws. */
  runFrame(step: () => void): void
}

/** A world that has its elements catch up before it steps or answers. */
export class SettlingWorld extends World {
  readonly #settler: Settler

  constructor(settler: Settler, options: WorldOptions) {
    super(options)
    this.#settler = settler
    for (const name of QUESTIONS) {
      const ask = this[name] as (...parameters: unknown[]) => unknown
      const value = (...parameters: unknown[]) => {
        settler.inspect()
        return ask.apply(this, parameters)
      }
      Object.defineProperty(this, name, { value, writable: true, configurable: true })
    }
  }

  override get bodies(): World['bodies'] {
    if (#settler in this) this.#settler.settle()
    return super.bodies
  }

  override get constraints(): World['constraints'] {
    if (#settler in this) this.#settler.settle()
    return super.constraints
  }

  override stepSimulation(dt: number, maxSubSteps?: number, fixedTimeStep?: number): number {
    let steps = 0
    this.#settler.runFrame(() => {
      steps = super.stepSimulation(dt, maxSubSteps, fixedTimeStep)
    })
    return steps
  }
}
