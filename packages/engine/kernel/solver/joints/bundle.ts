// Four joints, solved side by side. Each is a list of rows, and each row holds one number of the relative motion:
// its speed is linear·(vA − vB) + angularA·ωA + angularB·ωB.
import { Lanes, Wide, Wide3, WideTensor } from '../../math/wide'
import { transient } from '../../memory/local'
import { Run, strideOf, Values } from '../../memory/records'
import { Joint } from '../../state/joint'
import { Bundle, Schedule } from '../schedule'

export const joints = transient<Schedule>()

/** A relative velocity, a row's Jacobian or an impulse: one linear part, and an angular part for each body. */
@unmanaged
export class JointVector {
  @embedded() linear!: Wide3
  @embedded() angularA!: Wide3
  @embedded() angularB!: Wide3

  clear(): void {
    this.linear.clear()
    this.angularA.clear()
    this.angularB.clear()
  }

  dot(other: JointVector): Wide {
    return this.linear.dot(other.linear) + this.angularA.dot(other.angularA) + this.angularB.dot(other.angularB)
  }

  add(other: JointVector): void {
    this.linear.add(other.linear)
    this.angularA.add(other.angularA)
    this.angularB.add(other.angularB)
  }

  subtract(other: JointVector): void {
    this.linear.subtract(other.linear)
    this.angularA.subtract(other.angularA)
    this.angularB.subtract(other.angularB)
  }

  addScaled(other: JointVector, factor: Wide): void {
    this.linear.addScaled(other.linear, factor)
    this.angularA.addScaled(other.angularA, factor)
    this.angularB.addScaled(other.angularB, factor)
  }
}

@unmanaged
export class JointRow extends JointVector {
  /** Added to the row's speed in both passes, and in the pushing pass only. */
  @embedded() bias!: Lanes
  @embedded() push!: Lanes
  /** The share of its impulse that a soft row gives up in the pushing pass. */
  @embedded() give!: Lanes
  /** A spring's speed for each unit of impulse. */
  @embedded() compliance!: Lanes
  @embedded() lower!: Lanes
  @embedded() upper!: Lanes
  /** 1 where the row is a lock. */
  @embedded() locked!: Lanes
  @embedded() impulse!: Lanes
  /** With the earlier locks holding. */
  @embedded() inverseMass!: Lanes
  mass!: Wide
  /** The mass where the row is a lock, and else zero. */
  lockMass!: Wide
}

@unmanaged
export class JointBundle extends Bundle {
  /** Whether any lane has a point part, and whether any has rules. */
  anyPoint!: i32
  anyRule!: i32
  @embedded() pushRate!: Lanes
  @embedded() give!: Lanes
  @embedded() inverseMass!: Wide3
  @embedded() inertiaA!: WideTensor
  @embedded() inertiaB!: WideTensor
  /** When the step began: from each centre of mass to its pivot, and from B's centre to A's. */
  @embedded() startArmA!: Wide3
  @embedded() startArmB!: Wide3
  @embedded() startOffset!: Wide3
  @embedded() armA!: Wide3
  @embedded() armB!: Wide3
  /** The impulse that the bodies' warm start holds for these joints. */
  @embedded() applied!: JointVector
  /** In place of rows, where no lane has rules. */
  @embedded() pointImpulse!: Wide3
  @embedded() pointPush!: Wide3
  @embedded() pointFactors!: WideTensor
  /** Over the step so far, on A. */
  @embedded() totalLinear!: Wide3
  @embedded() totalAngular!: Wide3

  jointAt(lane: i32): Joint {
    return changetype<Joint>(this.sources[lane])
  }

  rowAt(index: i32): JointRow {
    return changetype<Run<JointRow>>(changetype<usize>(this) + strideOf<JointBundle>()).at(index)
  }

  /** How row `index` answers each row before it, and itself. */
  couplingsOf(index: i32): Values<Wide> {
    return changetype<Values<Wide>>(changetype<usize>(this.rowAt(this.size)) + triangular(index) * sizeof<Wide>())
  }
}

function triangular(count: i32): usize {
  return (count * (count + 1)) >> 1
}

export function jointBundleBytes(rows: i32): usize {
  return strideOf<JointBundle>() + strideOf<JointRow>() * rows + triangular(rows) * sizeof<Wide>()
}

export function jointBundleAt(index: i32): JointBundle {
  return changetype<JointBundle>(joints.bundleAt(index))
}
