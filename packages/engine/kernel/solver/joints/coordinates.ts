// The coordinates that a joint's rules act on, each with its value and its Jacobian.
//
// The rotation of A's frame in B's is split into a twist about X followed by a swing that takes X to its place. The
// swing is a rotation vector in B's YZ plane. Unlike Euler angles, this is regular everywhere short of a 180° swing.
// A joint that may go through that, while its other swing stays small, takes the two swings in turn, like a gimbal.
import { Mat3 } from '../../math/matrix'
import { compose, conjugate, Quat, rotate, unrotate } from '../../math/quaternion'
import { arcTangent, wrapAngle } from '../../math/scalar'
import { cross, directionOf, dot, length, scale, UNIT_X, Vec3, wOf, xOf, yOf, ZERO, zOf } from '../../math/vector'
import { Values } from '../../memory/records'
import { Coordinate, Joint, JointFlag, JointRule } from '../../state/joint'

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
  /** For a gimbal, the swing that goes all the way round; `swingAxis` is then fixed, and `swing` has a sign. */
  freeSwing!: Coordinate
  isGimbal!: i32
  value!: f32
  linear!: Vec3
  angularA!: Vec3
  angularB!: Vec3

  /** The twist is taken as the one nearest the joint's last. */
  setFrames(frameA: Quat, frameB: Quat, joint: Joint): void {
    this.axesB.setRotation(frameB)
    this.axisA = rotate(frameA, UNIT_X)
    this.isGimbal = i32(joint.has(JointFlag.GimbalY | JointFlag.GimbalZ))
    if (this.isGimbal) this.splitGimbal(frameA, joint.has(JointFlag.GimbalY))
    else this.split(compose(conjugate(frameB), frameA))
    this.twist = joint.twist + wrapAngle(this.twist - joint.twist)
  }

  private splitGimbal(frameA: Quat, isAboutY: bool): void {
    this.freeSwing = isAboutY ? Coordinate.SwingY : Coordinate.SwingZ
    this.swingAxis = isAboutY ? this.axesB.y : this.axesB.z
    this.swing = arcTangent(dot(cross(this.axesB.x, this.axisA), this.swingAxis), dot(this.axesB.x, this.axisA))
    const inA = unrotate(frameA, this.swingAxis)
    this.twist = isAboutY ? arcTangent(-zOf(inA), yOf(inA)) : arcTangent(yOf(inA), zOf(inA))
  }

  private split(relative: Quat): void {
    this.twist = arcTangent(xOf(relative), wOf(relative)) * 2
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
    else if (this.isGimbal) this.measureGimbal(coordinate)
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

  private measureGimbal(coordinate: Coordinate): void {
    const inner = this.axisA
    const outer = this.swingAxis
    const sine = dot(inner, outer)
    const cosineSquared = max(f32(1) - sine * sine, LEAST_ALIGNMENT)
    if (coordinate === Coordinate.Twist) {
      this.setAngle(this.twist, scale(inner - scale(outer, sine), f32(1) / cosineSquared))
    } else if (coordinate === this.freeSwing) {
      this.setAngle(this.swing, scale(outer - scale(inner, sine), f32(1) / cosineSquared))
    } else {
      const middle = cross(inner, outer)
      const sign: f32 = this.freeSwing === Coordinate.SwingY ? 1 : -1
      this.setAngle(arcTangent(sine, length(middle)) * sign, scale(directionOf(middle, ZERO), sign))
    }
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
