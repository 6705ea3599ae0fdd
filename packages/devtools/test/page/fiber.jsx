// The devtools in a canvas that renders on demand.
import { Canvas } from '@react-three/fiber'
import { PhysicsDevtools } from 'carom/devtools'
import { Physics, RigidBody } from 'carom/react'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'

function Box({ size, ...props }) {
  return (
    <RigidBody {...props}>
      <mesh name={props.name}>
        <boxGeometry args={size} />
        <meshBasicMaterial color="gray" />
      </mesh>
    </RigidBody>
  )
}

function App({ devtools = true, paused = false, late = false, renders }) {
  return (
    <Canvas
      frameloop="demand"
      style={{ width: 400, height: 300 }}
      camera={{ position: [0, 0, 8] }}
      onCreated={(state) => Object.assign(window, { fiber: state })}
    >
      <Physics ref={(world) => void Object.assign(window, { world })} groups={['player', 'enemy']} paused={paused}>
        <group name={`render ${renders}`} />
        <Box name="floor" type="static" size={[20, 1, 4]} position={[0, -2, 0]} />
        <Box name="guard" group="enemy" size={[1, 1, 1]} position={[0, -1, 0]} />
        <Box name="hero" group="player" mask={['static', 'enemy']} mass={2} size={[1, 1, 1]} position={[0, 0, 0]} />
        <Box key={late} name={late ? 'late' : 'early'} type="static" size={[1, 1, 1]} position={[5, -1, 0]} />
        {devtools && <PhysicsDevtools />}
      </Physics>
    </Canvas>
  )
}

const root = createRoot(document.body.appendChild(document.createElement('div')))
let renders = 0
window.show = (props) =>
  root.render(
    <StrictMode>
      <App {...props} renders={++renders} />
    </StrictMode>,
  )
window.unmountApp = () => root.unmount()
