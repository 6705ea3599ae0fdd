export type { Scene } from './add-scene'
export type { SceneFile } from './format'
