import type { RigidBody as Body } from 'carom'
import { InstancedRigidBodies, RigidBody } from 'carom/react'
import { useRef } from 'react'
import { Vector3 } from 'three'
import { Ball, Cubes, defineDemo, Ground, palette, range, turned, useKeyPress } from '../kit'

// A twisted column of 50 layers, each of 10 by 10 cubes.
const instances = range(5000).map((key) => {
  const layer = Math.floor(key / 100)
  const quaternion = turned(0, layer * 0.09, 0)
  const position = new Vector3((key % 10) - 4.5, layer + 10, (Math.floor(key / 10) % 10) - 4.5)
  return { key, position: position.multiplyScalar(0.55).applyQuaternion(quaternion), quaternion }
})

export default defineDemo({
  title: '5,000 instances',
  group: 'Scale',
  order: 0,
  blurb: 'One element and one draw call: poses go straight from the kernel into the instance matrices.',
  camera: { position: [18, 19, 33], target: [0, 4, 0] },
  keys: { burst: { label: 'Burst', codes: ['Space'] } },

  Scene() {
    const cubes = useRef<Body[]>(null)
    useKeyPress('burst', () => {
      for (const cube of cubes.current ?? []) {
        const { x, z } = cube.getPosition()
        // Up, round and a little inwards.
        cube.setLinearVelocity([0.5 * z - 0.3 * x, 18 / (1 + 0.015 * (x * x + z * z)), -0.5 * x - 0.3 * z])
      }
    })

    return (
      <>
        <Ground />
        <RigidBody type="static">
          <Ball radius={3} color={palette.white} />
        </RigidBody>
        <InstancedRigidBodies ref={cubes} instances={instances} linearDamping={0.3}>
          <Cubes count={instances.length} size={0.4} />
        </InstancedRigidBodies>
      </>
    )
  },
})
