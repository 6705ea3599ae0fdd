export type { LoadedScene } from './copies'
export { forgetPhysicsScene, type SceneOptions, type SceneSource } from './load'
export { PhysicsScene, type PhysicsSceneProps } from './physics-scene'
