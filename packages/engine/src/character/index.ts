export { CharacterController } from './character-controller'
export type { CharacterChanges, CharacterControllerOptions, CharacterControllerSettings } from './character-settings'
