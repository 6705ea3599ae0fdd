// Finds how much of a step is worth sharing, by now and then timing another amount. Where cores are far apart or
// busy, handing the solver's bodies back and forth costs more than it saves. No result depends on the choice.
import { HUGE } from '../constants'

export enum Sharing {
  Everything,
  AllButSolver,
  Nothing,
}

const CHOICES = 3
/** The steps of a trial. As many before and after it are its match, so that a scene that grows or settles misleads less. */
const TRIAL_STEPS = 3
/** Steps between trials, growing once both other choices have lost. The first also lets the compiler warm up. */
const SHORTEST_WAIT = 30
const MOST_DOUBLINGS = 4
/** Less sharing wins only with this share of the time, because it is the worse mistake on most machines. */
const CLEAR_WIN: f32 = 0.93

@unmanaged
export class Pace {
  /** A Sharing. */
  usual!: i32
  trials!: i32
  doublings!: i32
  /** Counts through the wait, and on through the steps before, of and after a trial. */
  steps!: i32
  /** Milliseconds: the quickest step of each kind in this trial. */
  usualTime!: f32
  trialTime!: f32

  get sharing(): Sharing {
    return this.isInTrial ? this.rival : this.usual
  }

  record(time: f32): void {
    if (this.steps === this.wait) this.usualTime = this.trialTime = HUGE
    if (this.isInTrial) this.trialTime = min(this.trialTime, time)
    else this.usualTime = min(this.usualTime, time)
    if (++this.steps === this.wait + TRIAL_STEPS * 3) this.decide()
  }

  private get wait(): i32 {
    return SHORTEST_WAIT << this.doublings
  }

  /** The two other choices take turns. */
  private get rival(): Sharing {
    return (this.usual + 1 + (this.trials % (CHOICES - 1))) % CHOICES
  }

  private get isInTrial(): bool {
    return u32(this.steps - this.wait - TRIAL_STEPS) < u32(TRIAL_STEPS)
  }

  private decide(): void {
    const isWon = this.trialTime < this.usualTime * (this.rival > this.usual ? CLEAR_WIN : 1)
    if (isWon) this.usual = this.rival
    this.trials++
    if (isWon) this.doublings = 0
    else if (this.trials % (CHOICES - 1) === 0) this.doublings = min(this.doublings + 2, MOST_DOUBLINGS)
    this.steps = 0
  }
}
