import { BASE_SUBSTEPS, CONTACT_DAMPING_RATIO, CONTACT_STIFFNESS } from '../constants'
import { transient } from '../memory/local'
import { step } from '../state/step'
import { Softness } from './softness'

/** The substep of the tier being solved. */
@unmanaged
export class Substep {
  /** Seconds. */
  h!: f32
  rate!: f32
  count!: i32
  index!: i32
  /** Set by any contact that may bounce. */
  anyBounce!: i32
  @embedded() contact!: Softness
  /** Twice as stiff, so that a pile cannot press its lowest bodies into the ground. */
  @embedded() groundContact!: Softness

  begin(tier: i32): void {
    this.count = BASE_SUBSTEPS << tier
    this.h = step.dt / f32(this.count)
    this.rate = f32(1) / this.h
    this.anyBounce = 0
    this.contact.set(CONTACT_STIFFNESS, CONTACT_DAMPING_RATIO, this.h)
    this.groundContact.set(CONTACT_STIFFNESS * 2, CONTACT_DAMPING_RATIO, this.h)
  }
}

export const substep = transient<Substep>()
