import { useFrame } from '@react-three/fiber'
import { useMemo, useRef } from 'react'
import { type DirectionalLight, type Material, type Mesh, type Object3D, Quaternion, Vector3 } from 'three'
import type { View } from '../kit/demo'
import { palette } from '../kit/look'

const SHADOW_TEXELS = 2048
const Y = new Vector3(0, 1, 0)

const dressed = new WeakSet<Object3D>()
const focus = new Vector3()

/** Spares every demo from writing the two shadow props on every mesh. */
function giveShadows(object: Object3D): void {
  if (!(object as Mesh).isMesh || dressed.has(object)) return
  dressed.add(object)
  const [material] = [(object as Mesh).material].flat() as Material[]
  const isLit = 'emissive' in material
  object.receiveShadow ||= isLit
  object.castShadow ||= object.userData.castShadow ?? (isLit && !material.transparent)
}

/** Daylight, haze and soft shadows, sized to the view. */
export function Studio({ view, distance }: { view: Required<View>; distance: number }) {
  const sun = useRef<DirectionalLight>(null)
  const radius = view.shadowRadius
  const [towardsSun, towardsFill] = useMemo(() => {
    const upright = new Quaternion().setFromUnitVectors(Y, new Vector3(...view.up).normalize())
    return [new Vector3(-0.45, 1, 0.8), new Vector3(1, 0.25, 0.4)].map((v) => v.normalize().applyQuaternion(upright))
  }, [view])

  useFrame(({ scene, camera }) => {
    scene.traverse(giveShadows)
    if (!sun.current) return
    if (view.orbit) focus.set(...view.target)
    else
      camera
        .getWorldDirection(focus)
        .multiplyScalar(radius * 0.7)
        .add(camera.position)
    sun.current.position.copy(focus).addScaledVector(towardsSun, 3 * radius)
    sun.current.target.position.copy(focus)
    sun.current.target.updateMatrixWorld()
  })

  const haze = Math.max(distance, view.orbit ? 0 : 30)
  return (
    <>
      <color attach="background" args={[palette.sky]} />
      <fog attach="fog" args={[palette.sky, 1.3 * haze, 4.5 * haze]} />
      <hemisphereLight args={['#eaf0ff', '#eedfcd', 1.9]} position={view.up} />
      <directionalLight position={towardsFill} intensity={0.4} />
      <directionalLight
        ref={sun}
        castShadow
        color="#fff4e0"
        intensity={1.6}
        shadow-mapSize={[SHADOW_TEXELS, SHADOW_TEXELS]}
        shadow-radius={7}
        shadow-bias={-0.0004}
        shadow-normalBias={(10 * radius) / SHADOW_TEXELS}
      >
        <orthographicCamera attach="shadow-camera" args={[-radius, radius, radius, -radius, radius, 5 * radius]} />
      </directionalLight>
    </>
  )
}
