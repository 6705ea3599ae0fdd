import { DynamicsWorld } from '../simulation/dynamics-world'

/** The part of a World that holds vehicles and characters. */
export class ActorWorld extends DynamicsWorld {}
