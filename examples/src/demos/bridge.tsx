import type { RigidBody as Body } from 'carom'
import { Distance, RigidBody } from 'carom/react'
import { createRef, Fragment, useState } from 'react'
import {
  Ball,
  Block,
  blend,
  defineDemo,
  Ground,
  palette,
  Readout,
  Ropes,
  range,
  slider,
  type Triple,
  useKeyPress,
} from '../kit'

const LAST = 17
const FRAYED = 8
const SIDES = [-0.9, 0.9]

/** The deck starts as a catenary, which is how it will hang. Planks are 0.7 m apart along it. */
const slopeAt = (at: number) => (at - LAST / 2) * 0.045
const deck = (at: number, up = 0, z = 0): Triple => [
  15.5 * Math.asinh(slopeAt(at)),
  15.5 * Math.hypot(1, slopeAt(at)) - 11.5 + up,
  z,
]

function Bridge({ strength }: { strength: number }) {
  const [spans] = useState(() =>
    range(LAST + 1).map(() => ({ plank: createRef<Body>(), knots: SIDES.map(() => createRef<Body>()) })),
  )
  const [broken, setBroken] = useState(0)
  const onBreak = () => setBroken((count) => count + 1)

  return spans.map(({ plank, knots }, at) => {
    // Ropes in a line bear the same load, so without a weak place they would all snap at once.
    const rope = { breakForce: at === FRAYED ? strength : 20 * strength, onBreak }
    const type = at === 0 || at === LAST ? 'static' : 'dynamic'
    return (
      <Fragment key={deck(at)[0]}>
        <RigidBody
          ref={plank}
          name="plank"
          type={type}
          position={deck(at)}
          rotation={[0, 0, Math.atan(slopeAt(at))]}
          mass={8}
          linearDamping={0.2}
        >
          <Block size={[0.54, 0.12, 2]} color={blend([palette.wood, palette.amber], (at * 0.37) % 1)} />
        </RigidBody>
        {SIDES.map((z, side) => (
          <RigidBody key={z} ref={knots[side]} type={type} position={deck(at, 1.1, z)} mass={1} linearDamping={0.5}>
            <Ball radius={0.07} color={palette.coral} />
            {/* The upright, then the hand rail and the deck's rope back to the span before. */}
            <Distance bodyB={plank} pivotB={[0, 0, z]} {...rope} />
            {at > 0 && <Distance bodyB={spans[at - 1].knots[side]} {...rope} />}
            {at > 0 && (
              <Distance
                bodyA={plank}
                bodyB={spans[at - 1].plank}
                pivotA={[-0.25, 0, z]}
                pivotB={[0.25, 0, z]}
                {...rope}
              />
            )}
          </RigidBody>
        ))}
        {at === 0 && <Readout label="Ropes broken" value={`${broken}`} />}
      </Fragment>
    )
  })
}

export default defineDemo({
  title: 'Rope bridge',
  group: 'Joints',
  order: 1,
  blurb: 'Every rope has a breakForce, and one span is frayed. The bridge bears the crates; try it with a boulder.',
  camera: { position: [-5, 12, 26], target: [0, 3.4, 0] },
  controls: {
    strength: slider('Frayed ropes', 8000, { min: 500, max: 50_000, step: 500, unit: 'N' }),
    mass: slider('Boulder', 800, { min: 20, max: 2000, step: 20, unit: 'kg' }),
  },
  keys: { drop: { label: 'Drop a boulder', codes: ['Space'] } },

  Scene({ strength, mass }) {
    const [boulders, setBoulders] = useState(0)
    useKeyPress('drop', () => setBoulders(boulders + 1))
    return (
      <>
        <Ground />
        <Ropes radius={0.028} color="#8a6a48" />
        <Bridge strength={strength} />
        {[-1, 1].map((end) => (
          <RigidBody key={end} type="static" position={[7.1 * end, 0, 0]}>
            <Block size={[2.8, 4.7, 3.6]} position={[0, 2.35, 0]} />
            <Block size={[3, 0.3, 3.8]} position={[0, 4.85, 0]} color={palette.mint} />
            {SIDES.map((z) => (
              <Block key={z} size={[0.2, 1.4, 0.2]} position={[-1.25 * end, 5.7, z]} color={palette.coral} />
            ))}
          </RigidBody>
        ))}
        {[5, 10, 12].map((at) => (
          <RigidBody
            key={at}
            name="crate"
            position={deck(at, 0.48)}
            rotation={[0, 0, Math.atan(slopeAt(at))]}
            mass={20}
          >
            <Block size={[0.8, 0.8, 0.8]} color={palette.teal} />
          </RigidBody>
        ))}
        {range(boulders).map((index) => (
          <RigidBody key={index} name="boulder" position={[-0.5, 9, 0]} mass={mass} rollingFriction={0.1}>
            <Ball radius={0.75} color={palette.ink} />
          </RigidBody>
        ))}
      </>
    )
  },
})
