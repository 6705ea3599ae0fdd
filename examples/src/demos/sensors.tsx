import { RigidBody } from 'carom/react'
import { useState } from 'react'
import { Ball, Block, defineDemo, Ground, Label, palette, toggle, useDrops } from '../kit'

const groups = ['coral', 'amber', 'teal'] as const
type Team = (typeof groups)[number]

/** A ramp that only balls of its own group can feel. It ends in a gate that counts them. */
function Ramp({ team, level, filters }: { team: Team; level: number; filters: boolean }) {
  const [entered, setEntered] = useState(0)
  const [inside, setInside] = useState(0)
  return (
    <group position={[0, 5 - 1.8 * level, 0]} rotation={[0, [3.1, 0, -1.9][level], -0.2]}>
      <RigidBody type="static" mask={filters ? team : undefined}>
        <Block size={[5, 0.16, 1.4]} position={[1.7, 0, 0]} color={palette[team]} />
      </RigidBody>
      <RigidBody
        type="static"
        sensor
        name={`${team} gate`}
        position={[3.5, 0.6, 0]}
        onSensorEnter={() => {
          setEntered((count) => count + 1)
          setInside((count) => count + 1)
        }}
        onSensorExit={() => setInside((count) => count - 1)}
      >
        <Block size={[0.9, 1.05, 1.4]} color={palette[team]} opacity={inside > 0 ? 0.7 : 0.22} />
        <Label lift={0.9}>{`${entered} passed`}</Label>
      </RigidBody>
    </group>
  )
}

export default defineDemo({
  title: 'Sensors and filters',
  group: 'Basics',
  order: 1,
  blurb: 'Masks let each ball fall through the ramps of other colours, and sensors count what rolls by.',
  camera: { position: [3, 9, 18], target: [0, 3.1, 0] },
  controls: { filters: toggle('Filter by group', true) },
  physics: { groups },

  Scene({ filters }) {
    return (
      <>
        <Ground />
        {groups.map((team, level) => (
          <Ramp key={team} team={team} level={level} filters={filters} />
        ))}
        {useDrops(0.45, 18).map((index) => {
          const team = groups[index % 3]
          return (
            <RigidBody
              key={index}
              name={team}
              position={[0, 7.5, 0]}
              group={team}
              rollingFriction={0.03}
              linearDamping={0.3}
            >
              <Ball radius={0.32} color={palette[team]} />
            </RigidBody>
          )
        })}
      </>
    )
  },
})
