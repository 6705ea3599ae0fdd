import { type DebugModes, drawWorld } from '../debug/draw'
import type { DebugDrawer } from '../debug/pen'
import { addScene, type Scene } from '../scene/add-scene'
import { ActorWorld } from './actor-world'

/** Rigid bodies, joints, vehicles and characters, moved through time. */
export class World extends ActorWorld {
  /** Adds every body and joint of a scene and takes its gravity; or throws, having added none. */
  addScene(scene: Scene): void {
    addScene(this, scene)
  }

  /** Draws the world as lines, at the simulated poses. */
  debugDraw(drawer: DebugDrawer, modes: DebugModes = {}): void {
    drawWorld(this, drawer, modes)
  }
}
