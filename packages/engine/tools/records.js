// Reads the kernel's records and enums, so that one definition serves the kernel and the host.
//
// AssemblyScript has no value structs. `@embedded() name!: Type` stores a record inside another, and
// `@embedded(n) name!: Run<Type>` (or `Values<Type>`) stores n of them; both become padding and a getter.

const WORD = 4
const VECTOR = 16
const SCALAR_BYTES = { v128: VECTOR, Vec3: VECTOR, Quat: VECTOR, Wide: VECTOR, u64: 8, f64: 8 }
const RECORD = /^@unmanaged\n(?:export )?class (\w+)(?:<\w+>)?(?: extends (\w+))? \{(?:\}|\n([\s\S]*?)^\})/gm
const FIELD = /^ {2}(?:@embedded\((\w*)\) )?(\w+)!: (\w+)(?:<(\w+)>)?/gm
const OFFSET_OF = /offsetof<(\w+)>\('(\w+)'\)/g
const ENUM = /^export enum (\w+) \{\n([\s\S]*?)^\}/gm

const alignUp = (bytes, alignment) => Math.ceil(bytes / alignment) * alignment

/** Replaces each named count by its value. */
function withCounts(source) {
  return source.replace(/@embedded\(([A-Z_]+)\)/g, (call, name) => {
    const value = source.match(new RegExp(`const ${name} = (\\d+)$`, 'm'))?.[1]
    if (!value) throw new Error(`${call} needs a whole number that is a constant of the same file`)
    return `@embedded(${value})`
  })
}

export class Records {
  #declarations = new Map()
  enums = []

  /** @param {string[]} sources */
  constructor(sources) {
    for (const source of sources) {
      for (const [, name, base, body = ''] of withCounts(source).matchAll(RECORD)) {
        if (this.#declarations.has(name)) throw new Error(`Two kernel records are named ${name}`)
        this.#declarations.set(name, { base, fields: [...body.matchAll(FIELD)] })
      }
      for (const [declaration] of source.matchAll(ENUM)) this.enums.push(declaration)
    }
  }

  get names() {
    return [...this.#declarations.keys()]
  }

  /** A record's size and the byte offset of each field, by the compiler's rule of natural alignment. */
  layout(name) {
    const declaration = this.#declarations.get(name)
    if (!declaration) throw new Error(`${name} is embedded, but is not an @unmanaged class`)
    const layout = declaration.base ? this.layout(declaration.base) : { bytes: 0, offsets: {} }
    for (const [, count, field, type, element] of declaration.fields) {
      const bytes = count === undefined ? (SCALAR_BYTES[type] ?? WORD) : this.#embeddedBytes(count, type, element)
      layout.offsets[field] = alignUp(layout.bytes, Math.min(bytes, VECTOR))
      layout.bytes = layout.offsets[field] + bytes
    }
    return layout
  }

  /** The source with its embedded fields expanded in place, so that line numbers hold. */
  expand(source) {
    return withCounts(source)
      .replace(OFFSET_OF, (call, name, field) => `<usize>${this.layout(name).offsets[field] ?? call}`)
      .replace(FIELD, (declaration, count, field, type, element) => {
        // The compiler takes `!` as a request to trap on address 0, which to us means "none".
        if (count === undefined) return declaration.replace('!', '')
        const fullType = element ? `${type}<${element}>` : type
        const slots = this.#embeddedBytes(count, type, element) / VECTOR
        const padding = Array.from({ length: slots }, (_, slot) => `${field}$${slot}: v128;`).join(' ')
        const address = `changetype<usize>(this) + offsetof<this>('${field}$0')`
        return `  ${padding} @inline get ${field}(): ${fullType} { return changetype<${fullType}>(${address}) }`
      })
  }

  #embeddedBytes(count, type, element) {
    if (count === '') return alignUp(this.layout(type).bytes, VECTOR)
    const stride = type === 'Run' ? alignUp(this.layout(element).bytes, VECTOR) : (SCALAR_BYTES[element] ?? WORD)
    return alignUp(stride * Number(count), VECTOR)
  }
}
