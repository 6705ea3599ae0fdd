import { CaromError } from 'carom'

/** Props of other physics libraries, which would otherwise be ignored in silence, and what to write instead. */
const CURES: Record<string, string | undefined> = {
  args: 'Name the sizes, such as halfExtents or radius',
  collisionGroups: 'Use group and mask',
  solverGroups: 'Use group and mask',
  collisionFilterGroup: 'Use group',
  collisionFilterMask: 'Use mask',
  lockRotations: 'Use angularFactor={[0, 0, 0]}',
  fixedRotation: 'Use angularFactor={[0, 0, 0]}',
  lockTranslations: 'Use linearFactor={[0, 0, 0]}',
  enabledRotations: 'Use angularFactor, with 0 for a locked axis',
  enabledTranslations: 'Use linearFactor, with 0 for a locked axis',
  onIntersectionEnter: 'Use onSensorEnter',
  onIntersectionExit: 'Use onSensorExit',
  onContactForce: 'Use the impulse of onCollisionEnter, or world.getManifolds(body)',
  onCollide: 'Use onCollisionEnter',
  onCollideBegin: 'Use onCollisionEnter',
  onCollideEnd: 'Use onCollisionExit',
  isPaused: 'Use paused',
  stepSize: 'Use fixedTimeStep',
  isTrigger: 'Use sensor',
  velocity: 'Use linearVelocity',
  frictionCombineRule: 'Use frictionCombine',
  restitutionCombineRule: 'Use restitutionCombine',
  colliderNodes: 'Put the colliders among the children',
  timeStep: 'Use fixedTimeStep, or maxSubSteps={0} for one step a frame',
  interpolate: 'Use interpolation',
  motionState: 'The element is its own motion state',
}

/** Whether one slip of the finger, or a wrong capital, makes one name of the other. */
function isSlip(typed: string, known: string): boolean {
  const [a, b] = [typed.toLowerCase(), known.toLowerCase()]
  if (a === b || known.length < 6) return a === b
  let start = 0
  while (a[start] === b[start]) start++
  const endsAgree = (skipA: number, skipB: number) => a.slice(start + skipA) === b.slice(start + skipB)
  const isSwap = a[start] === b[start + 1] && a[start + 1] === b[start] && endsAgree(2, 2)
  return isSwap || endsAgree(1, 1) || endsAgree(1, 0) || endsAgree(0, 1)
}

/** Other unknown props are let through to the element's group, because components often spread theirs. */
export function checkUnknownProp(name: string, known: Iterable<string>): void {
  const meant = [...known].find((each) => isSlip(name, each))
  const cure = meant ? `Did you mean ${meant}?` : Object.hasOwn(CURES, name) && CURES[name]
  if (cure) throw new CaromError(`there is no prop ${name}. ${cure}`)
}

export const labelOf = (element: string, name: unknown): string =>
  typeof name === 'string' && name ? `<${element} name=${JSON.stringify(name)}>` : `<${element}>`

/** Puts the element's name before the engine's message. */
export function blame(label: string, error: unknown): unknown {
  if (!(error instanceof CaromError) || error.message.startsWith('<')) return error
  return new CaromError(`${label}: ${error.message}`, { cause: error })
}
