import type { DebugDrawer, Vector3 } from 'carom'
import { BufferAttribute, BufferGeometry, Color, DynamicDrawUsage, LineBasicMaterial, LineSegments } from 'three'

const MOST_LINES = 2 ** 19

/** Lines that are drawn afresh for each render, over everything else, in one draw call. */
export class Lines extends LineSegments<BufferGeometry, LineBasicMaterial> implements DebugDrawer {
  readonly #draw: (drawer: DebugDrawer) => void
  readonly #color = new Color()
  #hex = 0xffffff
  #positions = new Float32Array(0)
  #colors = new Float32Array(0)
  #used = 0

  constructor(draw: (drawer: DebugDrawer) => void) {
    const look = {
      vertexColors: true,
      depthTest: false,
      depthWrite: false,
      transparent: true,
      toneMapped: false,
      fog: false,
    }
    super(new BufferGeometry(), new LineBasicMaterial(look))
    this.#draw = draw
    this.name = 'Physics devtools overlay'
    this.frustumCulled = false
    this.renderOrder = Number.MAX_SAFE_INTEGER
    this.#grow(6 * 256)
  }

  drawLine(from: Vector3, to: Vector3, hex: number): void {
    const at = this.#used
    if (at === MOST_LINES * 6) return
    if (at === this.#positions.length) this.#grow(at * 2)
    if (hex !== this.#hex) this.#color.setHex(hex)
    this.#hex = hex
    this.#put(at, from)
    this.#put(at + 3, to)
    this.#used += 6
  }

  /** The renderer calls this just before it uploads geometry, so the lines are never a frame late. */
  override updateMatrixWorld(): void {
    this.#used = 0
    this.#draw(this)
    this.visible = this.#used > 0
    this.geometry.setDrawRange(0, this.#used / 3)
    for (const attribute of this.visible ? (Object.values(this.geometry.attributes) as BufferAttribute[]) : []) {
      attribute.clearUpdateRanges()
      attribute.addUpdateRange(0, this.#used)
      attribute.needsUpdate = true
    }
  }

  /** The app's own picking must not hit it. */
  override raycast(): void {}

  discard(): void {
    this.removeFromParent()
    this.geometry.dispose()
    this.material.dispose()
  }

  #put(at: number, { x, y, z }: Vector3): void {
    this.#positions[at] = x
    this.#positions[at + 1] = y
    this.#positions[at + 2] = z
    this.#color.toArray(this.#colors, at)
  }

  #grow(length: number): void {
    const larger = (name: string, values: Float32Array) => {
      const copy = new Float32Array(length)
      copy.set(values)
      this.geometry.setAttribute(name, new BufferAttribute(copy, 3).setUsage(DynamicDrawUsage))
      return copy
    }
    this.geometry.dispose()
    this.#positions = larger('position', this.#positions)
    this.#colors = larger('color', this.#colors)
  }
}
