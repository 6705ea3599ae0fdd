import { finite, splat, ZERO } from '../../math/vector'
import { firstOf, fourthOf, LANES, secondOf, thirdOf, Wide } from '../../math/wide'
import { threadLocalValues } from '../../memory/local'
import { Values } from '../../memory/records'
import { Manifold, News } from '../../state/pair'
import { world } from '../../state/world'
import { substep } from '../substep'
import { ContactBundle, ContactFeature, contactBundleAt } from './bundle'

const forces = threadLocalValues<Wide>(LANES)
const impulses = threadLocalValues<Wide>(LANES)

function transpose(rows: Values<Wide>): void {
  const a = rows[0]
  const b = rows[1]
  const c = rows[2]
  const d = rows[3]
  rows[0] = firstOf(a, b, c, d)
  rows[1] = secondOf(a, b, c, d)
  rows[2] = thirdOf(a, b, c, d)
  rows[3] = fourthOf(a, b, c, d)
}

function storeBundle(bundle: ContactBundle, rate: Wide): void {
  let pressed = ZERO
  for (let at = 0; at < LANES; at++) {
    const point = bundle.pointAt(at)
    const isUsed = at < bundle.size
    forces[at] = isUsed ? finite(point.impulse * rate) : ZERO
    impulses[at] = isUsed ? finite(point.totalImpulse) : ZERO
    if (isUsed) pressed |= (point.totalImpulse > ZERO) | (point.gap <= ZERO)
  }
  transpose(forces)
  transpose(impulses)
  const pressedLanes = i32x4.bitmask(pressed)
  for (let lane = 0; lane < bundle.lanes; lane++) {
    const manifold = changetype<Manifold>(bundle.sources[lane])
    manifold.normalForces = forces[lane]
    manifold.impulses = impulses[lane]
    manifold.frictionForce = finite(bundle.frictionImpulse.lane(lane) * rate)
    if (bundle.has(ContactFeature.Rolling)) manifold.rollingTorque = finite(bundle.rollingImpulse.lane(lane) * rate)
    const link = world.links.at(bundle.links[lane])
    if (link.news === News.Untouched && (pressedLanes >> lane) & 1) link.news = News.Pressed
  }
}

/** Hands the forces back to the manifolds, and marks the pairs that have begun to touch. */
export function storeContacts(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) storeBundle(contactBundleAt(index), splat(substep.rate))
}
