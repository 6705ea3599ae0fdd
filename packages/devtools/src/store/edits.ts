// The list of what the panel has changed, and the ways to take it back.
import { type Edit, type Field, refresh, type Store } from './store'

/** Enough to outlast what the timeline holds. */
const MOST_UNDONE = 200

const isSameField = (a: Field, b: Field) => a.target === b.target && a.key === b.key

function isEqual(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b
  const keys = new Set([...Object.keys(a), ...Object.keys(b)])
  return [...keys].every((key) => isEqual(Reflect.get(a, key), Reflect.get(b, key)))
}

export const isEdited = (edits: readonly Edit[], field: Field): boolean =>
  edits.some((edit) => isSameField(edit.field, field))

/** One edit for each field, from its first value to its last, without those that ended where they began. */
export function netEdits(edits: readonly Edit[]): Edit[] {
  const net: Edit[] = []
  for (const edit of edits) {
    const at = net.findIndex(({ field }) => isSameField(field, edit.field))
    if (at < 0) net.push(edit)
    else net[at] = { ...edit, before: net[at].before }
  }
  return net.filter(({ before, after }) => !isEqual(before, after))
}

/** Throws the engine's error for a bad value, having changed nothing. */
export function change<T>(store: Store, field: Field<T>, value: T): void {
  const before = field.read()
  field.write(value)
  const after = field.isState ? value : field.read()
  const { edits } = store.getState()
  if (!isEqual(before, after)) refresh(store, { edits: [...edits, { field, before, after }] })
}

function takeBack(store: Store, chosen: readonly Edit[]): void {
  for (const edit of chosen.toReversed()) {
    const { edits, undone } = store.getState()
    // It leaves the list first, so that one that can no longer be undone does not block the rest.
    store.setState({ edits: edits.filter((other) => other !== edit), undone: [...undone, edit].slice(-MOST_UNDONE) })
    edit.field.write(edit.before)
    refresh(store)
  }
}

export const undo = (store: Store): void => takeBack(store, store.getState().edits.slice(-1))

export const resetAll = (store: Store): void => takeBack(store, store.getState().edits)

export function revert(store: Store, field: Field): void {
  const ofField = store.getState().edits.filter((edit) => isSameField(edit.field, field))
  takeBack(store, ofField)
}

/** A recorded frame holds the settings of its time. This brings them back into line with the list of edits. */
export function reapply(store: Store): void {
  const { edits, undone } = store.getState()
  const swaps = [...undone.map(({ field, before, after }) => ({ field, before: after, after: before })), ...edits]
  const wanted: Edit[] = []
  for (const { field, before, after } of swaps.filter((swap) => !swap.field.isState)) {
    const earlier = wanted.findLast((other) => isSameField(other.field, field))
    if (isEqual(earlier ? earlier.after : field.read(), before)) wanted.push({ field, before: field.read(), after })
  }
  for (const { field, after } of netEdits(wanted)) field.write(after)
}
