import { useFrame } from '@react-three/fiber'
import type { DebugDrawer, DebugModes, Vector3, World } from 'carom'
import { type ReactNode, useLayoutEffect, useState } from 'react'
import { BufferAttribute, BufferGeometry, Color, DynamicDrawUsage, LineBasicMaterial, LineSegments } from 'three'
import { usePhysics } from '../hooks/use-physics'

const FIRST_CAPACITY = 4096

/** Every line of a world in one buffer, and so in one draw call. */
class LineBatch implements DebugDrawer {
  readonly lines = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ vertexColors: true, toneMapped: false, depthTest: false, transparent: true }),
  )
  readonly #color = new Color()
  #hex = -1
  #positions = new Float32Array(0)
  #colors = new Float32Array(0)
  #length = 0

  constructor() {
    // The lines are in world space, whatever the element is in, and they are not there to be picked.
    Object.assign(this.lines, { name: 'physics-debug', frustumCulled: false, matrixWorldAutoUpdate: false })
    this.lines.renderOrder = Number.MAX_SAFE_INTEGER
    this.lines.raycast = () => {}
    this.#grow()
  }

  draw(world: World, modes: DebugModes | undefined): void {
    this.#length = 0
    world.debugDraw(this, modes)
    const { geometry } = this.lines
    geometry.setDrawRange(0, this.#length / 3)
    for (const attribute of Object.values(geometry.attributes) as BufferAttribute[]) {
      attribute.clearUpdateRanges()
      attribute.addUpdateRange(0, this.#length)
      attribute.needsUpdate = true
    }
  }

  drawLine(from: Vector3, to: Vector3, color: number): void {
    if (this.#length === this.#positions.length) this.#grow()
    if (color !== this.#hex) this.#color.setHex(color)
    this.#hex = color
    this.#add(from)
    this.#add(to)
  }

  dispose(): void {
    this.lines.geometry.dispose()
    this.lines.material.dispose()
  }

  #add({ x, y, z }: Vector3): void {
    const at = this.#length
    this.#positions[at] = x
    this.#positions[at + 1] = y
    this.#positions[at + 2] = z
    this.#color.toArray(this.#colors, at)
    this.#length += 3
  }

  #grow(): void {
    const { geometry } = this.lines
    geometry.dispose()
    const replace = (name: string, earlier: Float32Array) => {
      const array = new Float32Array(2 * earlier.length || 6 * FIRST_CAPACITY)
      array.set(earlier)
      geometry.setAttribute(name, new BufferAttribute(array, 3).setUsage(DynamicDrawUsage))
      return array
    }
    this.#positions = replace('position', this.#positions)
    this.#colors = replace('color', this.#colors)
  }
}

export function DebugLines({ modes }: { modes: DebugModes | undefined }): ReactNode {
  const world = usePhysics()
  const [batch] = useState(() => new LineBatch())
  useLayoutEffect(() => () => batch.dispose(), [batch])
  useFrame(() => batch.draw(world, modes))
  return <primitive object={batch.lines} />
}
