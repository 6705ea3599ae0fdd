// Edits as source code. Whatever a user named goes into it as a string literal, and nowhere else.
import { CollisionObject, Constraint, RaycastVehicle, RigidBody, type World } from 'carom'
import type { Edit, Subject } from './store'
import { listOf } from './subjects'

/** Also escapes what could end a script element, a template or a line. */
const quote = (text: string) =>
  JSON.stringify(text).replace(
    /[<>`$\u2028\u2029]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export function literal(value: unknown): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'number' && value >= 2 ** 31 && value === value >>> 0) return `0x${value.toString(16)}`
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`
  if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'callback' : String(value)
  const fields = Object.entries(value).map(([key, item]) => `${key}: ${literal(item)}`)
  return `{ ${fields.join(', ')} }`
}

export const attribute = (key: string, value: unknown): string =>
  typeof value === 'string' && /^[\w .-]*$/.test(value) ? `${key}="${value}"` : `${key}={${literal(value)}}`

export const hasOwnName = (world: World, subject: Subject): boolean =>
  Boolean(subject.name) && !listOf(world, subject).some((other) => other !== subject && other.name === subject.name)

/** An expression that finds it from `world`: by its name if that is its own, and otherwise by its place. */
export function reference(world: World, subject: Subject): string {
  const isBody = subject instanceof RigidBody
  const list: readonly Subject[] = isBody ? world.bodies : listOf(world, subject)
  const actors = subject instanceof RaycastVehicle ? 'vehicles' : 'characters'
  const objects = isBody ? 'bodies' : 'collisionObjects'
  const key = subject instanceof CollisionObject ? objects : subject instanceof Constraint ? 'constraints' : actors
  if (hasOwnName(world, subject)) return `world.${key}.find(({ name }) => name === ${quote(String(subject.name))})`
  return `world.${key}[${list.indexOf(subject)}]`
}

export const toCode = (edits: readonly Edit[]): string => edits.map(({ field, after }) => field.code(after)).join('\n')

/** The props to put on each element, and an effect for what no prop can say. */
export function toJsx(edits: readonly Edit[]): string {
  const elements = new Map<object, string[]>()
  const rest: string[] = []
  for (const { field, after } of edits) {
    const jsx = field.jsx?.(after)
    if (jsx) elements.set(field.target, [...(elements.get(field.target) ?? [jsx.element]), jsx.prop])
    else rest.push(`  ${field.code(after)}`)
  }
  const effect = ['const world = usePhysics()', 'useEffect(() => {', ...rest, '}, [world])']
  return [...(rest.length > 0 ? effect : []), ...[...elements.values()].map((words) => `;<${words.join(' ')} />`)]
    .join('\n')
    .replace(/^;/, '')
}
