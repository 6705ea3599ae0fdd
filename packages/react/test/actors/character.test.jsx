import { CharacterController } from 'carom/react'
import { createRef } from 'react'
import { expect, test } from 'vitest'
import { Crate, Cube, drawnAt, expectNear, Floor, mount } from '../react/kit'

const Walker = ({ mesh, ...props }) => (
  <>
    <Floor />
    <CharacterController position={[0, 1, 0]} {...props}>
      <Cube ref={mesh} />
    </CharacterController>
  </>
)

test.each([false, true])('it walks by its prop, and its mesh moves evenly at 144 Hz (strict: %s)', (strict) => {
  const [ref, mesh] = [createRef(), createRef()]
  const { world, render, run } = mount(<Walker ref={ref} mesh={mesh} walkVelocity={[3, 0, 0]} />, { strict })
  run(60)
  expect(world.characters).toEqual([ref.current])
  expectNear(ref.current.getPosition(), [3, 0.91, 0], 1e-3)
  for (let frame = 0; frame < 30; frame++) {
    const before = drawnAt(mesh.current).x
    run(1, 1 / 144)
    expect(drawnAt(mesh.current).x - before).toBeCloseTo(3 / 144, 4)
  }
  render(<Walker ref={ref} mesh={mesh} />)
  run(5)
  expect(world.atRest).toBe(true)
  expect(ref.current.getPosition().x).toBeGreaterThan(3.5)
  render(null)
  expect([world.bodies, world.characters]).toEqual([[], []])
})

test('R3: each prop takes effect, then returns to its default', () => {
  const ref = createRef()
  const { render } = mount(<Walker ref={ref} />)
  const character = ref.current
  const { position, airVelocity, ...defaults } = character.options
  const special = { up: [0, 0, 1], group: 'debris', mask: 'static', walkVelocity: [1, 0, 0] }
  for (const name of Object.keys(defaults)) {
    const value = special[name] ?? 0.37
    render(<Walker ref={ref} {...{ [name]: value }} />)
    expect(character.options).toMatchObject({ ...defaults, [name]: value })
    render(<Walker ref={ref} />)
    expect(character.options).toMatchObject(defaults)
  }
  render(<Walker ref={ref} position={[4, 5, 6]} />)
  render(<Walker ref={ref} position={undefined} />)
  expectNear(character.getPosition(), [4, 5, 6])
  expect(ref.current).toBe(character)
})

test('R5: under a moved, turned and scaled group, mesh and capsule agree', () => {
  const [ref, mesh] = [createRef(), createRef()]
  const { run } = mount(
    <group position={[5, 0, 0]} rotation={[0, Math.PI / 2, 0]} scale={2}>
      <Walker ref={ref} mesh={mesh} position={[1, 2, 0]} />
    </group>,
  )
  run(90)
  expectNear(ref.current.getPosition(), [5, 1.82, -2], 1e-3)
  expectNear(drawnAt(mesh.current), ref.current.getPosition())
})

test('it and a sensor hear of each other', () => {
  const heard = []
  const hear = ({ body, other }) => heard.push(`${body.name} met ${other.name}`)
  const { run } = mount(
    <>
      <Walker name="hero" walkVelocity={[3, 0, 0]} onSensorEnter={hear} />
      <Crate name="goal" type="static" sensor position={[2, 1, 0]} onSensorEnter={hear} />
    </>,
  )
  run(90)
  expect(heard).toEqual(['goal met hero', 'hero met goal'])
})
