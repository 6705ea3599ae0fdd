import { useFrame, useThree } from '@react-three/fiber'
import { useEffect, useMemo, useRef } from 'react'
import { type Camera, type Color, DataTexture, LinearFilter, type Ray, Raycaster, SRGBColorSpace, Vector2 } from 'three'
import { useReadout } from './session'

const MOST_PIXELS = 600_000
const COARSEST = 16

type Shader = (ray: Ray) => Color

/** Fills the picture with ever smaller blocks, pausing after each row. */
function* paint(picture: DataTexture, camera: Camera, shade: Shader): Generator<number> {
  const { data, width, height } = picture.image
  if (!data) return
  const pixels = new Uint32Array(data.buffer)
  const [caster, onScreen] = [new Raycaster(), new Vector2()]
  let traced = 0
  for (let block = COARSEST; block >= 1; block /= 2) {
    for (let y = 0; y < height; y += block) {
      for (let x = 0; x < width; x += block) {
        if (block < COARSEST && x % (2 * block) === 0 && y % (2 * block) === 0) continue
        caster.setFromCamera(onScreen.set((2 * x) / width - 1, (2 * y) / height - 1), camera)
        const rgb = shade(caster.ray).getHex()
        const abgr = 0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16)
        for (let row = y; row < y + block; row++)
          pixels.fill(abgr, row * width + x, row * width + Math.min(x + block, width))
        traced++
      }
      yield traced / pixels.length
    }
  }
}

/** Paints the whole canvas by asking `shade` for the colour along each ray. It starts again when the camera moves. */
export function TracedView({ shade }: { shade: Shader }) {
  const { width, height } = useThree((state) => state.size)
  const show = useReadout()
  const job = useRef<{ view: string; shade: Shader; picture: DataTexture; rows: Generator<number> }>(null)

  const picture = useMemo(() => {
    const scale = Math.min(2, Math.sqrt(MOST_PIXELS / (width * height || 1)))
    const [columns, rows] = [width, height].map((side) => Math.max(1, Math.round(side * scale)))
    const texture = new DataTexture(new Uint8Array(4 * columns * rows), columns, rows)
    return Object.assign(texture, { colorSpace: SRGBColorSpace, magFilter: LinearFilter, minFilter: LinearFilter })
  }, [width, height])
  useEffect(() => () => picture.dispose(), [picture])

  useFrame(({ camera, scene }, delta) => {
    camera.updateMatrixWorld()
    const view = [...camera.matrixWorld.elements, ...camera.projectionMatrix.elements]
      .map((n) => Math.round(n * 500))
      .join()
    if (job.current?.view !== view || job.current.shade !== shade || job.current.picture !== picture)
      job.current = { view, shade, picture, rows: paint(picture, camera.clone(), shade) }
    scene.background = picture
    // About half of each frame, so that the page stays responsive on any machine.
    const until = performance.now() + Math.min(500 * delta, 100)
    let done: number | undefined
    for (let row = job.current.rows.next(); !row.done; row = job.current.rows.next()) {
      done = row.value
      if (performance.now() > until) break
    }
    if (done === undefined) return
    picture.needsUpdate = true
    show('Traced', `${Math.floor(100 * done)}%`)
  })

  return null
}
