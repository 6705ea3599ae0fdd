// Small pieces that several panels share.
import type { ComponentProps, ReactNode } from 'react'
import { inspect, type Subject } from '../store/store'
import { bodiesOf, labelOf } from '../store/subjects'
import { highlighting, useDevtoolsStore } from './use-devtools'

const ICONS = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3v10M10.5 3v10',
  step: 'M3.5 3.5l6 4.5-6 4.5zM12.5 3v10',
  undo: 'M6 3L3 6l3 3M3 6h6.5a3.5 3.5 0 010 7H6',
  close: 'M4 4l8 8M12 4l-8 8',
  pick: 'M8 1.5v3M8 11.5v3M1.5 8h3M11.5 8h3M8 3.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9z',
  bottom: 'M2 3h12v10H2zM2 9.5h12',
  right: 'M2 3h12v10H2zM10 3v10',
  left: 'M2 3h12v10H2zM6 3v10',
  system: 'M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM8 2.5v11M8 5.5h4M8 8h5M8 10.5h4',
  light:
    'M8 5.5a2.5 2.5 0 100 5 2.5 2.5 0 000-5zM8 1.5V3M8 13v1.5M1.5 8H3M13 8h1.5M3.4 3.4l1 1M11.6 11.6l1 1M3.4 12.6l1-1M11.6 4.4l1-1',
  dark: 'M13 9.5A5.5 5.5 0 016.5 3 5.3 5.3 0 1013 9.5z',
  pass: 'M3.5 8.5l3 3 6-7',
  block: 'M8 2.5a5.5 5.5 0 100 11 5.5 5.5 0 000-11zM4.2 11.8l7.6-7.6',
  warn: 'M8 2.5l6 11H2zM8 6.5v3M8 11.5v.1',
  cube: 'M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6',
}

export type IconName = keyof typeof ICONS

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className={`icon ${name}-icon`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  )
}

export function IconButton({ icon, label, ...props }: { icon: IconName; label: string } & ComponentProps<'button'>) {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...props}>
      <Icon name={icon} />
    </button>
  )
}

export const Button = (props: ComponentProps<'button'>) => <button type="button" className="button" {...props} />

export function Section({ title, aside, children }: { title: string; aside?: ReactNode; children: ReactNode }) {
  return (
    <div className="section">
      <div className="section-head">
        <h2>{title}</h2>
        {aside}
      </div>
      <div className="section-body">{children}</div>
    </div>
  )
}

/** A column that scrolls by itself, and by keyboard too. */
export function Pane({ label, kind = '', children }: { label: string; kind?: string; children: ReactNode }) {
  const focusable = { role: 'group', 'aria-label': label, tabIndex: 0 }
  return (
    <div className={`pane ${kind}`} {...focusable}>
      {children}
    </div>
  )
}

export const Hint = ({ children }: { children: ReactNode }) => <p className="hint">{children}</p>

export const cssColor = (color: number) => `#${color.toString(16).padStart(6, '0')}`

export const Swatch = ({ color }: { color: number }) => (
  <span className="swatch" style={{ background: cssColor(color) }} />
)

export function Check({ children, ...props }: { children: ReactNode } & ComponentProps<'input'>) {
  return (
    <label className="check">
      <input type="checkbox" {...props} />
      {children}
    </label>
  )
}

/** Names that open their inspectors. */
export function Links({ to }: { to: readonly Subject[] }) {
  const store = useDevtoolsStore()
  return to.map((subject, place) => {
    const label = labelOf(store.getState().world, subject)
    const key = `${place} ${label}`
    return (
      <button
        key={key}
        type="button"
        className="link"
        onClick={() => inspect(store, subject)}
        {...highlighting(store, bodiesOf(subject))}
      >
        {label}
      </button>
    )
  })
}

/** A list with an item put in or taken out. */
export const toggled = <T,>(list: readonly T[], item: T): T[] =>
  list.includes(item) ? list.filter((other) => other !== item) : [...list, item]
