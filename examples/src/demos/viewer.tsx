import { useThree } from '@react-three/fiber'
import type { World } from 'carom'
import { detectFormat } from 'carom/formats'
import { type LoadedScene, PhysicsScene, PlaneCollider, usePhysics } from 'carom/react'
import { use, useState } from 'react'
import { type Box3, type Fog, Vector3 } from 'three'
import { create } from 'zustand'
import { accent, choice, defineDemo, files, palette, resetting, ShapeMesh, toggle, useReadout } from '../kit'
import { FORMATS, type Format, sampleFile, save } from '../models/sample-scene'
import { sceneBounds } from '../models/scene-bounds'

const useOpened = create<{ world?: World; warnings: string[] }>(() => ({ warnings: [] }))
const chosen = new WeakMap<readonly File[], Promise<File>>()

/** A .gltf comes with its buffers and textures, so the scene is the first of the files that is one. */
function sceneAmong(dropped: readonly File[]): Promise<File> {
  const find = async () => {
    for (const file of dropped) if (file.size > 0 && detectFormat(await file.arrayBuffer())) return file
    return dropped[0]
  }
  const file = chosen.get(dropped) ?? find()
  chosen.set(dropped, file)
  return file
}

function useFraming(): (box: Box3) => void {
  const get = useThree((state) => state.get)
  return (box) => {
    const { camera, controls, scene } = get()
    const target = box.getCenter(new Vector3())
    const distance = Math.max(1.45 * box.getSize(new Vector3()).length(), 1)
    camera.position.set(0.35, 0.45, 0.82).multiplyScalar(distance).add(target)
    camera.lookAt(target)
    if (controls) Object.assign(controls, { target, maxDistance: 4 * distance })
    if (scene.fog) Object.assign(scene.fog as Fog, { near: 2 * distance, far: 6 * distance })
  }
}

async function download(world: World, format: Format): Promise<void> {
  const file = await save(world, format, true)
  const href = URL.createObjectURL(file)
  Object.assign(document.createElement('a'), { href, download: file.name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export default defineDemo({
  title: 'File viewer',
  group: 'Tools',
  blurb: 'Drop a COLLADA, glTF, Quake 3 or Carom file to run it, and save it in another format.',
  camera: { position: [8, 10, 20], target: [0, 1, 0], shadowRadius: 22 },
  controls: {
    dropped: resetting(files('Open', '.dae,.gltf,.glb,.bsp,.json,.bin,image/*')),
    sample: resetting(choice('Sample', FORMATS)),
    units: resetting(choice('COLLADA units', ['auto', 'convert', 'keep'])),
    paused: toggle('Paused'),
    outlines: toggle('Outline the shapes'),
    floor: toggle('Catch what falls'),
  },
  physics: ({ paused, outlines }) => ({ paused, debug: outlines }),

  Scene({ dropped, sample, units, floor }) {
    const file = use(dropped.length > 0 ? sceneAmong(dropped) : sampleFile(sample))
    const [lowest, setLowest] = useState<number>()
    const world = usePhysics()
    const show = useReadout()
    const frame = useFraming()

    const resolve = (uri: string) => {
      const name = decodeURIComponent(uri).split(/[\\/]/).at(-1)
      const beside = dropped.find((each) => each.name === name)
      return beside?.arrayBuffer() ?? Promise.reject(new Error(`drop ${name} together with the scene`))
    }
    const onLoad = ({ bodies, constraints, warnings }: LoadedScene) => {
      const { all, view } = sceneBounds(bodies)
      frame(view)
      setLowest(all.min.y)
      show(file.name, `bodies ${bodies.length}, joints ${constraints.length}`)
      useOpened.setState({ world, warnings })
    }

    return (
      <>
        <PhysicsScene
          src={file}
          options={{ units, resolve }}
          onLoad={onLoad}
          renderShape={({ shape, type, sensor }, index) =>
            shape && (
              <ShapeMesh
                shape={shape}
                color={type === 'static' ? palette.stone : accent(index)}
                opacity={sensor ? 0.3 : 1}
              />
            )
          }
        />
        {floor && lowest !== undefined && <PlaneCollider name="floor" position={[0, lowest - 0.01, 0]} />}
      </>
    )
  },

  Overlay() {
    const { world, warnings } = useOpened()
    return (
      <div
        style={{
          position: 'absolute',
          inset: 'auto 12px 12px',
          display: 'grid',
          gap: 8,
          justifyItems: 'start',
          pointerEvents: 'none',
        }}
      >
        {warnings.length > 0 && (
          <details
            style={{
              padding: '6px 12px',
              borderRadius: 8,
              background: '#fffffff0',
              fontSize: 12,
              pointerEvents: 'auto',
            }}
          >
            <summary>Warnings ({warnings.length})</summary>
            <ul style={{ maxHeight: '30vh', overflow: 'auto', paddingLeft: 16 }}>
              {warnings.map((warning) => (
                <li key={warning}>{warning}</li>
              ))}
            </ul>
          </details>
        )}
        <div className="toolbar" style={{ pointerEvents: 'auto' }}>
          {FORMATS.map((format) => (
            <button key={format} type="button" className="button" onClick={() => world && download(world, format)}>
              Save {format}
            </button>
          ))}
        </div>
      </div>
    )
  },
})
