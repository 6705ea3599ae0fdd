import { Canvas } from '@react-three/fiber'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Remounting } from './remounting'
import { Scene } from './scene'

const options = Object.fromEntries(new URLSearchParams(location.search))

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <Canvas frameloop={options.frameloop} camera={{ position: [0, 2, 8] }} gl={{ antialias: false }}>
      <Scene {...options} />
      {options.remount !== undefined && <Remounting />}
    </Canvas>
  </StrictMode>,
)
