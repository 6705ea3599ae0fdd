// What browser tests share: Chromium, and a Vite server for a page of their own.
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { createServer, mergeConfig } from 'vite'
import { describe, test } from 'vitest'
import { aliases } from './aliases.js'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
]

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)))
const executablePath = [process.env.CHROMIUM ?? '', ...onPath].find(existsSync)

/** `describe`, for tests that need Chromium. Without it they are skipped with a message, or under CI they fail. */
export function describeInBrowser(name, define) {
  if (executablePath) return describe(name, define)
  const message = 'No Chromium was found. Put it on the PATH, or name it in CHROMIUM.'
  test(name, (context) => {
    if (process.env.CI) throw new Error(message)
    console.warn(`Skipping "${name}". ${message}`)
    context.skip(message)
  })
}

export const launchBrowser = () => chromium.launch({ executablePath, args: FLAGS })

/** Serves a folder on a free local port, with `carom` resolved to its sources. */
export async function serve(root, config = {}) {
  const cacheDir = mkdtempSync(join(tmpdir(), 'carom-vite-'))
  const own = { root, cacheDir, logLevel: 'error', resolve: { alias: aliases }, server: { host: '127.0.0.1', port: 0 } }
  const server = await (await createServer(mergeConfig(own, config))).listen()
  return {
    url: server.resolvedUrls.local[0],
    async close() {
      await server.close()
      rmSync(cacheDir, { recursive: true, force: true })
    },
  }
}

/** A new page, and the list that its console errors and uncaught exceptions are added to. */
export async function openPage(browser, options = {}) {
  const page = await (await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options })).newPage()
  const errors = []
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  page.on('pageerror', (error) => errors.push(String(error)))
  return { page, errors }
}
