import type { Physics } from 'carom/react'
import type { ComponentProps, ComponentType } from 'react'
import type { Controls, Values } from './controls'

/** In the order of the menu. */
export const GROUPS = ['Basics', 'Shapes', 'Joints', 'Actors', 'Queries', 'Extending', 'Scale', 'Tools'] as const

export type Triple = [x: number, y: number, z: number]

export interface View {
  position: Triple
  /** Default the origin. */
  target?: Triple
  /** Vertical, in degrees. Default 35. */
  fov?: number
  /** The light and the orbit follow it. Default [0, 1, 0]. */
  up?: Triple
  /** False leaves the camera to the scene; the shadows then follow the camera. Default true. */
  orbit?: boolean
  /** In metres: how far from the target shadows fall. Default 0.7 of the camera's distance. */
  shadowRadius?: number
}

export interface Key {
  label: string
  /** Values of `KeyboardEvent.code`. The first is drawn on the button. */
  codes: readonly string[]
}

type PhysicsProps = Omit<ComponentProps<typeof Physics>, 'children' | 'ref'>
export type FromValues<C extends Controls, T> = T | ((values: Values<C>) => T)

export interface Demo<C extends Controls = Controls> {
  title: string
  group: (typeof GROUPS)[number]
  /** Its place in its group, lowest first. Default last, by title. */
  order?: number
  /** One line on what it shows. */
  blurb: string
  camera: FromValues<C, View>
  controls?: C
  keys?: Record<string, Key>
  /** Props for the <Physics> that the scene is put in. */
  physics?: FromValues<C, PhysicsProps>
  /** Whether the pointer picks up bodies. Default true. */
  drag?: boolean
  /** Whether the devtools start open. Default false. */
  devtools?: boolean
  Scene: ComponentType<Values<C>>
  /** HTML to lay over the canvas. */
  Overlay?: ComponentType<Values<C>>
}

/** Types the scene's props from the controls. */
export const defineDemo = <C extends Controls = Record<never, never>>(demo: Demo<C>): Demo<C> => demo

export function resolve<T extends object | undefined>(setting: FromValues<Controls, T>, values: Values): T {
  return typeof setting === 'function' ? setting(values) : setting
}
