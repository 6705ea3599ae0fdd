import type { CollisionObject } from '../collision/collision-object'
import { RigidBody } from '../dynamics/rigid-body'
import { readBoolean, readFunction, readList, readObject, readSettings, type Schema } from '../math/input'
import { composeFrames, IDENTITY, toWorld } from '../math/quaternion'
import type { Frame } from '../math/types'
import { addScaled, fromVector3, length } from '../math/vector'
import { cornersOf } from '../shapes/box'
import { CompoundShape } from '../shapes/compound'
import { boundsOf } from '../shapes/hull/polytope'
import type { Shape } from '../shapes/shape'
import type { DynamicsWorld } from '../simulation/dynamics-world'
import type { RaycastVehicle } from '../vehicle'
import { drawJoint } from './joints'
import { outlineOf } from './outline'
import { type DebugDrawer, Pen } from './pen'
import { drawWheels } from './wheels'

/** What `world.debugDraw` draws. */
export interface DebugModes {
  /** Default true. */
  shapes?: boolean
  /** Frames and limits. Default true. */
  joints?: boolean
  /** Each wheel's ray and rim. Default true. */
  wheels?: boolean
  /** Whether sleeping bodies have a colour of their own. Default true. */
  sleep?: boolean
  /** Default false. */
  aabbs?: boolean
  /** Points and normals. Default false. */
  contacts?: boolean
  /** Default false. */
  centersOfMass?: boolean
  /** Where a quarter of a second would take each body, and the axis of its spin. Default false. */
  velocities?: boolean
  /** Draws these alone, with their joints, contacts and wheels. Default all. */
  bodies?: readonly CollisionObject[]
  /** Gives a body's shape its colour, as 0xRRGGBB. By default it follows the body's type and sleep. */
  color?: (body: CollisionObject) => number | undefined
}

const COLORS = {
  dynamic: 0x4ade80,
  asleep: 0x6b8cc7,
  static: 0x9ca3af,
  kinematic: 0xfb923c,
  sensor: 0xe879f9,
  aabb: 0xf87171,
  contact: 0xff3b6b,
  normal: 0xffe14d,
  velocity: 0x22d3ee,
  spin: 0xc084fc,
}
/** In seconds. */
const LOOK_AHEAD = 0.25

const [ON, OFF] = [[readBoolean, true] as const, [readBoolean, false] as const]
const MODE_SCHEMA: Schema<DebugModes> = {
  shapes: ON,
  joints: ON,
  wheels: ON,
  sleep: ON,
  aabbs: OFF,
  contacts: OFF,
  centersOfMass: OFF,
  velocities: OFF,
  bodies: [(name, value) => readList(name, value as CollisionObject[]), undefined],
  color: [readFunction, undefined],
}

function colorOf(body: CollisionObject, showsSleep = true): number {
  if (body.sensor) return COLORS.sensor
  if (!(body instanceof RigidBody)) return COLORS.static
  return showsSleep && body.sleeping ? COLORS.asleep : COLORS[body.type]
}

function drawShape(pen: Pen, shape: Shape, frame: Frame, color: number): void {
  if (!(shape instanceof CompoundShape)) pen.lines(frame, outlineOf(shape), color)
  else for (const leaf of shape.leaves) drawShape(pen, leaf.shape, composeFrames(frame, leaf.frame), color)
}

function drawAabb(pen: Pen, { extent }: Shape, frame: Frame): void {
  const { min, max } = boundsOf(cornersOf(extent.min, extent.max).map((corner) => toWorld(frame, corner)))
  const corners = cornersOf(min, max)
  for (const [at, corner] of corners.entries())
    for (const bit of [1, 2, 4]) if (!(at & bit)) pen.line(corner, corners[at | bit], COLORS.aabb)
}

const sizeOf = (body: CollisionObject) => Math.min(body.shape?.extent.outerRadius ?? 0.5, 1)

function drawMotion(pen: Pen, body: RigidBody, frame: Frame, modes: DebugModes): void {
  const center = body.type === 'dynamic' ? toWorld(frame, fromVector3(body.getCenterOfMass())) : frame.position
  if (modes.centersOfMass && body.type === 'dynamic') pen.axes({ ...frame, position: center }, sizeOf(body) / 2)
  if (!modes.velocities) return
  const [linear, angular] = [fromVector3(body.getLinearVelocity()), fromVector3(body.getAngularVelocity())]
  if (length(linear) > 0) pen.line(center, addScaled(center, linear, LOOK_AHEAD), COLORS.velocity)
  if (length(angular) > 0) pen.line(center, addScaled(center, angular, LOOK_AHEAD * sizeOf(body)), COLORS.spin)
}

function drawContacts(pen: Pen, world: DynamicsWorld, chosen: ReadonlySet<CollisionObject> | undefined): void {
  const manifolds = chosen
    ? [...chosen].flatMap((body) =>
        world.getManifolds(body).filter(({ bodyA }) => bodyA === body || !chosen.has(bodyA)),
      )
    : world.getManifolds()
  for (const { bodyA, bodyB, contacts } of manifolds) {
    const size = Math.min(sizeOf(bodyA), sizeOf(bodyB))
    for (const { point, normal } of contacts) {
      const position = fromVector3(point)
      pen.axes({ position, rotation: IDENTITY }, size / 12, COLORS.contact)
      pen.line(position, addScaled(position, fromVector3(normal), size / 2), COLORS.normal)
    }
  }
}

export function drawWorld(
  world: DynamicsWorld,
  vehicles: readonly RaycastVehicle[],
  drawer: DebugDrawer,
  given: DebugModes,
): void {
  readFunction('drawer.drawLine', readObject('drawer', drawer).drawLine)
  const modes = readSettings(MODE_SCHEMA, readObject('modes', given))
  const chosen = modes.bodies && new Set(modes.bodies.filter((body) => world.has(body)))
  const pen = new Pen(drawer)
  for (const body of chosen ?? world.collisionObjects) {
    const { shape, frame } = body
    if (shape && modes.shapes) drawShape(pen, shape, frame, modes.color?.(body) ?? colorOf(body, modes.sleep))
    if (shape && modes.aabbs && shape.type !== 'plane') drawAabb(pen, shape, frame)
    if (body instanceof RigidBody && (modes.centersOfMass || modes.velocities)) drawMotion(pen, body, frame, modes)
  }
  if (modes.contacts) drawContacts(pen, world, chosen)
  if (modes.wheels) for (const vehicle of vehicles) if (chosen?.has(vehicle.chassis) ?? true) drawWheels(pen, vehicle)
  if (modes.joints) {
    const joints = chosen
      ? new Set([...chosen].flatMap((body) => world.getConstraints(body as RigidBody)))
      : world.constraints
    for (const joint of joints) drawJoint(pen, joint)
  }
}
