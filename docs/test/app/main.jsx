import { Canvas, useThree } from '@react-three/fiber'
import { decomposeConvex } from 'carom'
import { Collider, Physics, RigidBody } from 'carom/react'
import { useRef } from 'react'
import { createRoot } from 'react-dom/client'
import { SphereGeometry } from 'three'

const geometry = new SphereGeometry(1, 16, 6, 0, Math.PI * 2, Math.PI / 2, Math.PI / 2)
const mesh = { positions: geometry.attributes.position.array, indices: geometry.index.array }

/** Once it lies still, it reports its height and the colour in the middle of the canvas. */
function Ball() {
  const ball = useRef(null)
  const { gl, scene, camera } = useThree()
  function report() {
    const context = gl.getContext()
    const colour = new Uint8Array(4)
    camera.lookAt(0, -0.7, 0)
    gl.render(scene, camera)
    context.readPixels(
      gl.domElement.width / 2,
      gl.domElement.height / 2,
      1,
      1,
      context.RGBA,
      context.UNSIGNED_BYTE,
      colour,
    )
    window.seen = { height: ball.current.getPosition().y, colour: [...colour] }
  }
  return (
    <RigidBody ref={ball} position={[0, 0.5, 0]} rollingFriction={0.3} onSleep={report}>
      <mesh>
        <sphereGeometry args={[0.25]} />
        <meshBasicMaterial color="red" toneMapped={false} />
      </mesh>
    </RigidBody>
  )
}

decomposeConvex(mesh).then((bowl) =>
  createRoot(document.getElementById('root')).render(
    <Canvas>
      <Physics>
        <Collider shape={bowl} />
        <Ball />
      </Physics>
    </Canvas>,
  ),
)
