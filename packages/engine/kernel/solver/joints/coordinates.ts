// The coordinates that a joint's rules act on, each with its value and its Jacobian.
//
// The rotation of A's frame in B's is split into a twist about X followed by a swing that takes X to its place. The
// swing is a rotation vector in B's YZ plane. Unlike Euler angles, this is regular everywhere short of a 180° swing.
import { Mat3 } from '../../math/matrix'
import { compose, conjugate, Quat, rotate } from '../../math/quaternion'
import { arcTangent, wrapAngle } from '../../math/scalar'
import { cross, directionOf, dot, length, scale, UNIT_X, Vec3, wOf, xOf, ZERO } from '../../math/vector'
import { Values } from '../../memory/records'
import { Coordinate, JointRule } from '../../state/joint'

/** Near a 180° swing the Jacobians grow without bound; these cap them. */
const LEAST_SINE: f32 = 0.1
const LEAST_ALIGNMENT: f32 = 0.05

/** Where a joint's two frames stand, and the last coordinate measured there. */
@unmanaged
export class JointPose {
  armA!: Vec3
  armB!: Vec3
  /** From B's pivot to A's. */
  offset!: Vec3
  @embedded() axesB!: Mat3
  axisA!: Vec3
  /** The unit axis that the swing turns about. */
  swingAxis!: Vec3
  swing!: f32
  /** The swing over its sine. */
  swingStretch!: f32
  twist!: f32
  value!: f32
  linear!: Vec3
  angularA!: Vec3
  angularB!: Vec3

  /** The twist is taken as the one nearest `earlierTwist`. */
  setFrames(frameA: Quat, frameB: Quat, earlierTwist: f32): void {
    const relative = compose(conjugate(frameB), frameA)
    this.twist = earlierTwist + wrapAngle(arcTangent(xOf(relative), wOf(relative)) * 2 - earlierTwist)
    this.axesB.setRotation(frameB)
    this.axisA = rotate(frameA, UNIT_X)
    const sine = cross(this.axesB.x, this.axisA)
    const cosine = dot(this.axesB.x, this.axisA)
    const size = length(sine)
    this.swing = arcTangent(size, cosine)
    this.swingAxis =
      size > 1e-6 ? directionOf(sine - scale(this.axesB.x, dot(sine, this.axesB.x)), this.axesB.y) : this.axesB.y
    this.swingStretch = this.swing < 1e-3 ? 1 : this.swing / (cosine < 0 ? max(size, LEAST_SINE) : size)
  }

  measure(rule: JointRule): void {
    const coordinate = rule.coordinate
    if (coordinate <= Coordinate.OffsetZ) this.measureOffset(changetype<Values<Vec3>>(this.axesB)[coordinate])
    else if (coordinate === Coordinate.Distance) this.measureOffset(directionOf(this.offset, this.axesB.x))
    else if (coordinate === Coordinate.Twist) this.measureTwist()
    else if (coordinate === Coordinate.Cone) this.measureCone(rule.lower, rule.upper)
    else this.measureSwing(coordinate === Coordinate.SwingY ? this.axesB.y : this.axesB.z)
  }

  /** The axis turns with B, so B's lever reaches all the way to A's pivot. */
  private measureOffset(axis: Vec3): void {
    this.value = dot(this.offset, axis)
    this.linear = axis
    this.angularA = cross(this.armA, axis)
    this.angularB = cross(axis, this.armB + this.offset)
  }

  private setAngle(value: f32, axis: Vec3): void {
    this.value = value
    this.linear = ZERO
    this.angularA = axis
    this.angularB = -axis
  }

  private measureTwist(): void {
    const alignment = max(dot(this.axisA, this.axesB.x) + 1, LEAST_ALIGNMENT)
    this.setAngle(this.twist, scale(this.axisA + this.axesB.x, f32(1) / alignment))
  }

  /** The swing vector φk changes by k(k·ω) along itself, and across itself by φ / sin φ times ω·(xA × k). */
  private measureSwing(direction: Vec3): void {
    const along = dot(direction, this.swingAxis)
    const across = dot(direction, cross(this.axesB.x, this.swingAxis))
    const axis = scale(this.swingAxis, along) + scale(cross(this.axisA, this.swingAxis), across * this.swingStretch)
    this.setAngle(this.swing * along, axis)
  }

  /** The distance from the ellipse's tangent where the swing's own direction crosses it. */
  private measureCone(spanY: f32, spanZ: f32): void {
    const y = dot(this.swingAxis, this.axesB.y) / spanY
    const z = dot(this.swingAxis, this.axesB.z) / spanZ
    const outward = directionOf(scale(this.axesB.y, y / spanY) + scale(this.axesB.z, z / spanZ), this.swingAxis)
    this.measureSwing(outward)
    this.value -= dot(this.swingAxis, outward) / sqrt(y * y + z * z)
  }
}
