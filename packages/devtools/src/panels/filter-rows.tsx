import type { CollisionObject } from 'carom'
import { change } from '../store/edits'
import { bodyField, filterValue } from '../store/fields'
import { groupName, indicesOf } from '../store/groups'
import { attempt } from '../store/store'
import { Check } from './parts'
import { Row } from './rows'
import { useDevtoolsStore, useLiveWorld } from './use-devtools'

/** A body's group and mask, as a checkbox for each name. */
export function FilterRows({ body }: { body: CollisionObject }) {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const { counts } = store.getState().census
  const groups = indicesOf(-1).filter((index) => index < world.groups.length || counts[index] > 0)
  const named = groups.reduce((bits, index) => bits | (1 << index), 0)
  return (['group', 'mask'] as const).map((key) => {
    const field = bodyField(world, body, key)
    const bits = world.groupBits(body[key])
    function toggle(index: number) {
      // Bits that no group has are dropped, so that the result can be written as names.
      const next = (bits ^ (1 << index)) & named
      attempt(store, () =>
        change(store, field, key === 'mask' && next === named ? undefined : filterValue(world, next)),
      )
    }
    return (
      <Row key={key} label={key === 'group' ? 'Group' : 'Mask'} field={field}>
        <fieldset className="chips" aria-label={field.label}>
          {groups.map((index) => (
            <Check key={index} checked={(bits & (1 << index)) !== 0} onChange={() => toggle(index)}>
              {groupName(world, index)}
            </Check>
          ))}
        </fieldset>
      </Row>
    )
  })
}
