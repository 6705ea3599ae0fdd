import { useState } from 'react'
import { EVENT_KINDS, MEMORY_CAPS } from '../store/settings'
import { attempt, configure, type LogEntry, refresh } from '../store/store'
import { labelOf, plural } from '../store/subjects'
import { HISTORY, MEGABYTE, recordedBytes, rewind } from '../store/time'
import { Button, Check, Hint, Links, Pane, Section, toggled } from './parts'
import { useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'

const MOST_SHOWN = 60

function Timeline() {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const { recording, memoryCap } = useDevtools((state) => state.settings)
  const { frames } = store.getState()
  const current = Math.max(
    frames.findLastIndex(({ stepCount }) => stepCount <= world.stepCount),
    0,
  )
  const [start, end] = [frames[0]?.time ?? world.time, Math.max(frames.at(-1)?.time ?? 0, world.time)]
  const behind = `${(end - world.time).toFixed(2)} s back`
  const record = (
    <Check checked={recording} onChange={() => configure(store, { recording: !recording })}>
      Record
    </Check>
  )
  return (
    <Section title="Timeline" aside={record}>
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={`Step ${world.stepCount}, ${behind}`}
        min={0}
        max={Math.max(frames.length - 1, 1)}
        value={frames.length > 1 ? current : 1}
        disabled={frames.length < 2}
        onChange={(event) => attempt(store, () => rewind(store, Number(event.target.value)))}
      />
      <div className="scale">
        <span>{start.toFixed(2)} s</span>
        <strong>
          Step {world.stepCount}
          {end > world.time && `, ${behind}`}
        </strong>
        <span>{end.toFixed(2)} s</span>
      </div>
      <div className="item">
        <span>
          {plural(frames.length, 'frame')} in {(recordedBytes(store) / MEGABYTE).toFixed(1)} MB of
        </span>
        <select
          aria-label="Memory cap"
          value={memoryCap}
          onChange={(event) => configure(store, { memoryCap: MEMORY_CAPS[event.target.selectedIndex] })}
        >
          {MEMORY_CAPS.map((cap) => (
            <option key={cap} value={cap}>
              {cap} MB
            </option>
          ))}
        </select>
      </div>
      <Hint>Drag back through the last {HISTORY} seconds, then resume from there. Your edits stay.</Hint>
    </Section>
  )
}

function EventLog() {
  const store = useDevtoolsStore()
  const world = useLiveWorld()
  const events = useDevtools((state) => state.settings.events)
  const [query, setQuery] = useState('')
  const { log } = store.getState()
  const words = query.toLowerCase().split(/\s+/).filter(Boolean)
  const textOf = ({ name, subjects }: LogEntry) =>
    [name, ...subjects.map((subject) => labelOf(world, subject))].join(' ').toLowerCase()
  const shown: LogEntry[] = []
  for (let at = log.length - 1; at >= 0 && shown.length < MOST_SHOWN; at--) {
    const entry = log[at]
    if (
      entry.step <= world.stepCount &&
      events.includes(entry.kind) &&
      words.every((word) => textOf(entry).includes(word))
    )
      shown.push(entry)
  }
  function clear() {
    log.length = 0
    refresh(store)
  }
  return (
    <>
      <div className="search">
        <input
          type="search"
          aria-label="Filter events"
          placeholder="Filter by event or body"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        {EVENT_KINDS.map((kind) => (
          <Check
            key={kind}
            checked={events.includes(kind)}
            onChange={() => configure(store, { events: toggled(events, kind) })}
          >
            {kind}
          </Check>
        ))}
        <Button onClick={clear}>Clear</Button>
      </div>
      {shown.length === 0 && <Hint>No events{query ? ' match' : ' yet'}.</Hint>}
      <ol className="log" aria-label="Events">
        {shown.map(({ id, time, kind, name, subjects, detail }) => (
          <li key={id}>
            <span className="time">{time.toFixed(2)}</span>
            <span className="event" data-kind={kind}>
              {name}
            </span>
            <Links to={subjects} />
            <span className="muted">{detail}</span>
          </li>
        ))}
      </ol>
    </>
  )
}

export function TimePanel() {
  return (
    <>
      <Pane label="Recording">
        <Timeline />
      </Pane>
      <Pane label="Event log">
        <EventLog />
      </Pane>
    </>
  )
}
