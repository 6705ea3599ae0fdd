// The package as its users get it: packed, and installed in an empty folder. It needs `npm run build` first.
import { execFileSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core'
import * as esbuild from 'esbuild'
import { publint } from 'publint'
import ts from 'typescript'
import * as vite from 'vite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { describeInBrowser, launchBrowser, openPage } from '../../scripts/browser.js'
import { ENTRIES, manifestOf, ROOT, typeErrors } from '../tools/project.js'

const MOST_BYTES = 150_000
const PEERS = [...Object.keys(manifestOf(ROOT).peerDependencies), '@types/react', '@types/react-dom', '@types/three']

const app = realpathSync(mkdtempSync(join(tmpdir(), 'carom-app-')))
const installed = join(app, 'node_modules', 'carom')
let tarball

const npm = (cwd, ...words) =>
  execFileSync('npm', [...words, '--ignore-scripts'], { cwd, encoding: 'utf8', shell: process.platform === 'win32' })
const install = (...names) => npm(app, 'install', '--prefer-offline', '--no-audit', '--no-fund', ...names)
const node = (...words) => execFileSync(process.execPath, words, { cwd: app, encoding: 'utf8' }).trim()

/** The text that a page loads at once, and what it loads on demand. */
async function bundle(contents, options) {
  const settings = { bundle: true, format: 'esm', outdir: 'out', write: false, metafile: true, logLevel: 'silent' }
  const result = await esbuild.build({
    ...settings,
    absWorkingDir: app,
    stdin: { contents, resolveDir: app },
    ...options,
  })
  expect(result.warnings).toEqual([])
  const first = new Set(['out/stdin.js'])
  for (const name of first)
    for (const { kind, path } of result.metafile.outputs[name].imports) if (kind === 'import-statement') first.add(path)
  const isFirst = (file) => [...first].some((name) => join(app, name) === file.path)
  const textOf = (files) => files.map((file) => file.text).join('\n')
  return { first: textOf(result.outputFiles.filter(isFirst)), all: textOf(result.outputFiles) }
}

async function buildWithVite(name, contents) {
  const input = join(app, name)
  writeFileSync(input, contents)
  const build = { write: false, rolldownOptions: { input } }
  const { output } = await vite.build({ root: app, configFile: false, logLevel: 'error', build })
  return output.map((chunk) => chunk.code).join('\n')
}

beforeAll(() => {
  const { name, version } = manifestOf(ROOT)
  npm(ROOT, 'pack', '--silent', '--pack-destination', app)
  tarball = join(app, `${name}-${version}.tgz`)
  cpSync(new URL('app', import.meta.url), app, { recursive: true })
  writeFileSync(join(app, 'package.json'), '{ "private": true, "type": "module" }')
  install(tarball)
})

afterAll(() => rmSync(app, { recursive: true, force: true }))

describe('alone', () => {
  test('it brings neither React nor three', () => {
    expect(PEERS.filter((name) => existsSync(join(app, 'node_modules', name)))).toEqual([])
  })

  test('it drops a ball in Node, and decomposes a mesh', () => {
    const { falling, resting, parts, formats } = JSON.parse(node('drop.js'))
    expect(falling).toBeCloseTo(10 - 9.81 / 2, 1)
    expect(resting).toBeCloseTo(0.5, 2)
    expect(parts).toBe(2)
    expect(formats).toContain('importGltf')
  })

  test('require.resolve finds every entry', () => {
    for (const { name, code } of ENTRIES)
      expect(node('--input-type=commonjs', '-p', `require.resolve('${name}')`)).toBe(join(installed, code))
  })

  test('publint finds nothing', async () => {
    const { messages } = await publint({ pkgDir: installed, pack: false, level: 'warning' })
    expect(messages).toEqual([])
  })

  test('the types resolve for bundlers and for modules in Node', async () => {
    const { problems } = await checkPackage(createPackageFromTarballData(readFileSync(tarball)))
    expect(problems.filter(({ resolutionKind }) => !['node10', 'node16-cjs'].includes(resolutionKind))).toEqual([])
  })

  test('source maps lead back to the three packages', () => {
    const maps = readdirSync(join(installed, 'dist')).filter((name) => name.endsWith('.js.map'))
    const sources = maps
      .flatMap((name) => JSON.parse(readFileSync(join(installed, 'dist', name), 'utf8')).sources)
      .join()
    for (const name of ['engine', 'react', 'devtools']) expect(sources).toContain(`packages/${name}/src/`)
  })

  test('the libraries that are built in keep their licences', () => {
    const formats = readFileSync(join(installed, 'dist', 'formats.js'), 'utf8')
    for (const name of ['@gltf-transform/core', 'property-graph'])
      expect(formats).toMatch(new RegExp(`/\\*! ${name}\\s[^*]*Permission is hereby granted`))
  })

  test(`all of 'carom' is at most ${MOST_BYTES / 1000} kB, minified and gzipped`, async () => {
    const { first } = await bundle("export * from 'carom'", { minify: true, splitting: true })
    const bytes = gzipSync(first).length
    console.log(`carom: ${(bytes / 1000).toFixed(1)} kB`)
    expect(first).toContain('AGFzbQ')
    expect(bytes).toBeLessThanOrEqual(MOST_BYTES)
  })
})

describe('with its peers', () => {
  beforeAll(() => {
    install(...PEERS.map((name) => `${name}@${manifestOf(join(ROOT, 'node_modules', name)).version}`))
  })

  test.each(ENTRIES)('$name loads in Node, and bundles for browsers under plain esbuild', async ({ name }) => {
    const names = node('--input-type=module', '-e', `console.log(Object.keys(await import('${name}')).join())`)
    const { all } = await bundle(`export * from '${name}'`)
    const exported = all.slice(all.lastIndexOf('export {'))
    for (const each of names.split(',')) expect(exported).toMatch(new RegExp(`\\b${each}\\b`))
  })

  test.each(ENTRIES)("$name starts with 'use client' only if it needs React", ({ name, code }) => {
    const hasDirective = /^["']use client["']/.test(readFileSync(join(installed, code), 'utf8'))
    expect(hasDirective).toBe(['carom/react', 'carom/devtools'].includes(name))
  })

  test('the types compile with skipLibCheck off', () => {
    const options = {
      strict: true,
      noEmit: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
    }
    const program = ts.createProgram(
      ENTRIES.map(({ types }) => join(installed, types)),
      options,
    )
    expect(typeErrors(program, (file) => file.includes('/node_modules/carom/'))).toBe('')
  })

  describe('what an app does not import', () => {
    /** Text that survives minifying, and is in that part alone. */
    const MARKS = { devtools: 'carom-devtools', formats: 'KHR_physics_rigid_bodies', decomposeConvex: '1.4387' }
    const marksIn = (text) => Object.keys(MARKS).filter((part) => text.includes(MARKS[part]))
    const keep = (names, entry) => `import { ${names} } from '${entry}'; globalThis.kept.push(${names});`
    const engineApp = keep('World, RigidBody, BoxShape', 'carom')
    const reactApp = keep('Physics, RigidBody', 'carom/react')

    test('is there when it is imported', async () => {
      const everything =
        keep('decomposeConvex', 'carom') + keep('importGltf', 'carom/formats') + keep('mountDevtools', 'carom/devtools')
      expect(marksIn((await bundle(everything, { minify: true })).all)).toEqual(Object.keys(MARKS))
    })

    test('is left out by esbuild and by Vite', async () => {
      expect(marksIn((await bundle(engineApp, { minify: true })).all)).toEqual([])
      expect(marksIn(await buildWithVite('engine-app.js', engineApp))).toEqual([])
    })

    test("is not loaded with a React scene, though colliders='decompose' can ask for it", async () => {
      expect(marksIn((await bundle(reactApp, { splitting: true })).first)).toEqual([])
      expect(marksIn(await buildWithVite('react-app.js', reactApp))).toEqual(['decomposeConvex'])
    })

    test('includes the kernel for threads, until a world asks for them', async () => {
      const { first, all } = await bundle(engineApp, { splitting: true })
      expect([first, all].map((text) => text.match(/AGFzbQ/g).length)).toEqual([1, 2])
    })
  })

  describeInBrowser('under Vite, with no plugin or setting', () => {
    const local = { root: app, configFile: false, logLevel: 'error' }
    const address = { host: '127.0.0.1', port: 0 }
    const SERVERS = {
      'the dev server': async () => (await vite.createServer({ ...local, server: address })).listen(),
      'a build': async () => (await vite.build(local)) && vite.preview({ ...local, preview: address }),
    }

    test.each(Object.keys(SERVERS))('%s shows a ball that falls into a decomposed bowl', async (name) => {
      const [browser, server] = await Promise.all([launchBrowser(), SERVERS[name]()])
      try {
        const { page, errors } = await openPage(browser, { viewport: { width: 200, height: 200 } })
        await page.goto(server.resolvedUrls.local[0])
        await Promise.race([
          page.waitForFunction('window.seen', null, { timeout: 90_000 }),
          page.waitForEvent('pageerror', { timeout: 0 }),
        ])
        expect(errors).toEqual([])
        const { height, colour } = await page.evaluate('window.seen')
        expect(height).toBeCloseTo(-0.7, 1)
        expect(colour).toEqual([255, 0, 0, 255])
      } finally {
        await browser.close()
        await server.close()
      }
    })
  })
})
