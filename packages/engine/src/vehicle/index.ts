export { RaycastVehicle, type RaycastVehicleOptions, type RaycastVehicleSettings } from './raycast-vehicle'
export { Wheel } from './wheel'
export type { SignedAxis, WheelChanges, WheelOptions, WheelSettings } from './wheel-settings'
