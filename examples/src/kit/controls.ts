// The controls that a demo can ask for. Each has an initial value, and its scene gets the current one as a prop.

export interface SliderControl {
  kind: 'slider'
  label: string
  initial: number
  min: number
  max: number
  step: number
  unit?: string
}

export interface ToggleControl {
  kind: 'toggle'
  label: string
  initial: boolean
}

export interface ChoiceControl<Option extends string = string> {
  kind: 'choice'
  label: string
  initial: Option
  options: readonly Option[]
}

export interface FilesControl {
  kind: 'files'
  label: string
  initial: readonly File[]
  accept: string
}

export type Control = (SliderControl | ToggleControl | ChoiceControl | FilesControl) & { resets?: boolean }
export type Controls = Record<string, Control>
export type Values<C extends Controls = Controls> = { [Name in keyof C]: C[Name]['initial'] }

export function slider(
  label: string,
  initial: number,
  range: { min: number; max: number; step?: number; unit?: string },
): SliderControl {
  return { kind: 'slider', label, initial, ...range, step: range.step ?? (range.max - range.min) / 100 }
}

export const toggle = (label: string, initial = false): ToggleControl => ({ kind: 'toggle', label, initial })

/** One of several options, at first the first. */
export function choice<const Option extends string>(label: string, options: readonly Option[]): ChoiceControl<Option> {
  return { kind: 'choice', label, initial: options[0], options }
}

/** Files that the visitor picks, or drops on the canvas. */
export const files = (label: string, accept: string): FilesControl => ({ kind: 'files', label, initial: [], accept })

/** Makes a change of the control start the scene again, in a new world. */
export const resetting = <C extends Control>(control: C): C => ({ ...control, resets: true })
