import { RigidBody, type RigidBodyChanges, type Shape, type World } from 'carom'
import { Matrix4, type Object3D, Quaternion, Vector3 } from 'three'
import { type BodyLink, bodyLinks } from '../events/links'
import { BODY_EVENT_PROPS, type BodyEventProps } from '../events/types'
import { applyTransform, hasRotation, readRotation, readScale, readVector } from '../transforms/read'
import type { Space } from '../transforms/space'
import { type BodyOptionProps, changedPose, SETTING_PROPS, STAND_IN_MASS, setVelocities } from './body-props'
import type { Host } from './host'
import { diffProps } from './node'

export interface InstanceShape {
  readonly shape: Shape | undefined
  readonly colliders: BodyLink['colliders']
}

/** What an instance needs from its element. */
export interface InstanceHome {
  readonly host: Host
  readonly object: Object3D
  readonly isMounted: boolean
  readonly space: Space
  shapeFor(stretch: Matrix4): InstanceShape
}

const SETTINGS: ReadonlySet<string> = /* @__PURE__ */ new Set(SETTING_PROPS)
const EVENTS: ReadonlySet<string> = /* @__PURE__ */ new Set(BODY_EVENT_PROPS)
const point = /* @__PURE__ */ new Vector3()
const turn = /* @__PURE__ */ new Quaternion()

const only = (names: ReadonlySet<string>, changes: object) =>
  Object.fromEntries(Object.entries(changes).filter(([name]) => names.has(name)))

/** One body of `<InstancedRigidBodies>`. */
export class Instance implements BodyLink {
  readonly body = new RigidBody({ mass: STAND_IN_MASS })
  readonly stretch = new Matrix4()
  instanceId = 0
  entries = 0
  colliders: BodyLink['colliders']
  props: BodyOptionProps = {}
  readonly #home: InstanceHome
  readonly #applied = new Map<string, unknown>()
  /** As last given, in the element's space. */
  readonly #local = { position: new Vector3(), quaternion: new Quaternion(), scale: new Vector3(1, 1, 1) }
  #isNew = true
  #isInWorld = false

  constructor(home: InstanceHome) {
    this.#home = home
    bodyLinks.set(this.body, this)
  }

  get world(): World {
    return this.#home.host.world
  }

  get object(): Object3D {
    return this.#home.object
  }

  get handlers(): BodyEventProps {
    return this.#home.isMounted && this.#isInWorld ? this.props : {}
  }

  /** With `isReshaped`, the element's own shape or space has changed. */
  apply(props: BodyOptionProps, isReshaped: boolean): void {
    const { body } = this
    const names = [...new Set([...Object.keys(props), ...this.#applied.keys()])].filter((name) => name !== 'userData')
    const changes: BodyOptionProps = diffProps({ names }, props, this.#applied) ?? {}
    if (props.userData !== this.props.userData) body.userData = props.userData
    this.props = props
    if ('name' in changes) body.name = props.name ?? ''
    this.#home.host.events.expect(only(EVENTS, changes))
    const pose = changedPose(props, changes)
    if (this.#isNew) applyTransform(this.#local, props)
    if (pose.position !== undefined) readVector('position', pose.position, this.#local.position)
    if (hasRotation(pose)) readRotation(pose, this.#local.quaternion)
    const settings: RigidBodyChanges = only(SETTINGS, changes)
    if (this.#isNew || isReshaped || 'scale' in changes || hasRotation(pose)) this.#reshape(settings)
    if (Object.keys(settings).length > 0) this.#configure(settings)
    this.move(this.#isNew || pose.position !== undefined, this.#isNew || hasRotation(pose))
    setVelocities(body, changes)
    this.#isNew = false
    if (body.shape) this.#enter()
    else this.leave()
  }

  /** To the pose last given. A kinematic body travels there. */
  move(withPosition: boolean, withRotation: boolean): void {
    if (!withPosition && !withRotation) return
    const { space } = this.#home
    const pose = {
      position: withPosition ? space.pointToWorld(this.#local.position, point) : undefined,
      quaternion: withRotation ? space.rotationToWorld(this.#local.quaternion, turn) : undefined,
    }
    if (this.#isInWorld && this.body.type === 'kinematic') this.body.moveTo(pose)
    else this.body.setPose(pose)
  }

  leave(): void {
    if (!this.#isInWorld) return
    this.#isInWorld = false
    this.world.removeRigidBody(this.body)
  }

  #enter(): void {
    if (this.#isInWorld) return
    this.world.addRigidBody(this.body)
    this.#isInWorld = true
    this.entries++
  }

  #reshape(settings: RigidBodyChanges): void {
    const { quaternion, scale } = this.#local
    const stretch = this.#home.space.stretchOf(quaternion, readScale(this.props.scale, scale), this.stretch)
    const { shape, colliders } = this.#home.shapeFor(stretch)
    this.colliders = colliders
    if (this.#isNew || shape !== this.body.shape) settings.shape = shape
  }

  #configure(settings: RigidBodyChanges): void {
    const { mass } = this.props
    const shape = 'shape' in settings ? settings.shape : this.body.shape
    if (!shape) settings.mass = STAND_IN_MASS
    else if (!this.body.shape) settings.mass = mass
    this.body.set(settings)
  }
}
