// The list of everything in the world, beside the inspector.
import { CollisionObject, type World } from 'carom'
import { type KeyboardEvent, memo, useEffect, useMemo, useRef, useState } from 'react'
import { colorAt, groupName, groupsOf } from '../store/groups'
import type { Subject } from '../store/store'
import { bodiesOf, kindOf, labelOf, stateOf } from '../store/subjects'
import { Inspector } from './inspector'
import { Hint, Pane, Swatch } from './parts'
import { highlighting, useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'
import { useVisibleRows } from './use-visible-rows'

/** In pixels. */
const ROW_HEIGHT = 24
const PAGE = 10

const groupsText = (world: World, subject: Subject) =>
  subject instanceof CollisionObject
    ? groupsOf(world, subject)
        .map((group) => groupName(world, group))
        .join(', ')
    : ''

/** Those whose name, kind, state or group holds every word. */
function search(world: World, lists: readonly (readonly Subject[])[], query: string): Subject[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean)
  const matches = (subject: Subject, index: number) => {
    const text = [labelOf(world, subject, index), kindOf(subject), stateOf(subject), groupsText(world, subject)]
      .join(' ')
      .toLowerCase()
    return words.every((word) => text.includes(word))
  }
  return ([] as Subject[]).concat(...lists.map((list) => (words.length > 0 ? list.filter(matches) : list)))
}

interface OptionProps {
  subject: Subject
  index: number
  count: number
  label: string
  state: string
  groups: string
  isSelected: boolean
  isEdited: boolean
}

const Option = /* @__PURE__ */ memo(
  ({ subject, index, count, label, state, groups, isSelected, isEdited }: OptionProps) => {
    const store = useDevtoolsStore()
    const [group] = subject instanceof CollisionObject ? groupsOf(store.getState().world, subject) : []
    const select = () => store.setState({ selected: subject })
    return (
      <div
        id={`subject-${index}`}
        role="option"
        tabIndex={-1}
        aria-selected={isSelected}
        aria-setsize={count}
        aria-posinset={index + 1}
        data-edited={isEdited}
        style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT }}
        onClick={select}
        onKeyDown={({ key }) => key === 'Enter' && select()}
        {...highlighting(store, bodiesOf(subject))}
        onFocus={({ currentTarget }) => currentTarget.closest<HTMLElement>('.list')?.focus()}
      >
        <span className="name">{label}</span>{' '}
        <span className="state" data-state={state}>
          {state}
        </span>{' '}
        <span className="group">
          {group !== undefined && <Swatch color={colorAt(group)} />}
          {groups}
        </span>
      </div>
    )
  },
)

function List({ subjects }: { subjects: readonly Subject[] }) {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const selected = useDevtools((state) => state.selected)
  const edited = new Set(useDevtools((state) => state.edits).map(({ field }) => field.target))
  const { scroller, indices, reveal } = useVisibleRows(subjects.length, ROW_HEIGHT)
  const current = selected ? subjects.indexOf(selected) : -1
  const revealed = useRef<Subject>(undefined)
  useEffect(() => {
    if (current >= 0 && revealed.current !== selected) reveal(current)
    revealed.current = selected
  })
  function onKeyDown(event: KeyboardEvent) {
    const move = { ArrowDown: 1, ArrowUp: -1, PageDown: PAGE, PageUp: -PAGE, Home: -Infinity, End: Infinity }[event.key]
    if (!move) return
    event.preventDefault()
    store.setState({ selected: subjects[Math.max(0, Math.min(current + move, subjects.length - 1))] })
  }
  return (
    <div
      ref={scroller}
      className="list"
      role="listbox"
      aria-label="Bodies, joints, vehicles and characters"
      aria-activedescendant={indices.includes(current) ? `subject-${current}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: subjects.length * ROW_HEIGHT }}>
        {indices.map((row) => {
          const subject = subjects[row]
          return (
            <Option
              key={row}
              subject={subject}
              index={row}
              count={subjects.length}
              label={labelOf(world, subject)}
              state={stateOf(subject)}
              groups={groupsText(world, subject)}
              isSelected={row === current}
              isEdited={edited.has(subject)}
            />
          )
        })}
      </div>
    </div>
  )
}

export function BodiesPanel() {
  const world = useLiveWorld()
  const [query, setQuery] = useState('')
  const { collisionObjects, constraints, vehicles, characters } = world
  const subjects = useMemo(
    () => search(world, [collisionObjects, constraints, vehicles, characters], query),
    [world, collisionObjects, constraints, vehicles, characters, query],
  )
  return (
    <>
      <div className="pane listing">
        <div className="search">
          <input
            type="search"
            aria-label="Search"
            placeholder="Search by name, shape, state or group"
            value={query}
            onChange={(event) => setQuery(event.target.value)}
          />
          <span className="count">{subjects.length.toLocaleString('en')}</span>
        </div>
        {subjects.length > 0 ? (
          <List subjects={subjects} />
        ) : (
          <Hint>{query ? 'Nothing matches.' : 'The world is empty.'}</Hint>
        )}
      </div>
      <Pane label="Inspector">
        <Inspector />
      </Pane>
    </>
  )
}
