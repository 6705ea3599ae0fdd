import { RaycastVehicle, Wheel } from 'carom/react'
import { createRef, Profiler, Suspense, use } from 'react'
import { Quaternion, Vector3 } from 'three'
import { expect, test, vi } from 'vitest'
import { Cube, drawnAt, expectNear, Floor, later, mount, silence } from '../react/kit'

const CORNERS = [1.5, -1.5].flatMap((z) => [0.9, -0.9].map((x) => [x, -0.2, z]))

/** `first` goes to the first wheel alone. */
function Car({ wheel, first, count = 4, tyre, children = <Cube size={[1.8, 0.6, 4]} />, ...props }) {
  return (
    <>
      <Floor />
      <RaycastVehicle mass={800} position={[0, 1, 0]} {...props}>
        {children}
        {CORNERS.slice(0, count).map((position, index) => (
          <Wheel key={position} position={[...position]} radius={0.4} {...wheel} {...(index === 0 && first)}>
            <Cube size={[0.3, 0.8, 0.8]} ref={index === 0 ? tyre : undefined} />
          </Wheel>
        ))}
      </RaycastVehicle>
    </>
  )
}

test.each([false, true])('a ref drives it with no render, and wheel meshes follow (strict: %s)', (strict) => {
  const [car, tyre, onRender] = [createRef(), createRef(), vi.fn()]
  const { world, run } = mount(
    <Profiler id="car" onRender={onRender}>
      <Car ref={car} tyre={tyre} name="car" />
    </Profiler>,
    { strict },
  )
  run(120)
  expect(world.vehicles).toEqual([car.current])
  expect([car.current.name, car.current.wheels.length, car.current.chassis.shape.type]).toEqual(['car', 4, 'box'])
  expectNear(drawnAt(tyre.current), [0.9, 0.4, 1.5], 2e-3)
  onRender.mockClear()
  for (const wheel of car.current.wheels) wheel.engineForce = 400
  car.current.wheels[0].steering = car.current.wheels[1].steering = 0.2
  run(288, 1 / 144)
  const { position, quaternion } = car.current.wheels[0].getInterpolatedPose()
  expect(car.current.speed).toBeGreaterThan(3.7)
  expectNear(drawnAt(tyre.current), position)
  const turn = new Quaternion(quaternion.x, quaternion.y, quaternion.z, quaternion.w)
  expect(tyre.current.getWorldQuaternion(new Quaternion()).angleTo(turn)).toBeLessThan(1e-3)
  expect(onRender).not.toHaveBeenCalled()
})

test('R3: each prop of a wheel takes effect, then returns to its default', () => {
  const [car, ref] = [createRef(), createRef()]
  const { render, run } = mount(<Car ref={car} first={{ ref }} />)
  const [vehicle, wheel] = [car.current, ref.current]
  const defaults = wheel.options
  for (const name of Object.keys(defaults)) {
    const value = name === 'position' ? [1, 0, 2] : 0.37
    render(<Car ref={car} first={{ ref, [name]: value }} />)
    expect(wheel.options).toEqual({ ...defaults, [name]: value })
    render(<Car ref={car} first={{ ref }} />)
    run(1)
    expect(wheel.options).toEqual(defaults)
  }
  expect(car.current).toBe(vehicle)
  expect(vehicle.wheels[0]).toBe(wheel)
})

test("R3: the vehicle's axes and its chassis's props are live", () => {
  const car = createRef()
  const { render } = mount(<Car ref={car} />)
  render(<Car ref={car} upAxis="z" forwardAxis="x" mass={50} />)
  expect([car.current.upAxis, car.current.forwardAxis, car.current.chassis.mass]).toEqual(['z', 'x', 50])
  render(<Car ref={car} />)
  expect([car.current.upAxis, car.current.forwardAxis, car.current.chassis.mass]).toEqual(['y', 'z', 800])
})

test('a render keeps what the ref has set', () => {
  const car = createRef()
  const { render } = mount(<Car ref={car} />)
  car.current.wheels[0].set({ engineForce: 100, radius: 0.5 })
  render(<Car ref={car} wheel={{ brake: 5 }} />)
  expect(car.current.wheels[0].options).toMatchObject({ engineForce: 100, radius: 0.5, brake: 5 })
})

test('R8: wheels and the vehicle toggled 100 times leave no more and no less', () => {
  const car = createRef()
  const { world, render, run } = mount(null, { strict: true })
  for (let turn = 0; turn < 100; turn++) {
    render(turn % 10 === 0 ? null : <Car ref={car} count={turn % 2 ? 4 : 3} />)
    run(1)
    expect(world.vehicles.map(({ wheels }) => wheels.length)).toEqual(turn % 10 === 0 ? [] : [3 + (turn % 2)])
  }
})

test('a wheel in a mirrored group of a scaled car is where it is drawn', () => {
  const [wheel, tyre] = [createRef(), createRef()]
  const { run } = mount(
    <Car scale={2} position={[0, 2, 0]} count={3}>
      <Cube size={[1.8, 0.6, 4]} />
      <group position={[0, 0, -1.5]} scale={[-1, 1, 1]}>
        <Wheel ref={wheel} position={[0.9, -0.2, 0]} radius={0.4}>
          <Cube ref={tyre} position={[0.1, 0, 0]} />
        </Wheel>
      </group>
    </Car>,
  )
  run(240)
  expect(wheel.current.radius).toBeCloseTo(0.8, 9)
  expectNear(drawnAt(tyre.current), [-2, 0.8, -3], 0.01)
  expect(Math.abs(tyre.current.getWorldScale(new Vector3()).y)).toBeCloseTo(2, 5)
})

test('it waits for a body that loads late', async () => {
  const [car, model] = [createRef(), later()]
  const Model = () => use(model.promise)
  const scene = () => (
    <Car ref={car}>
      <Suspense>
        <Model />
      </Suspense>
    </Car>
  )
  const { world, run } = mount(scene())
  run(10)
  expect(world.vehicles).toEqual([])
  model.resolve(<Cube size={[1.8, 0.6, 4]} />)
  await vi.waitFor(() => {
    run(1)
    expect(world.vehicles.length).toBe(1)
  }, 20_000)
  run(120)
  expect(car.current.chassis.getPosition().y).toBeCloseTo(0.88, 2)
})

test('mistakes are named', () => {
  silence('error')
  const { render } = mount(null)
  expect(() => render(<Car wheel={{ radius: undefined }} />)).toThrow(/<Wheel>: A wheel's radius/)
  expect(() => render(<Wheel radius={1} />)).toThrow(/<Wheel>: it must be inside a <RaycastVehicle>/)
  expect(() => render(<Car upAxis="z" />)).toThrow(/<RaycastVehicle>: upAxis and forwardAxis/)
})
