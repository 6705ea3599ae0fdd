import { readFileSync } from 'node:fs'
import { defineConfig } from 'tsdown'

/**
 * Libraries that are built in, with their licence files. glTF Transform names node:fs in a class that we do not use.
 * As a dependency, that would stop plain esbuild from bundling us for browsers.
 */
const BUILT_IN = { '@gltf-transform/core': 'LICENSE.md', 'property-graph': 'LICENSE' }

function licencesOf({ moduleIds }) {
  return Object.entries(BUILT_IN)
    .filter(([name]) => moduleIds.some((id) => id.replaceAll('\\', '/').includes(`/node_modules/${name}/`)))
    .map(([name, file]) => `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}*/`)
    .join('\n')
}

/** What `carom` loads at once: all of the engine but for its formats, and what it imports on demand. */
function isOfEngineEntry(id) {
  const path = id.replaceAll('\\', '/').split('/packages/engine/')[1] ?? ''
  return (
    /(?<!\.d)\.ts$/.test(path) &&
    !/formats\/|kernel-shared|threads\/(crew|worker)|decompose\/(?!index|decompose-convex)/.test(path)
  )
}

export default defineConfig({
  entry: {
    index: 'packages/engine/src/index.ts',
    formats: 'packages/engine/src/formats/index.ts',
    react: 'packages/react/src/index.ts',
    devtools: 'packages/devtools/src/index.ts',
  },
  platform: 'neutral',
  target: 'es2022',
  dts: true,
  sourcemap: true,
  deps: { onlyBundle: Object.keys(BUILT_IN), neverBundle: [/^node:/] },
  // Most of the time to the first step goes in reading and parsing, so the engine is one file, with no comments.
  // Its messages are ASCII, which decodes faster. Lines and names stay, for stack traces.
  minify: { compress: false, mangle: { keepNames: true }, codegen: { removeWhitespace: false } },
  outputOptions: {
    postFooter: licencesOf,
    comments: { annotation: true, jsdoc: false },
    codeSplitting: { groups: [{ name: 'engine', test: isOfEngineEntry }] },
  },
})
