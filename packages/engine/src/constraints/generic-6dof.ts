import { Coordinate } from '../../generated/layout'
import { exposeSettings } from '../collision/collision-object'
import { type Reader, readBound, vectorOf } from '../math/input'
import { compose, conjugate, IDENTITY } from '../math/quaternion'
import type { Quat, Vec, Vector3, VectorInput } from '../math/types'
import { frozenVector3, mapVec, ZERO } from '../math/vector'
import { Constraint, type ConstraintOptions, type JointPlan } from './constraint'
import { gimbalAngles, twistAndSwing } from './frames'
import { ANGLES } from './joints'
import {
  type AngularMotor,
  type LinearMotor,
  limit,
  motor,
  readAngularMotor,
  readLinearMotor,
  readSpring,
  recordOf,
  type Spring,
  spring,
} from './rules'

export interface PerAxis<Linear, Angular = Linear> {
  readonly linearX?: Linear
  readonly linearY?: Linear
  readonly linearZ?: Linear
  readonly angularX?: Angular
  readonly angularY?: Angular
  readonly angularZ?: Angular
}

export interface Generic6DofSettings {
  /** In metres along B's joint frame. On each axis, equal ends lock it and a lower above the upper frees it. Default 0. */
  linearLower: VectorInput
  linearUpper: VectorInput
  /** In radians: the twist about X, and the swing about Y and Z. Default 0. */
  angularLower: VectorInput
  angularUpper: VectorInput
  motors: PerAxis<LinearMotor, AngularMotor> | undefined
  springs: PerAxis<Spring> | undefined
}

const NAMES = ['X', 'Y', 'Z'] as const
const OFFSETS = [Coordinate.OffsetX, Coordinate.OffsetY, Coordinate.OffsetZ] as const
/** The rotations that take X to each axis and keep the axes in their cyclic order. */
const TURNS: readonly Quat[] = [IDENTITY, [0.5, 0.5, 0.5, 0.5], [-0.5, -0.5, -0.5, 0.5]]

/** Radians. */
const WIDE_SWING = 2.5
const NARROW_SWING = 1.3

const readEnds = vectorOf(readBound)

function perAxis<Linear, Angular>(linear: Reader<Linear>, angular: Reader<Angular>): Reader<PerAxis<Linear, Angular>> {
  return recordOf<PerAxis<Linear, Angular>>({
    linearX: linear,
    linearY: linear,
    linearZ: linear,
    angularX: angular,
    angularY: angular,
    angularZ: angular,
  })
}

/** Each of three offsets and three angles is locked, limited or free, and may have a motor and a spring. */
export class Generic6DofConstraint extends Constraint<Generic6DofSettings> {
  readonly type = 'generic6Dof'
  declare linearLower: VectorInput
  declare linearUpper: VectorInput
  declare angularLower: VectorInput
  declare angularUpper: VectorInput
  declare motors: PerAxis<LinearMotor, AngularMotor> | undefined
  declare springs: PerAxis<Spring> | undefined

  static {
    exposeSettings(Generic6DofConstraint, [
      'linearLower',
      'linearUpper',
      'angularLower',
      'angularUpper',
      'motors',
      'springs',
    ])
  }

  constructor(options: ConstraintOptions<Generic6DofSettings>) {
    const ends: [Reader<Vector3>, Vector3] = [
      (name, value) => frozenVector3(readEnds(name, value)),
      frozenVector3(ZERO),
    ]
    super(options, {
      linearLower: ends,
      linearUpper: ends,
      angularLower: ends,
      angularUpper: ends,
      motors: [perAxis(readLinearMotor, readAngularMotor), undefined],
      springs: [perAxis(readSpring, readSpring), undefined],
    })
  }

  #ends(kind: 'linear' | 'angular', axis: number): [number, number] {
    return [readEnds(kind, this[`${kind}Lower`])[axis], readEnds(kind, this[`${kind}Upper`])[axis]]
  }

  #isLocked(kind: 'linear' | 'angular', axis: number): boolean {
    return this.#ends(kind, axis).every((end) => end === 0)
  }

  /** A swing cannot pass 180°, so where Y or Z alone turns, the kernel is given that axis as the twist. */
  get #twistAxis(): number {
    const turning = [0, 1, 2].filter((axis) => !this.#isLocked('angular', axis))
    return turning.length === 1 ? turning[0] : 0
  }

  /** Likewise where one swing may come near 180° while the other stays well short of 90°. */
  get #gimbal(): 'y' | 'z' | undefined {
    const [y, z] = [1, 2].map((axis) => {
      const [lower, upper] = this.#ends('angular', axis)
      return lower > upper ? Infinity : Math.max(-lower, upper)
    })
    if (this.#twistAxis !== 0 || Math.max(y, z) < WIDE_SWING || Math.min(y, z) > NARROW_SWING) return undefined
    return y > z ? 'y' : 'z'
  }

  /** @internal */
  protected override get angles(): Vec {
    if (this.#gimbal) return gimbalAngles(this.relative.rotation, this.#gimbal, this.earlierTwist)
    const first = this.#twistAxis
    const turned = twistAndSwing(
      compose(conjugate(TURNS[first]), compose(this.relative.rotation, TURNS[first])),
      this.earlierTwist,
    )
    return mapVec(turned, (_, axis) => turned[(axis + 3 - first) % 3])
  }

  /** @internal */
  protected plan(): JointPlan {
    const first = this.#twistAxis
    const point = [0, 1, 2].every((axis) => this.#isLocked('linear', axis))
    const rulesOf = (kind: 'linear' | 'angular', coordinates: readonly number[]) =>
      coordinates.flatMap((coordinate, turned) => {
        const axis = (turned + first) % 3
        const key = `${kind}${NAMES[axis]}` as const
        const [lower, upper] = this.#ends(kind, axis)
        const drives =
          lower === upper ? [] : [...motor(coordinate, this.motors?.[key]), ...spring(coordinate, this.springs?.[key])]
        return [...limit(coordinate, [lower, upper]), ...drives]
      })
    return {
      point,
      rules: [...(point ? [] : rulesOf('linear', OFFSETS)), ...rulesOf('angular', ANGLES)],
      turn: TURNS[first],
      gimbal: this.#gimbal,
    }
  }
}
