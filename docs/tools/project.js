import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))

/** The package's entries: the name that each is imported by, and its built files. */
export const ENTRIES = Object.entries(manifestOf(ROOT).exports)
  .filter(([, files]) => files.types)
  .map(([path, files]) => ({ name: `carom${path.slice(1)}`, types: files.types, code: files.default }))

/** The compiler's errors in some of a program's files, as text. */
export function typeErrors(program, isChecked) {
  const errors = program
    .getSourceFiles()
    .filter((file) => isChecked(file.fileName))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => ROOT, getNewLine: () => '\n' }
  return ts.formatDiagnostics([...program.getOptionsDiagnostics(), ...errors], host)
}
