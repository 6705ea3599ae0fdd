export { type DecomposeOptions, decomposeConvex } from './decompose-convex'
