import { CollisionObject, Constraint, RaycastVehicle } from 'carom'
import { configure, putInPair, type Subject } from '../store/store'
import { isIn, kindOf, labelOf } from '../store/subjects'
import { CharacterInspector, VehicleInspector } from './actor-inspectors'
import { BodyInspector, UserData } from './body-inspector'
import { JointInspector } from './joint-inspector'
import { Button, Hint } from './parts'
import { useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'

const keys = new WeakMap<Subject, number>()
let keyCount = 0

/** So that what was half typed for one body is not offered to the next. */
function keyOf(subject: Subject): number {
  keys.set(subject, keys.get(subject) ?? keyCount++)
  return keys.get(subject) as number
}

function Details({ subject }: { subject: Subject }) {
  if (subject instanceof CollisionObject) return <BodyInspector body={subject} />
  if (subject instanceof Constraint) return <JointInspector joint={subject} />
  return subject instanceof RaycastVehicle ? (
    <VehicleInspector vehicle={subject} />
  ) : (
    <CharacterInspector character={subject} />
  )
}

export function Inspector() {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const subject = useDevtools((state) => state.selected)
  if (!subject)
    return <Hint>Select something in the list{store.getState().hasView && ' or in the scene'} to inspect it.</Hint>
  if (!isIn(world, subject)) return <Hint>{labelOf(world, subject)} is no longer in the world.</Hint>
  function compare(body: CollisionObject, slot: 0 | 1) {
    putInPair(store, body, slot)
    store.setState({ notice: undefined })
    if (store.getState().pair.every(Boolean)) configure(store, { tab: 'Filters' })
    else store.setState({ notice: { text: `Now choose body ${'BA'[slot]}.`, isError: false } })
  }
  return (
    <div key={keyOf(subject)}>
      <div className="subject">
        <strong className="name">{labelOf(world, subject)}</strong>
        <span className="muted">{kindOf(subject)}</span>
        {subject instanceof CollisionObject &&
          ([0, 1] as const).map((slot) => (
            <Button key={slot} onClick={() => compare(subject, slot)}>
              Explain as {'AB'[slot]}
            </Button>
          ))}
      </div>
      <div className="columns">
        <Details subject={subject} />
        <UserData of={subject} />
      </div>
    </div>
  )
}
