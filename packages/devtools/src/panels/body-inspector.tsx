import { type CollisionObject, CompoundShape, ConvexHullShape, RigidBody, type Shape } from 'carom'
import { useState } from 'react'
import { bodyField, namingOf, sleepField, stateField } from '../store/fields'
import { isDynamic, plural, short } from '../store/subjects'
import { FilterRows } from './filter-rows'
import { Hint, Links, Section } from './parts'
import { CheckRow, ChoiceRow, Fact, NumberRow, NumbersRow } from './rows'
import { useLiveWorld } from './use-devtools'

const MOST_ITEMS = 30
const LONGEST_TEXT = 2000
const SHAPE_FACTS = ['halfExtents', 'radius', 'halfHeight', 'axis', 'normal', 'offset', 'columns', 'rows', 'margin']

const spell = (value: unknown): string =>
  typeof value === 'object' && value
    ? Object.values(value).map(spell).join(', ')
    : typeof value === 'number'
      ? short(value)
      : String(value)

function partsOf(shape: Shape): { shape: Shape }[] {
  if (shape instanceof CompoundShape) return [...shape.children]
  return ['shape', 'a', 'b'].flatMap((key) => (key in shape ? [{ shape: Reflect.get(shape, key) }] : []))
}

function ShapeTree({ node: { shape, ...placing }, isRoot = false }: { node: { shape: Shape }; isRoot?: boolean }) {
  const [isOpen, setOpen] = useState(isRoot)
  const parts = partsOf(shape)
  const own = SHAPE_FACTS.map((key) => [key, Reflect.get(shape, key)]).filter(([, value]) => value)
  const facts = [...own, ...Object.entries(placing)]
    .filter(([key]) => key !== 'quaternion')
    .map(([key, value]) => `${key} ${spell(value)}`)
  if (shape instanceof ConvexHullShape) facts.unshift(plural(shape.points.length / 3, 'vertex', 'vertices'))
  if ('triangleCount' in shape) facts.unshift(plural(Number(shape.triangleCount), 'triangle'))
  if (shape instanceof CompoundShape) facts.unshift(plural(parts.length, 'child', 'children'))
  const line = (
    <>
      <strong>{shape.type}</strong> <span className="muted">{facts.join(' · ')}</span>
    </>
  )
  if (parts.length === 0) return <div className="leaf">{line}</div>
  return (
    <details
      open={isOpen}
      onToggle={(event) => event.target === event.currentTarget && setOpen(event.currentTarget.open)}
    >
      <summary>{line}</summary>
      {isOpen &&
        [...parts.slice(0, MOST_ITEMS).entries()].map(([place, part]) => <ShapeTree key={place} node={part} />)}
      {parts.length > MOST_ITEMS && <Hint>and {parts.length - MOST_ITEMS} more</Hint>}
    </details>
  )
}

function ContactList({ body }: { body: CollisionObject }) {
  const world = useLiveWorld()
  const manifolds = world.getManifolds(body)
  return (
    <Section title="Contacts">
      {manifolds.length === 0 && <Hint>It touches nothing.</Hint>}
      {[...manifolds.slice(0, MOST_ITEMS).entries()].map(([place, { bodyA, bodyB, contacts }]) => (
        <div key={place} className="item">
          <Links to={[bodyA === body ? bodyB : bodyA]} />
          <span className="muted">
            {plural(contacts.length, 'point')}, {short(Math.max(0, ...contacts.map(({ depth }) => depth)) * 1000, 2)} mm
            deep
          </span>
          <span className="fact">
            {short(
              contacts.reduce((sum, { impulse }) => sum + impulse, 0),
              3,
            )}{' '}
            N·s
          </span>
        </div>
      ))}
      {manifolds.length > MOST_ITEMS && <Hint>and {manifolds.length - MOST_ITEMS} more</Hint>}
    </Section>
  )
}

/** Only the first levels, because user data often leads to a whole scene graph. */
function preview(data: unknown, depth = 0): string {
  if (typeof data === 'function') return 'ƒ'
  if (typeof data !== 'object' || data === null)
    return typeof data === 'string' && depth > 0 ? `"${data}"` : String(data)
  if (depth > 2 || ArrayBuffer.isView(data)) return '…'
  const fields = Object.entries(Object.getOwnPropertyDescriptors(data)).filter(([, field]) => field.enumerable)
  const texts = fields
    .slice(0, MOST_ITEMS)
    .map(([key, { value }]) => (Array.isArray(data) ? '' : `${key}: `) + preview(value, depth + 1))
  return Array.isArray(data) ? `[${texts.join(', ')}]` : `{ ${texts.join(', ')} }`
}

export function UserData({ of }: { of: { userData?: unknown } }) {
  if (of.userData === undefined) return null
  return (
    <Section title="User data">
      <pre>{preview(of.userData).slice(0, LONGEST_TEXT)}</pre>
    </Section>
  )
}

function Dynamics({ body }: { body: RigidBody }) {
  const world = useLiveWorld()
  const field = (key: string) => bodyField(world, body, key)
  const number = (label: string, key: keyof RigidBody & string, unit?: string) => (
    <NumberRow label={label} unit={unit} field={field(key)} value={Number(body[key])} />
  )
  const check = (label: string, key: 'canSleep' | 'ccd' | 'sensor') => (
    <CheckRow label={label} field={field(key)} value={body[key]} />
  )
  return (
    <>
      <Section title="Material">
        {number('Friction', 'friction')}
        {number('Restitution', 'restitution')}
        {number('Rolling resistance', 'rollingFriction')}
        {check('Sensor', 'sensor')}
        {isDynamic(body) && check('Continuous', 'ccd')}
      </Section>
      <Section title="Body">
        <ChoiceRow label="Type" field={field('type')} value={body.type} choices={['dynamic', 'kinematic', 'static']} />
        {isDynamic(body) && (
          <>
            {number('Mass', 'mass', 'kg')}
            <NumbersRow label="Centre" unit="m" field={field('centerOfMass')} values={{ ...body.getCenterOfMass() }} />
            <Fact label="Inertia" unit="kg·m²" value={body.getInertia()} />
            {number('Gravity scale', 'gravityScale')}
            {number('Linear damping', 'linearDamping')}
            {number('Angular damping', 'angularDamping')}
          </>
        )}
      </Section>
      {isDynamic(body) && (
        <Section title="Sleep">
          <CheckRow label="Asleep" field={sleepField(world, body)} value={body.sleeping} />
          {check('Can sleep', 'canSleep')}
        </Section>
      )}
    </>
  )
}

export function BodyInspector({ body }: { body: CollisionObject }) {
  const world = useLiveWorld()
  const naming = namingOf(world, body)
  const state = (label: string, key: string, value: object, unit?: string) => (
    <NumbersRow label={label} unit={unit} field={stateField(body, naming, key)} values={{ ...value }} />
  )
  const isBody = body instanceof RigidBody
  const attached = isBody
    ? [
        ...world.getConstraints(body).slice(0, MOST_ITEMS),
        ...world.vehicles.filter(({ chassis }) => chassis === body),
        ...world.characters.filter((each) => each.body === body),
      ]
    : []
  return (
    <>
      <Section title="Pose">
        {state('Position', 'position', body.getPosition(), 'm')}
        {state('Quaternion', 'quaternion', body.getQuaternion())}
        {isBody && body.type !== 'static' && state('Velocity', 'linearVelocity', body.getLinearVelocity(), 'm/s')}
        {isBody && body.type !== 'static' && state('Spin', 'angularVelocity', body.getAngularVelocity(), 'rad/s')}
      </Section>
      {isBody && <Dynamics body={body} />}
      <Section title="Filter">
        <FilterRows body={body} />
      </Section>
      <Section title="Shape">
        {body.shape ? <ShapeTree node={{ shape: body.shape }} isRoot /> : <Hint>It has none.</Hint>}
      </Section>
      <ContactList body={body} />
      {attached.length > 0 && (
        <Section title="Attached">
          <div className="item">
            <Links to={attached} />
          </div>
        </Section>
      )}
    </>
  )
}
