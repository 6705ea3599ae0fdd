// The group matrix: one checkbox for each two groups.
import type { CollisionObject } from 'carom'
import { type KeyboardEvent, memo, useState } from 'react'
import { change, netEdits } from '../store/edits'
import { cellField } from '../store/fields'
import { cellOf, colorAt, groupName, groupsToShow } from '../store/groups'
import { attempt } from '../store/store'
import { labelOf, plural } from '../store/subjects'
import { Section, Swatch } from './parts'
import { highlighting, useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'

const MOVES: Record<string, readonly [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
}
const MOST_NAMES = 3

interface CellProps {
  a: number
  b: number
  collides: boolean
  contacts: number
  /** Says whose masks override it. */
  note: string
  isEdited: boolean
  isUnused: boolean
  isTabStop: boolean
}

const Cell = /* @__PURE__ */ memo(({ a, b, collides, contacts, note, isEdited, isUnused, isTabStop }: CellProps) => {
  const store = useDevtoolsStore()
  const field = cellField(store.getState().world, a, b)
  const about = [`${plural(contacts, 'pair')} in contact`, note, isEdited && 'Edited'].filter(Boolean).join('. ')
  return (
    <td data-edited={isEdited} data-overridden={note !== ''} data-unused={isUnused} data-off={!collides}>
      <label title={`${field.label}\n${about}`} {...highlighting(store, (1 << a) | (1 << b))}>
        <input
          type="checkbox"
          aria-label={field.label}
          aria-description={about}
          data-cell={[a, b]}
          tabIndex={isTabStop ? 0 : -1}
          checked={collides}
          onChange={(event) => attempt(store, () => change(store, field, event.target.checked))}
        />
        <span className="count">{contacts > 999 ? `${Math.round(contacts / 1000)}k` : contacts || ''}</span>
      </label>
    </td>
  )
})

export function Matrix() {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const { census, contacts } = store.getState()
  const edited = new Set(netEdits(useDevtools((state) => state.edits)).map(({ field }) => field.key))
  const [lastFocused, setFocused] = useState<number[]>([])
  const groups = groupsToShow(world, census.counts)
  const isShown = lastFocused.length > 0 && lastFocused.every((group) => groups.includes(group))
  const focused = isShown ? lastFocused : [groups[0], groups[0]]

  function noteFor(bodies: readonly CollisionObject[] = []): string {
    const names = bodies.slice(0, MOST_NAMES).map((body) => labelOf(world, body))
    const rest = bodies.length > MOST_NAMES ? ` and ${bodies.length - MOST_NAMES} more` : ''
    return bodies.length > 0 ? `Overridden by the mask of ${names.join(', ')}${rest}` : ''
  }

  function onKeyDown(event: KeyboardEvent) {
    const move = MOVES[event.key]
    if (!move) return
    event.preventDefault()
    const [row, column] = focused.map((group, side) => groups.indexOf(group) + move[side])
    // Past the diagonal, the focus slides along it.
    const [a, b] = row <= column ? [row, column] : move[0] ? [row, row] : [column, column]
    event.currentTarget.querySelector<HTMLElement>(`[data-cell="${groups[a]},${groups[b]}"]`)?.focus()
  }

  const legend = (
    <span className="legend">
      <span>
        <i className="key overridden" /> mask overrides
      </span>
      <span>
        <i className="key edited" /> edited
      </span>
    </span>
  )
  return (
    <Section title="Group matrix" aside={legend}>
      <table
        className="matrix"
        aria-label="Group matrix"
        onKeyDown={onKeyDown}
        onFocus={(event) => setFocused(event.target.dataset.cell?.split(',').map(Number) ?? [])}
      >
        <thead>
          <tr>
            <td className="corner">bodies</td>
            {groups.map((group) => (
              <th key={group} scope="col" data-unused={!census.counts[group]} {...highlighting(store, 1 << group)}>
                <span>{groupName(world, group)}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {groups.map((a, row) => (
            <tr key={a}>
              <th scope="row" data-unused={!census.counts[a]} {...highlighting(store, 1 << a)}>
                <div>
                  <Swatch color={colorAt(a)} />
                  <span className="name">{groupName(world, a)}</span>
                  <span className="count">{census.counts[a] ?? 0}</span>
                </div>
              </th>
              {row > 0 && <td colSpan={row} className="mirror" />}
              {groups.slice(row).map((b) => (
                <Cell
                  key={b}
                  a={a}
                  b={b}
                  collides={world.getGroupsCollide(1 << a, 1 << b)}
                  contacts={contacts.cells.get(cellOf(a, b)) ?? 0}
                  note={noteFor(census.overrides.get(cellOf(a, b)))}
                  isEdited={edited.has(`cell ${cellOf(a, b)}`)}
                  isUnused={!census.counts[a] || !census.counts[b]}
                  isTabStop={a === focused[0] && b === focused[1]}
                />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  )
}
