// A human figure as data. It stands on the origin and faces +Z, with Y up and its left towards +X.
import type { Vec } from '../math/types'

type Side = 'left' | 'right'
export type RagdollLandmark =
  'hips' | 'waist' | 'neck' | 'crown' | `${Side}${'Shoulder' | 'Elbow' | 'Wrist' | 'Hip' | 'Knee' | 'Ankle'}`
export type RagdollPartName =
  'pelvis' | 'chest' | 'head' | `${Side}${'UpperArm' | 'LowerArm' | 'UpperLeg' | 'LowerLeg'}`
export type RagdollJointName = 'waist' | 'neck' | `${Side}${'Shoulder' | 'Elbow' | 'Hip' | 'Knee'}`

/** A capsule between two landmarks. Lengths are in body heights. */
export interface PartPlan {
  readonly name: RagdollPartName
  readonly from: RagdollLandmark
  readonly to: RagdollLandmark
  readonly radius: number
  /** How far it reaches before `from` and past `to`, as a forearm does to take in the hand. */
  readonly overhang: readonly [before: number, past: number]
  /** Its share of the mass. */
  readonly share: number
}

/** A joint at the landmark of its name. Angles are in degrees. */
export type JointPlan = {
  readonly name: RagdollJointName
  readonly parent: RagdollPartName
  readonly child: RagdollPartName
} & (
  | {
      /** The middle of the directions that the child can point in. */
      readonly middle: Vec
      /** Half angles: to the front and back, to the sides, and of twist. */
      readonly spans: Vec
    }
  | {
      /** Which way the child folds from straight, and how far. */
      readonly folds: Vec
      readonly most: number
    }
)

const bothSides = <T>(make: (side: Side, outward: number) => T[]): T[] => [...make('left', 1), ...make('right', -1)]

/** In body heights, with the arms held out. */
export const LANDMARKS = /* @__PURE__ */ Object.fromEntries([
  ['hips', [0, 0.52, 0]],
  ['waist', [0, 0.62, 0]],
  ['neck', [0, 0.85, 0]],
  ['crown', [0, 1, 0]],
  ...bothSides<[RagdollLandmark, Vec]>((side, outward) => [
    [`${side}Shoulder`, [outward * 0.115, 0.8, 0]],
    [`${side}Elbow`, [outward * 0.28, 0.8, 0]],
    [`${side}Wrist`, [outward * 0.425, 0.8, 0]],
    [`${side}Hip`, [outward * 0.055, 0.52, 0]],
    [`${side}Knee`, [outward * 0.055, 0.285, 0]],
    [`${side}Ankle`, [outward * 0.055, 0.04, 0]],
  ]),
]) as Readonly<Record<RagdollLandmark, Vec>>

/** Each part comes after the one that it hangs from. */
export const PARTS: readonly PartPlan[] = [
  { name: 'pelvis', from: 'hips', to: 'waist', radius: 0.075, overhang: [0.04, 0.03], share: 0.2 },
  { name: 'chest', from: 'waist', to: 'neck', radius: 0.08, overhang: [0.01, 0], share: 0.28 },
  { name: 'head', from: 'neck', to: 'crown', radius: 0.058, overhang: [0, 0], share: 0.08 },
  ...bothSides<PartPlan>((side) => [
    {
      name: `${side}UpperArm`,
      from: `${side}Shoulder`,
      to: `${side}Elbow`,
      radius: 0.029,
      overhang: [0.02, 0.01],
      share: 0.032,
    },
    {
      name: `${side}LowerArm`,
      from: `${side}Elbow`,
      to: `${side}Wrist`,
      radius: 0.025,
      overhang: [0.01, 0.06],
      share: 0.026,
    },
    {
      name: `${side}UpperLeg`,
      from: `${side}Hip`,
      to: `${side}Knee`,
      radius: 0.044,
      overhang: [0.01, 0.02],
      share: 0.102,
    },
    {
      name: `${side}LowerLeg`,
      from: `${side}Knee`,
      to: `${side}Ankle`,
      radius: 0.034,
      overhang: [0.02, 0.04],
      share: 0.06,
    },
  ]),
]

export const JOINTS: readonly JointPlan[] = [
  { name: 'waist', parent: 'pelvis', child: 'chest', middle: [0, 1, 0.25], spans: [40, 25, 30] },
  { name: 'neck', parent: 'chest', child: 'head', middle: [0, 1, 0], spans: [45, 35, 60] },
  ...bothSides<JointPlan>((side, outward) => [
    {
      name: `${side}Shoulder`,
      parent: 'chest',
      child: `${side}UpperArm`,
      middle: [outward, -0.3, 0.45],
      spans: [75, 90, 60],
    },
    { name: `${side}Elbow`, parent: `${side}UpperArm`, child: `${side}LowerArm`, folds: [0, 0, 1], most: 145 },
    {
      name: `${side}Hip`,
      parent: 'pelvis',
      child: `${side}UpperLeg`,
      middle: [outward * 0.15, -1, 0.8],
      spans: [65, 35, 30],
    },
    { name: `${side}Knee`, parent: `${side}UpperLeg`, child: `${side}LowerLeg`, folds: [0, 0, -1], most: 140 },
  ]),
]
