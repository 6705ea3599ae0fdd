// Props are compared by value, so that an inline array or object is no change.

/** Longer lists are data, such as heights. They are kept by reference, so a change to one needs a new array. */
const LONGEST_COPIED = 64

type Fields = Record<string, unknown>

const isList = (value: object): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value)
const isPlain = (value: object) => Object.getPrototypeOf(value) === Object.prototype

/** Three's vectors, quaternions and angles, as lists. */
function unwrap(value: object): object {
  const { isVector2, isVector3, isQuaternion, isEuler } = value as Fields
  return isVector2 || isVector3 || isQuaternion || isEuler ? (value as { toArray(): unknown[] }).toArray() : value
}

/** A copy that later changes to the value do not reach. */
export function remember(given: unknown): unknown {
  if (typeof given !== 'object' || given === null) return given
  const value = unwrap(given)
  if (isList(value))
    return value.length > LONGEST_COPIED ? value : (Array.isArray(value) ? value : Array.from(value)).map(remember)
  return isPlain(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, remember(item)])) : value
}

export function isSame(first: unknown, second: unknown): boolean {
  if (first === second || Object.is(first, second)) return true
  if (typeof first !== 'object' || typeof second !== 'object' || first === null || second === null) return false
  const a = unwrap(first)
  const b = unwrap(second)
  if (isList(a) && isList(b)) {
    if (a.length !== b.length) return false
    for (let index = 0; index < a.length; index++) if (!isSame(a[index], b[index])) return false
    return true
  }
  if (!isPlain(a) || !isPlain(b)) return false
  return Object.keys({ ...a, ...b }).every((key) => isSame((a as Fields)[key], (b as Fields)[key]))
}
