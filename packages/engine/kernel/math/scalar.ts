// Our own trigonometry, so that every machine gives the same bits.

export const PI: f32 = Mathf.PI
export const HALF_PI: f32 = Mathf.PI / 2

export function clamp(value: f32, lower: f32, upper: f32): f32 {
  return value < lower ? lower : value > upper ? upper : value
}

/** Within 1e-6 rad. */
export function arcTangent(y: f32, x: f32): f32 {
  const larger = max(abs(x), abs(y))
  if (larger === 0) return 0
  // Halving the angle twice brings its tangent under 0.2, where four terms of the series are enough.
  let t = min(abs(x), abs(y)) / larger
  t /= sqrt(t * t + 1) + 1
  t /= sqrt(t * t + 1) + 1
  const s = t * t
  let angle: f32 = 4 * t * (1 - s * (1 / 3.0 - s * (1 / 5.0 - s / 7)))
  if (abs(y) > abs(x)) angle = HALF_PI - angle
  return copysign(x < 0 ? PI - angle : angle, y)
}

/** The same angle within ±π. */
export function wrapAngle(angle: f32): f32 {
  return angle - nearest(angle / (PI * 2)) * (PI * 2)
}
