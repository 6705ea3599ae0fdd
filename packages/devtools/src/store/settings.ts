// What the panel remembers between visits.
export const STORAGE_KEY = 'carom-devtools'
const VERSION = 1

export const TABS = ['Filters', 'Bodies', 'Scene', 'Time', 'Profiler', 'Advice', 'Edits'] as const
export const DOCKS = ['bottom', 'right', 'left'] as const
export const THEMES = ['system', 'light', 'dark'] as const
export const COLORINGS = ['group', 'island', 'sleep'] as const
export const LAYERS = ['shapes', 'aabbs', 'contacts', 'joints', 'centersOfMass', 'velocities', 'wheels'] as const
export const EVENT_KINDS = ['collisions', 'sensors', 'sleep', 'breaks'] as const
/** In megabytes. */
export const MEMORY_CAPS = [16, 64, 256] as const
/** In pixels. */
export const LEAST_SIZE = { height: 140, width: 320 }

export type Layer = (typeof LAYERS)[number]
export type EventKind = (typeof EVENT_KINDS)[number]

export interface Settings {
  tab: (typeof TABS)[number]
  dock: (typeof DOCKS)[number]
  /** In pixels, when docked at the bottom and at a side. */
  height: number
  width: number
  theme: (typeof THEMES)[number]
  layers: readonly Layer[]
  coloring: (typeof COLORINGS)[number]
  events: readonly EventKind[]
  recording: boolean
  memoryCap: (typeof MEMORY_CAPS)[number]
}

function readStored(): Record<string, unknown> {
  try {
    return Object(JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '{}'))
  } catch {
    // Storage is denied, or holds something else.
    return {}
  }
}

/** Whatever is missing, broken or of another version takes its default. */
export function loadSettings(): Settings {
  const found = readStored()
  const stored = found.version === VERSION ? found : {}
  const one = <T>(key: string, choices: readonly T[], fallback = choices[0]) =>
    choices.find((choice) => choice === stored[key]) ?? fallback
  const some = <T>(key: string, choices: readonly T[], fallback: T[]) => {
    const list = stored[key]
    return Array.isArray(list) ? choices.filter((choice) => list.includes(choice)) : fallback
  }
  const size = (key: 'height' | 'width', fallback: number) =>
    Number.isFinite(stored[key]) ? Math.max(Number(stored[key]), LEAST_SIZE[key]) : fallback
  return {
    tab: one('tab', TABS),
    dock: one('dock', DOCKS),
    height: size('height', 330),
    width: size('width', 460),
    theme: one('theme', THEMES),
    layers: some('layers', LAYERS, []),
    coloring: one('coloring', COLORINGS),
    events: some('events', EVENT_KINDS, ['collisions', 'sensors', 'breaks']),
    recording: one('recording', [true, false]),
    memoryCap: one('memoryCap', MEMORY_CAPS, 64),
  }
}

/** Settings that a newer release stored are left as they are. */
export function saveSettings(settings: Settings): void {
  if (Number(readStored().version) > VERSION) return
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify({ version: VERSION, ...settings }))
  } catch {
    // Without storage, the layout lasts as long as the page.
  }
}
