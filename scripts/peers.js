// Benchmarks compare Carom with other engines, which are installed here on demand and never with the project.
import { execSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const folder = fileURLToPath(new URL('../.peers', import.meta.url))

function isInstalled([name, version]) {
  const manifest = join(folder, 'node_modules', name, 'package.json')
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version
}

/** The path of a file inside an installed peer. */
export const peerFile = (path) => join(folder, 'node_modules', path)

/** Takes exact versions by package name, and returns a function that imports one. React and three come from the project. */
export function installPeers(versions) {
  const loader = join(folder, 'load.js')
  if (!existsSync(loader)) {
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n')
    writeFileSync(loader, 'export default (name) => import(name)\n')
  }
  const missing = Object.entries(versions).filter((entry) => !isInstalled(entry))
  if (missing.length > 0) {
    const packages = missing.map((entry) => entry.join('@')).join(' ')
    execSync(`npm install --prefix . --save-exact --legacy-peer-deps --ignore-scripts ${packages}`, { cwd: folder })
  }
  return async (name) => (await import(pathToFileURL(loader))).default(name)
}
