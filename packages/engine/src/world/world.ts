import { type DebugModes, drawWorld } from '../debug/draw'
import type { DebugDrawer } from '../debug/pen'
import { addScene, type Scene } from '../scene/add-scene'
import type { SceneFile } from '../scene/format'
import { readScene } from '../scene/read'
import { writeScene } from '../scene/write'
import type { WorldOptions } from '../simulation/dynamics-world'
import { ActorWorld } from './actor-world'

/** Rigid bodies, joints, vehicles and characters, moved through time. */
export class World extends ActorWorld {
  /** Adds every body and joint of a scene and takes its gravity; or throws, having added none. */
  addScene(scene: Scene): void {
    addScene(this, scene)
  }

  /** Draws the world as lines, at the simulated poses. */
  debugDraw(drawer: DebugDrawer, modes: DebugModes = {}): void {
    drawWorld(this, this.vehicles, drawer, modes)
  }

  /** The world as a scene file. Callbacks cannot be saved; the file's `warnings` say what was left out. */
  toJSON(): SceneFile {
    return writeScene(this)
  }

  /** A new world from a scene file or its text. `options` give it what no file can, such as callbacks and threads. */
  static fromJSON(json: unknown, options: WorldOptions = {}): World {
    return readScene(json, (all) => new World(all), options)
  }
}
