// The shapes of a map's models. Model 0 is the world; the others belong to entities.
import { CaromError } from '../../math/errors'
import type { Vec } from '../../math/types'
import { length, lerp, scale, subtract } from '../../math/vector'
import { at } from '../../scene/add-scene'
import type { CompoundChildOptions } from '../../shapes/compound'
import { ConvexHullShape } from '../../shapes/convex-hull'
import { boundsOf } from '../../shapes/hull/polytope'
import { TriangleMeshShape } from '../../shapes/triangle-mesh'
import { Budget, cornerBudget, MOST_BODIES } from '../common/limits'
import type { Warn } from '../common/scene'
import { brushCorners, type Plane } from './brush'
import type { LumpRecord, Lumps } from './lumps'
import { addPatch, type PatchMesh } from './patch'

export const Contents = { solid: 0x1, liquid: 0x38, playerClip: 0x10000, trigger: 0x40000000 } as const

/** Offsets of fields, in bytes. */
const Model = { firstFace: 24, faceCount: 28, firstBrush: 32, brushCount: 36 } as const
const Brush = { firstSide: 0, sideCount: 4, shader: 8 } as const
const Face = { shader: 0, type: 8, firstVertex: 12, width: 96, height: 100 } as const
const SHADER_CONTENTS = 68
const PLANE_DISTANCE = 12
const PATCH = 2
const MOST_SIDES = 1024

export class Models {
  readonly #lumps: Lumps
  readonly #toWorld: (point: Vec) => Vec
  readonly #warn: Warn
  readonly #corners = cornerBudget()
  readonly #brushes = new Budget('brushes', MOST_BODIES)

  constructor(lumps: Lumps, toWorld: (point: Vec) => Vec, warn: Warn) {
    this.#lumps = lumps
    this.#toWorld = toWorld
    this.#warn = warn
  }

  #contentsOf(record: LumpRecord, shaderField: number): number {
    return this.#lumps.shaders.at(record, record.int(shaderField)).int(SHADER_CONTENTS)
  }

  /** Those with any of `contents`, and none of `without`. */
  brushesOf(model: LumpRecord, contents: number, without = 0): LumpRecord[] {
    const brushes = this.#lumps.brushes.range(model, model.int(Model.firstBrush), model.int(Model.brushCount))
    this.#corners.spend(brushes.length)
    return brushes.filter((brush) => {
      const own = this.#contentsOf(brush, Brush.shader)
      return own & contents && !(own & without)
    })
  }

  #planesOf(brush: LumpRecord): Plane[] {
    const count = brush.int(Brush.sideCount)
    if (count > MOST_SIDES) brush.fail(`it has ${count} sides, but the limit is ${MOST_SIDES}`)
    return this.#lumps.sides.range(brush, brush.int(Brush.firstSide), count).map((side) => {
      const plane = this.#lumps.planes.at(side, side.int(0))
      const normal = plane.vector(0)
      const size = length(normal) || plane.fail('its normal is zero')
      return { normal: scale(normal, 1 / size), distance: plane.float(PLANE_DISTANCE) / size }
    })
  }

  /** Each hull is about its own middle, where single precision is finest. */
  #hullOf(brush: LumpRecord): CompoundChildOptions[] {
    const points = brushCorners(this.#planesOf(brush)).map(this.#toWorld)
    const { min, max } = boundsOf(points)
    const position = lerp(min, max, 0.5)
    try {
      return [{ shape: new ConvexHullShape({ points: points.map((point) => subtract(point, position)) }), position }]
    } catch (error) {
      if (!(error instanceof CaromError)) throw error
      this.#warn(`${brush.label}: Its sides enclose no space, or too thin a sliver, so it was left out`)
      return []
    }
  }

  hullsOf(brushes: readonly LumpRecord[]): CompoundChildOptions[] {
    this.#brushes.spend(brushes.length)
    for (const brush of brushes) this.#corners.spend(Math.min(brush.int(Brush.sideCount), MOST_SIDES) ** 2)
    return brushes.flatMap((brush) => this.#hullOf(brush))
  }

  /** Patches have no brushes, so the solid ones collide as triangles. */
  patchesOf(model: LumpRecord): TriangleMeshShape | undefined {
    const mesh: PatchMesh = { points: [], indices: [] }
    const faces = this.#lumps.faces.range(model, model.int(Model.firstFace), model.int(Model.faceCount))
    this.#corners.spend(faces.length)
    for (const face of faces) {
      if (face.int(Face.type) !== PATCH || !(this.#contentsOf(face, Face.shader) & Contents.solid)) continue
      const [width, height] = [face.int(Face.width), face.int(Face.height)]
      if ([width, height].some((size) => size < 3 || size % 2 === 0))
        face.fail(`a patch needs odd sizes of 3 or more, but this is ${width} × ${height}`)
      const controls = this.#lumps.vertices.range(face, face.int(Face.firstVertex), width * height)
      const rows = Array.from({ length: height }, (_, row) => controls.slice(row * width, (row + 1) * width))
      const grid = rows.map((row) => row.map((vertex) => vertex.vector(0)))
      addPatch(mesh, grid, this.#corners)
    }
    if (mesh.indices.length === 0) return undefined
    const positions = mesh.points.flatMap(this.#toWorld)
    return at(`The patches of ${model.label}`, () => new TriangleMeshShape({ positions, indices: mesh.indices }))
  }
}
