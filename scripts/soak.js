// npm run soak -- [minutes = 20] [first seed]
// Runs the trials of packages/engine/test/soak on new seeds, on a kernel that keeps its assertions.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { aliases } from './aliases.js'

const [minutes = 20, firstSeed = Math.floor(Math.random() * 1e9)] = process.argv.slice(2).map(Number)
if (!(minutes > 0 && Number.isInteger(firstSeed))) {
  console.error('Usage: npm run soak -- [minutes] [first seed]')
  process.exit(2)
}

async function loadTrials(folder) {
  const env = { ...process.env, CAROM_KERNEL: 'checked' }
  execFileSync(process.execPath, ['packages/engine/tools/build-kernel.js', '--out', folder], { env, stdio: 'inherit' })
  const setup = (bundler) => {
    bundler.onResolve({ filter: /\/generated\// }, ({ path }) => ({ path: join(folder, `${basename(path)}.ts`) }))
    for (const { find, replacement } of aliases) bundler.onResolve({ filter: find }, () => ({ path: replacement }))
  }
  const outfile = join(folder, 'trials.mjs')
  const entryPoints = ['packages/engine/test/soak/trials.js']
  await build({
    entryPoints,
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    plugins: [{ name: 'checked', setup }],
  })
  return import(pathToFileURL(outfile))
}

const folder = mkdtempSync(join(tmpdir(), 'carom-soak-'))
const { TRIALS, findFault } = await loadTrials(folder).finally(() => rmSync(folder, { recursive: true }))
const faults = new Map()
const end = Date.now() + minutes * 60_000
let seed = firstSeed
console.log(`Soaking for ${minutes} minutes, from seed ${firstSeed}`)
for (; Date.now() < end; seed++) {
  for (const [name, { write, run }] of Object.entries(TRIALS)) {
    const fault = findFault(run, write(seed))
    if (!fault) continue
    const key = `${name}: ${fault.kind}`
    if (!faults.has(key)) console.log(`\n// Seed ${seed} of ${key}\n${fault.report()}`)
    faults.set(key, [...(faults.get(key) ?? []), seed])
  }
  // Lets the memories of finished worlds be freed.
  await new Promise(setImmediate)
}
console.log(`\n${seed - firstSeed} seeds each of ${Object.keys(TRIALS).join(', ')}; ${faults.size} kinds of fault`)
for (const [key, seeds] of faults) console.log(`${seeds.length} × ${key} (seeds ${seeds.slice(0, 5).join(', ')})`)
process.exit(faults.size > 0 ? 1 : 0)
