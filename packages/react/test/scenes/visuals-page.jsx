import { createHeadlessRoot, getObject3D, Physics, PhysicsScene } from 'carom/react'
import { Suspense } from 'react'
import { Box3 } from 'three'

/** Runs a file for a second, and gives what is drawn for each body. */
window.show = async (text) => {
  const root = createHeadlessRoot()
  const { bodies, warnings } = await new Promise((onLoad) =>
    root.render(
      <Physics>
        <Suspense>
          <PhysicsScene src={new Blob([text])} onLoad={onLoad} />
        </Suspense>
      </Physics>,
    ),
  )
  for (let frame = 0; frame < 60; frame++) root.advance(1 / 60)
  const drawn = bodies.map((body) => {
    const object = getObject3D(body)
    object.updateWorldMatrix(true, true)
    return { position: body.getPosition(), ...new Box3().setFromObject(object) }
  })
  root.unmount()
  return { drawn, warnings }
}
