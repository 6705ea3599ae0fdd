import * as carom from 'carom'
import { Collider, RigidBody, usePhysics } from 'carom/react'
import { TorusKnotGeometry, Vector3 } from 'three'
import { accent, defineDemo, Ground, Label, ShapeMesh, seeded, useKeyPress } from '../kit'
import { meshOf, rock } from '../models/solids'

const random = seeded(2)
const sphere = new carom.SphereShape({ radius: 0.65 })
const bar = new carom.BoxShape({ halfExtents: [0.8, 0.16, 0.16] })

const shapes = {
  Box: new carom.BoxShape({ halfExtents: [0.55, 0.55, 0.55] }),
  Sphere: sphere,
  Capsule: new carom.CapsuleShape({ radius: 0.42, halfHeight: 0.45, axis: 'x' }),
  Cylinder: new carom.CylinderShape({ radius: 0.55, halfHeight: 0.6 }),
  Cone: new carom.ConeShape({ radius: 0.65, halfHeight: 0.7 }),
  'Convex hull': rock(0.8, 5),
  'Multi-sphere': new carom.MultiSphereShape({
    spheres: [
      { center: [-0.3, 0, 0], radius: 0.55 },
      { center: [0.65, 0, 0], radius: 0.22 },
    ],
  }),
  'Minkowski sum': new carom.MinkowskiSumShape({
    a: new carom.ConeShape({ radius: 0.45, halfHeight: 0.35 }),
    b: new carom.BoxShape({ halfExtents: [0.4, 0.1, 0.15] }),
  }),
  // The support function of a ball in the 4-norm.
  'Custom convex': new carom.CustomConvexShape({
    support({ x, y, z }) {
      const point = new Vector3(Math.cbrt(x), Math.cbrt(y), Math.cbrt(z))
      return point.multiplyScalar(0.55 / (point.x ** 4 + point.y ** 4 + point.z ** 4) ** 0.25)
    },
  }),
  Scaled: sphere.scaled([1.35, 0.55, 0.9]),
  Compound: new carom.CompoundShape({
    children: [{ shape: bar }, { shape: bar.scaled([0.2, 5, 1]) }, { shape: bar.scaled([0.2, 1, 5]) }],
  }),
  'Triangle mesh': new carom.TriangleMeshShape(meshOf(new TorusKnotGeometry(0.48, 0.15, 56, 8))),
}

export default defineDemo({
  title: 'All shapes',
  group: 'Shapes',
  order: 0,
  blurb: 'Twelve kinds of moving shape, each with its exact mass and inertia.',
  camera: { position: [0, 13.5, 13], target: [0, 0.4, 0.2] },
  keys: { toss: { label: 'Toss', codes: ['Space'] } },

  Scene() {
    const world = usePhysics()
    useKeyPress('toss', () => {
      for (const body of world.bodies.filter(({ type }) => type === 'dynamic')) {
        const { x, z } = body.getPosition()
        body.setLinearVelocity([-0.25 * x, random(6, 8), -0.25 * z])
        body.setAngularVelocity([random(-5, 5), random(-5, 5), random(-5, 5)])
      }
    })

    return (
      <>
        <Ground />
        {Object.entries(shapes).map(([name, shape], index) => (
          <RigidBody
            key={name}
            name={name}
            position={[(index % 4) * 2.7 - 4.05, 0.9 + index * 0.05, Math.floor(index / 4) * 3.6 - 3.6]}
            rotation={[0, 0.5, 0]}
            rollingFriction={0.02}
          >
            <Collider shape={shape} />
            <ShapeMesh shape={shape} color={accent(index)} faceted={name === 'Convex hull'} />
            <Label lift={1.5}>{name}</Label>
          </RigidBody>
        ))}
      </>
    )
  },
})
