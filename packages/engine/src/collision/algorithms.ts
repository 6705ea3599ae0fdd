// Users' own collision algorithms, by pair of shape types.
import { LeafRecord, PatchPointRecord, PatchRecord, ShapeRecord, StepStateRecord } from '../../generated/layout'
import { STEP } from '../kernel/kernel'
import { oneOf, readDirection, readFunction, readList, readNumber, readVector } from '../math/input'
import { toTransform } from '../math/quaternion'
import type { Transform, Vec, VectorInput } from '../math/types'
import { add, addScaled, scale, subtract } from '../math/vector'
import { SHAPE_TYPES, type Shape, type ShapeType } from '../shapes/shape'
import { positionAt, type Space } from './space'

const MOST_POINTS = 4

export interface PlacedShape<T extends Shape = Shape> extends Transform {
  shape: T
}

export interface AlgorithmResult {
  /** From the first shape to the second. */
  normal: VectorInput
  /** In world space, on the first shape. Give points up to 2 cm apart too, with a negative depth. The four deepest count. */
  contacts: readonly { point: VectorInput; depth: number }[]
}

export type CollisionAlgorithm = (a: PlacedShape, b: PlacedShape) => AlgorithmResult | null | undefined

export class Algorithms {
  readonly #space: Space<unknown>
  readonly #registered: { typeA: ShapeType; typeB: ShapeType; algorithm: CollisionAlgorithm }[] = []

  constructor(space: Space<unknown>) {
    this.#space = space
  }

  /** Returns the function that takes it away again. A later algorithm for the same types hides an earlier one. */
  register(typeA: ShapeType, typeB: ShapeType, algorithm: CollisionAlgorithm, changed: () => void): () => void {
    const readType = oneOf(SHAPE_TYPES)
    const entry = {
      typeA: readType('typeA', typeA),
      typeB: readType('typeB', typeB),
      algorithm: readFunction<CollisionAlgorithm>('algorithm', algorithm),
    }
    const update = (change: () => void) =>
      this.#space.edit(() => {
        change()
        this.#write()
        changed()
      })
    update(() => this.#registered.unshift(entry))
    return () => {
      if (this.#space.isStarted)
        update(() => this.#registered.includes(entry) && this.#registered.splice(this.#registered.indexOf(entry), 1))
    }
  }

  #write(): void {
    const { ints } = this.#space.kernel
    const table = STEP + StepStateRecord.algorithms
    ints.fill(0, table, table + SHAPE_TYPES.length)
    for (const { typeA, typeB } of this.#registered) {
      const [a, b] = [SHAPE_TYPES.indexOf(typeA), SHAPE_TYPES.indexOf(typeB)]
      ints[table + a] |= 1 << b
      ints[table + b] |= 1 << a
    }
    ints[STEP + StepStateRecord.anyAlgorithm] = this.#registered.length
    this.#space.expectCallbacks()
  }

  #place(leaf: number, origin: Vec): PlacedShape {
    const { kernel, shapes } = this.#space
    const shape = shapes.shapeAt(kernel.ints[kernel.follow(leaf + LeafRecord.shape) + ShapeRecord.id])
    const position = add(origin, kernel.vec(leaf + LeafRecord.origin))
    return { shape, ...toTransform({ position, rotation: kernel.quat(leaf + LeafRecord.rotation) }) }
  }

  /** Answers the kernel's request for the contact of two leaves. */
  collide(body: number, leafA: number, leafB: number, patch: number): void {
    const { kernel } = this.#space
    const origin = positionAt(kernel, body)
    const [a, b] = [this.#place(leafA, origin), this.#place(leafB, origin)]
    const fits = (typeA: ShapeType, typeB: ShapeType) => typeA === a.shape.type && typeB === b.shape.type
    const entry = this.#registered.find(({ typeA, typeB }) => fits(typeA, typeB) || fits(typeB, typeA))
    if (!entry) return
    const isSwapped = !fits(entry.typeA, entry.typeB)
    const result = isSwapped ? entry.algorithm(b, a) : entry.algorithm(a, b)
    if (!result) return
    const normal = readDirection("The algorithm's normal", result.normal)
    const contacts = readList("The algorithm's contacts", result.contacts)
      .map(({ point, depth }) => ({
        point: readVector("A contact's point", point),
        depth: readNumber("A contact's depth", depth),
      }))
      .sort((first, second) => second.depth - first.depth)
      .slice(0, MOST_POINTS)
    kernel.setVec(patch + PatchRecord.normal, scale(normal, isSwapped ? -1 : 1))
    kernel.ints[patch + PatchRecord.count] = contacts.length
    for (const [index, { point, depth }] of contacts.entries()) {
      const at = patch + PatchRecord.points + index * PatchPointRecord.words
      kernel.setVec(at + PatchPointRecord.position, addScaled(subtract(point, origin), normal, isSwapped ? -depth : 0))
      kernel.floats[at + PatchPointRecord.gap] = -depth
    }
  }
}
