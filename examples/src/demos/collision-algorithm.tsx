import { type CollisionAlgorithm, SphereShape } from 'carom'
import { CylinderCollider, RigidBody, usePhysics } from 'carom/react'
import { useEffect } from 'react'
import { Quaternion, Vector3 } from 'three'
import { accent, Ball, defineDemo, Ground, Paint, palette, toggle, useDrops } from '../kit'

const [RING, TUBE] = [1.1, 0.3]

/** Treats each cylinder as the perfectly smooth torus that fits inside it. */
const sphereAgainstTorus: CollisionAlgorithm = (ball, hoop) => {
  if (!(ball.shape instanceof SphereShape)) return null
  const axis = new Vector3(0, 1, 0).applyQuaternion(new Quaternion().copy(hoop.quaternion))
  const offset = new Vector3().copy(ball.position).sub(hoop.position)
  const toRing = offset.clone().projectOnPlane(axis).setLength(RING).sub(offset)
  const depth = ball.shape.radius + TUBE - toRing.length()
  const point = toRing.clone().setLength(ball.shape.radius).add(ball.position)
  return { normal: toRing, contacts: [{ point, depth }] }
}

export default defineDemo({
  title: 'Collision algorithm',
  group: 'Extending',
  order: 0,
  blurb: 'Ten lines of your own replace sphere against cylinder, and the solid discs become hoops.',
  camera: { position: [5, 9.5, 14], target: [0, 2.9, 0] },
  controls: { isOwn: toggle('Use our own algorithm', true) },

  Scene({ isOwn }) {
    const world = usePhysics()
    useEffect(() => {
      if (isOwn) return world.registerCollisionAlgorithm('sphere', 'cylinder', sphereAgainstTorus)
    }, [world, isOwn])

    return (
      <>
        <Ground />
        {[palette.teal, palette.amber, palette.coral].map((color, level) => (
          <RigidBody
            key={color}
            type="static"
            position={[0.45 * (level % 2), 1.5 + 1.7 * level, 0]}
            rotation={[0.1, 0, level % 2 ? 0.2 : -0.2]}
          >
            <CylinderCollider radius={RING + TUBE} halfHeight={TUBE} />
            <mesh rotation-x={Math.PI / 2}>
              <torusGeometry args={[RING, TUBE, 20, 56]} />
              <Paint color={color} roughness={0.3} />
            </mesh>
            <mesh visible={!isOwn}>
              <cylinderGeometry args={[RING + TUBE, RING + TUBE, 2 * TUBE, 48]} />
              <Paint color={color} opacity={0.4} />
            </mesh>
          </RigidBody>
        ))}
        {useDrops(0.2, 70).map((index) => (
          <RigidBody
            key={index}
            name="ball"
            position={[0.7 * Math.sin(index), 7.2, 0.7 * Math.cos(index)]}
            restitution={0.3}
            rollingFriction={0.08}
          >
            <Ball radius={0.25} color={accent(index)} />
          </RigidBody>
        ))}
      </>
    )
  },
})
