import { Hinge, InstancedRigidBodies, RigidBody, useAfterStep, usePhysics } from 'carom/react'
import { Vector3 } from 'three'
import { Block, Cubes, defineDemo, Ground, palette, range, slider, toggle, useReadout } from '../kit'

const instances = range(2080).map((key) => ({
  key,
  position: new Vector3(Math.floor(key / 160) - 6, (key % 10) + 3, (Math.floor(key / 10) % 16) - 7.5).multiplyScalar(
    0.6,
  ),
}))

function ThreadCount() {
  const world = usePhysics()
  const show = useReadout()
  useAfterStep(() => {
    const isBarred = world.threads > 1 && globalThis.crossOriginIsolated === false
    show('Threads', `${world.activeThreads}${isBarred ? ' (this page is not cross-origin isolated)' : ''}`)
  })
  return null
}

export default defineDemo({
  title: 'Threads',
  group: 'Scale',
  order: 1,
  blurb: 'One prop shares the step between threads, with the same results. Switch it and watch the step time.',
  camera: { position: [10, 19, 21], target: [0, 0.6, 0] },
  controls: {
    isShared: toggle('Use threads', true),
    threads: slider('How many', Math.min(4, Math.max(2, globalThis.navigator?.hardwareConcurrency ?? 2)), {
      min: 2,
      max: 8,
      step: 1,
    }),
  },
  physics: ({ isShared, threads }) => ({ threads: isShared ? threads : 1 }),

  Scene() {
    return (
      <>
        <Ground />
        <ThreadCount />
        <RigidBody type="static" name="tub">
          {range(24).map((stave) => (
            <group key={stave} rotation-y={(stave * Math.PI) / 12}>
              <Block size={[1.95, 2.2, 0.4]} position={[0, 1.1, 7.2]} color={palette.white} />
            </group>
          ))}
        </RigidBody>
        <RigidBody name="paddle" mass={50} position={[0, 0.65, 0]}>
          <Block size={[12, 1.2, 0.4]} color={palette.ink} />
          <Hinge axis={[0, 1, 0]} motor={{ velocity: 0.5 }} />
        </RigidBody>
        <InstancedRigidBodies instances={instances} canSleep={false}>
          <Cubes count={instances.length} size={0.42} />
        </InstancedRigidBodies>
      </>
    )
  },
})
