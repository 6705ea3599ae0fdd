'use client'

export { type DevtoolsInsets, type DevtoolsOptions, mountDevtools } from './mount'
export type { DevtoolsView } from './overlay/view'
export { PhysicsDevtools, type PhysicsDevtoolsProps } from './physics-devtools'
