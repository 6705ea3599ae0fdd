import { ActorWorld } from './actor-world'

/** Rigid bodies, joints, vehicles and characters, moved through time. */
export class World extends ActorWorld {}
