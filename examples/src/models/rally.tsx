// The land and the bodywork of the driving demos.
import { Block, Paint, palette, type Triple } from '../kit'

export const LAND = { side: 101, size: 240 }

/** Level at the middle, rolling around that, and rising to a rim that turns a car back. */
export function landHeight(x: number, z: number): number {
  const out = Math.hypot(x, z)
  const hills = 2.2 * Math.sin(x / 13 + 1) * Math.cos(z / 11) + 0.7 * Math.sin(x / 5 + z / 7)
  return hills * Math.min((out / 25) ** 2, 1) + Math.max(out - 85, 0) ** 2 / 30
}

export function landHeights(): number[] {
  const along = (index: number) => (index / (LAND.side - 1) - 0.5) * LAND.size
  return Array.from({ length: LAND.side ** 2 }, (_, at) =>
    landHeight(along(at % LAND.side), along(Math.floor(at / LAND.side))),
  )
}

const ALONG_X: Triple = [0, 0, Math.PI / 2]

/** A cylinder about X, with spokes that show it turning and give no shape. */
export function Tyre({ radius, width }: { radius: number; width: number }) {
  return (
    <>
      <mesh rotation={ALONG_X}>
        <cylinderGeometry args={[radius, radius, width, 32]} />
        <Paint color={palette.ink} roughness={0.9} />
      </mesh>
      <group userData={{ collider: false }}>
        <Block size={[width + 0.03, radius * 1.3, radius * 0.3]} color={palette.white} />
        <Block size={[width + 0.03, radius * 0.3, radius * 1.3]} color={palette.white} />
      </group>
    </>
  )
}

/** It faces +Z. */
export function Bodywork() {
  return (
    <>
      <Block size={[1.7, 0.5, 3.9]} color={palette.coral} />
      <Block size={[1.45, 0.5, 1.8]} position={[0, 0.5, -0.25]} color={palette.ice} />
      <group userData={{ collider: false }}>
        <Block size={[1.55, 0.08, 1.9]} position={[0, 0.78, -0.25]} color={palette.white} />
        <Block size={[1.8, 0.06, 0.4]} position={[0, 0.55, -1.8]} color={palette.ink} />
        {[-0.6, 0.6].map((x) => (
          <group key={x} position={[x, 0, 0]}>
            <Block size={[0.06, 0.3, 0.2]} position={[0, 0.38, -1.8]} color={palette.ink} />
            <Block size={[0.35, 0.14, 3.94]} position={[0, 0.08, 0]} color={palette.amber} />
          </group>
        ))}
      </group>
    </>
  )
}
