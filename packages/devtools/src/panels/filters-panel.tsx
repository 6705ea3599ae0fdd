import type { CollisionObject, World } from 'carom'
import { memo, useState } from 'react'
import { MARKS } from '../overlay/draw'
import { change } from '../store/edits'
import { explain, type Fix } from '../store/explainer'
import { attempt, messageOf, putInPair } from '../store/store'
import { labelOf, short } from '../store/subjects'
import { distanceBetween } from '../store/survey'
import { FilterRows } from './filter-rows'
import { Matrix } from './matrix'
import { Button, Hint, Icon, IconButton, Pane, Section, Swatch } from './parts'
import { highlighting, useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'

/** A longer menu gets a search box. */
const MOST_OPTIONS = 100

function matching(world: World, query: string): [CollisionObject, number][] {
  const found: [CollisionObject, number][] = []
  for (const [index, body] of world.collisionObjects.entries()) {
    if (labelOf(world, body, index).toLowerCase().includes(query.toLowerCase())) found.push([body, index])
    if (found.length === MOST_OPTIONS) break
  }
  return found
}

const Picker = /* @__PURE__ */ memo(({ slot }: { slot: 0 | 1 }) => {
  const store = useDevtoolsStore()
  const { world, hasView } = store.getState()
  const bodies = useDevtools((state) => state.world.collisionObjects)
  const body = useDevtools((state) => state.pair[slot])
  const isNext = useDevtools((state) => state.slot === slot)
  const [query, setQuery] = useState('')
  const name = `Body ${'AB'[slot]}`
  const isLong = bodies.length > MOST_OPTIONS
  const options = matching(world, isLong ? query : '')
  const current = body ? bodies.indexOf(body) : -1
  if (body && current >= 0 && !options.some(([other]) => other === body)) options.unshift([body, current])
  return (
    <div className="picker">
      <Swatch color={MARKS.pair[slot]} />
      {isLong && (
        <input
          type="search"
          aria-label={`Search for ${'AB'[slot]}`}
          placeholder="Search"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
      )}
      <select
        aria-label={name}
        value={current}
        onChange={(event) => putInPair(store, bodies[Number(event.target.value)], slot)}
      >
        <option value={-1}>{name}…</option>
        {options.map(([option, index]) => (
          <option key={index} value={index}>
            {labelOf(world, option, index)}
          </option>
        ))}
      </select>
      {hasView && (
        <IconButton
          icon="pick"
          label={`Pick ${'AB'[slot]} in the scene`}
          aria-pressed={isNext}
          onClick={() => store.setState({ slot })}
        />
      )}
    </div>
  )
})

function distanceText(distance: number): string {
  if (Math.abs(distance) < 0.002) return 'They are touching'
  return distance > 0 ? `They are ${short(distance, 3)} m apart` : `They overlap by ${short(-distance, 3)} m`
}

function Verdicts({ a, b }: { a: CollisionObject; b: CollisionObject }) {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  let found: { verdicts: ReturnType<typeof explain>; distance: number | undefined }
  try {
    found = { verdicts: explain(world, a, b), distance: a === b ? undefined : distanceBetween(a, b) }
  } catch (error) {
    return <p className="error">One of the app’s callbacks threw: {messageOf(error)}</p>
  }
  const { verdicts, distance } = found
  const blocks = verdicts.filter(({ passes }) => !passes)
  function lift({ changes }: Fix, button: HTMLElement) {
    // The button is about to go, and the focus should stay near.
    button.closest<HTMLElement>('.pane')?.focus({ preventScroll: true })
    attempt(store, () => {
      for (const [field, value] of changes) change(store, field, value)
    })
  }
  return (
    <>
      <p className={blocks.length > 0 ? 'verdict blocked' : 'verdict'}>
        <strong role="status">{blocks.length > 0 ? 'They cannot collide' : 'They can collide'}</strong>
        {distance !== undefined && <span>{distanceText(distance)}</span>}
      </p>
      <ul className="rules" aria-label="Rules">
        {[...blocks, ...verdicts.filter(({ passes }) => passes)].map(({ rule, passes, text, fix }) => (
          <li key={rule} data-passes={passes}>
            <span role="img" aria-label={passes ? 'Passes' : 'Blocks'}>
              <Icon name={passes ? 'pass' : 'block'} />
            </span>
            <span className="text">{text}</span>
            {fix && (
              <Button data-primary onClick={(event) => lift(fix, event.currentTarget)}>
                {fix.label}
              </Button>
            )}
          </li>
        ))}
      </ul>
    </>
  )
}

function Explainer() {
  const world = useLiveWorld()
  const hasView = useDevtools((state) => state.hasView)
  const [a, b] = useDevtools((state) => state.pair).map((body) => (body && world.has(body) ? body : undefined))
  return (
    <>
      <Section title="Why don't these collide?">
        <div className="pickers">
          <Picker slot={0} />
          <Picker slot={1} />
        </div>
        {a && b ? (
          <Verdicts a={a} b={b} />
        ) : (
          <Hint>
            Choose two bodies{hasView && ', or click them in the scene'}, to read each rule’s verdict on them.
          </Hint>
        )}
      </Section>
      {[a, b].map(
        (body, slot) =>
          body && (
            <Section key={slot === 0 ? 'a' : 'b'} title={`Filter of ${labelOf(world, body)}`}>
              <FilterRows body={body} />
            </Section>
          ),
      )}
    </>
  )
}

function FilteredPairs() {
  const store = useDevtoolsStore()
  const { world } = store.getState()
  const isSurveyed = useDevtools((state) => state.isSurveyed)
  const filtered = useDevtools((state) => state.contacts.filtered)
  return (
    <Section title="Overlapping, but filtered out">
      {filtered.length === 0 && <Hint>{isSurveyed ? 'None right now.' : 'Looking…'}</Hint>}
      <ul className="pairs" aria-label="Filtered pairs">
        {filtered.map(({ pair, reason }) => (
          <li key={pair.map((body) => world.collisionObjects.indexOf(body)).join()}>
            <button type="button" onClick={() => store.setState({ pair, slot: 0 })} {...highlighting(store, pair)}>
              <strong>
                {labelOf(world, pair[0])} and {labelOf(world, pair[1])}
              </strong>
              <span>{reason}</span>
            </button>
          </li>
        ))}
      </ul>
    </Section>
  )
}

export function FiltersPanel() {
  return (
    <>
      <Pane label="Groups" kind="fit">
        <Matrix />
      </Pane>
      <Pane label="Overlaps" kind="narrow">
        <FilteredPairs />
      </Pane>
      <Pane label="Explainer">
        <Explainer />
      </Pane>
    </>
  )
}
