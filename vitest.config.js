import { defineConfig } from 'vitest/config'
import { aliases } from './scripts/aliases.js'

export default defineConfig({
  resolve: { alias: aliases },
  test: {
    include: ['{packages/*,examples,docs}/test/**/*.test.{js,jsx,ts,tsx}'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
