// A brush is the space behind all its planes. Its corners are those of a huge square on each plane, cut by the others.
import type { Vec } from '../../math/types'
import { addScaled, cross, dot, lerp, perpendicular, scale } from '../../math/vector'

/** In map units. Maps end at 65,536; the compiler's bevel planes touch a brush only to within rounding. */
const HUGE = 2 ** 20
const ON_PLANE = 1e-3
const GRID = 64

export interface Plane {
  readonly normal: Vec
  readonly distance: number
}

function squareOn({ normal, distance }: Plane): Vec[] {
  const across = perpendicular(normal)
  const up = cross(normal, across)
  const middle = scale(normal, distance)
  return [across, up, scale(across, -1), scale(up, -1)].map((way) => addScaled(middle, way, HUGE * 4))
}

function clip(polygon: Vec[], { normal, distance }: Plane): Vec[] {
  if (polygon.every((point) => dot(normal, point) - distance <= ON_PLANE)) return polygon
  const heights = polygon.map((point) => dot(normal, point) - distance)
  const kept: Vec[] = []
  for (let at = 0; at < polygon.length; at++) {
    const next = (at + 1) % polygon.length
    const [here, there] = [heights[at], heights[next]]
    if (here <= ON_PLANE) kept.push(polygon[at])
    if (Math.min(here, there) < -ON_PLANE && Math.max(here, there) > ON_PLANE)
      kept.push(lerp(polygon[at], polygon[next], here / (here - there)))
  }
  return kept
}

/** Empty unless the planes close round some space. */
export function brushCorners(planes: readonly Plane[]): Vec[] {
  const corners = new Map<string, Vec>()
  for (const plane of planes) {
    for (const corner of planes.reduce(clip, squareOn(plane))) {
      if (corner.some((value) => !(Math.abs(value) < HUGE))) return []
      corners.set(corner.map((value) => Math.round(value * GRID)).join(), corner)
    }
  }
  return corners.size < 4 ? [] : [...corners.values()]
}
