import { useRef, useState } from 'react'
import { netEdits, resetAll, revert } from '../store/edits'
import { literal, toCode, toJsx } from '../store/source'
import { attempt } from '../store/store'
import { Button, Hint, IconButton, Pane, Section } from './parts'
import { useDevtools, useDevtoolsStore } from './use-devtools'

const WRITERS = { code: toCode, JSX: toJsx }

const spell = (value: unknown) => (value === undefined ? 'default' : literal(value))

export function EditsPanel() {
  const store = useDevtoolsStore()
  const edits = netEdits(useDevtools((state) => state.edits))
  const [form, setForm] = useState<keyof typeof WRITERS>('code')
  const source = useRef<HTMLPreElement>(null)
  if (edits.length === 0)
    return (
      <Pane label="Changes">
        <Hint>Nothing has been edited. Changes made here are listed, to undo or to copy into your app.</Hint>
      </Pane>
    )

  async function copy(as: keyof typeof WRITERS) {
    setForm(as)
    try {
      await navigator.clipboard.writeText(WRITERS[as](edits))
      store.setState({ notice: { text: `Copied as ${as}.`, isError: false } })
    } catch {
      // A page that is not secure has no clipboard.
      if (source.current) getSelection()?.selectAllChildren(source.current)
      store.setState({
        notice: { text: 'This page may not use the clipboard. Copy the selected text by hand.', isError: false },
      })
    }
  }

  const copiers = (['code', 'JSX'] as const).map((as) => (
    <Button key={as} onClick={() => copy(as)}>
      Copy as {as}
    </Button>
  ))
  return (
    <>
      <Pane label="Changes">
        <Section
          title="Changed here"
          aside={<Button onClick={() => attempt(store, () => resetAll(store))}>Reset all</Button>}
        >
          <ul className="edits">
            {[...edits.entries()].map(([place, { field, before, after }]) => (
              <li key={place}>
                <strong>{field.label}</strong>
                <span className="fact">
                  <del>{spell(before)}</del> → {spell(after)}
                </span>
                <IconButton
                  icon="undo"
                  label={`Revert ${field.label}`}
                  onClick={() => attempt(store, () => revert(store, field))}
                />
              </li>
            ))}
          </ul>
        </Section>
      </Pane>
      <Pane label="Source">
        <Section title={`As ${form}`} aside={<span className="item">{copiers}</span>}>
          <pre ref={source}>{WRITERS[form](edits)}</pre>
        </Section>
      </Pane>
    </>
  )
}
