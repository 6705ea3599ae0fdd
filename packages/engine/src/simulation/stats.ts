import {
  HeapRecord,
  HeapsRecord,
  PairCountsRecord,
  Stage,
  StepStateRecord,
  StorageRecord,
  WorldStateRecord,
} from '../../generated/layout'
import { HEAPS, type Kernel, STEP, WORLD } from '../kernel/kernel'

export type StageName = 'broadphase' | 'narrowphase' | 'islands' | 'solver' | 'integration' | 'continuous'

/** What the last step worked on. */
export interface WorldStats {
  bodies: number
  /** Dynamic bodies that are awake, and kinematic ones that move. */
  awakeBodies: number
  /** Bodies near each other, and those of them with an awake side. */
  pairs: number
  activePairs: number
  /** The manifolds and joints that were solved. */
  manifolds: number
  joints: number
  islands: number
  /** In bytes: the kernel's memory, and the part of it in use. */
  memory: number
  memoryUsed: number
  /** In milliseconds. All 0 unless `world.profiling` is on. */
  stages: Record<StageName, number>
}

export function readStats(kernel: Kernel): WorldStats {
  const { ints, floats } = kernel
  const count = (table: number) => ints[WORLD + table + StorageRecord.count]
  const heaps = [WORLD + WorldStateRecord.heap, HEAPS + HeapsRecord.assets, HEAPS + HeapsRecord.transient]
  const stageMs = (stage: number) =>
    ints[STEP + StepStateRecord.timed] ? floats[STEP + StepStateRecord.stageMs + stage] : 0
  return {
    bodies: ints[WORLD + WorldStateRecord.bodyCount],
    awakeBodies: count(WorldStateRecord.nodes),
    pairs: ints[WORLD + WorldStateRecord.pairs + PairCountsRecord.used],
    activePairs: count(WorldStateRecord.links),
    manifolds: ints[STEP + StepStateRecord.manifoldCount],
    joints: count(WorldStateRecord.jointLinks),
    islands: ints[STEP + StepStateRecord.islandCount],
    memory: kernel.memory.buffer.byteLength,
    memoryUsed: heaps.reduce((bytes, heap) => bytes + ints[heap + HeapRecord.used], 0),
    stages: {
      broadphase: stageMs(Stage.Broadphase),
      narrowphase: stageMs(Stage.Narrowphase),
      islands: stageMs(Stage.Islands),
      solver: stageMs(Stage.Solver),
      integration: stageMs(Stage.Integration),
      continuous: stageMs(Stage.Continuous),
    },
  }
}
