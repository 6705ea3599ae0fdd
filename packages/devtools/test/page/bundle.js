import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const source = (path) => fileURLToPath(new URL(`../../../${path}/src/index.ts`, import.meta.url))

/** One of this folder's pages as a single script, which can run anywhere, even on about:blank. */
export async function bundle(name, mode = 'development') {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(name, import.meta.url))],
    alias: { carom: source('engine'), 'carom/react': source('react'), 'carom/devtools': source('devtools') },
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    bundle: true,
    write: false,
    jsx: 'automatic',
    logLevel: 'error',
  })
  return outputFiles[0].text
}
