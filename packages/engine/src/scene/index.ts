export type { Scene } from './add-scene'
