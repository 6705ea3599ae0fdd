import { type DragEvent, useMemo, useState } from 'react'
import { useStore } from 'zustand'
import { Session, SessionContext } from '../kit/session'
import type { Entry } from './catalog'
import { ControlPanel } from './control-panel'
import { Failure } from './failure'
import { KeyButtons } from './key-buttons'
import { Readouts } from './readouts'
import { Source } from './source'
import { Stage } from './stage'

interface Props {
  entry: Entry
  wantsSource: boolean
  onWantSource(wants: boolean): void
}

function Switch({ label, isOn, onChange }: { label: string; isOn: boolean; onChange(isOn: boolean): void }) {
  return (
    <button type="button" className="button" aria-pressed={isOn} onClick={() => onChange(!isOn)}>
      {label}
    </button>
  )
}

/** Hands dropped files to the demo's file control, if it has one. */
function dropHandlers({ demo, set }: Session) {
  const [name] = Object.entries(demo.controls ?? {}).find(([, control]) => control.kind === 'files') ?? []
  if (!name) return {}
  return {
    onDragOver: (event: DragEvent) => event.preventDefault(),
    onDrop(event: DragEvent) {
      event.preventDefault()
      if (event.dataTransfer.files.length > 0) set({ [name]: [...event.dataTransfer.files] })
    },
  }
}

export function DemoPage({ entry: { id, demo, source }, wantsSource, onWantSource }: Props) {
  const session = useMemo(() => new Session(demo), [demo])
  const values = useStore(session.store, (state) => state.values)
  const run = useStore(session.store, (state) => state.run)
  const [showsDevtools, setShowsDevtools] = useState(demo.devtools ?? false)
  // There is room beside the canvas for only one of the two.
  const showsSource = wantsSource && !showsDevtools
  const showSource = (shows: boolean) => {
    onWantSource(shows)
    setShowsDevtools(false)
  }

  return (
    <SessionContext value={session}>
      <header className="heading">
        <div>
          <h1>{demo.title}</h1>
          <p>{demo.blurb}</p>
        </div>
        <div className="toolbar">
          <button type="button" className="button" onClick={session.reset}>
            Reset
          </button>
          <Switch label="Devtools" isOn={showsDevtools} onChange={setShowsDevtools} />
          <Switch label="Source" isOn={showsSource} onChange={showSource} />
        </div>
      </header>
      <main className="stage" {...dropHandlers(session)}>
        <Failure attempt={run}>
          <Stage session={session} showsDevtools={showsDevtools} />
          {demo.Overlay && <demo.Overlay {...values} />}
        </Failure>
        <Readouts />
      </main>
      <KeyButtons />
      <aside className="side">
        <ControlPanel />
        {showsSource && <Source name={`${id}.tsx`} code={source} />}
      </aside>
    </SessionContext>
  )
}
