import { OrbitControls } from '@react-three/drei'
import { Canvas, useThree } from '@react-three/fiber'
import { type DevtoolsInsets, PhysicsDevtools } from 'carom/devtools'
import { useDragBodies } from 'carom/react'
import { useLayoutEffect, useMemo, useState } from 'react'
import { MathUtils, type PerspectiveCamera, Vector3 } from 'three'
import { useStore } from 'zustand'
import { resolve, type View } from '../kit/demo'
import { DemoWorld } from '../kit/demo-world'
import { LabelLayer } from '../kit/label'
import type { Session } from '../kit/session'
import { Studio } from './studio'

/** Demos are framed for this width over height. A narrower canvas sees more above and below, and crops nothing. */
const FRAMED_ASPECT = 1.15

const distanceOf = ({ position, target }: Required<View>) => new Vector3(...position).distanceTo(new Vector3(...target))

function withDefaults(view: View): Required<View> {
  const full: Required<View> = { target: [0, 0, 0], fov: 35, up: [0, 1, 0], orbit: true, shadowRadius: 0, ...view }
  return { ...full, shadowRadius: view.shadowRadius ?? 0.7 * distanceOf(full) }
}

function Camera({ view }: { view: Required<View> }) {
  const camera = useThree((state) => state.camera as PerspectiveCamera)
  const aspect = useThree(({ size }) => size.width / size.height)
  // The orbit controls read `up` once, so they come after the camera is placed.
  const [placedFor, setPlacedFor] = useState<View>()

  useLayoutEffect(() => {
    camera.up.set(...view.up)
    camera.position.set(...view.position)
    camera.lookAt(...view.target)
    setPlacedFor(view)
  }, [camera, view])

  useLayoutEffect(() => {
    const halfHeight = Math.tan(MathUtils.degToRad(view.fov / 2)) * Math.max(1, FRAMED_ASPECT / aspect)
    camera.fov = 2 * MathUtils.radToDeg(Math.atan(halfHeight))
    camera.updateProjectionMatrix()
  }, [camera, view, aspect])

  if (!view.orbit || placedFor !== view) return null
  return <OrbitControls makeDefault target={view.target} maxPolarAngle={1.55} maxDistance={3 * distanceOf(view)} />
}

/** Shrinks the page by what the devtools cover. */
function makeRoom({ right, bottom, left }: DevtoolsInsets): void {
  document.body.style.setProperty('--covered', `0 ${right}px ${bottom}px ${left}px`)
}

function Dragging() {
  useDragBodies()
  return null
}

export function Stage({ session, showsDevtools }: { session: Session; showsDevtools: boolean }) {
  // By value, so that a control that leaves the view alone does not move the camera.
  const viewJson = useStore(session.store, ({ values }) => JSON.stringify(resolve(session.demo.camera, values)))
  const view = useMemo(() => withDefaults(JSON.parse(viewJson)), [viewJson])
  const [labels, setLabels] = useState<HTMLElement | null>(null)

  return (
    <>
      <Canvas shadows="percentage" camera={{ near: 0.2, far: 1500 }} flat>
        <Camera view={view} />
        <Studio view={view} distance={distanceOf(view)} />
        <LabelLayer value={labels}>
          <DemoWorld session={session}>
            {session.demo.drag !== false && <Dragging />}
            {showsDevtools && <PhysicsDevtools onLayout={makeRoom} />}
          </DemoWorld>
        </LabelLayer>
      </Canvas>
      <div ref={setLabels} className="labels" />
    </>
  )
}
