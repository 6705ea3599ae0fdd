import { ChildRecord, CompoundRecord, Override, ShapeKind, ShapeTrait } from '../../generated/layout'
import { CaromError, reject } from '../math/errors'
import { optional, type Reader, readBoolean, readList, readNonNegative, readObject, readPose } from '../math/input'
import { apply, carry, fromRotation, type Matrix, transpose } from '../math/matrix'
import { composeFrames, toTransform, toWorld } from '../math/quaternion'
import type { Frame, Pose, Quaternion, Vector3 } from '../math/types'
import { distance, fromVector3 } from '../math/vector'
import { cornersOf } from './box'
import { boundsOf } from './hull/polytope'
import { combineMasses, type MassSpread, mapMass, weigh } from './mass'
import { type GroupInput, type RecordContext, RecordImage } from './record'
import { boxExtent, type Extent, readShape, Shape } from './shape'
import { type CookedTree, cookBoxTree } from './tree'

/** Nested compounds are flattened, so sharing them could multiply a few objects into any number of leaves. */
const MOST_LEAVES = 2 ** 20

/** What a child may set for itself, in place of its body's value. */
export interface ChildOverrides {
  friction?: number
  restitution?: number
  /** In kg/m³. */
  density?: number
  group?: GroupInput
  mask?: GroupInput
  /** A sensor child has no mass, unless it is given a density or every child is one. */
  sensor?: boolean
}

export interface CompoundChildOptions extends Pose, ChildOverrides {
  shape: Shape
}

export interface CompoundChild extends Readonly<ChildOverrides> {
  readonly shape: Shape
  readonly position: Readonly<Vector3>
  readonly quaternion: Readonly<Quaternion>
}

export interface CompoundOptions {
  children: readonly CompoundChildOptions[]
}

/** A child that is not itself a compound, placed in the outermost one. */
export interface CompoundLeaf extends ChildOverrides {
  readonly shape: Shape
  readonly frame: Frame
  /** Of the outermost child that holds it. */
  readonly index: number
}

export const readGroups: Reader<GroupInput> = (name, value) => {
  if (typeof value === 'string' || (Number.isInteger(value) && Number(value) >= -(2 ** 31) && Number(value) < 2 ** 32))
    return value as GroupInput
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return Object.freeze([...value])
  return reject(name, "32 bits, a group's name or a list of names", value)
}

const OVERRIDE_READERS = {
  friction: readNonNegative,
  restitution: readNonNegative,
  density: readNonNegative,
  group: readGroups,
  mask: readGroups,
  sensor: readBoolean,
}

function overridesOf(child: ChildOverrides, name = ''): ChildOverrides {
  const entries = Object.entries<Reader<unknown>>(OVERRIDE_READERS).map(([key, read]) => [
    key,
    optional(read, `${name}.${key}`, child[key as keyof ChildOverrides], undefined),
  ])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
}

function readChild(child: CompoundChildOptions, index: number): CompoundChild {
  const name = `children[${index}]`
  const shape = readShape(`${name}.shape`, readObject(name, child).shape)
  return Object.freeze({ shape, ...toTransform(readPose(name, child)), ...overridesOf(child, name) })
}

function leavesOf(child: CompoundChild, index: number): CompoundLeaf[] {
  const frame = readPose('child', child)
  const overrides = overridesOf(child)
  if (!(child.shape instanceof CompoundShape)) return [{ ...overrides, shape: child.shape, frame, index }]
  return child.shape.leaves.map((leaf) => ({ ...overrides, ...leaf, frame: composeFrames(frame, leaf.frame), index }))
}

function boxAround({ shape, frame }: CompoundLeaf) {
  return boundsOf(cornersOf(shape.extent.min, shape.extent.max).map((corner) => toWorld(frame, corner)))
}

/** Several shapes that move as one. Hits and events name the child by its index. */
export class CompoundShape extends Shape {
  readonly type = 'compound'
  readonly children: readonly CompoundChild[]
  /** @internal */
  readonly leaves: readonly CompoundLeaf[]
  /** @internal */
  readonly extent: Extent
  readonly #tree: CookedTree

  constructor(options: CompoundOptions) {
    super()
    this.children = Object.freeze(Array.from(readList('children', readObject('options', options).children), readChild))
    if (this.children.length === 0) throw new CaromError('children is empty, but a compound needs at least one')
    const leafCount = this.children.reduce(
      (total, { shape }) => total + (shape instanceof CompoundShape ? shape.leaves.length : 1),
      0,
    )
    if (leafCount > MOST_LEAVES)
      throw new CaromError(`children holds ${leafCount} shapes in all, but a compound takes at most ${MOST_LEAVES}`)
    this.leaves = this.children.flatMap(leavesOf)
    this.traits =
      this.leaves.reduce((traits, leaf) => traits | leaf.shape.traits, 0) & (ShapeTrait.Round | ShapeTrait.CallsHost)
    const boxes = this.leaves.map(boxAround)
    const { min, max } = boundsOf(boxes.flatMap((box) => [box.min, box.max]))
    const extent = boxExtent(
      min,
      max,
      this.leaves.reduce((least, leaf) => Math.min(least, leaf.shape.extent.innerRadius), Infinity),
    )
    const reach = ({ shape, frame }: CompoundLeaf) =>
      distance(toWorld(frame, shape.extent.center), extent.center) + shape.extent.outerRadius
    this.extent = {
      ...extent,
      outerRadius: Math.min(
        extent.outerRadius,
        this.leaves.reduce((most, leaf) => Math.max(most, reach(leaf)), 0),
      ),
    }
    this.#tree = cookBoxTree(boxes)
  }

  /** @internal Children with no density of their own take `density`. */
  massAt(density: number): MassSpread {
    const hasSolid = this.leaves.some((leaf) => !leaf.sensor)
    const weighed = this.leaves.map(({ shape, frame, sensor, density: own }) =>
      weigh(
        mapMass(shape.unitMass, fromRotation(frame.rotation), frame.position),
        own ?? (sensor && hasSolid ? 0 : density),
      ),
    )
    return combineMasses(weighed)
  }

  /** @internal */
  protected measureMass(): MassSpread {
    return combineMasses(
      this.leaves.map(({ shape, frame }) => mapMass(shape.unitMass, fromRotation(frame.rotation), frame.position)),
    )
  }

  /** @internal Each child keeps its rotation, and takes the map as seen in its own frame. */
  mapped(matrix: Matrix): Shape {
    const children = this.children.map((child) => ({
      ...child,
      shape: child.shape.mapped(carry(transpose(fromRotation(readPose('child', child).rotation)), matrix)),
      position: apply(matrix, fromVector3(child.position)),
    }))
    return new CompoundShape({ children })
  }

  /** @internal */
  toRecord(context: RecordContext): RecordImage {
    const record = this.beginRecord(ShapeKind.Compound, CompoundRecord.words)
    const children = new RecordImage(this.leaves.length * ChildRecord.words)
    for (const [place, index] of this.#tree.order.entries())
      writeLeaf(children, place * ChildRecord.words, this.leaves[index], context)
    record.arrays.push([CompoundRecord.nodes, this.#tree.nodes], [CompoundRecord.children, children])
    return record
  }
}

function writeLeaf(records: RecordImage, at: number, leaf: CompoundLeaf, context: RecordContext): void {
  records.shapes.push([at + ChildRecord.shape, leaf.shape])
  records.setVec(at + ChildRecord.position, leaf.frame.position)
  records.setVec(at + ChildRecord.rotation, leaf.frame.rotation)
  records.ints[at + ChildRecord.index] = leaf.index
  records.floats[at + ChildRecord.friction] = leaf.friction ?? -1
  records.floats[at + ChildRecord.restitution] = leaf.restitution ?? -1
  records.ints[at + ChildRecord.group] = context.groupBits(`children[${leaf.index}].group`, leaf.group ?? 0)
  records.ints[at + ChildRecord.mask] = context.groupBits(`children[${leaf.index}].mask`, leaf.mask ?? 0)
  records.ints[at + ChildRecord.overrides] =
    (leaf.group === undefined ? 0 : Override.Group) |
    (leaf.mask === undefined ? 0 : Override.Mask) |
    (leaf.sensor === undefined ? 0 : leaf.sensor ? Override.Sensor : Override.NotSensor)
}
