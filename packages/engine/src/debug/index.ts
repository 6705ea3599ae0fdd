export type { DebugModes } from './draw'
export type { DebugDrawer } from './pen'
export { type ShapeTriangles, triangulateShape } from './triangles'
