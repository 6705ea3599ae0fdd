import { useFrame, useThree } from '@react-three/fiber'
import { Hinge, Physics, PlaneCollider, RigidBody, useDragBodies, usePhysics, usePhysicsLoop } from 'carom/react'
import { useEffect, useRef } from 'react'
import { Vector3 } from 'three'
import { OrbitControls } from 'three/addons/controls/OrbitControls.js'

/** Gives the test its handles, and records the simulated time of each frame. */
function Handles({ controls }) {
  const [world, loop, get] = [usePhysics(), usePhysicsLoop(), useThree((state) => state.get)]
  useDragBodies()
  useFrame(() => window.handles?.times.push(world.time))
  useEffect(() => {
    const { camera, gl, set } = get()
    const orbit = new OrbitControls(camera, gl.domElement)
    if (controls === 'default') set({ controls: orbit })
    const named = (name) => world.bodies.find((body) => body.name === name)
    const pixelOf = (name) => {
      const { x, y } = named(name).getPosition(new Vector3()).project(camera)
      return { x: ((x + 1) / 2) * innerWidth, y: ((1 - y) / 2) * innerHeight }
    }
    window.handles = { world, loop, camera, gl, named, pixelOf, times: [] }
    return () => orbit.dispose()
  }, [world, loop, get, controls])
}

const Cube = () => (
  <mesh>
    <boxGeometry args={[1, 1, 1]} />
    <meshNormalMaterial />
  </mesh>
)

export function Scene({ controls, debug, fan }) {
  const blade = useRef(null)
  return (
    <Physics debug={debug !== undefined}>
      <PlaneCollider />
      <RigidBody name="crate" position={[0, 1, 0]} friction={0.25}>
        <Cube />
      </RigidBody>
      {fan !== undefined && (
        <>
          <Hinge bodyA={blade} anchor={[3, 3, 0]} axis={[0, 0, 1]} motor={{ velocity: 1, maxTorque: 100 }} />
          <RigidBody ref={blade} name="blade" position={[4, 3, 0]}>
            <Cube />
          </RigidBody>
        </>
      )}
      <Handles controls={controls} />
    </Physics>
  )
}
