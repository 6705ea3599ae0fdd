export type { RagdollJointName, RagdollLandmark, RagdollPartName } from './anatomy'
export { Ragdoll, type RagdollOptions, type RagdollSettings } from './ragdoll'
