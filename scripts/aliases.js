import { fileURLToPath } from 'node:url'

const source = (path) => fileURLToPath(new URL(`../packages/${path}/index.ts`, import.meta.url))

/** For Vite: the package's entries, from their sources, so that tests and demos need no bundle. */
export const aliases = [
  { find: /^carom$/, replacement: source('engine/src') },
  { find: /^carom\/formats$/, replacement: source('engine/src/formats') },
  { find: /^carom\/react$/, replacement: source('react/src') },
  { find: /^carom\/devtools$/, replacement: source('devtools/src') },
]
