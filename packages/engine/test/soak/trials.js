import { checkHull, checkMesh, writeCloud } from './builders.js'
import { writeScript } from './script.js'
import { runScript } from './stage.js'

export { findFault } from './shrink.js'

/** `write` turns a seed into a list of items, and `run` throws if they show a fault. */
export const TRIALS = {
  calls: { write: (seed) => writeScript(seed, 150), run: runScript },
  hulls: { write: writeCloud, run: checkHull },
  meshes: { write: writeCloud, run: checkMesh },
}
