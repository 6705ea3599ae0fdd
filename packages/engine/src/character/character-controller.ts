import { BodyRecord } from '../../generated/layout'
import { exposeSettings } from '../collision/collision-object'
import type { ActionHost } from '../dynamics/action'
import { ASLEEP } from '../dynamics/body-record'
import { RigidBody } from '../dynamics/rigid-body'
import { readNonNegative, readObject, readSettings, readVector } from '../math/input'
import { compose, rotate, shortestArc } from '../math/quaternion'
import { Triple } from '../math/triple'
import type { Transform, Vec, Vector3, VectorInput } from '../math/types'
import { AXES, addScaled, dot, equal, normalize, scale, toVector3, ZERO } from '../math/vector'
import { CapsuleShape } from '../shapes/axial'
import type { GroupInput } from '../shapes/record'
import {
  CHARACTER_SCHEMA,
  type CharacterChanges,
  type CharacterControllerOptions,
  type CharacterControllerSettings,
} from './character-settings'
import { CharacterStep } from './character-step'
import { Build, CHARACTER_BODIES } from './senses'
import { Footing } from './walker'

const vecOf = ({ x, y, z }: Triple): Vec => [x, y, z]
const capsuleOf = ({ radius, halfHeight }: CharacterControllerSettings) => new CapsuleShape({ radius, halfHeight })

/** A capsule that walks where it is told to, and falls under the world's gravity. */
export class CharacterController {
  /** The kinematic capsule that sensors, rays and other bodies meet. It joins and leaves a world with the character. */
  readonly body: RigidBody
  declare radius: number
  declare halfHeight: number
  declare stepHeight: number
  declare maxSlope: number
  declare snapDistance: number | undefined
  declare mass: number
  declare pushForce: number
  declare gravityScale: number
  declare group: GroupInput
  declare mask: GroupInput | undefined

  /** @internal Replaced as a whole on each change, so that a snapshot can keep it by reference. */
  settings: CharacterControllerSettings
  /** @internal */
  actionHost: ActionHost | undefined
  readonly #step: CharacterStep
  #build: Build
  /** The gravity that the build was made for. */
  #gravity: Vec | undefined

  static {
    exposeSettings(
      CharacterController,
      Object.keys(CHARACTER_SCHEMA).filter((key) => key !== 'up'),
    )
  }

  constructor(options: CharacterControllerOptions = {}) {
    const { position, motionState, name, userData, walkVelocity, airVelocity } = readObject('options', options)
    const settings = readSettings(CHARACTER_SCHEMA, options)
    const { group, mask } = settings
    const shape = capsuleOf(settings)
    this.settings = settings
    this.body = new RigidBody({ type: 'kinematic', shape, position, group, mask, motionState, name, userData })
    CHARACTER_BODIES.add(this.body)
    this.#step = new CharacterStep(this.body)
    this.#build = new Build(settings, AXES.y)
    this.#rebuild(undefined)
    if (walkVelocity !== undefined) this.setWalkVelocity(walkVelocity)
    if (airVelocity !== undefined) this.launch(airVelocity)
  }

  /** Its body's. */
  get name(): string {
    return this.body.name
  }

  set name(name: string) {
    this.body.name = name
  }

  /** Its body's. */
  get userData(): unknown {
    return this.body.userData
  }

  set userData(userData: unknown) {
    this.body.userData = userData
  }

  /** What its constructor needs to make it again. */
  get options(): Readonly<CharacterControllerSettings & { position: Vec; walkVelocity: Vec; airVelocity: Vec }> {
    const { walkVelocity, footing } = this.#step
    return {
      ...this.settings,
      position: this.body.frame.position,
      walkVelocity: vecOf(walkVelocity),
      airVelocity: this.#inWorldAxes(footing.airVelocity),
    }
  }

  /** Changes several options at once, or none if one is bad. A change of size leaves its feet where they are. */
  set(options: CharacterChanges): void {
    const earlier = this.settings
    const settings = readSettings(CHARACTER_SCHEMA, readObject('options', options), earlier)
    const isResized = settings.radius !== earlier.radius || settings.halfHeight !== earlier.halfHeight
    this.body.set({
      shape: isResized ? capsuleOf(settings) : this.body.shape,
      group: settings.group,
      mask: settings.mask,
    })
    this.settings = settings
    this.#rebuild(this.#gravity)
    if (!isResized || !this.grounded) return
    const growth = settings.radius + settings.halfHeight - earlier.radius - earlier.halfHeight
    this.#step.footing.point.y -= growth
    this.body.setPosition(addScaled(this.body.frame.position, this.#build.up, growth))
  }

  /** Whether it ended the last step on ground that it can stand on. */
  get grounded(): boolean {
    return this.#step.footing.body !== undefined
  }

  /** What it stands on. */
  get groundBody(): RigidBody | undefined {
    return this.#step.footing.body as RigidBody | undefined
  }

  /** A unit vector out of the ground, or zero while it is in the air. */
  getGroundNormal<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.grounded ? this.#inWorldAxes(this.#step.footing.normal) : ZERO, target)
  }

  /** The unit vector along which it stands. */
  getUp<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(this.#build.up, target)
  }

  /** Of the capsule's centre. */
  getPosition<T extends Vector3 = Vector3>(target?: T): T {
    return this.body.getPosition(target)
  }

  /** Teleports it, and ends any fall. */
  setPosition(position: VectorInput): void {
    this.body.setPosition(position)
    this.launch(ZERO)
  }

  /** Its pose between the last two steps, for drawing. */
  getInterpolatedPose(target?: Transform): Transform {
    return this.body.getInterpolatedPose(target)
  }

  /** In m/s: how it really moved in the last step. */
  getLinearVelocity<T extends Vector3 = Vector3>(target?: T): T {
    return this.body.getLinearVelocity(target)
  }

  getWalkVelocity<T extends Vector3 = Vector3>(target?: T): T {
    return toVector3(vecOf(this.#step.walkVelocity), target)
  }

  /** In m/s over its ground, or through the air, until it is set again. The upward part is ignored. */
  setWalkVelocity(velocity: VectorInput): void {
    const next = readVector('walkVelocity', velocity)
    const walk = this.#step.walkVelocity
    if (next[0] === walk.x && next[1] === walk.y && next[2] === walk.z) return
    walk.set(next[0], next[1], next[2])
    const { space, at } = this.body
    if (space?.kernel.ints[at + BodyRecord.node] === ASLEEP) this.body.wake()
  }

  /** Leaves the ground at `speed` m/s, on top of the ground's own velocity. In the air it does nothing, and returns false. */
  jump(speed: number): boolean {
    readNonNegative('speed', speed)
    if (!this.grounded) return false
    const { x, y, z } = this.#step.groundVelocity
    this.launch(this.#inWorldAxes(new Triple().set(x, y + speed, z)))
    return true
  }

  /** Throws it with a velocity in m/s, from the ground or the air: a spring board, a second jump. Walking adds to it. */
  launch(velocity: VectorInput): void {
    const { footing } = this.#step
    this.#build.toOwn(footing.airVelocity.set(...readVector('airVelocity', velocity)))
    footing.body = undefined
    this.body.wake()
  }

  #inWorldAxes(v: Triple): Vec {
    return vecOf(this.#build.toWorld(new Triple().copy(v)))
  }

  #rebuild(gravity: Vec | undefined): void {
    const { settings, body } = this
    const { footing } = this.#step
    const earlier = this.#build
    this.#gravity = gravity
    this.#build = new Build(settings, settings.up ?? normalize(scale(gravity ?? ZERO, -1), earlier.up))
    const { up } = this.#build
    if (equal(up, earlier.up)) return
    this.#build.toOwn(earlier.toWorld(footing.airVelocity))
    if (dot(up, earlier.up) < this.#build.floorCosine) footing.body = undefined
    const { rotation } = body.frame
    body.setQuaternion(compose(shortestArc(rotate(rotation, AXES.y), up), rotation))
  }

  /** @internal */
  get actionBody(): RigidBody {
    return this.body
  }

  /** @internal */
  enter(host: ActionHost): void {
    host.addRigidBody(this.body)
    this.#rebuild(host.gravityVec)
  }

  /** @internal */
  leave(host: ActionHost): void {
    this.#step.footing.body = undefined
    host.removeRigidBody(this.body)
  }

  /** @internal */
  beforeStep(dt: number): void {
    const host = this.actionHost
    if (!host) return
    if (host.gravityVec !== this.#gravity) this.#rebuild(host.gravityVec)
    // It calls contact filters, whose changes to the world must wait until it has moved.
    host.space.stepping = true
    try {
      this.#step.run(host, this.#build, dt)
    } finally {
      host.space.endStep()
    }
  }

  /** @internal */
  save(): () => void {
    const { settings } = this
    const step = this.#step
    const [build, gravity] = [this.#build, this.#gravity]
    const footing = new Footing().copy(step.footing)
    const [walkVelocity, groundVelocity] = [vecOf(step.walkVelocity), vecOf(step.groundVelocity)]
    return () => {
      this.settings = settings
      this.#build = build
      this.#gravity = gravity
      step.footing.copy(footing)
      step.walkVelocity.set(...walkVelocity)
      step.groundVelocity.set(...groundVelocity)
    }
  }
}
