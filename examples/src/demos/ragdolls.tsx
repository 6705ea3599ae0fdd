import { Ragdoll, type RagdollPart, RigidBody } from 'carom/react'
import { useState } from 'react'
import { accent, Block, defineDemo, Ground, Paint, palette, range, seeded, slider, useEvery, useKeyPress } from '../kit'

const [STEPS, RISE, TREAD] = [16, 0.3, 0.4]
const MOST = 24

function Limb({ name, radius, halfHeight, color }: RagdollPart & { color: string }) {
  const isBare = name === 'head' || name.endsWith('LowerArm')
  const isTrousers = name === 'pelvis' || name.endsWith('Leg')
  return (
    <mesh>
      <capsuleGeometry args={[radius, 2 * halfHeight, 6, 14]} />
      <Paint color={isBare ? palette.wood : isTrousers ? palette.ink : color} />
    </mesh>
  )
}

function Tumbler({ index, jointFriction }: { index: number; jointFriction: number }) {
  const random = seeded(index)
  return (
    <Ragdoll
      position={[(((index * 2) % 5) - 2) * 1.7, STEPS * RISE + 0.3, -STEPS * TREAD + 0.2]}
      rotation={[random(0.2, 0.6), random(-1, 1), 0]}
      linearVelocity={[0, 0, random(2, 4.5)]}
      height={random(1.5, 1.95)}
      friction={0.3}
      jointFriction={jointFriction}
      renderPart={(part) => <Limb {...part} color={accent(index)} />}
    />
  )
}

export default defineDemo({
  title: 'Ragdolls',
  group: 'Actors',
  order: 4,
  blurb: 'Eleven capsules each, on cone-twist and hinge joints with human limits.',
  camera: { position: [10, 8.5, 15], target: [0.6, 2, -2.6] },
  controls: { jointFriction: slider('Joint friction', 0.15, { min: 0, max: 3, step: 0.05 }) },
  keys: { push: { label: 'Five more', codes: ['Space'] } },

  Scene({ jointFriction }) {
    const [count, setCount] = useState(5)
    useEvery(0.9, () => setCount((before) => (before < MOST ? before + 1 : before)))
    useKeyPress('push', () => setCount(count + 5))
    return (
      <>
        <Ground />
        <RigidBody type="static" name="stairs" friction={0.3}>
          {range(STEPS).map((step) => {
            const depth = (STEPS - step) * TREAD + 1.5
            const position = [0, (step + 0.5) * RISE, -step * TREAD - depth / 2] as const
            return (
              <Block
                key={step}
                size={[10, RISE, depth]}
                position={position}
                color={step % 2 ? palette.ice : palette.white}
              />
            )
          })}
        </RigidBody>
        {range(count)
          .slice(-MOST)
          .map((index) => (
            <Tumbler key={index} index={index} jointFriction={jointFriction} />
          ))}
      </>
    )
  },
})
