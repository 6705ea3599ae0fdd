import { type CompoundShape, decomposeConvex } from 'carom'
import { Collider, RigidBody } from 'carom/react'
import { useEffect, useState } from 'react'
import {
  accent,
  Ball,
  defineDemo,
  Ground,
  Label,
  Paint,
  palette,
  ShapeMesh,
  slider,
  useDrops,
  useReadout,
} from '../kit'
import { meshOf, mug } from '../models/solids'

const model = mug()

function useParts(maxParts: number) {
  const [compound, setCompound] = useState<CompoundShape>()
  const show = useReadout()
  useEffect(() => {
    const work = new AbortController()
    const onProgress = (share: number) => show('Decomposed', `${Math.round(share * 100)}%`)
    decomposeConvex(meshOf(model), { maxParts, onProgress, signal: work.signal })
      .then(setCompound)
      .catch((error) => work.signal.aborted || console.error(error))
    return () => work.abort()
  }, [maxParts, show])
  return compound
}

function Marbles() {
  return useDrops(0.25, 60).map((index) => (
    <RigidBody
      key={index}
      name="marble"
      position={[(index % 2 ? 1.5 : -2) + 0.3 * Math.sin(index), 4.2, 0.3 * Math.cos(index)]}
      rollingFriction={0.05}
    >
      <Ball radius={0.22} color={accent(index)} />
    </RigidBody>
  ))
}

export default defineDemo({
  title: 'Convex decomposition',
  group: 'Shapes',
  order: 4,
  blurb: 'decomposeConvex cuts a mesh into convex parts, which are fast to collide and still hold marbles.',
  camera: { position: [0.5, 7, 10], target: [0, 1.3, 0] },
  controls: { maxParts: slider('Most parts', 24, { min: 1, max: 48, step: 1 }) },

  Scene({ maxParts }) {
    const compound = useParts(maxParts)
    return (
      <>
        <Ground />
        <RigidBody position={[-2, 0.05, 0]} colliders={false} type={compound ? 'dynamic' : 'static'} mass={3}>
          {compound && <Collider shape={compound} />}
          <mesh geometry={model}>
            <Paint color={palette.teal} roughness={0.3} />
          </mesh>
          <Label position={[0, 0, 1.6]}>The mesh</Label>
        </RigidBody>
        {compound && (
          <>
            <RigidBody position={[1.5, 0.05, 0]} mass={3}>
              <Collider shape={compound} />
              {compound.children.map(({ shape, position: { x, y, z } }, part) => (
                <ShapeMesh
                  key={JSON.stringify(shape.bounds)}
                  shape={shape}
                  position={[x, y, z]}
                  color={accent(part)}
                  faceted
                />
              ))}
              <Label position={[0, 0, 1.6]}>{`Its ${compound.children.length} parts`}</Label>
            </RigidBody>
            <Marbles />
          </>
        )}
      </>
    )
  },
})
