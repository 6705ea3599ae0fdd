// The passes over the joints. Rows are rebuilt every substep, because a joint's arms turn too far to be taken as fixed.
import { choose, clampLanes, ZERO } from '../../math/vector'
import { Wide } from '../../math/wide'
import { threadLocal, threadLocalValues } from '../../memory/local'
import { MAX_JOINT_ROWS } from '../../state/joint'
import { substep } from '../substep'
import { JointBundle, JointVector, jointBundleAt } from './bundle'
import { buildPoint, solvePoint, spreadPoint } from './point'
import { buildRows, respond } from './rows'

const velocity = threadLocal<JointVector>()
const impulse = threadLocal<JointVector>()
const response = threadLocal<JointVector>()
const speeds = threadLocalValues<Wide>(MAX_JOINT_ROWS)
const changes = threadLocalValues<Wide>(MAX_JOINT_ROWS)

function readVelocity(bundle: JointBundle): void {
  const a = bundle.sideA
  const b = bundle.sideB
  velocity.linear.gather(
    a.a.velocity.linear - b.a.velocity.linear,
    a.b.velocity.linear - b.b.velocity.linear,
    a.c.velocity.linear - b.c.velocity.linear,
    a.d.velocity.linear - b.d.velocity.linear,
  )
  velocity.angularA.gather(a.a.velocity.angular, a.b.velocity.angular, a.c.velocity.angular, a.d.velocity.angular)
  velocity.angularB.gather(b.a.velocity.angular, b.b.velocity.angular, b.c.velocity.angular, b.d.velocity.angular)
}

function spreadRows(bundle: JointBundle, out: JointVector): void {
  out.clear()
  for (let index = 0; index < bundle.size; index++) out.addScaled(bundle.rowAt(index), bundle.rowAt(index).impulse.all)
}

/** What the rows' impulses add up to beyond what has been applied, and what that would do to the bodies. */
function findUnapplied(bundle: JointBundle): void {
  if (bundle.anyRule) spreadRows(bundle, impulse)
  else spreadPoint(bundle, impulse)
  impulse.subtract(bundle.applied)
  respond(bundle, impulse, response)
}

function apply(bundle: JointBundle): void {
  findUnapplied(bundle)
  bundle.applied.add(impulse)
  const linear = impulse.linear
  bundle.sideA.push(linear.x, linear.y, linear.z, response.angularA.x, response.angularA.y, response.angularA.z)
  bundle.sideB.push(-linear.x, -linear.y, -linear.z, response.angularB.x, response.angularB.y, response.angularB.z)
}

/** A row's impulse together with those of the later rows that it takes up, which is what a soft lock gives way to. */
function loadOn(bundle: JointBundle, index: i32): Wide {
  let later = ZERO
  for (let other = index + 1; other < bundle.size; other++)
    later += bundle.couplingsOf(other)[index] * bundle.rowAt(other).impulse.all
  return bundle.rowAt(index).impulse.all + later * bundle.rowAt(index).lockMass
}

function solveRows(bundle: JointBundle, isPushing: bool): void {
  const size = bundle.size
  for (let index = 0; index < size; index++) {
    const row = bundle.rowAt(index)
    const speed = row.dot(velocity) + row.bias.all + row.compliance.all * row.impulse.all
    speeds[index] = isPushing ? speed + row.push.all : speed
  }
  for (let index = 0; index < size; index++) {
    const row = bundle.rowAt(index)
    const rigid = -row.mass * speeds[index]
    const soft = isPushing ? rigid - row.give.all * (rigid + loadOn(bundle, index)) : rigid
    const change = clampLanes(soft, row.lower.all - row.impulse.all, row.upper.all - row.impulse.all)
    changes[index] = change
    // Later locks go on with the elimination; other rows need the speed that the bodies will really have.
    for (let later = index + 1; later < size; later++) {
      speeds[later] += bundle.couplingsOf(later)[index] * choose(bundle.rowAt(later).locked.all > ZERO, rigid, change)
    }
  }
  for (let index = size - 1; index >= 0; index--) {
    let taken = ZERO
    for (let later = index + 1; later < size; later++) taken += bundle.couplingsOf(later)[index] * changes[later]
    changes[index] -= taken * bundle.rowAt(index).lockMass
    bundle.rowAt(index).impulse.all += changes[index]
  }
}

export function build(bundle: JointBundle): void {
  if (bundle.anyRule) buildRows(bundle)
  else buildPoint(bundle)
}

function solve(bundle: JointBundle, isPushing: bool): void {
  if (bundle.anyRule) solveRows(bundle, isPushing)
  else solvePoint(bundle, velocity, isPushing)
}

export function warmStartJoints(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) apply(jointBundleAt(index))
}

export function pushJoints(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const bundle = jointBundleAt(index)
    readVelocity(bundle)
    if (substep.index > 0) {
      // The bodies were warm started along the old rows; the same impulses along the new ones differ a little.
      build(bundle)
      findUnapplied(bundle)
      velocity.add(response)
    }
    solve(bundle, true)
    apply(bundle)
  }
}

function addToTotals(bundle: JointBundle): void {
  const linear = bundle.applied.linear
  const angular = bundle.applied.angularA
  const total = bundle.totalAngular
  bundle.totalLinear.add(linear)
  total.x += angular.x - bundle.armA.crossX(linear.y, linear.z)
  total.y += angular.y - bundle.armA.crossY(linear.z, linear.x)
  total.z += angular.z - bundle.armA.crossZ(linear.x, linear.y)
}

export function relaxJoints(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const bundle = jointBundleAt(index)
    readVelocity(bundle)
    solve(bundle, false)
    apply(bundle)
    addToTotals(bundle)
  }
}
