// What the host may call.
export { allocate, release } from './memory/heap'
export { queryAddress } from './queries/query'
export { closestPoints, timeOfImpact } from './queries/shapes'
export { contactsOfProbe, overlap, raycast, sweep } from './queries/world'
export { serve } from './threads/crew'
export { buildTree } from './trees/build'
export { boxTriangles } from './trees/cook'
export {
  createBody,
  destroyBody,
  excludePair,
  initializeWorld,
  refilterBody,
  sleepBody,
  teleportBody,
  updateBody,
  wakeBody,
} from './world/bodies'
export { createJoint, destroyJoint, resizeRules, updateJoint } from './world/joints'
export { findContacts, solveStep } from './world/step'
