import type { ExtrasReader } from '../common/extras'
import type { ShapeCache } from '../common/shapes'
import type { ColladaDocument } from './document'
import type { Geometries } from './geometry'
import type { Nodes } from './nodes'
import type { Space } from './space'

/** What reading a body or a joint needs from the rest of the file. */
export interface Context {
  readonly document: ColladaDocument
  readonly space: Space
  readonly nodes: Nodes
  readonly cache: ShapeCache
  readonly geometries: Geometries
  /** Only in files that we wrote. */
  readonly extras: ExtrasReader | undefined
}
