// The inspector's rows. Each shows a live value, and refuses a bad one in place.
import { type FunctionComponent, type KeyboardEvent, memo, type ReactNode, useId, useState } from 'react'
import { change, netEdits, revert } from '../store/edits'
import { attempt, type Field, messageOf } from '../store/store'
import { short } from '../store/subjects'
import { IconButton } from './parts'
import { useDevtools, useDevtoolsStore } from './use-devtools'

const DECIMAL = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity)$/i

/** Of a pose or a velocity, whose further digits are the solver's noise. */
const STATE_DECIMALS = 4

interface RowProps {
  label: string
  unit?: string
  field?: Field
}

/** Rounding noise reads as 0. */
const show = (value: number | undefined) => (value === undefined ? '' : Math.abs(value) < 1e-7 ? '0' : short(value, 5))

const lookOf = (props: object) =>
  JSON.stringify(props, (key, value) =>
    key === 'field' ? value.label : typeof value === 'number' ? show(value) : value,
  )

/** Most rows look the same from tick to tick, and rendering an input is what costs. */
export function steady<Props extends { field?: Field }>(component: FunctionComponent<Props>) {
  return memo(component, (last, next) => last.field?.target === next.field?.target && lookOf(last) === lookOf(next))
}

export function Row({ label, unit, field, children, error }: RowProps & { children: ReactNode; error?: ReactNode }) {
  const store = useDevtoolsStore()
  const isEdited = useDevtools(
    ({ edits }) =>
      netEdits(edits.filter((edit) => edit.field.target === field?.target && edit.field.key === field.key)).length > 0,
  )
  return (
    <div className="row" data-edited={isEdited}>
      <span className="label">
        {label} {unit && <span className="unit">{unit}</span>}
      </span>
      <div className="value">{children}</div>
      {field && isEdited && (
        <IconButton
          icon="undo"
          label={`Revert ${label.toLowerCase()}`}
          onClick={() => attempt(store, () => revert(store, field))}
        />
      )}
      {error}
    </div>
  )
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' })
}

/** Returns the function that makes an edit and says whether it was taken, and the message for one that was not. */
function useEditing(field: Field) {
  const store = useDevtoolsStore()
  const id = useId()
  const [error, setError] = useState('')
  function edit(makeValue: () => unknown): boolean {
    try {
      change(store, field, makeValue())
      setError('')
      return true
    } catch (thrown) {
      setError(messageOf(thrown))
      return false
    }
  }
  const message = error && (
    <p ref={reveal} id={id} className="error" role="alert">
      {error}
    </p>
  )
  return { edit, message, errorId: error ? id : undefined, clear: () => setError('') }
}

interface NumberBoxProps {
  label: string
  value: number | undefined
  errorId: string | undefined
  onCommit(text: string): boolean
  onCancel(): void
}

function NumberBox({ label, value, errorId, onCommit, onCancel }: NumberBoxProps) {
  // While it has the focus it holds still, so that a live value does not change under the caret.
  const [held, setHeld] = useState<string>()
  const [draft, setDraft] = useState<string>()
  function commit() {
    setHeld(undefined)
    if (draft !== undefined && onCommit(draft.trim())) setDraft(undefined)
  }
  function onKeyDown({ key }: KeyboardEvent) {
    if (key === 'Enter') commit()
    if (key !== 'Escape') return
    setDraft(undefined)
    onCancel()
  }
  return (
    <input
      type="text"
      autoComplete="off"
      spellCheck={false}
      placeholder="–"
      aria-label={label}
      aria-invalid={draft !== undefined && errorId !== undefined}
      aria-describedby={errorId}
      value={draft ?? held ?? show(value)}
      onChange={(event) => setDraft(event.target.value)}
      onFocus={() => setHeld(show(value))}
      onBlur={commit}
      onKeyDown={onKeyDown}
    />
  )
}

interface NumbersRowProps extends RowProps {
  field: Field
  /** By the name of each box. A lone box has the name ''. */
  values: Record<string, number | undefined>
  /** The field's value for these numbers; it may be one from an earlier render. By default the lone number, or the list of them. */
  combine?(values: Record<string, number | undefined>): unknown
  /** Whether a box may be left empty. */
  isOptional?: boolean
}

export const NumbersRow = /* @__PURE__ */ steady(({ field, values, combine, isOptional, ...row }: NumbersRowProps) => {
  const { edit, message, errorId, clear } = useEditing(field)
  function valueWith(name: string, text: string): unknown {
    if (!DECIMAL.test(text) && !(isOptional && text === ''))
      throw new Error(`${row.label} must be a number, but is "${text}"`)
    const next = { ...values, [name]: text === '' ? undefined : Number(text.replace(/infinity/i, 'Infinity')) }
    return combine ? combine(next) : name === '' ? next[name] : Object.values(next)
  }
  return (
    <Row {...row} field={field} error={message}>
      {Object.entries(values).map(([name, value]) => (
        <span key={name} className="box" data-name={name || undefined}>
          <NumberBox
            label={`${row.label} ${name}`.trim()}
            value={field.isState ? Number(value?.toFixed(STATE_DECIMALS)) : value}
            errorId={errorId}
            onCommit={(text) => edit(() => valueWith(name, text))}
            onCancel={clear}
          />
        </span>
      ))}
    </Row>
  )
})

export function NumberRow({ value, ...row }: Omit<NumbersRowProps, 'values'> & { value: number | undefined }) {
  return <NumbersRow {...row} values={{ '': value }} />
}

export const CheckRow = /* @__PURE__ */ steady(
  ({ label, field, value }: { label: string; field: Field; value: boolean }) => {
    const { edit, message } = useEditing(field)
    return (
      <Row label={label} field={field} error={message}>
        <input
          type="checkbox"
          aria-label={label}
          checked={value}
          onChange={(event) => edit(() => event.target.checked)}
        />
      </Row>
    )
  },
)

export const ChoiceRow = /* @__PURE__ */ steady(
  ({ label, field, value, choices }: { label: string; field: Field; value: string; choices: readonly string[] }) => {
    const { edit, message } = useEditing(field)
    return (
      <Row label={label} field={field} error={message}>
        <select aria-label={label} value={value} onChange={(event) => edit(() => event.target.value)}>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      </Row>
    )
  },
)

/** A value that can only be read. */
export function Fact({ value, ...row }: RowProps & { value: string | number | { x: number; y: number; z: number } }) {
  const parts = typeof value === 'object' ? [value.x, value.y, value.z] : [value]
  return (
    <Row {...row}>
      <span className="fact">{parts.map((part) => (typeof part === 'number' ? show(part) : part)).join(', ')}</span>
    </Row>
  )
}
