// Casts the wheels' rays straight through the kernel's query record, which allocates nothing.
import { BodyRecord, BodyStatus, HitRecord, QueryRecord, StorageRecord, SurfaceRecord } from '../../generated/layout'
import type { CollisionObject } from '../collision/collision-object'
import { queryOf } from '../collision/probe'
import type { ActionHost } from '../dynamics/action'
import type { Kernel } from '../kernel/kernel'
import { CompoundShape } from '../shapes/compound'
import { SurfaceShape } from '../shapes/surface'
import type { Stance } from './rows'
import type { Tuning } from './tuning'
import type { Tyre } from './tyre'
import type { WheelSettings } from './wheel-settings'

/** A surface that leans farther from the suspension than this cosine is a wall, not ground. */
const LEAST_LEAN = 0.2
/** In radii. A ray reaches this far past the tyre, so that a hard spring sees the ground coming. */
const LOOK_AHEAD = 0.2
/** The ground's friction on which a tyre has just the friction that it was given. */
const PLAIN_FRICTION = 0.5

/** Hides the chassis from rays, with every body that it does not collide with, or shows them again. */
export function hideChassis(host: ActionHost, chassis: CollisionObject, hidden: boolean): void {
  const { ints } = host.space.kernel
  const exclusions = host.exclusions.of(chassis)
  for (let index = -1; index < exclusions.length; index++) {
    const body = index < 0 ? chassis : exclusions[index].a === chassis ? exclusions[index].b : exclusions[index].a
    if (hidden) ints[body.at + BodyRecord.status] |= BodyStatus.Ignored
    else ints[body.at + BodyRecord.status] &= ~BodyStatus.Ignored
  }
}

/** Has the coming rays meet what the chassis would. Returns where the query lies. */
export function beginRays(kernel: Kernel, chassis: number): number {
  const query = queryOf(kernel)
  const probe = query + QueryRecord.probe
  const { ints } = kernel
  ints[probe + BodyRecord.group] = ints[chassis + BodyRecord.group]
  ints[probe + BodyRecord.mask] = ints[chassis + BodyRecord.mask]
  ints[probe + BodyRecord.options] = 0
  return query
}

/** The triangle's friction, else the child's, else the body's. */
function frictionAt(host: ActionHost, body: CollisionObject, child: number, triangle: number): number {
  const { kernel } = host.space
  const shape = body.loadedShape
  const leaf = child >= 0 && shape instanceof CompoundShape ? leafOf(shape, child, triangle >= 0) : undefined
  if (triangle >= 0) {
    const surface = leaf ? host.space.shapes.addressOf(leaf.shape) : kernel.follow(body.at + BodyRecord.shape)
    const frictions = kernel.follow(surface + SurfaceRecord.frictions)
    if (frictions !== 0) return kernel.floats[frictions + triangle]
  }
  return leaf?.friction ?? kernel.floats[body.at + BodyRecord.friction]
}

function leafOf({ leaves }: CompoundShape, child: number, isSurface: boolean) {
  // Leaves are in the order of the children, and a nested compound only adds to them.
  for (let index = child; index < leaves.length; index++)
    if (leaves[index].index === child && leaves[index].shape instanceof SurfaceShape === isSurface) return leaves[index]
  return undefined
}

/** Looks for the ground under the top of the suspension, and tells the tyre what it found. */
export function castWheel(
  host: ActionHost,
  query: number,
  { chassis, up, spare }: Stance,
  { position, radius }: WheelSettings,
  tuning: Tuning,
  tyre: Tyre,
): CollisionObject | undefined {
  const { kernel, objects } = host.space
  const probe = query + QueryRecord.probe
  const reach = tuning.suspensionRestLength + radius * (1 + LOOK_AHEAD)
  let { floats } = kernel
  const top = spare.turn(position, floats, chassis.at + BodyRecord.rotation).add(chassis.origin, 1)
  floats[probe + BodyRecord.position] = top.x
  floats[probe + BodyRecord.position + 1] = top.y
  floats[probe + BodyRecord.position + 2] = top.z
  floats[probe + BodyRecord.positionLow] = top.x - Math.fround(top.x)
  floats[probe + BodyRecord.positionLow + 1] = top.y - Math.fround(top.y)
  floats[probe + BodyRecord.positionLow + 2] = top.z - Math.fround(top.z)
  floats[query + QueryRecord.travel] = -up.x * reach
  floats[query + QueryRecord.travel + 1] = -up.y * reach
  floats[query + QueryRecord.travel + 2] = -up.z * reach
  kernel.exports.raycast(true)
  floats = kernel.floats
  const { ints } = kernel
  const count = ints[query + QueryRecord.hits + StorageRecord.count]
  if (count === 0) return undefined
  const hit = (ints[query + QueryRecord.hits + StorageRecord.data] >>> 2) + (count - 1) * HitRecord.words
  tyre.lean = tyre.normal.read(floats, hit + HitRecord.normal).dot(up)
  if (tyre.lean < LEAST_LEAN) return undefined
  const body = objects.byId[ints[hit + HitRecord.body]] as CollisionObject
  tyre.point.read(floats, hit + HitRecord.point).add(top, 1)
  tyre.foundLength = floats[hit + HitRecord.measure] * reach - radius
  tyre.grip = Math.sqrt(
    frictionAt(host, body, ints[hit + HitRecord.child], ints[hit + HitRecord.triangle]) / PLAIN_FRICTION,
  )
  return body
}
