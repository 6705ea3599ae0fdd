import { defineConfig } from 'vitest/config'
import { aliases } from './scripts/aliases.js'

export default defineConfig({
  resolve: { alias: aliases },
  test: {
    include: ['{packages/*,examples,docs}/test/**/*.test.{js,jsx,ts,tsx}'],
    // The default leaves a core free, which on two cores runs one file at a time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
