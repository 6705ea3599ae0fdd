import { flushSync } from '@react-three/fiber'
import { Hinge, Physics, PlaneCollider, RigidBody, useDragBodies, usePhysics } from 'carom/react'
import { useEffect, useState } from 'react'

const seen = new WeakSet()

function Witness() {
  const world = usePhysics()
  useDragBodies()
  useEffect(() => {
    world.stepSimulation(1 / 60)
    if (!seen.has(world)) window.worlds.push(new WeakRef(world))
    seen.add(world)
  }, [world])
  return null
}

/** Gives the test `remount(count)`, and a weak reference to each world that it made. */
export function Remounting() {
  const [key, setKey] = useState(0)
  useEffect(() => {
    window.worlds = []
    window.remount = async (count) => {
      for (let mount = 0; mount < count; mount++) {
        flushSync(() => setKey((last) => last + 1))
        await scheduler.yield()
      }
    }
  }, [])
  if (key === 0) return null
  return (
    <Physics key={key} debug>
      <PlaneCollider />
      <RigidBody position={[3, 0.5, 0]} onCollisionEnter={() => {}}>
        <mesh>
          <boxGeometry />
        </mesh>
        <Hinge axis={[0, 1, 0]} />
      </RigidBody>
      <Witness />
    </Physics>
  )
}
