import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))

/** One of this folder's pages as a single script, which can run anywhere, even on about:blank. */
export async function bundle(name, mode = 'development') {
  const { outputFiles } = await build({
    entryPoints: [pathOf(name)],
    tsconfig: pathOf('../../../../tsconfig.json'),
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    external: ['carom/formats'],
    bundle: true,
    write: false,
    jsx: 'automatic',
    logLevel: 'error',
  })
  return outputFiles[0].text
}
