/** What Carom throws for input it cannot use. The call that throws it has changed nothing. */
export class CaromError extends Error {
  override name = 'CaromError'
}

const LONGEST = 80

function spell(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'function') return 'a function'
  if (typeof value !== 'object' || value === null) return String(value)
  if (depth > 1) return '...'
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.prototype.slice.call(value, 0, 8) as unknown[]
    return `[${items.map((item) => spell(item, depth + 1)).join(', ')}]`
  }
  const fields = Object.entries(value).slice(0, 6)
  return `{ ${fields.map(([key, item]) => `${key}: ${spell(item, depth + 1)}`).join(', ')} }`
}

/** A value as a short piece of an error message. */
export function describe(value: unknown): string {
  const text = spell(value, 0)
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}...` : text
}

export function reject(name: string, expected: string, value: unknown): never {
  throw new CaromError(`${name} must be ${expected}, but is ${describe(value)}`)
}
