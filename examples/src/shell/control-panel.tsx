import { useStore } from 'zustand'
import type { Control } from '../kit/controls'
import { useSession } from '../kit/session'

const decimalsOf = (step: number) => Math.max(0, Math.ceil(-Math.log10(step) - 1e-9))

function Field({ name, control }: { name: string; control: Control }) {
  const session = useSession()
  const value = useStore(session.store, (state) => state.values[name])
  const change = (next: Control['initial']) => session.set({ [name]: next })

  switch (control.kind) {
    case 'slider':
      return (
        <label className="field">
          <span>{control.label}</span>
          <input
            type="range"
            min={control.min}
            max={control.max}
            step={control.step}
            value={Number(value)}
            onChange={(event) => change(event.target.valueAsNumber)}
          />
          <small aria-hidden>
            {Number(value).toFixed(decimalsOf(control.step))} {control.unit}
          </small>
        </label>
      )
    case 'toggle':
      return (
        <label className="field">
          <span>{control.label}</span>
          <input type="checkbox" checked={Boolean(value)} onChange={(event) => change(event.target.checked)} />
        </label>
      )
    case 'choice':
      return (
        <div className="field" role="radiogroup" aria-label={control.label}>
          <span>{control.label}</span>
          <div className="options">
            {control.options.map((option) => (
              <label key={option}>
                <input type="radio" name={name} checked={option === value} onChange={() => change(option)} />
                {option}
              </label>
            ))}
          </div>
        </div>
      )
    case 'files':
      return (
        <label className="field">
          <span>{control.label}</span>
          <input
            type="file"
            multiple
            accept={control.accept}
            onChange={({ target: { files } }) => files?.length && change([...files])}
          />
        </label>
      )
  }
}

export function ControlPanel() {
  const controls = Object.entries(useSession().demo.controls ?? {})
  if (controls.length === 0) return null
  return (
    <section className="controls" aria-label="Controls">
      {controls.map(([name, control]) => (
        <Field key={name} name={name} control={control} />
      ))}
    </section>
  )
}
