// Math.sin and its kin differ between engines in the last bit, so whatever feeds a step uses these instead.

export function atan2(y: number, x: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y))
  if (larger === 0) return 0
  let t = Math.min(Math.abs(x), Math.abs(y)) / larger
  for (let halving = 0; halving < 3; halving++) t /= Math.sqrt(t * t + 1) + 1
  let series = 0
  for (let term = 13; term > 0; term -= 2) series = 1 / term - t * t * series
  let angle = 8 * t * series
  if (Math.abs(y) > Math.abs(x)) angle = Math.PI / 2 - angle
  if (x < 0) angle = Math.PI - angle
  return y < 0 ? -angle : angle
}

/** The same angle within ±π. */
export function wrapAngle(angle: number): number {
  return angle - Math.round(angle / (2 * Math.PI)) * 2 * Math.PI
}

export function sin(angle: number): number {
  const x = wrapAngle(angle)
  let series = 1
  for (let term = 27; term > 1; term -= 2) series = 1 - (series * x * x) / (term * (term - 1))
  return x * series
}

export const cos = (angle: number): number => sin(angle + Math.PI / 2)

export const clamp = (value: number, lower: number, upper: number): number => Math.min(Math.max(value, lower), upper)
