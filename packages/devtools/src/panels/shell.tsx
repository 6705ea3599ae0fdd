// The docked frame: its resizer, tabs and toolbar.
import { type ComponentType, type KeyboardEvent, type PointerEvent, useEffect, useRef } from 'react'
import { netEdits, undo } from '../store/edits'
import { DOCKS, LEAST_SIZE, type Settings, TABS, THEMES } from '../store/settings'
import { attempt, configure } from '../store/store'
import { setClock, stepOnce } from '../store/time'
import { AdvicePanel } from './advice-panel'
import { BodiesPanel } from './bodies-panel'
import { Boundary } from './boundary'
import { EditsPanel } from './edits-panel'
import { FiltersPanel } from './filters-panel'
import { Icon, IconButton } from './parts'
import { ProfilerPanel } from './profiler-panel'
import { ScenePanel } from './scene-panel'
import { TimePanel } from './time-panel'
import { useDevtools, useDevtoolsStore, useLiveWorld } from './use-devtools'

/** In pixels from each edge of the window. All are 0 while it is closed. */
export interface DevtoolsInsets {
  bottom: number
  left: number
  right: number
}

const PANELS: Record<Settings['tab'], ComponentType> = {
  Filters: FiltersPanel,
  Bodies: BodiesPanel,
  Scene: ScenePanel,
  Time: TimePanel,
  Profiler: ProfilerPanel,
  Advice: AdvicePanel,
  Edits: EditsPanel,
}
const SPEEDS = [1, 0.5, 0.25, 0.1]
const NO_INSETS = { bottom: 0, left: 0, right: 0 }
/** In pixels, for each press of an arrow key. */
const RESIZE_STEP = 24

const after = <T,>(list: readonly T[], item: T, by = 1) => list[(list.indexOf(item) + by + list.length) % list.length]

function Resizer() {
  const store = useDevtoolsStore()
  const settings = useDevtools((state) => state.settings)
  const { dock } = settings
  const key = dock === 'bottom' ? 'height' : 'width'
  const most = Math.max(Math.round((dock === 'bottom' ? innerHeight : innerWidth) * 0.9), LEAST_SIZE[key])
  const resize = (size: number) =>
    configure(store, { [key]: Math.round(Math.min(Math.max(size, LEAST_SIZE[key]), most)) })
  function onPointerMove({ currentTarget, pointerId, clientX, clientY }: PointerEvent) {
    if (currentTarget.hasPointerCapture(pointerId))
      resize({ bottom: innerHeight - clientY, right: innerWidth - clientX, left: clientX }[dock])
  }
  function onKeyDown(event: KeyboardEvent) {
    const keys = { bottom: ['Down', 'Up'], right: ['Right', 'Left'], left: ['Left', 'Right'] }[dock]
    const way = keys.indexOf(event.key.replace('Arrow', ''))
    if (way < 0) return
    event.preventDefault()
    resize(Math.min(settings[key], most) + (way ? RESIZE_STEP : -RESIZE_STEP))
  }
  return (
    <hr
      className="resizer"
      tabIndex={0}
      aria-label="Resize"
      aria-orientation={dock === 'bottom' ? 'horizontal' : 'vertical'}
      aria-valuenow={Math.min(settings[key], most)}
      aria-valuemin={LEAST_SIZE[key]}
      aria-valuemax={most}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    />
  )
}

function Tabs() {
  const store = useDevtoolsStore()
  const current = useDevtools((state) => state.settings.tab)
  const badges: Partial<Record<Settings['tab'], number>> = {
    Filters: useDevtools((state) => state.contacts.filtered.length),
    Advice: useDevtools((state) => state.advice.length),
    Edits: netEdits(useDevtools((state) => state.edits)).length,
  }
  function onKeyDown(event: KeyboardEvent) {
    const moves = {
      ArrowRight: after(TABS, current),
      ArrowLeft: after(TABS, current, -1),
      Home: TABS[0],
      End: TABS.at(-1),
    }
    const tab = moves[event.key as keyof typeof moves]
    if (!tab) return
    event.preventDefault()
    configure(store, { tab })
    event.currentTarget.querySelector<HTMLElement>(`#tab-${tab}`)?.focus()
  }
  return (
    <div role="tablist" aria-label="Panels" onKeyDown={onKeyDown}>
      {TABS.map((tab) => (
        <button
          key={tab}
          type="button"
          role="tab"
          id={`tab-${tab}`}
          aria-selected={tab === current}
          aria-controls="panel"
          tabIndex={tab === current ? 0 : -1}
          onClick={() => configure(store, { tab })}
        >
          {tab}
          {badges[tab] ? (
            <span className={tab === 'Edits' ? 'badge' : 'badge warning'} aria-hidden="true" data-count={badges[tab]} />
          ) : null}
        </button>
      ))}
    </div>
  )
}

function Clock() {
  const store = useDevtoolsStore()
  const { time } = useLiveWorld()
  const { clock } = store.getState()
  const { paused, timeScale } = clock
  return (
    <div className="tools">
      <IconButton
        icon={paused ? 'play' : 'pause'}
        label={paused ? 'Resume' : 'Pause'}
        data-on={paused}
        onClick={() => setClock(store, 'paused', !paused)}
      />
      <IconButton icon="step" label="Step" onClick={() => attempt(store, () => stepOnce(store))} />
      <select
        aria-label="Speed"
        value={timeScale}
        onChange={(event) => setClock(store, 'timeScale', Number(event.target.value))}
      >
        {[...new Set([timeScale, ...SPEEDS])]
          .sort((a, b) => b - a)
          .map((speed) => (
            <option key={speed} value={speed}>
              {speed}×
            </option>
          ))}
      </select>
      <span className="clock">{time.toFixed(2)} s</span>
    </div>
  )
}

function Notice() {
  const store = useDevtoolsStore()
  const notice = useDevtools((state) => state.notice)
  if (!notice) return null
  return (
    <div className={notice.isError ? 'notice error' : 'notice'}>
      <span role={notice.isError ? 'alert' : 'status'}>{notice.text}</span>
      <IconButton icon="close" label="Dismiss" onClick={() => store.setState({ notice: undefined })} />
    </div>
  )
}

function Frame({ onClose, onLayout }: { onClose(): void; onLayout?(insets: DevtoolsInsets): void }) {
  const store = useDevtoolsStore()
  const { tab, dock, theme, width, height } = useDevtools((state) => state.settings)
  const hasEdits = useDevtools((state) => state.edits.length > 0)
  const frame = useRef<HTMLElement>(null)
  useEffect(() => {
    const element = frame.current
    if (!element || !onLayout) return
    const observer = new ResizeObserver(() =>
      onLayout({ ...NO_INSETS, [dock]: dock === 'bottom' ? element.offsetHeight : element.offsetWidth }),
    )
    observer.observe(element)
    return () => {
      observer.disconnect()
      onLayout(NO_INSETS)
    }
  }, [dock, onLayout])
  const Panel = PANELS[tab]
  return (
    <section
      ref={frame}
      className="frame"
      onPointerLeave={() => store.setState({ highlight: undefined })}
      aria-label="Physics devtools"
      data-dock={dock}
      style={dock === 'bottom' ? { height } : { width }}
    >
      <div className="bar">
        <Tabs />
        <Clock />
        <div className="tools end">
          <IconButton icon="undo" label="Undo" disabled={!hasEdits} onClick={() => attempt(store, () => undo(store))} />
          <IconButton
            icon={theme}
            label={`Theme: ${theme}`}
            onClick={() => configure(store, { theme: after(THEMES, theme) })}
          />
          <IconButton
            icon={after(DOCKS, dock)}
            label={`Dock to the ${after(DOCKS, dock)}`}
            onClick={() => configure(store, { dock: after(DOCKS, dock) })}
          />
          <IconButton icon="close" label="Close" onClick={onClose} />
        </div>
      </div>
      <Notice />
      <div key={tab} role="tabpanel" id="panel" aria-labelledby={`tab-${tab}`}>
        <Boundary>
          <Panel />
        </Boundary>
      </div>
      <Resizer />
    </section>
  )
}

export function Shell({ onLayout }: { onLayout?(insets: DevtoolsInsets): void }) {
  const store = useDevtoolsStore()
  const open = useDevtools((state) => state.open)
  const theme = useDevtools((state) => state.settings.theme)
  const root = useRef<HTMLDivElement>(null)
  const wasOpen = useRef(open)
  // The button that was pressed is gone, so the focus goes to what took its place. Mounting takes no focus.
  useEffect(() => {
    if (wasOpen.current !== open)
      root.current?.querySelector<HTMLElement>('.launcher, [role=tab][aria-selected=true]')?.focus()
    wasOpen.current = open
  }, [open])
  return (
    <div ref={root} className="root" data-theme={theme} lang="en" dir="ltr">
      {open ? (
        <Frame onClose={() => store.setState({ open: false, highlight: undefined })} onLayout={onLayout} />
      ) : (
        <button
          type="button"
          className="launcher"
          aria-label="Open physics devtools"
          onClick={() => store.setState({ open: true })}
        >
          <Icon name="cube" /> Physics
        </button>
      )}
    </div>
  )
}
