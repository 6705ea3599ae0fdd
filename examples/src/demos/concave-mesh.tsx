import { TriangleMeshShape } from 'carom'
import { Collider, RigidBody } from 'carom/react'
import { Block, defineDemo, Ground, Label, palette, ShapeMesh, useDrops } from '../kit'
import { halfPipe, LANE_WIDTH } from '../models/half-pipe'

const materials = [
  { name: 'Bouncy', friction: 0.3, restitution: 0.85, color: palette.rose },
  { name: 'Rough', friction: 1.5, restitution: 0, color: palette.amber },
  { name: 'Icy', friction: 0, restitution: 0, color: palette.ice },
]

// One mesh, with a friction and a restitution for each triangle.
const { positions, lanes } = halfPipe(materials.length)
const pipe = new TriangleMeshShape({
  positions,
  friction: lanes.map((lane) => materials[lane].friction),
  restitution: lanes.map((lane) => materials[lane].restitution),
})

const byLane = (triangle: number) => materials[lanes[triangle]].color
const middleOf = (lane: number) => (lane - 1) * LANE_WIDTH

export default defineDemo({
  title: 'Concave mesh',
  group: 'Shapes',
  order: 2,
  blurb: 'The same boxes land on one triangle mesh, whose triangles are icy, rough or bouncy.',
  camera: { position: [4, 14, 17.5], target: [0, 1.6, 0] },

  Scene() {
    return (
      <>
        <Ground />
        <Collider shape={pipe} />
        <ShapeMesh shape={pipe} color={byLane} />
        {materials.map(({ name }, lane) => (
          <Label key={name} position={[5.6, 3.6, middleOf(lane)]}>
            {name}
          </Label>
        ))}
        {useDrops(1.1, 6).map((index) => (
          <RigidBody
            key={index}
            name={materials[index % 3].name}
            position={[-3.6, 3.6, middleOf(index % 3)]}
            rotation={[0, 0, -0.54]}
          >
            <Block size={[0.9, 0.45, 0.7]} color={[palette.plum, palette.coral, palette.blue][index % 3]} />
          </RigidBody>
        ))}
      </>
    )
  },
})
