import { readFileSync } from 'node:fs'
import { FixedConstraint, World } from 'carom'
import { transformSync } from 'esbuild'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { Adviser } from '../src/store/advice'
import { change, netEdits, resetAll, undo } from '../src/store/edits'
import { explain } from '../src/store/explainer'
import { bodyField, cellField, gravityField, namingOf, pairField, stateField } from '../src/store/fields'
import { cellOf } from '../src/store/groups'
import { logEvents } from '../src/store/log'
import { openScene } from '../src/store/scene-file'
import { loadSettings, saveSettings } from '../src/store/settings'
import { toCode, toJsx } from '../src/store/source'
import { configure, createDevtoolsStore } from '../src/store/store'
import { HISTORY, MEGABYTE, record, recordedBytes, rewind } from '../src/store/time'
import { survey } from '../src/store/watch'
import { box, makeYard, run } from './page/yard'

const [PLAYER, ENEMY] = [6, 7]

function surveyed(store) {
  Array.from(survey(store, new Adviser(store.getState().world)))
  return store.getState()
}

function withStore() {
  const yard = makeYard()
  return { ...yard, store: createDevtoolsStore(yard.world) }
}

afterEach(() => vi.unstubAllGlobals())

describe('stored settings', () => {
  const fixture = readFileSync(new URL('fixtures/settings-v1.json', import.meta.url), 'utf8')
  function storing(text) {
    const storage = { text, getItem: () => storage.text, setItem: (_, next) => Object.assign(storage, { text: next }) }
    vi.stubGlobal('localStorage', storage)
    return storage
  }

  test('version 1 is read, and written back the same', () => {
    const storage = storing(fixture)
    const settings = loadSettings()
    storage.text = null
    saveSettings(settings)
    expect(JSON.parse(storage.text)).toEqual(JSON.parse(fixture))
  })

  test.each(['{', 'null', '[]', '{"version":1,"dock":"up","height":"x","layers":7}', '{"version":2,"dock":"left"}'])(
    '%s gives the defaults',
    (text) => {
      storing(text)
      expect(loadSettings()).toMatchObject({ dock: 'bottom', height: 330, layers: [] })
    },
  )

  test("a newer release's are not overwritten", () => {
    const storage = storing('{"version":2}')
    saveSettings(loadSettings())
    expect(storage.text).toBe('{"version":2}')
  })
})

describe('each rule that can block', () => {
  const BLOCKS = {
    maskA: ({ a }) => a.set({ mask: ['static'] }),
    maskB: ({ b }) => b.set({ mask: ~(1 << PLAYER) }),
    matrix: ({ world }) => world.setGroupsCollide('enemy', 'player', false),
    type: ({ a }) => a.set({ type: 'kinematic' }),
    joint: ({ world, a, b }) =>
      world.addConstraint(new FixedConstraint({ bodyA: b, bodyB: a, disableCollisions: true })),
    pair: ({ world, a, b }) => world.setBodiesCollide(b, a, false),
    contactFilter: ({ b }) => b.set({ contactFilter: () => false }),
    'contactFilter of the world': ({ world }) => Object.assign(world, { contactFilter: () => false }),
    sensor: ({ b }) => b.set({ sensor: true }),
  }

  test.each(Object.entries(BLOCKS))('%s is listed, lifted and put back', (name, block) => {
    const world = new World({ gravity: [0, 0, 0], groups: ['player', 'enemy'] })
    const [a, b] = [box({ group: 'player' }), box({ group: 'enemy', type: 'static', position: [0.9, 0, 0] })]
    world.addScene({ bodies: [a, b] })
    block({ world, a, b })
    const store = createDevtoolsStore(world)
    run(world, 1)
    expect(world.getManifolds()).toEqual([])
    expect(surveyed(store).contacts.filtered).toHaveLength(name === 'sensor' ? 0 : 1)

    const [verdict, ...others] = explain(world, a, b).filter(({ passes }) => !passes)
    expect([verdict.rule, others]).toEqual([name.split(' ')[0], []])
    for (const [field, value] of verdict.fix.changes) change(store, field, value)
    run(world, 1)
    expect(world.getManifolds()).toHaveLength(1)
    expect(surveyed(store).contacts.filtered).toEqual([])

    resetAll(store)
    expect(world.explainCollision(a, b).reasons).toEqual([verdict.text])
  })
})

test('the survey counts bodies, contacts, overrides and islands', () => {
  const { store, ghost, hero, guard, door } = withStore()
  configure(store, { coloring: 'island', layers: ['shapes'] })
  const { census, contacts } = surveyed(store)
  expect(census.counts.slice(0, 8)).toEqual([2, 1, 0, 0, 0, 1, 2, 2])
  expect(census.overrides.get(cellOf(ENEMY, PLAYER))).toEqual([ghost])
  expect(census.overrides.has(cellOf(1, PLAYER))).toBe(false)
  expect(Object.fromEntries(contacts.cells)).toEqual({
    [cellOf(1, PLAYER)]: 1,
    [cellOf(1, ENEMY)]: 1,
    [cellOf(PLAYER, ENEMY)]: 1,
  })
  expect(contacts.islands.get(hero)).toBe(contacts.islands.get(guard))
  expect(contacts.islands.get(hero)).not.toBe(contacts.islands.get(door))
})

describe('edits', () => {
  const NASTY = `"}\`\${fail(1)}\`'\\\n\u2028</script><img src=x>*/`

  function editMuch({ store, world, hero, guard, hinge, walker }) {
    change(store, bodyField(world, hero, 'mass'), 3)
    change(store, bodyField(world, hero, 'mass'), 7)
    change(store, bodyField(world, hero, 'group'), [NASTY, 'enemy'])
    change(store, stateField(guard, namingOf(world, guard), 'position'), [1, 2, 3])
    change(store, bodyField(world, hinge, 'limits'), [-Infinity, 1])
    change(store, bodyField(world, walker.body, 'mask'), 'static')
    change(store, cellField(world, PLAYER, 8), false)
    change(store, pairField(world, hero, guard), false)
    change(store, gravityField(world), [0, -1, 0])
    return netEdits(store.getState().edits)
  }

  function nastyYard() {
    const yard = withStore()
    yard.hero.name = NASTY
    yard.guard.name = 'wall'
    yard.world.addGroups([NASTY])
    return yard
  }

  test('copied code makes the same changes in another run of the app, whatever things are named', () => {
    const [edited, fresh] = [nastyYard(), nastyYard()]
    const code = toCode(editMuch(edited))
    expect(code).not.toMatch(/[<`\u2028]/)
    new Function('world', code)(fresh.world)
    expect(fresh.world.toJSON()).toEqual(edited.world.toJSON())
    expect(fresh.hero.mass).toBe(7)
  })

  test('copied JSX compiles to the same props', () => {
    const { code } = transformSync(toJsx(editMuch(nastyYard())), { loader: 'jsx', jsxFactory: 'make' })
    const [made, { world }] = [{}, nastyYard()]
    const scope = {
      make: (type, props) => Object.assign(made, { [type]: props }),
      usePhysics: () => world,
      useEffect: (effect) => effect(),
      ...Object.fromEntries(['RigidBody', 'Hinge', 'CharacterController', 'Physics'].map((tag) => [tag, tag])),
    }
    new Function(...Object.keys(scope), code)(...Object.values(scope))
    expect(made).toEqual({
      RigidBody: { name: NASTY, mass: 7, group: [NASTY, 'enemy'] },
      Hinge: { name: 'hinge', limits: [-Infinity, 1] },
      CharacterController: { name: 'walker', mask: 'static' },
      Physics: { gravity: [0, -1, 0] },
    })
    expect(world.getGroupsCollide('player', NASTY)).toBe(false)
    expect(world.bodies[1].getPosition()).toEqual({ x: 1, y: 2, z: 3 })
  })

  test('resetting brings back even the options that followed from others', () => {
    const yard = nastyYard()
    const awake = () => JSON.parse(JSON.stringify(yard.world, (key, value) => (key === 'sleeping' ? undefined : value)))
    const before = awake()
    editMuch(yard)
    change(yard.store, bodyField(yard.world, yard.door, 'mass'), 9)
    resetAll(yard.store)
    expect(awake()).toEqual(before)
  })
})

describe('the timeline', () => {
  test('stays within its memory cap and its history', () => {
    const { store, world } = withStore()
    for (let index = 0; index < 100; index++)
      world.addRigidBody(box({ position: [(index % 10) * 2, 0.5, 5 + Math.floor(index / 10) * 2] }))
    configure(store, { memoryCap: 16 })
    record(store)
    for (let second = 0; second < 15; second++) {
      run(world, 60)
      expect(recordedBytes(store)).toBeLessThanOrEqual(16 * MEGABYTE)
    }
    const reach = world.time - store.getState().frames[0].time
    expect(reach).toBeGreaterThan(HISTORY * 0.9)
    expect(reach).toBeLessThan(HISTORY + 1)
  })

  test('keeps edits through a rewind, and does not bring back undone ones', () => {
    const { store, world, hero } = withStore()
    record(store)
    run(world, 10)
    change(store, bodyField(world, hero, 'friction'), 0.9)
    run(world, 10)
    undo(store)
    change(store, bodyField(world, hero, 'mass'), 3)
    change(store, bodyField(world, hero, 'mass'), 4)
    change(store, cellField(world, PLAYER, ENEMY), false)
    run(world, 10)
    const { frames } = store.getState()
    for (const index of frames.keys()) {
      rewind(store, index)
      expect([hero.friction, hero.mass, world.getGroupsCollide('player', 'enemy')]).toEqual([0.5, 4, false])
    }
  })
})

test('the log takes a rest from a flood, and says so', () => {
  const { store, world } = withStore()
  logEvents(store, ['collisions'])
  for (let index = 0; index < 100; index++)
    world.addRigidBody(box({ position: [(index % 10) * 2, 0.5, 5 + Math.floor(index / 10) * 2] }))
  run(world, 130)
  const { log } = store.getState()
  expect(log).toHaveLength(61)
  expect(log.at(-1).detail).toMatch(/not logged/)
  world.addRigidBody(box({ name: 'late', position: [-9, 0.5, 0] }))
  run(world, 2)
  expect(log.at(-1).subjects.map(({ name }) => name)).toContain('late')
})

test('a scene opens into a world with other groups, and undoing brings the old one back', () => {
  const source = makeYard()
  source.world.setGroupsCollide('player', 'debris', false)
  source.ghost.mask = 2 | (1 << PLAYER)
  const world = new World({ groups: ['enemy', 'other'] })
  const own = box({})
  world.addRigidBody(own)
  const store = createDevtoolsStore(world)
  openScene(store, 'yard.json', JSON.stringify(source.world))
  expect(world.bodies.map(({ name, sleeping }) => [name, sleeping])).toEqual(
    source.world.bodies.map(({ name, sleeping }) => [name, sleeping]),
  )
  expect([world.constraints, world.vehicles, world.characters].map((list) => list.length)).toEqual([1, 1, 1])
  expect(world.bodies[4].mask).toBe(world.groupBits(['static', 'player']))
  expect([world.getGroupsCollide('player', 'debris'), world.getGroupsCollide('enemy', 'debris')]).toEqual([false, true])
  undo(store)
  expect([world.bodies, world.vehicles]).toEqual([[own], []])
})
