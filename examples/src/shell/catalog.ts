import { type Demo, GROUPS } from '../kit/demo'

export interface Entry {
  /** The file's name, and the link's. */
  id: string
  demo: Demo
  source: string
}

const modules = import.meta.glob<Demo>('../demos/*.tsx', { import: 'default' })
const sources = import.meta.glob<string>('../demos/*.tsx', { query: '?raw', import: 'default', eager: true })

const LAST = Number.MAX_SAFE_INTEGER

const inMenuOrder = ({ demo: a }: Entry, { demo: b }: Entry) =>
  GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) ||
  (a.order ?? LAST) - (b.order ?? LAST) ||
  a.title.localeCompare(b.title)

async function load(path: string): Promise<Entry[]> {
  try {
    return [{ id: path.replace(/^.*\/|\.tsx$/g, ''), demo: await modules[path](), source: sources[path] }]
  } catch (error) {
    console.error(`The demo ${path} did not load:`, error)
    return []
  }
}

/** Every demo in the folder. One that fails to load is reported, and does not take the others with it. */
export async function loadCatalog(): Promise<Entry[]> {
  return (await Promise.all(Object.keys(modules).map(load))).flat().sort(inMenuOrder)
}
