import type { Transform } from 'carom'
import { Matrix4, type Object3D, Quaternion, Vector3 } from 'three'

const ONES = /* @__PURE__ */ new Vector3(1, 1, 1)
const pose = { position: /* @__PURE__ */ new Vector3(), quaternion: /* @__PURE__ */ new Quaternion() }
const matrix = /* @__PURE__ */ new Matrix4()

/** The pose that `read` fills in, as a matrix that is good until the next call. */
export function matrixOf(read: (target: Transform) => unknown): Matrix4 {
  read(pose)
  return matrix.compose(pose.position, pose.quaternion, ONES)
}

export function setLocalMatrix({ position, quaternion, scale }: Object3D, local: Matrix4): void {
  // What is scaled to nothing has no inverse, and keeps the transform that it had.
  if (local.determinant() !== 0) local.decompose(position, quaternion, scale)
}
