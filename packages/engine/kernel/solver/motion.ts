// The solver's view of the bodies, and the passage between it and four-wide constraints.
import { Quat } from '../math/quaternion'
import { Vec3, ZERO } from '../math/vector'
import { firstOf, fourthOf, secondOf, thirdOf, Wide, Wide3, WideTensor } from '../math/wide'
import { Table } from '../memory/lists'
import { inTransientHeap, transient } from '../memory/local'
import { addressOf, Values } from '../memory/records'
import { Body } from '../state/body'

/** Two vectors, one for moving and one for turning. */
@unmanaged
export class Spatial {
  linear!: Vec3
  angular!: Vec3
}

@unmanaged
export class Motion {
  @embedded() velocity!: Spatial
  inverseMass!: Vec3
  body!: Body
  /** The share of each velocity that damping leaves after a substep. */
  linearKept!: f32
  angularKept!: f32
  /** Since the step began. The angular part is the plain sum of the turns, which is all that contacts need. */
  @embedded() displacement!: Spatial
  rotation!: Quat
  /** What gravity and forces add in a substep. */
  @embedded() gain!: Spatial
  /** The velocity before this substep's constraints acted. */
  @embedded() free!: Spatial
  /** Rounds the record up to three cache lines. */
  unused!: v128
}

@unmanaged
export class Motions {
  /** The one that all still bodies share, then the kinematic ones, then the dynamic ones tier by tier. */
  @embedded() all!: Table<Motion>
  /** Constraints never write to the motions before this, so any number of them may share one. */
  firstMovable!: Motion
  @embedded(8) tierStarts!: Values<i32>
}

export const STILL = 0
export const motions = transient<Motions>()
inTransientHeap(motions.all)

/** The motions on one side of four constraints. */
@unmanaged
export class Side {
  a!: Motion
  b!: Motion
  c!: Motion
  d!: Motion

  at(lane: i32): Motion {
    return changetype<Values<Motion>>(this)[lane]
  }

  set(lane: i32, motion: Motion): void {
    changetype<Values<Motion>>(this)[lane] = motion
  }

  /** Adds impulses, and the changes of spin that go with them. */
  push(x: Wide, y: Wide, z: Wide, spinX: Wide, spinY: Wide, spinZ: Wide): void {
    pushOne(this.a, firstOf(x, y, z, ZERO), firstOf(spinX, spinY, spinZ, ZERO))
    pushOne(this.b, secondOf(x, y, z, ZERO), secondOf(spinX, spinY, spinZ, ZERO))
    pushOne(this.c, thirdOf(x, y, z, ZERO), thirdOf(spinX, spinY, spinZ, ZERO))
    pushOne(this.d, fourthOf(x, y, z, ZERO), fourthOf(spinX, spinY, spinZ, ZERO))
  }

  /** The sum of this side's inverse masses and the other's. */
  gatherInverseMass(other: Side, out: Wide3): void {
    out.gather(
      this.a.inverseMass + other.a.inverseMass,
      this.b.inverseMass + other.b.inverseMass,
      this.c.inverseMass + other.c.inverseMass,
      this.d.inverseMass + other.d.inverseMass,
    )
  }

  gatherInertia(out: WideTensor): void {
    const a = this.a.body.inverseInertia
    const b = this.b.body.inverseInertia
    const c = this.c.body.inverseInertia
    const d = this.d.body.inverseInertia
    out.xx = firstOf(a.x, b.x, c.x, d.x)
    out.xy = secondOf(a.x, b.x, c.x, d.x)
    out.xz = thirdOf(a.x, b.x, c.x, d.x)
    out.yy = secondOf(a.y, b.y, c.y, d.y)
    out.yz = thirdOf(a.y, b.y, c.y, d.y)
    out.zz = thirdOf(a.z, b.z, c.z, d.z)
  }
}

export function pushOne(motion: Motion, impulse: Vec3, spin: Vec3): void {
  if (addressOf(motion) < addressOf(motions.firstMovable)) return
  motion.velocity.linear += impulse * motion.inverseMass
  motion.velocity.angular += spin
}

export function pullOne(motion: Motion, impulse: Vec3, spin: Vec3): void {
  if (addressOf(motion) < addressOf(motions.firstMovable)) return
  motion.velocity.linear -= impulse * motion.inverseMass
  motion.velocity.angular -= spin
}
