import { createPortal, type ThreeElements } from '@react-three/fiber'
import type { RigidBody } from 'carom'
import { Fragment, type ReactNode, type Ref, use, useEffect, useRef } from 'react'
import { type ObjectProps, useHost, useNode } from '../reconciler/use-element'
import type { LoadedScene } from './copies'
import { loadScene, type SceneAsset, type SceneOptions, type SceneSource } from './load'
import { PHYSICS_SCENE } from './scene-node'

export interface PhysicsSceneProps
  extends ObjectProps,
    Pick<ThreeElements['group'], 'name' | 'position' | 'rotation' | 'quaternion'> {
  /** A COLLADA, glTF, Quake 3 or Carom scene file: its URL, or a Blob or bytes that stay the same between renders. */
  src: SceneSource
  /** For the importer. `resolve` also provides textures; without it, a URL's neighbours on its origin are fetched. */
  options?: SceneOptions
  /** 'auto' shows the file's visuals, and the shapes of bodies that have none; 'shapes' only shapes. Default 'auto'. */
  visuals?: 'auto' | 'shapes' | false
  /** Draws a body's shape in place of the plain mesh. What it returns moves with the body. */
  renderShape?: (body: RigidBody, index: number) => ReactNode
  /** Whether the world takes the file's gravity, if it states one, while this is mounted. Default true. */
  applyGravity?: boolean
  /** Called once its bodies are in the world. The scene has the importer's `warnings`, and a map's `spawns`. */
  onLoad?: (scene: LoadedScene) => void
  ref?: Ref<LoadedScene>
}

type MountedProps = Omit<PhysicsSceneProps, 'src' | 'options'> & { asset: SceneAsset }

function MountedScene({ visuals, renderShape, applyGravity = true, onLoad, ...props }: MountedProps): ReactNode {
  const drawsShapes = visuals !== false && !renderShape
  const [{ scene, drawing, object }, others] = useNode(PHYSICS_SCENE, {
    ...props,
    drawsShapes,
    setsGravity: applyGravity,
  })
  const isAnnounced = useRef(false)
  useEffect(() => {
    if (!isAnnounced.current) onLoad?.(scene)
    isAnnounced.current = true
  })
  const draw = (body: RigidBody, index: number) => (
    <Fragment key={index}>{createPortal(renderShape?.(body, index), drawing.groups.get(body) ?? object)}</Fragment>
  )
  return (
    <primitive {...others} object={object}>
      {visuals !== false && renderShape && drawing.bare.map(draw)}
      {props.children}
    </primitive>
  )
}

/** Loads a file's bodies and joints into the world, and draws them. It suspends until they are ready. */
export function PhysicsScene({ src, options = {}, visuals = 'auto', ...props }: PhysicsSceneProps): ReactNode {
  useHost('<PhysicsScene>')
  const asset = use(loadScene(src, options, visuals === 'auto'))
  const key = `${asset.key} ${visuals} ${Boolean(props.renderShape)}`
  return <MountedScene key={key} {...props} asset={asset} visuals={visuals} />
}
