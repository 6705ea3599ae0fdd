export { RaycastVehicle, type RaycastVehicleOptions, type RaycastVehicleSettings } from './raycast-vehicle'
export { Wheel } from './wheel'
export type { SignedAxis, WheelOptions, WheelSettings } from './wheel-settings'
