// The public API as lines of text, from the built types: each export, and each member of all that the exports reach.
import { join } from 'node:path'
import ts from 'typescript'
import { ENTRIES, ROOT } from './project.js'

export const REPORT = join(ROOT, 'docs', 'api-report.txt')

const printer = ts.createPrinter({ removeComments: true })

/** On one line, and without the numbers that the bundler adds to names that clash. */
const print = (node) =>
  printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, ' ')
    .replace(/\$\d+|^declare |;$/g, '')

function linesOf(declaration) {
  if (!ts.isClassDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration)) return [print(declaration)]
  const name = print(declaration.name)
  const generics = declaration.typeParameters ? `<${declaration.typeParameters.map(print).join(', ')}>` : ''
  const bases = (declaration.heritageClauses ?? []).map((clause) => print(clause).trim())
  const members = declaration.members.map(print).filter((member) => !/^(#|private )/.test(member))
  const heading = [ts.isClassDeclaration(declaration) ? 'class' : 'interface', name + generics, ...bases].join(' ')
  return [heading, ...members.map((member) => `${name} { ${member} }`)]
}

const isTopLevel = (node) => ts.isVariableDeclaration(node) || (node.parent && ts.isSourceFile(node.parent))

export function describeApi(folder = ROOT) {
  const files = ENTRIES.map(({ types }) => join(folder, types))
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] })
  const checker = program.getTypeChecker()
  const reached = new Set()
  function reach(symbol) {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
    for (const declaration of target?.declarations ?? [])
      if (isTopLevel(declaration) && !program.isSourceFileFromExternalLibrary(declaration.getSourceFile()))
        reached.add(declaration)
  }
  function follow(node) {
    if (ts.isIdentifier(node)) reach(checker.getSymbolAtLocation(node))
    ts.forEachChild(node, follow)
  }
  const exports = ENTRIES.flatMap(({ name }, index) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(files[index])))
    symbols.forEach(reach)
    return symbols.map((symbol) => `'${name}' exports ${symbol.name}`).sort()
  })
  for (const declaration of reached) follow(declaration)
  const byName = (a, b) => print(a.name).localeCompare(print(b.name), 'en')
  return [...exports, ...[...reached].sort(byName).flatMap(linesOf)]
}
