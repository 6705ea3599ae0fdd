import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { aliases } from '../scripts/aliases.js'

/** Cross-origin isolation, which threads need for their shared memory. */
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}

export default defineConfig({
  base: './',
  plugins: [react()],
  resolve: { alias: aliases },
  server: { headers },
  preview: { headers },
  build: { chunkSizeWarningLimit: 2500 },
})
