export { CharacterController } from './character-controller'
export type { CharacterControllerOptions, CharacterControllerSettings } from './character-settings'
