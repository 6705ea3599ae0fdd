// The looks of the fork lift, which faces +Z, and what it carries.
import { RigidBody } from 'carom/react'
import { Block, palette, type Triple } from '../kit'

const SIDES = [-1, 1]

export function TruckBody() {
  return (
    <>
      <Block size={[1, 0.55, 2.1]} color={palette.amber} />
      <Block size={[1.3, 0.45, 0.7]} position={[0, 0.5, -0.8]} color={palette.amber} />
      <Block size={[1.1, 0.06, 1.3]} position={[0, 1.6, 0.1]} color={palette.ink} />
      <group userData={{ collider: false }}>
        <Block size={[0.55, 0.2, 0.5]} position={[0, 0.38, -0.1]} color={palette.ink} />
        <Block size={[0.55, 0.6, 0.1]} position={[0, 0.7, -0.38]} color={palette.ink} />
        {SIDES.flatMap((x) =>
          SIDES.map((z) => (
            <Block
              key={`${x} ${z}`}
              size={[0.06, 1.35, 0.06]}
              position={[0.47 * x, 0.92, 0.1 + 0.58 * z]}
              color={palette.ink}
            />
          )),
        )}
      </group>
    </>
  )
}

/** Its origin is at its foot. */
export function Mast() {
  return (
    <>
      {SIDES.map((x) => (
        <Block key={x} size={[0.1, 2.5, 0.12]} position={[0.35 * x, 1.25, 0]} color={palette.ink} />
      ))}
      <Block size={[0.8, 0.1, 0.12]} position={[0, 2.5, 0]} color={palette.ink} />
    </>
  )
}

/** Its origin is at the heel of the tines. */
export function Fork() {
  return (
    <>
      <Block size={[1, 0.7, 0.08]} position={[0, 0.35, 0]} color={palette.coral} />
      {SIDES.map((x) => (
        <Block key={x} size={[0.12, 0.05, 1.25]} position={[0.28 * x, 0, 0.6]} color={palette.stone} />
      ))}
    </>
  )
}

/** A pallet that stands on `position`, open along Z, with loose crates on it. */
export function LoadedPallet({ name, position, color }: { name: string; position: Triple; color: string }) {
  return (
    <group position={position}>
      <RigidBody name={name} mass={25} friction={0.8}>
        <Block size={[1.3, 0.06, 1.1]} position={[0, 0.25, 0]} color={palette.wood} />
        {SIDES.map((x) => (
          <Block key={x} size={[0.12, 0.22, 1.1]} position={[0.59 * x, 0.11, 0]} color={palette.wood} />
        ))}
      </RigidBody>
      {[-0.29, 0.29, 0].map((x) => (
        <RigidBody key={x} name={`${name} crate`} position={[x, x ? 0.53 : 1.03, 0]} mass={40} friction={0.8}>
          <Block size={[0.55, 0.5, 0.7]} color={color} />
        </RigidBody>
      ))}
    </group>
  )
}
