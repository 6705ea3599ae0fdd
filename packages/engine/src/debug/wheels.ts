import { compose, fromTurn, rotate, toWorld } from '../math/quaternion'
import { addScaled, fromVector3, scale } from '../math/vector'
import type { RaycastVehicle } from '../vehicle'
import type { Pen } from './pen'

const GRIPPING = 0x4ade80
const SKIDDING = 0xff5c5c
const IN_AIR = 0x9ca3af
const RIM_STEPS = 20

/** Each wheel's ray, from the top of its suspension to its tread, and its rim with one spoke. */
export function drawWheels(pen: Pen, { chassis, wheels, bearings }: RaycastVehicle): void {
  const { frame } = chassis
  const { up, left, forward } = bearings
  for (const wheel of wheels) {
    const color = wheel.inContact ? (wheel.skidding ? SKIDDING : GRIPPING) : IN_AIR
    const top = fromVector3(wheel.position)
    const hub = addScaled(top, up, -wheel.suspensionLength)
    pen.line(toWorld(frame, top), toWorld(frame, addScaled(hub, up, -wheel.radius)), color)
    const rim = Array.from({ length: RIM_STEPS + 1 }, (_, step) => {
      const roll = fromTurn(scale(left, wheel.rotation + (2 * Math.PI * step) / RIM_STEPS))
      return addScaled(hub, rotate(compose(fromTurn(scale(up, wheel.steering)), roll), forward), wheel.radius)
    })
    pen.path(frame, [hub, ...rim], color)
  }
}
