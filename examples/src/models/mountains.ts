import { ImprovedNoise } from 'three/addons/math/ImprovedNoise.js'
import { range } from '../kit'

/** A square grid of heights in metres: ridges round one peak, which sink below 0 at the edges. */
export function mountains(side: number, peak: number): number[] {
  const perlin = new ImprovedNoise()
  return range(side * side).map((at) => {
    const [x, z] = [at % side, Math.floor(at / side)].map((index) => (2 * index) / (side - 1) - 1)
    const ridge = (scale: number) => (1 - 2 * Math.abs(perlin.noise(x * scale, z * scale, 4.3))) / scale
    const island = Math.cos((Math.min(Math.hypot(x, z), 1) * Math.PI) / 2) ** 1.6
    return peak * island * (0.35 + 0.75 * (ridge(1.7) + ridge(4) + ridge(9))) - 0.3
  })
}
