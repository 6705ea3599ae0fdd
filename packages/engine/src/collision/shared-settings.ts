import type { Shape } from '../shapes/shape'

type Settings = { readonly shape: Shape | undefined }

const lastOfShape = new WeakMap<Shape, Settings>()

/** Settings that hold these are not remembered, or the shape would keep the user's objects alive. */
const USER_OBJECTS = ['motionState', 'contactFilter', 'materialCallback', 'frictionModel']

function covers<T extends object>(a: T, b: T): boolean {
  for (const key in a) if (!(key in b) || a[key] !== b[key]) return false
  return true
}

/** Bodies of one shape are mostly made alike, and settings never change in place, so such bodies share one copy. */
export function shareSettings<T extends Settings>(settings: T): T {
  const { shape } = settings
  if (!shape || USER_OBJECTS.some((key) => settings[key as keyof T])) return settings
  const last = lastOfShape.get(shape) as T | undefined
  if (last && covers(settings, last) && covers(last, settings)) return last
  lastOfShape.set(shape, settings)
  return settings
}
