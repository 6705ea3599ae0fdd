// Fails where an import points up the layers, or where files import each other in a circle.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'

const ENGINE = 'packages/engine/src'

/** Lowest first. A file may import from its own folder and from the layers below it. */
const LAYERS = [
  ['packages/engine/generated'],
  ...['math', 'kernel', 'threads shapes', 'collision decompose', 'dynamics', 'constraints', 'simulation']
    .concat('vehicle character ragdoll', 'debug scene', 'world', 'index.ts', 'formats')
    .map((layer) => layer.split(' ').map((folder) => `${ENGINE}/${folder}`)),
  ['packages/react/src'],
  ['packages/devtools/src'],
  ['examples/src'],
]
const KERNEL = 'packages/engine/kernel'
const ENTRIES = {
  carom: `${ENGINE}/index.ts`,
  'carom/formats': `${ENGINE}/formats/index.ts`,
  'carom/react': 'packages/react/src/index.ts',
  'carom/devtools': 'packages/devtools/src/index.ts',
}
const NOT_IN_ENGINE = /^(react|react-dom|three|zustand|@react-three\/.*)(\/|$)/
const IMPORT = /(?:\bfrom|\bimport)\s*\(?\s*'([^']+)'/g

const within = (file, folder) => file === folder || file.startsWith(`${folder}/`)
const folderOf = (file) => LAYERS.flat().find((folder) => within(file, folder))
const layerOf = (file) => LAYERS.findIndex((layer) => layer.includes(folderOf(file)))

function resolve(file, specifier) {
  if (!specifier.startsWith('.')) return ENTRIES[specifier]
  const base = posix.join(posix.dirname(file), specifier)
  return ['.ts', '.tsx', '/index.ts'].map((ending) => base + ending).find(existsSync)
}

const problems = []
const graph = new Map()
for (const root of [KERNEL, ENGINE, 'packages/react/src', 'packages/devtools/src', 'examples/src']) {
  for (const name of readdirSync(root, { recursive: true }).filter((each) => /\.tsx?$/.test(each))) {
    const file = posix.join(root, name.replaceAll('\\', '/'))
    const specifiers = [...readFileSync(file, 'utf8').matchAll(IMPORT)].map(([, specifier]) => specifier)
    const targets = specifiers.map((specifier) => resolve(file, specifier)).filter(Boolean)
    graph.set(file, targets)
    if (root !== KERNEL && layerOf(file) < 0) problems.push(`${file} is in no layer`)
    for (const specifier of specifiers) {
      if (root === ENGINE && NOT_IN_ENGINE.test(specifier)) problems.push(`${file} imports ${specifier}`)
    }
    for (const target of targets) {
      const isBelow = folderOf(target) === folderOf(file) || layerOf(target) < layerOf(file)
      const isAllowed = root === KERNEL ? within(target, KERNEL) : isBelow && !within(target, KERNEL)
      if (!isAllowed) problems.push(`${file} imports ${target}, which is not below it`)
    }
  }
}

const finished = new Set()
function visit(file, path) {
  if (path.includes(file)) problems.push(`A cycle: ${[...path.slice(path.indexOf(file)), file].join(' → ')}`)
  if (path.includes(file) || finished.has(file)) return
  for (const target of graph.get(file) ?? []) visit(target, [...path, file])
  finished.add(file)
}
for (const file of graph.keys()) visit(file, [])

console.log(problems.join('\n') || `The imports of ${graph.size} files point one way.`)
process.exit(problems.length > 0 ? 1 : 0)
