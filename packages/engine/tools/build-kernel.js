// Compiles kernel/ into generated/, or the folder given as --out. --plain-only leaves out the build for threads.
// CAROM_KERNEL=checked keeps assertions; CAROM_KERNEL=named keeps function names.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import asc, { libraryFiles } from 'assemblyscript/asc'
import binaryen from 'assemblyscript/binaryen'
import { bytesModule, layoutModule } from './bindings.js'
import { Records } from './records.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const flavour = process.env.CAROM_KERNEL ?? 'release'
const keepNames = flavour !== 'release'

/** Node 20 does not inline WebAssembly calls, so helpers up to this many instructions are inlined here. */
const INLINE_SIZE = 110
/** The compiler would warn that JavaScript cannot call each function that takes a v128. None is called from there. */
const QUIET = ['--disableWarning', '112']
const FEATURES = 'SIMD128 BulkMemory BulkMemoryOpt SignExt NontrappingFPToInt MutableGlobals Atomics'.split(' ')

const files = new Map(
  readdirSync(join(root, 'kernel'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .sort()
    .map((name) => join(root, 'kernel', name))
    .map((path) => [path, readFileSync(path, 'utf8').replaceAll('\r\n', '\n')]),
)
const sources = [...files.values()]
const records = new Records(sources)
libraryFiles.vector = files.get(join(root, 'kernel', 'prelude', 'operators.ts'))

function checkLayouts(program) {
  for (const { name, nextMemoryOffset, prototype } of program.instancesByName.values()) {
    if (nextMemoryOffset === undefined || prototype.internalName.startsWith('~lib')) continue
    if (records.layout(prototype.name).bytes !== nextMemoryOffset) throw new Error(`The layout of ${name} was misread`)
  }
}

function optimize(binary) {
  const module = binaryen.readBinary(binary)
  module.setFeatures(FEATURES.reduce((bits, name) => bits | binaryen.Features[name], 0))
  binaryen.setOptimizeLevel(3)
  binaryen.setShrinkLevel(0)
  binaryen.setDebugInfo(keepNames)
  binaryen.setLowMemoryUnused(true)
  binaryen.setFlexibleInlineMaxSize(INLINE_SIZE)
  binaryen.setOneCallerInlineMaxSize(INLINE_SIZE * 4)
  binaryen.setAllowInliningFunctionsWithLoops(false)
  module.optimize()
  module.optimize()
  const optimized = module.emitBinary()
  module.dispose()
  return optimized
}

async function compile(flags) {
  let binary
  const common =
    '--runtime stub --enable simd --importMemory --memoryBase 1024 --initialMemory 1 --use abort= -O0 --debug'
  const { error, stderr } = await asc.main(
    ['kernel/index.ts', '--baseDir', root, '-o', 'kernel.wasm', ...common.split(' '), ...flags, ...QUIET],
    {
      readFile(name, base) {
        const source = files.get(resolve(base, name))
        return source === undefined ? null : records.expand(source)
      },
      writeFile(_name, contents) {
        binary = contents
      },
      transforms: [
        class {
          afterCompile() {
            checkLayouts(this.program)
          }
        },
      ],
    },
  )
  if (error) throw new Error(`${stderr.toString()}\n${error.message}`)
  return optimize(binary)
}

const checks = flavour === 'checked' ? [] : ['--noAssert']
const { values: options } = parseArgs({
  options: { out: { type: 'string', default: join(root, 'generated') }, 'plain-only': { type: 'boolean' } },
})
const write = (name, text) => writeFileSync(join(options.out, name), text)
mkdirSync(options.out, { recursive: true })

const plain = await compile(checks)
const exported = WebAssembly.Module.exports(new WebAssembly.Module(plain)).map(({ name }) => name)
write('layout.ts', layoutModule(records, sources, exported))
write('kernel.ts', bytesModule(plain))
if (!options['plain-only']) {
  const shared = await compile([...checks, '--enable', 'threads', '--sharedMemory', '--maximumMemory', '32768'])
  write('kernel-shared.ts', bytesModule(shared))
}
console.log(`kernel (${flavour}): ${plain.length} bytes`)
