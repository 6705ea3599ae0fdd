import { BoxShape, closestPoints, MinkowskiSumShape } from 'carom'
import { Line3, Triangle, Vector3 } from 'three'
import { Dot, defineDemo, Ground, Label, palette, Readout, range, Segment, ShapeMesh, slider, useClock } from '../kit'
import { rock } from '../models/solids'

const a = rock(1.4, 8)
const b = new BoxShape({ halfExtents: [0.5, 0.35, 0.5] })
// Every point of A less every point of B, which for a symmetric B is also their sum.
const difference = new MinkowskiSumShape({ a, b })

const support = (toward: Vector3) => new Vector3().copy(a.getSupport(toward)).sub(b.getSupport(toward.clone().negate()))

function nearestOn([p, q, r]: Vector3[], target: Vector3) {
  if (r) return new Triangle(p, q, r).closestPointToPoint(target, new Vector3())
  return q ? new Line3(p, q).closestPointToPoint(target, true, new Vector3()) : p
}

/** Each round adds the support point towards the target, and keeps the three corners that come nearest. */
function gjk(target: Vector3) {
  const first = support(new Vector3(-1, 0.2, 0.6))
  const rounds = [{ simplex: [first], nearest: first }]
  for (;;) {
    const { simplex, nearest } = rounds[rounds.length - 1]
    const corner = support(target.clone().sub(nearest))
    const sides = simplex.length < 3 ? [simplex] : simplex.map((out) => simplex.filter((kept) => kept !== out))
    const [best] = sides
      .map((side) => ({ simplex: [...side, corner], nearest: nearestOn([...side, corner], target) }))
      .sort((one, other) => one.nearest.distanceTo(target) - other.nearest.distanceTo(target))
    if (!(best.nearest.distanceTo(target) < nearest.distanceTo(target) - 1e-6)) return rounds
    rounds.push(best)
  }
}

export default defineDemo({
  title: 'GJK simplex',
  group: 'Queries',
  order: 2,
  blurb: 'How a distance is found: a simplex of support points closes in on the origin, round by round.',
  camera: { position: [2, 5.5, 11], target: [0.4, 2, 0] },
  controls: {
    bearing: slider('Bearing', 0.2, { min: -1.5, max: 1.5, step: 0.05, unit: 'rad' }),
    speed: slider('Rounds a second', 1, { min: 0, max: 4, step: 0.5 }),
  },

  Scene({ bearing, speed }) {
    const origin = new Vector3(3.8 * Math.cos(bearing), 1, 3.8 * Math.sin(bearing))
    const rounds = gjk(origin)
    // It rests on the last round for a while.
    const round = Math.min(Math.floor(useClock(speed)) % (rounds.length + 2), rounds.length - 1)
    const { simplex, nearest } = rounds[round]

    return (
      <>
        <Ground />
        <group position={[-0.8, 2.1, 0]}>
          <ShapeMesh shape={difference} color={palette.mint} opacity={0.52} faceted />
          <Label position={[0, 2.1, 0]}>A − B</Label>
          {range(simplex.length).map((corner) => (
            <group key={corner}>
              <Dot at={simplex[corner]} color={palette.coral} radius={0.11} />
              <Segment
                from={simplex[corner]}
                to={simplex[(corner + 1) % simplex.length]}
                color={palette.coral}
                radius={0.035}
              />
            </group>
          ))}
          <Segment from={nearest} to={origin} />
          <Dot at={origin} radius={0.11} />
          <Label position={origin.toArray()} lift={0.4}>
            Origin
          </Label>
        </group>
        <Readout label="Round" value={`${round + 1} of ${rounds.length}`} />
        <Readout label="Estimate" value={`${nearest.distanceTo(origin).toFixed(3)} m`} />
        <Readout
          label="closestPoints"
          value={`${closestPoints(a, {}, b, { position: origin }).distance.toFixed(3)} m`}
        />
      </>
    )
  },
})
