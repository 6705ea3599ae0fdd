import { Generic6DofConstraint, type RigidBody, type World } from 'carom'
import { Plane, type Ray, Vector3 } from 'three'

/** In rad/s. The spring is critically damped, and scaled by the body's mass so that all feel alike. */
const FREQUENCY = 25
/** In 1/s. A body held by a corner would otherwise swing for ever. */
const SPIN_DAMPING = 4
const FREE = { linearLower: [1, 1, 1], linearUpper: [0, 0, 0], angularLower: [1, 1, 1], angularUpper: [0, 0, 0] }

/** One body on a spring, which follows a pointer in the plane that faced the camera when it was picked. */
export class Drag {
  readonly body: RigidBody
  readonly #world: World
  readonly #plane: Plane
  readonly #joint: Generic6DofConstraint
  readonly #unsubscribe: () => void

  constructor(world: World, body: RigidBody, point: Vector3, facing: Vector3) {
    const spring = { stiffness: body.mass * FREQUENCY ** 2, damping: 2 * body.mass * FREQUENCY }
    this.body = body
    this.#world = world
    this.#plane = new Plane().setFromNormalAndCoplanarPoint(facing, point)
    this.#joint = new Generic6DofConstraint({
      ...FREE,
      name: 'drag',
      bodyA: body,
      anchor: point,
      springs: { linearX: spring, linearY: spring, linearZ: spring },
    })
    world.addConstraint(this.#joint)
    this.#joint.set({ frameA: this.#joint.getFrameA(), frameB: this.#joint.getFrameB() })
    const spin = new Vector3()
    this.#unsubscribe = world.on('beforeStep', ({ dt }) => {
      if (!body.sleeping) body.setAngularVelocity(body.getAngularVelocity(spin).divideScalar(1 + SPIN_DAMPING * dt))
    })
  }

  follow(ray: Ray): void {
    const position = ray.intersectPlane(this.#plane, new Vector3())
    if (position) this.#joint.set({ frameB: { ...this.#joint.getFrameB(), position } })
  }

  release(): void {
    this.#unsubscribe()
    this.#world.removeConstraint(this.#joint)
  }
}
