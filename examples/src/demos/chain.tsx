import { MeshCollider, RigidBody } from 'carom/react'
import { TorusGeometry } from 'three'
import { Block, blend, defineDemo, Ground, Paint, palette, range, toggle } from '../kit'
import { meshOf } from '../models/solids'

const LINKS = 13
const PITCH = 0.62
const HEIGHT = 5
const END = (PITCH * (LINKS - 1)) / 2

// The links collide as coarse rings of 192 triangles, and are drawn as fine ones.
const ring = meshOf(new TorusGeometry(0.5, 0.13, 6, 16))
const colors = [palette.teal, palette.blue, palette.plum, palette.coral, palette.amber]

export default defineDemo({
  title: 'Moving concave',
  group: 'Shapes',
  order: 3,
  blurb: 'A chain with no joints: each link is a dynamic triangle mesh, held only by its contacts.',
  camera: { position: [-4, 6.5, 15], target: [0, 2.9, 0] },
  controls: { holds: toggle('Hold both ends', true) },

  Scene({ holds }) {
    return (
      <>
        <Ground />
        {[-1, 1].map((side) => (
          <Block
            key={side}
            size={[0.5, HEIGHT + 0.6, 0.5]}
            position={[side * (END + 0.72), HEIGHT / 2 + 0.3, 0]}
            color={palette.white}
          />
        ))}
        {range(LINKS).map((link) => (
          <RigidBody
            key={link}
            name={`link ${link}`}
            type={link === 0 || (holds && link === LINKS - 1) ? 'static' : 'dynamic'}
            position={[link * PITCH - END, HEIGHT, 0]}
            rotation={[(link * Math.PI) / 2, 0, 0]}
            mass={1}
          >
            <MeshCollider {...ring} />
            <mesh>
              <torusGeometry args={[0.5, 0.12, 16, 40]} />
              <Paint color={blend(colors, link / (LINKS - 1))} roughness={0.3} />
            </mesh>
          </RigidBody>
        ))}
      </>
    )
  },
})
