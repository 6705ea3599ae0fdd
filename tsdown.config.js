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
  outputOptions: { banner: licencesOf },
})
