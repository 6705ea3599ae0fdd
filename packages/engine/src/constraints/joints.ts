// The named joints. Each is only a choice of rules.
import { Coordinate, Role } from '../../generated/layout'
import { exposeSettings } from '../collision/collision-object'
import { readCap, readNonNegative, readQuaternion } from '../math/input'
import { toLocal, toWorld } from '../math/quaternion'
import type { Frame, QuaternionInput, Vec } from '../math/types'
import { length, ZERO } from '../math/vector'
import { Constraint, type ConstraintOptions, type JointPlan } from './constraint'
import { type Side, twistAndSwing } from './frames'
import {
  type AngularMotor,
  type Limits,
  type LinearMotor,
  limit,
  lock,
  motor,
  type Rule,
  readAngularMotor,
  readLimits,
  readLinearMotor,
  recordOf,
  spring,
} from './rules'

export const ANGLES = [Coordinate.Twist, Coordinate.SwingY, Coordinate.SwingZ] as const

/** A ball joint: the two pivots stay together. */
export class Point2PointConstraint extends Constraint {
  readonly type = 'point2Point'

  constructor(options: ConstraintOptions) {
    super(options, {})
  }

  /** @internal */
  protected plan(): JointPlan {
    return { point: true, rules: [] }
  }
}

/** Welds two bodies together. */
export class FixedConstraint extends Constraint {
  readonly type = 'fixed'

  constructor(options: ConstraintOptions) {
    super(options, {})
  }

  /** @internal */
  protected plan(): JointPlan {
    return { point: true, rules: ANGLES.map((angle) => lock(angle)) }
  }
}

export interface HingeSettings {
  /** In radians; they may reach past ±π. Default free. */
  limits: Limits | undefined
  motor: AngularMotor | undefined
}

/** Turns about its axis alone. */
export class HingeConstraint extends Constraint<HingeSettings> {
  readonly type = 'hinge'
  declare limits: Limits | undefined
  declare motor: AngularMotor | undefined

  static {
    exposeSettings(HingeConstraint, ['limits', 'motor'])
  }

  constructor(options: ConstraintOptions<HingeSettings>) {
    super(options, { limits: [readLimits, undefined], motor: [readAngularMotor, undefined] })
  }

  /** In radians, followed through whole turns. */
  get angle(): number {
    return this.angles[0]
  }

  /** @internal */
  protected plan(): JointPlan {
    const turning = [...limit(Coordinate.Twist, this.limits), ...motor(Coordinate.Twist, this.motor)]
    return { point: true, rules: [lock(Coordinate.SwingY), lock(Coordinate.SwingZ), ...turning] }
  }
}

export interface SliderSettings {
  /** In metres. Default free. */
  limits: Limits | undefined
  motor: LinearMotor | undefined
}

/** Slides along its axis alone. */
export class SliderConstraint extends Constraint<SliderSettings> {
  readonly type = 'slider'
  declare limits: Limits | undefined
  declare motor: LinearMotor | undefined

  static {
    exposeSettings(SliderConstraint, ['limits', 'motor'])
  }

  constructor(options: ConstraintOptions<SliderSettings>) {
    super(options, { limits: [readLimits, undefined], motor: [readLinearMotor, undefined] })
  }

  /** In metres along the axis. */
  get position(): number {
    return this.relative.position[0]
  }

  /** @internal */
  protected plan(): JointPlan {
    const locks = [Coordinate.OffsetY, Coordinate.OffsetZ, ...ANGLES].map((coordinate) => lock(coordinate))
    return {
      point: false,
      rules: [...locks, ...limit(Coordinate.OffsetX, this.limits), ...motor(Coordinate.OffsetX, this.motor)],
    }
  }
}

export interface ConeTwistMotor {
  /** The rotation of A's frame in B's to go to. Without it, the motor resists all turning, as friction would. */
  readonly target?: QuaternionInput
  /** In N·m about each axis. Default no limit. */
  readonly maxTorque?: number
}

export interface ConeTwistSettings {
  /** In radians: the half angle of the swing about the frame's Y. Default π/4. */
  swingSpan1: number
  /** Likewise about its Z. The two make an ellipse. */
  swingSpan2: number
  /** In radians: the half angle of the twist about its axis. Default π/4. */
  twistSpan: number
  motor: ConeTwistMotor | undefined
}

/** A ball joint whose axis stays within a cone, as in a shoulder. */
export class ConeTwistConstraint extends Constraint<ConeTwistSettings> {
  readonly type = 'coneTwist'
  declare swingSpan1: number
  declare swingSpan2: number
  declare twistSpan: number
  declare motor: ConeTwistMotor | undefined

  static {
    exposeSettings(ConeTwistConstraint, ['swingSpan1', 'swingSpan2', 'twistSpan', 'motor'])
  }

  constructor(options: ConstraintOptions<ConeTwistSettings>) {
    const span = [readCap, Math.PI / 4] as const
    const readMotor = recordOf<ConeTwistMotor>({ target: readQuaternion, maxTorque: readCap })
    super(options, { swingSpan1: span, swingSpan2: span, twistSpan: span, motor: [readMotor, undefined] })
  }

  #withinCone([twist, aboutY, aboutZ]: Vec): Vec {
    const beyond = Math.max(
      length([0, this.swingSpan1 && aboutY / this.swingSpan1, this.swingSpan2 && aboutZ / this.swingSpan2]),
      1,
    )
    return [twist, aboutY / beyond, aboutZ / beyond]
  }

  #swingRules(): Rule[] {
    const [aboutY, aboutZ] = [Math.min(this.swingSpan1, Math.PI), Math.min(this.swingSpan2, Math.PI)]
    if (aboutY === Math.PI && aboutZ === Math.PI) return []
    if (aboutY > 0 && aboutZ > 0)
      return [{ coordinate: Coordinate.Cone, role: Role.Limit, lower: aboutY, upper: aboutZ }]
    return [...limit(Coordinate.SwingY, [-aboutY, aboutY]), ...limit(Coordinate.SwingZ, [-aboutZ, aboutZ])]
  }

  /** @internal */
  protected plan(): JointPlan {
    const { target, maxTorque } = this.motor ?? {}
    const angles = target && this.#withinCone(twistAndSwing(readQuaternion('motor.target', target)))
    const motors = this.motor
      ? ANGLES.flatMap((coordinate, axis) => motor(coordinate, { angle: angles?.[axis], maxTorque }))
      : []
    return {
      point: true,
      rules: [...this.#swingRules(), ...limit(Coordinate.Twist, [-this.twistSpan, this.twistSpan]), ...motors],
    }
  }
}

export interface DistanceSpring {
  /** In metres. Default the distance when the joint is added. */
  readonly length?: number
  /** In N/m. */
  readonly stiffness: number
  /** In N·s/m. Default 0. */
  readonly damping?: number
}

export interface DistanceSettings {
  /** In metres. With no `min`, `max` or `spring`, it is a rod as long as when it is added. */
  min: number | undefined
  /** In metres. Alone, it makes a rope. */
  max: number | undefined
  spring: DistanceSpring | undefined
}

/** A rod, a rope or a spring between two pivots. A pivot that is not given is its body's origin; `anchor` places B's. */
export class DistanceConstraint extends Constraint<DistanceSettings> {
  readonly type = 'distance'
  declare min: number | undefined
  declare max: number | undefined
  declare spring: DistanceSpring | undefined

  static {
    exposeSettings(DistanceConstraint, ['min', 'max', 'spring'])
  }

  constructor(options: ConstraintOptions<DistanceSettings>) {
    const readSpring = recordOf<DistanceSpring>(
      { length: readNonNegative, stiffness: readNonNegative, damping: readNonNegative },
      'stiffness',
    )
    super(options, { min: [readNonNegative, undefined], max: [readCap, undefined], spring: [readSpring, undefined] })
  }

  /** In metres, between the pivots. */
  get distance(): number {
    return length(this.relative.position)
  }

  /** @internal */
  protected override resolve(a: Side, b: Side): [Frame, Frame] {
    const { anchor } = this.settings
    const pivotA = a.pivot ?? ZERO
    const pivotB = b.pivot ?? (anchor ? toLocal(b.body, anchor) : this.bodyB ? ZERO : toWorld(a.body, pivotA))
    return super.resolve({ ...a, pivot: pivotA }, { ...b, pivot: pivotB })
  }

  /** @internal */
  protected plan(): JointPlan {
    const start = length(this.state.startOffset ?? ZERO)
    const isRod = this.min === undefined && this.max === undefined && !this.spring
    const [least, most] = isRod ? [start, start] : [this.min ?? 0, this.max ?? Infinity]
    // A distance of zero has no direction to hold it in.
    if (most === 0 && least === 0) return { point: true, rules: [] }
    const { length: target = start, ...rest } = this.spring ?? { stiffness: 0 }
    return {
      point: false,
      rules: [
        ...limit(Coordinate.Distance, [least || -Infinity, most]),
        ...spring(Coordinate.Distance, { ...rest, target }),
      ],
    }
  }
}
