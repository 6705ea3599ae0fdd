import { useFrame } from '@react-three/fiber'
import type { RigidBody, Transform } from 'carom'
import { usePhysics } from 'carom/react'
import { useRef } from 'react'
import { type InstancedMesh, Object3D, Quaternion, Vector3 } from 'three'
import { Paint, palette } from './look'

const MOST_ROPES = 256
const Y = new Vector3(0, 1, 0)

const rope = new Object3D()
const pose = { position: new Vector3(), quaternion: new Quaternion() }
const [start, end] = [new Vector3(), new Vector3()]

function placePivot(pivot: Vector3, frame: Transform, body: RigidBody | undefined): void {
  pivot.copy(frame.position)
  if (!body) return
  body.getInterpolatedPose(pose)
  pivot.applyQuaternion(pose.quaternion).add(pose.position)
}

/** Draws every distance joint that still holds. */
export function Ropes({ radius = 0.03, color = palette.ink }: { radius?: number; color?: string }) {
  const world = usePhysics()
  const mesh = useRef<InstancedMesh>(null)

  useFrame(() => {
    if (!mesh.current) return
    const joints = world.constraints.filter(({ type, enabled }) => type === 'distance' && enabled).slice(0, MOST_ROPES)
    for (const [index, joint] of joints.entries()) {
      placePivot(start, joint.getFrameA(), joint.bodyA)
      placePivot(end, joint.getFrameB(), joint.bodyB)
      rope.position.lerpVectors(start, end, 0.5)
      rope.scale.set(radius, start.distanceTo(end), radius)
      rope.quaternion.setFromUnitVectors(Y, end.sub(start).normalize())
      rope.updateMatrix()
      mesh.current.setMatrixAt(index, rope.matrix)
    }
    mesh.current.count = joints.length
    mesh.current.instanceMatrix.needsUpdate = true
  })

  return (
    <instancedMesh ref={mesh} args={[undefined, undefined, MOST_ROPES]} frustumCulled={false}>
      <cylinderGeometry args={[1, 1, 1, 8]} />
      <Paint color={color} />
    </instancedMesh>
  )
}
