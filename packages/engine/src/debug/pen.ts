import { fromRotation } from '../math/matrix'
import { toWorld } from '../math/quaternion'
import type { Frame, Vec, Vector3 } from '../math/types'
import { AXES, scale, toVector3 } from '../math/vector'

export interface DebugDrawer {
  /** The ends are in world space, and the colour is 0xRRGGBB. */
  drawLine(from: Vector3, to: Vector3, color: number): void
}

const AXIS_COLORS = { x: 0xff4d4d, y: 0x4ddb4d, z: 0x4d8dff }

/** The few figures that debug drawing is made of. */
export class Pen {
  readonly #drawer: DebugDrawer

  constructor(drawer: DebugDrawer) {
    this.#drawer = drawer
  }

  line(from: Vec, to: Vec, color: number): void {
    this.#drawer.drawLine(toVector3(from), toVector3(to), color)
  }

  /** Through points given in a frame. */
  path(frame: Frame, points: readonly Vec[], color: number): void {
    for (let at = 1; at < points.length; at++)
      this.line(toWorld(frame, points[at - 1]), toWorld(frame, points[at]), color)
  }

  /** A frame's three axes in red, green and blue; or, with a colour, a cross in it. */
  axes(frame: Frame, size: number, color?: number): void {
    for (const axis of ['x', 'y', 'z'] as const) {
      const ends = [scale(AXES[axis], color === undefined ? 0 : -size), scale(AXES[axis], size)]
      this.path(frame, ends, color ?? AXIS_COLORS[axis])
    }
  }

  /** Lines given in a frame, as six numbers each. */
  lines({ position, rotation }: Frame, ends: Float32Array, color: number): void {
    const [x, y, z] = fromRotation(rotation)
    const pointAt = (at: number) => ({
      x: position[0] + x[0] * ends[at] + y[0] * ends[at + 1] + z[0] * ends[at + 2],
      y: position[1] + x[1] * ends[at] + y[1] * ends[at + 1] + z[1] * ends[at + 2],
      z: position[2] + x[2] * ends[at] + y[2] * ends[at + 1] + z[2] * ends[at + 2],
    })
    for (let at = 0; at < ends.length; at += 6) this.#drawer.drawLine(pointAt(at), pointAt(at + 3), color)
  }
}
