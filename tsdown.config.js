import { defineConfig } from 'tsdown'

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
})
