// Ties a ragdoll's parts to the bones of a SkinnedMesh, so that either can move the other.
import { CaromError, type Ragdoll, type RagdollLandmark, type RagdollPartName, type RigidBody } from 'carom'
import { Matrix4, type Object3D, Quaternion, type SkinnedMesh, Vector3 } from 'three'
import { reject } from '../transforms/read'
import { matrixOf } from './poses'

/** For each part, the bone that starts at its joint with the part above, or that bone's name. */
export type BoneMap = Readonly<Record<RagdollPartName, string | Object3D>>

/** The shares of a human's height from ankle to hip to neck, and from neck to crown. */
const [TRUNK_AND_LEG, HEAD] = [0.81, 0.15]
/** In heights. A bone that moves farther in one frame has been placed, not animated. */
const LONGEST_TRAVEL = 0.5

const position = /* @__PURE__ */ new Vector3()
const quaternion = /* @__PURE__ */ new Quaternion()
const scale = /* @__PURE__ */ new Vector3()
const matrix = /* @__PURE__ */ new Matrix4()

type Bones = Record<RagdollPartName, Object3D>

interface Tie {
  readonly body: RigidBody
  readonly bone: Object3D
  /** From the bone to the part, and back. */
  readonly toPart: Matrix4
  readonly toBone: Matrix4
  /** Whether no other tied bone carries it, so that it is moved as well as turned. */
  readonly isRoot: boolean
  readonly rest: Pick<Object3D, 'position' | 'quaternion'>
  /** The bone's world matrix when the part last followed it. */
  readonly followed: Matrix4
}

function findBones({ skeleton }: SkinnedMesh, map: BoneMap, parts: RagdollPartName[]): Bones {
  if (typeof map !== 'object' || map === null) reject('bones', 'an object with a bone for each part', map)
  const find = (part: RagdollPartName) => {
    const given = map[part]
    const bone = skeleton.bones.find((each) => each === given || each.name === given)
    if (bone) return bone
    const problem =
      given === undefined ? 'is missing' : `is not in the mesh${typeof given === 'string' ? `: "${given}"` : ''}`
    throw new CaromError(`bones.${part} ${problem}. Its bones are ${skeleton.bones.map(({ name }) => name).join(', ')}`)
  }
  return Object.fromEntries(parts.map((part) => [part, find(part)])) as unknown as Bones
}

const startOf = (bone: Object3D) => bone.getWorldPosition(new Vector3())

/** Where a forearm or a shin ends: at its farthest child, or else as far on along its own line as the bone above is long. */
function endOf(bone: Object3D, above: Object3D): Vector3 {
  const start = startOf(bone)
  const [farthest] = bone.children.map(startOf).sort((a, b) => b.distanceTo(start) - a.distanceTo(start))
  return farthest && farthest.distanceTo(start) > 0 ? farthest : start.clone().lerp(startOf(above), -1)
}

/** Fits the ragdoll to the bones as they stand. The figure's axes come from them, so a model may face any way. */
function fit(ragdoll: Ragdoll, bones: Bones): void {
  const [leftHip, rightHip, neck] = [bones.leftUpperLeg, bones.rightUpperLeg, bones.head].map(startOf)
  const hips = leftHip.clone().lerp(rightHip, 0.5)
  const up = neck.clone().sub(hips).normalize()
  const forward = leftHip.clone().sub(rightHip).cross(up).normalize()
  if (forward.lengthSq() === 0) throw new CaromError('the bones of the two upper legs and the head lie in one line')
  const frame = new Matrix4().makeBasis(up.clone().cross(forward), up, forward).setPosition(hips)
  const [leftKnee, leftAnkle] = [startOf(bones.leftLowerLeg), endOf(bones.leftLowerLeg, bones.leftUpperLeg)]
  const height = (neck.distanceTo(hips) + leftHip.distanceTo(leftKnee) + leftKnee.distanceTo(leftAnkle)) / TRUNK_AND_LEG
  const points: Record<RagdollLandmark, Vector3> = {
    hips,
    waist: startOf(bones.chest),
    neck,
    crown: neck.clone().addScaledVector(up, height * HEAD),
    leftShoulder: startOf(bones.leftUpperArm),
    leftElbow: startOf(bones.leftLowerArm),
    leftWrist: endOf(bones.leftLowerArm, bones.leftUpperArm),
    rightShoulder: startOf(bones.rightUpperArm),
    rightElbow: startOf(bones.rightLowerArm),
    rightWrist: endOf(bones.rightLowerArm, bones.rightUpperArm),
    leftHip,
    leftKnee,
    leftAnkle,
    rightHip,
    rightKnee: startOf(bones.rightLowerLeg),
    rightAnkle: endOf(bones.rightLowerLeg, bones.rightUpperLeg),
  }
  const inverse = frame.clone().invert()
  const landmarks = Object.entries(points).map(([name, point]) => [name, point.clone().applyMatrix4(inverse)])
  ragdoll.set({ height, landmarks: Object.fromEntries(landmarks) })
  ragdoll.setPose({ position: hips, quaternion: new Quaternion().setFromRotationMatrix(frame) })
}

function depthOf(object: Object3D): number {
  return object.parent ? depthOf(object.parent) + 1 : 0
}

export class Skin {
  readonly #ragdoll: Ragdoll
  readonly #mesh: SkinnedMesh
  readonly #wasCulled: boolean
  /** Each comes after those that carry it. */
  readonly #ties: Tie[]

  constructor(ragdoll: Ragdoll, mesh: SkinnedMesh, map: BoneMap) {
    const parts = Object.keys(ragdoll.parts) as RagdollPartName[]
    const bones = findBones(mesh, map, parts)
    const tied = new Set<Object3D | null>(Object.values(bones))
    const isCarried = ({ parent }: Object3D): boolean => parent !== null && (tied.has(parent) || isCarried(parent))
    fit(ragdoll, bones)
    this.#ties = parts.map((part) => {
      const [body, bone] = [ragdoll.parts[part], bones[part]]
      bone.updateWorldMatrix(true, false)
      const toPart = matrixOf((pose) => body.getInterpolatedPose(pose))
        .clone()
        .invert()
        .multiply(bone.matrixWorld)
      const rest = { position: bone.position.clone(), quaternion: bone.quaternion.clone() }
      const followed = bone.matrixWorld.clone()
      return { body, bone, toPart, toBone: toPart.clone().invert(), isRoot: !isCarried(bone), rest, followed }
    })
    this.#ties.sort((a, b) => depthOf(a.bone) - depthOf(b.bone))
    this.#ragdoll = ragdoll
    this.#mesh = mesh
    this.#wasCulled = mesh.frustumCulled
    // Three culls a mesh by where it first stood.
    mesh.frustumCulled = false
  }

  /** Has the parts that are not dynamic follow their bones. With `teleports`, puts every part there at rest. */
  leadParts(teleports = false): void {
    for (const { body, bone, toBone, followed } of this.#ties) {
      if (body.type === 'dynamic' && !teleports) continue
      bone.updateWorldMatrix(true, false)
      matrix.multiplyMatrices(bone.matrixWorld, toBone).decompose(position, quaternion, scale)
      const distance = body.getPosition(scale).distanceTo(position)
      const isStill = followed.equals(bone.matrixWorld) && distance < this.#ragdoll.height * 1e-3
      if (isStill && !teleports) continue
      followed.copy(bone.matrixWorld)
      if (!teleports && body.type === 'kinematic' && distance < this.#ragdoll.height * LONGEST_TRAVEL) {
        body.moveTo({ position, quaternion })
        continue
      }
      body.setPose({ position, quaternion })
      body.setLinearVelocity([0, 0, 0])
      body.setAngularVelocity([0, 0, 0])
    }
  }

  /** Has the bones of the dynamic parts follow them. */
  leadBones(): void {
    for (const { body, bone, toPart, isRoot } of this.#ties) {
      if (body.type !== 'dynamic') continue
      const local = matrixOf((pose) => body.getInterpolatedPose(pose)).multiply(toPart)
      bone.parent?.updateWorldMatrix(true, false)
      if (bone.parent) local.premultiply(matrix.copy(bone.parent.matrixWorld).invert())
      local.decompose(isRoot ? bone.position : position, bone.quaternion, scale)
    }
  }

  /** Puts the bones back as they were when they were tied. */
  resetBones(): void {
    for (const { bone, rest } of this.#ties) {
      bone.position.copy(rest.position)
      bone.quaternion.copy(rest.quaternion)
    }
  }

  untie(): void {
    this.resetBones()
    this.#mesh.frustumCulled = this.#wasCulled
  }
}
