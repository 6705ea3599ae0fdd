import type { CollisionObject } from 'carom'
import { change } from '../store/edits'
import { bodyField, filterValue } from '../store/fields'
import { groupName, groupsToShow } from '../store/groups'
import { attempt, type Field } from '../store/store'
import { Check } from './parts'
import { Row, steady } from './rows'
import { useDevtoolsStore, useLiveWorld } from './use-devtools'

const GroupChecks = /* @__PURE__ */ steady(
  ({ field, bits, groups }: { field: Field; bits: number; groups: number[] }) => {
    const store = useDevtoolsStore()
    const { world } = store.getState()
    const shown = groups.reduce((all, index) => all | (1 << index), 0)
    function toggle(index: number) {
      // Bits that no group has are dropped, so that the result can be written as names.
      const next = (bits ^ (1 << index)) & shown
      attempt(store, () =>
        change(store, field, field.key === 'mask' && next === shown ? undefined : filterValue(world, next)),
      )
    }
    return (
      <Row label={field.key === 'group' ? 'Group' : 'Mask'} field={field}>
        <fieldset className="chips" aria-label={field.label}>
          {groups.map((index) => (
            <Check key={index} checked={(bits & (1 << index)) !== 0} onChange={() => toggle(index)}>
              {groupName(world, index)}
            </Check>
          ))}
        </fieldset>
      </Row>
    )
  },
)

/** A body's group and mask, as a checkbox for each name. */
export function FilterRows({ body }: { body: CollisionObject }) {
  const world = useLiveWorld()
  const groups = groupsToShow(world, useDevtoolsStore().getState().census.counts)
  return (['group', 'mask'] as const).map((key) => (
    <GroupChecks key={key} field={bodyField(world, body, key)} bits={world.groupBits(body[key])} groups={groups} />
  ))
}
