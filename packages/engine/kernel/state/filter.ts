import { Body, BodyOption, BodyType } from './body'
import { world } from './world'

/** With several groups on a side, one allowed pair of them is enough. */
function matrixAllows(groupA: u32, groupB: u32): bool {
  if ((groupA & world.groupsWithBars) === 0) return true
  for (let bits = groupA; bits !== 0; bits &= bits - 1) {
    if ((groupB & ~world.barredGroups[ctz(bits)]) !== 0) return true
  }
  return false
}

export function groupsMeet(groupA: u32, maskA: u32, groupB: u32, maskB: u32): bool {
  return (groupA & maskB) !== 0 && (groupB & maskA) !== 0 && matrixAllows(groupA, groupB)
}

export function makeContacts(a: Body, b: Body): bool {
  return a.isDynamic || b.isDynamic || world.collisionOnly !== 0
}

function maySense(sensor: Body, other: Body): bool {
  return sensor.has(BodyOption.HasSensor) && other.type !== BodyType.Static
}

/** Whether any part of one body can touch or sense any part of the other. */
export function mayInteract(a: Body, b: Body): bool {
  if (!(makeContacts(a, b) || maySense(a, b) || maySense(b, a))) return false
  return groupsMeet(a.anyGroup, a.anyMask, b.anyGroup, b.anyMask) && !world.exclusions.has(a.id, b.id)
}
