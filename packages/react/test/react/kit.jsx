import { createHeadlessRoot, Physics, PlaneCollider, RigidBody } from 'carom/react'
import { Component, createRef, Fragment, StrictMode } from 'react'
import { Vector3 } from 'three'
import { expect, onTestFinished, vi } from 'vitest'

export const STEP = 1 / 60

/** A headless `<Physics>` that is unmounted when the test ends. Its children mount after it, as StrictMode needs. */
export function mount(children, { strict = false, ...firstProps } = {}) {
  const root = createHeadlessRoot()
  const ref = createRef()
  const Mode = strict ? StrictMode : Fragment
  const render = (content, props = firstProps) =>
    root.render(
      <Mode>
        <Physics ref={ref} {...props}>
          {content}
        </Physics>
      </Mode>,
    )
  onTestFinished(() => root.unmount())
  render(null)
  const world = ref.current
  render(children)
  return {
    root,
    world,
    render,
    run(frames, dt = STEP) {
      for (let frame = 0; frame < frames; frame++) root.advance(dt)
    },
    /** The height of the first surface under a point. */
    heightAt: (x, z) => world.raycast([x, 100, z], [x, -100, z])?.point.y,
  }
}

export const Cube = ({ size = [1, 1, 1], ...props }) => (
  <mesh {...props}>
    <boxGeometry args={size} />
  </mesh>
)

export const Crate = ({ children, ...props }) => (
  <RigidBody {...props}>
    <Cube />
    {children}
  </RigidBody>
)

export const Floor = (props) => <PlaneCollider name="floor" {...props} />

export class Boundary extends Component {
  state = { hasFailed: false }
  static getDerivedStateFromError = () => ({ hasFailed: true })
  componentDidCatch(error) {
    this.props.onError(error)
  }
  render() {
    return this.state.hasFailed ? null : this.props.children
  }
}

/** Keeps a console method quiet for one test, and returns its spy. */
export function silence(method) {
  const spy = vi.spyOn(console, method).mockImplementation(() => {})
  onTestFinished(() => spy.mockRestore())
  return spy
}

export const toVector = (value) => (Array.isArray(value) ? new Vector3(...value) : new Vector3().copy(value))

export function expectNear(actual, expected, tolerance = 1e-4) {
  const [a, b] = [toVector(actual), toVector(expected)]
  expect(a.distanceTo(b), `${a.toArray()} is not ${b.toArray()}`).toBeLessThan(tolerance)
}

export const drawnAt = (object) => object.getWorldPosition(new Vector3())

export const stateOf = (body) => ({
  position: body.getPosition(),
  quaternion: body.getQuaternion(),
  linearVelocity: body.getLinearVelocity(),
  angularVelocity: body.getAngularVelocity(),
})

/** A promise, and the function that resolves it. */
export function later() {
  const deferred = {}
  deferred.promise = new Promise((resolve) => Object.assign(deferred, { resolve }))
  return deferred
}
