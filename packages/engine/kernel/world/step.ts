// One fixed step, in two calls, so that a custom solver can run between them.
import { findPairs } from '../broadphase/find-pairs'
import { UNMET_JOINT_STEPS } from '../constants'
import { collectMoves, stopFastBodies } from '../continuous/continuous'
import { sleepIslands } from '../islands/islands'
import { deactivateJoint, rouse } from '../islands/wake'
import { leastLane } from '../math/wide'
import { updatePairs } from '../narrowphase/update-pairs'
import { advanceBodies } from '../solver/advance'
import { planStep } from '../solver/plan'
import { solveIslands } from '../solver/solve'
import { Body, BodyStatus } from '../state/body'
import { JointFlag } from '../state/joint'
import { Link, News, PairFlag } from '../state/pair'
import { EventKind, emit, endStage, report, Stage, startTimer, step, Trouble } from '../state/step'
import { world } from '../state/world'
import { beginSharing, endSharing, inParallel, setSolving } from '../threads/crew'

function wakeIfJointed(body: Body, other: Body): void {
  if (other.isAwake && body.isDynamic) rouse(body)
}

/** A body put to sleep by hand cannot stay so while its joint's other side moves. */
function wakeJointedBodies(): void {
  for (let index = 0; index < world.jointLinks.count; index++) {
    const joint = world.jointLinks.at(index).joint
    wakeIfJointed(joint.bodyA, joint.bodyB)
    wakeIfJointed(joint.bodyB, joint.bodyA)
  }
}

export function findContacts(dt: f32): void {
  step.dt = dt
  startTimer()
  beginSharing(world.nodes.count)
  if (world.justSlept.count > 0) wakeJointedBodies()
  findPairs()
  endStage(Stage.Broadphase)
  updatePairs()
  for (let index = 0; index < world.justSlept.count; index++) world.justSlept.at(index).status &= ~BodyStatus.JustSlept
  world.justSlept.count = 0
  endStage(Stage.Narrowphase)
}

function isPressedByHost(link: Link): bool {
  for (let index = 0; index < link.manifoldCount; index++) {
    const manifold = link.manifolds.at(index)
    if (v128.any_true(manifold.impulses) || leastLane(manifold.gaps) <= 0) return true
  }
  return false
}

function announceTouches(): void {
  for (let index = 0; index < world.links.count; index++) {
    const link = world.links.at(index)
    if (link.news !== News.Pressed && !(step.customSolver && link.news === News.Untouched && isPressedByHost(link)))
      continue
    link.pair.flags |= PairFlag.Touching
    emit(EventKind.CollisionEnter, link.pair.bodyA.id, link.pair.bodyB.id).pair = link.pair
  }
}

function inspectJoints(): void {
  for (let index = world.jointLinks.count - 1; index >= 0; index--) {
    const link = world.jointLinks.at(index)
    const joint = link.joint
    if (link.unmetSteps === UNMET_JOINT_STEPS) report(joint.bodyA.isDynamic ? joint.bodyA : joint.bodyB, Trouble.Joint)
    if (!link.overloaded) continue
    joint.flags |= JointFlag.Disabled
    deactivateJoint(joint)
    emit(EventKind.Break, joint.id, 0)
  }
}

export function solveStep(): void {
  if (!planStep()) return
  endStage(Stage.Islands)
  setSolving(true)
  solveIslands()
  setSolving(false)
  announceTouches()
  inspectJoints()
  endStage(Stage.Solver)
  inParallel(advanceBodies, 0, world.nodes.count, 64)
  collectMoves()
  endStage(Stage.Integration)
  stopFastBodies()
  sleepIslands()
  endSharing()
  endStage(Stage.Continuous)
}
