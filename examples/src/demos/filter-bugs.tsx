import type { RigidBody as Body } from 'carom'
import { RigidBody, usePhysics } from 'carom/react'
import { useEffect, useRef } from 'react'
import { Ball, Block, defineDemo, Ground, Label, Paint, palette, useEvery, useReadout } from '../kit'

// The three bugs are all in this file. Try finding them with the devtools first.
const LANES = [
  { name: 'hero', group: 'player', stand: 'bridge', x: -3, color: palette.blue },
  { name: 'crate', group: 'cargo', stand: 'shelf', x: 0, color: palette.amber, mask: ['static', 'player', 'cargo'] },
  { name: 'barrel', group: 'enemy', stand: 'ledge', x: 3, color: palette.coral },
]
const STAND_HEIGHT = 1.2
const DROP_HEIGHT = 2.6

export default defineDemo({
  title: 'Three filter bugs',
  group: 'Tools',
  blurb: 'Each body should land on its stand. Use the devtools to find out why none does, and mend all three.',
  camera: { position: [0.6, 3, 9], target: [0, 1.1, 0] },
  physics: { groups: ['player', 'enemy', 'cargo', 'platform'] },
  devtools: true,
  Scene() {
    const world = usePhysics()
    const show = useReadout()
    const bodies = useRef<(Body | null)[]>([])
    const ledge = useRef<Body>(null)

    useEffect(() => {
      const barrel = bodies.current[2]
      world.setGroupsCollide('player', 'platform', false)
      if (barrel && ledge.current) world.setBodiesCollide(barrel, ledge.current, false)
    }, [world])

    useEvery(0.5, () => {
      const landed = bodies.current.filter((body) => body?.sleeping && body.getPosition().y > STAND_HEIGHT)
      show('Mended', `${landed.length} of 3`)
    })

    // Whatever fell through is dropped again.
    useEvery(5, () => {
      for (const [lane, body] of bodies.current.entries()) {
        if (!body || body.getPosition().y > STAND_HEIGHT) continue
        body.setPose({ position: [LANES[lane].x, DROP_HEIGHT, 0], quaternion: [0, 0, 0, 1] })
        body.setLinearVelocity([0, 0, 0])
        body.setAngularVelocity([0, 0, 0])
      }
    })

    return (
      <>
        <Ground />
        {LANES.map(({ name, group, mask, stand, x, color }, lane) => (
          <group key={name} position={[x, 0, 0]}>
            <RigidBody
              ref={stand === 'ledge' ? ledge : undefined}
              name={stand}
              type="static"
              group="platform"
              position={[0, STAND_HEIGHT / 2, 0]}
            >
              <Block size={[2, STAND_HEIGHT, 1.6]} color={palette.teal} opacity={0.3} />
            </RigidBody>
            <RigidBody
              ref={(body) => {
                bodies.current[lane] = body
              }}
              name={name}
              group={group}
              mask={mask}
              position={[0, DROP_HEIGHT, 0]}
            >
              {name === 'hero' && <Ball radius={0.4} color={color} />}
              {name === 'crate' && <Block size={[0.8, 0.8, 0.8]} color={color} />}
              {name === 'barrel' && (
                <mesh>
                  <cylinderGeometry args={[0.35, 0.35, 0.9]} />
                  <Paint color={color} />
                </mesh>
              )}
              <Label lift={0.8}>{name}</Label>
            </RigidBody>
            <Label position={[0, -0.1, 1.3]}>{stand}</Label>
          </group>
        ))}
      </>
    )
  },
})
