// A joint as the limits and drives that other readers see.
import type { Constraint } from '../../constraints/constraint'
import type { Spring } from '../../constraints/rules'
import { describeJoint, type Motor } from '../common/describe-joint'
import { isFree, LINEAR } from '../common/joint-axes'

/** glTF has no rigid motor, so one becomes a drive that responds at this rate, in 1/s, whatever the mass. */
const MOTOR_RATE = 60

const finite = (value: number | undefined) => (Number.isFinite(value) ? value : undefined)

function springDrive({ stiffness, damping = 0, target = 0, velocity = 0, maxForce }: Spring) {
  return {
    mode: 'force',
    maxForce: finite(maxForce),
    positionTarget: target,
    stiffness,
    velocityTarget: velocity,
    damping,
  }
}

function motorDrive(motor: Motor) {
  const positionTarget = motor.angle ?? motor.position
  const pull =
    positionTarget === undefined
      ? { velocityTarget: motor.velocity ?? 0 }
      : { positionTarget, stiffness: MOTOR_RATE ** 2 / 4, velocityTarget: 0 }
  return { mode: 'acceleration', maxForce: finite(motor.maxTorque ?? motor.maxForce), ...pull, damping: MOTOR_RATE }
}

export function limitsAndDrives(joint: Constraint): object {
  if (!joint.enabled) return {}
  const { ranges, springs, motors, cone, distance } = describeJoint(joint)
  const limits: object[] = []
  const drives: object[] = []
  for (const [coordinate, range] of ranges.entries()) {
    const [type, axis] = [coordinate < 3 ? 'linear' : 'angular', coordinate % 3]
    const isInCone = cone !== undefined && coordinate > 3
    if (!isFree(range) && !isInCone)
      limits.push({ [`${type}Axes`]: [axis], min: finite(range[0]), max: finite(range[1]) })
    const [spring, motor] = [springs[coordinate], motors[coordinate]]
    if (spring) drives.push({ type, axis, ...springDrive(spring) })
    if (motor) drives.push({ type, axis, ...motorDrive(motor) })
  }
  if (cone !== undefined) limits.push({ angularAxes: [1, 2], min: 0, max: cone })
  if (distance?.min || finite(distance?.max) !== undefined)
    limits.push({ linearAxes: LINEAR, min: distance?.min ?? 0, max: finite(distance?.max) })
  if (distance?.spring) {
    const { length, stiffness, damping } = distance.spring
    limits.push({ linearAxes: LINEAR, min: length, max: length, stiffness, damping })
  }
  return { limits: limits.length > 0 ? limits : undefined, drives: drives.length > 0 ? drives : undefined }
}
