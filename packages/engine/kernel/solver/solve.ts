// Each tier runs its substeps: integrate velocities, push, integrate positions, relax.
import { TIERS } from '../constants'
import { inParallel } from '../threads/crew'
import { contacts } from './contacts/bundle'
import { prepareContacts } from './contacts/prepare'
import { bounceContacts, pushContacts, relaxContacts, warmStartContacts } from './contacts/solve'
import { storeContacts } from './contacts/store'
import { integratePositions, integrateVelocities, loadMotions } from './integrate'
import { joints } from './joints/bundle'
import { pushJoints, relaxJoints, warmStartJoints } from './joints/solve'
import { prepareJoints, storeJoints } from './joints/transfer'
import { motions, STILL } from './motion'
import { substep } from './substep'

const MOTION_GRAIN = 128

function solveTier(tier: i32): void {
  const begin = motions.tierStarts[tier]
  const end = motions.tierStarts[tier + 1]
  const kinematicEnd = motions.tierStarts[0]
  substep.begin(tier)
  // Kinematic bodies may touch islands of any tier, and go through the step again with each.
  inParallel(loadMotions, STILL + 1, kinematicEnd, MOTION_GRAIN)
  inParallel(loadMotions, begin, end, MOTION_GRAIN)
  joints.forAll(tier, prepareJoints)
  contacts.forAll(tier, prepareContacts)
  for (substep.index = 0; substep.index < substep.count; substep.index++) {
    inParallel(integrateVelocities, begin, end, MOTION_GRAIN)
    if (substep.index === 0) {
      joints.byColour(tier, warmStartJoints)
      contacts.byColour(tier, warmStartContacts)
    }
    joints.byColour(tier, pushJoints)
    contacts.byColour(tier, pushContacts)
    inParallel(integratePositions, STILL + 1, kinematicEnd, MOTION_GRAIN)
    inParallel(integratePositions, begin, end, MOTION_GRAIN)
    joints.byColour(tier, relaxJoints)
    contacts.byColour(tier, relaxContacts)
  }
  if (substep.anyBounce) contacts.byColour(tier, bounceContacts)
  joints.forAll(tier, storeJoints)
  contacts.forAll(tier, storeContacts)
}

export function solveIslands(): void {
  for (let tier = 0; tier < TIERS; tier++) {
    if (tier === 0 || motions.tierStarts[tier] < motions.tierStarts[tier + 1]) solveTier(tier)
  }
}
