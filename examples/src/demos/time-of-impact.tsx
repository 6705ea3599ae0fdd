import { BoxShape, CylinderShape, timeOfImpact } from 'carom'
import { Vector3 } from 'three'
import { blend, defineDemo, Ground, Pins, palette, Readout, range, ShapeMesh, slider, turned, useClock } from '../kit'

const plank = new BoxShape({ halfExtents: [0.14, 1.5, 0.35] })
const drum = new CylinderShape({ radius: 0.6, halfHeight: 0.7, axis: 'z' })

export default defineDemo({
  title: 'Time of impact',
  group: 'Queries',
  order: 4,
  blurb: 'timeOfImpact finds when a shape that flies and turns first touches another, between two poses.',
  camera: { position: [-3, 6, 14], target: [0, 2.2, 0] },
  controls: {
    turn: slider('Turn', 2.8, { min: -3.1, max: 3.1, step: 0.1, unit: 'rad' }),
    speed: slider('Speed', 0.6, { min: 0, max: 2, step: 0.1 }),
  },

  Scene({ turn, speed }) {
    const poseAt = (share: number) => ({
      position: new Vector3(8 * share - 4, 2.2, 0),
      quaternion: turned(0, 0, -turn * share),
    })
    const drumPose = { position: new Vector3(2.4, 2.6 + 1.7 * Math.sin(useClock(speed)), 0) }

    const impact = timeOfImpact(plank, poseAt(0), poseAt(1), drum, drumPose, drumPose)

    const reached = impact?.fraction ?? 1
    return (
      <>
        <Ground />
        <ShapeMesh shape={drum} {...drumPose} color={palette.teal} />
        {range(21).map((ghost) => (
          <ShapeMesh
            key={ghost}
            shape={plank}
            {...poseAt(ghost / 20)}
            color={ghost / 20 < reached ? blend([palette.amber, palette.coral], ghost / 20) : palette.stone}
            opacity={ghost / 20 < reached ? 0.4 : 0.15}
          />
        ))}
        <ShapeMesh shape={plank} {...poseAt(reached)} color={palette.coral} />
        <Pins pins={impact ? [impact] : []} />
        <Readout label="Impact" value={impact ? `at ${(100 * reached).toFixed(1)}% of the way` : 'none'} />
      </>
    )
  },
})
