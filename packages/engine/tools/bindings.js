// Writes the host's view of the kernel: record layouts, enums and the exported functions.

const HEADER = '// Generated from kernel/ by tools/build-kernel.js.\n'
const FUNCTION = /^export function (\w+)\(([^)]*)\): (\w+)/gm

function recordBinding(records, name) {
  const { bytes, offsets } = records.layout(name)
  const words = Object.entries(offsets).map(([field, offset]) => `${field}: ${offset / 4}`)
  return `export const ${name}Record = { words: ${Math.ceil(bytes / 16) * 4}, ${words.join(', ')} } as const`
}

/** Plain objects, unlike TypeScript enums, vanish from a bundle that does not use them. */
function enumBinding(declaration) {
  const [, name] = declaration.match(/enum (\w+)/)
  let next = 0
  const members = [...declaration.matchAll(/^ {2}(\w+)(?: = (1 << )?(\d+))?,/gm)].map(([, member, shift, number]) => {
    const value = number === undefined ? next : shift ? 2 ** Number(number) : Number(number)
    next = value + 1
    return `${member}: ${value}`
  })
  return `export const ${name} = { ${members.join(', ')} } as const`
}

function exportsBinding(sources, exported) {
  const methods = sources
    .flatMap((source) => [...source.matchAll(FUNCTION)])
    .filter(([, name]) => exported.includes(name))
    .map(([, name, parameters, result]) => {
      const typed = [...parameters.matchAll(/(\w+): (\w+)/g)].map(
        ([, parameter, type]) => `${parameter}: ${type === 'bool' ? 'boolean' : 'number'}`,
      )
      return `  ${name}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'}`
    })
  return `export interface KernelExports {\n${methods.join('\n')}\n}`
}

export function layoutModule(records, sources, exported) {
  const parts = [
    ...records.names.map((name) => recordBinding(records, name)),
    ...records.enums.map(enumBinding),
    exportsBinding(sources, exported),
  ]
  return `${HEADER}${parts.join('\n')}\n`
}

export function bytesModule(binary) {
  return `${HEADER}export const kernelBase64: string = '${Buffer.from(binary).toString('base64')}'\n`
}
