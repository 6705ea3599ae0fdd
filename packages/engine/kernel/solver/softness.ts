/**
 * A constraint as a damped spring, after Erin Catto's soft step. With a = hω(2ζ + hω), an error C asks for the
 * velocity C·ω / (2ζ + hω), and the constraint gives up 1 / (1 + a) of the impulse that a rigid one would have.
 */
@unmanaged
export class Softness {
  /** 1/s */
  rate!: f32
  give!: f32

  /** `stiffness` is hω, in radians a substep. */
  set(stiffness: f32, dampingRatio: f32, h: f32): void {
    const spread = dampingRatio * 2 + stiffness
    this.rate = stiffness / (spread * h)
    this.give = f32(1) / (stiffness * spread + 1)
  }
}
