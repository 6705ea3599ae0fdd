// Each ts or tsx block is a module of its own, and is checked against the sources.
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { PAGES } from '../tools/pages.js'
import { ROOT, typeErrors } from '../tools/project.js'

const EXTENSIONS = { ts: 'ts', typescript: 'ts', tsx: 'tsx' }
const UNCHECKED = ['js', 'javascript', 'jsx']

const blocksOf = ({ tokens }) => tokens.filter((token) => token.type === 'code')
const languageOf = (block) => block.lang?.split(' ')[0]
const fileOf = (name) => join(ROOT, name).replaceAll('\\', '/')

/** Blank lines come first, so that an error names its line in the page. */
function samplesOf(page) {
  const samples = blocksOf(page).filter((block) => languageOf(block) in EXTENSIONS)
  return samples.map((block, index) => {
    const before = page.text.slice(0, Math.max(page.text.indexOf(block.text), 0)).replace(/[^\n]/g, '')
    return [fileOf(`${page.path}.${index + 1}.${EXTENSIONS[languageOf(block)]}`), before + block.text]
  })
}

const WRONG = [fileOf('docs/wrong.ts'), "import { World } from 'carom'\nnew World().stepSimulation('soon')"]
const samples = new Map([...PAGES.flatMap(samplesOf), WRONG])

const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile)
const options = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
  noUnusedLocals: false,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node', 'vite/client'],
}
const host = ts.createCompilerHost(options)
host.readFile = (name) => samples.get(name) ?? ts.sys.readFile(name)
const program = ts.createProgram([...samples.keys()], options, host)

test.each(PAGES)('the samples in $path compile', (page) => {
  const own = new Map(samplesOf(page))
  expect(typeErrors(program, (file) => own.has(file))).toBe('')
  expect(
    blocksOf(page)
      .map(languageOf)
      .filter((language) => UNCHECKED.includes(language)),
    'Write samples as ts or tsx',
  ).toEqual([])
})

test('a wrong sample would be caught', () => {
  expect(typeErrors(program, (file) => file === WRONG[0])).toMatch(/'string' is not assignable/)
})
