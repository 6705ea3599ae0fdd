import { importBsp } from 'carom/formats'
import { expect, test } from 'vitest'
import { boxBrush, expectNear, expectRefusal, worldOf, writeBsp } from './kit'

const FLOOR = boxBrush([-100, -100, -10], [100, 100, 0])
const WORLD = { classname: 'worldspawn' }
const heightAt = (world, x, z, filter) => world.raycast([x, 500, z], [x, -500, z], filter)?.point.y

test('brushes become hulls in one static compound, in metres with Y up', () => {
  const wedge = boxBrush([0, 20, 0], [40, 60, 40], [-1, 0, 1, 0], [1, 1, 1, 140])
  const scene = importBsp(writeBsp([{ brushes: [FLOOR, wedge] }], [WORLD]))
  expect(scene.bodies).toMatchObject([{ type: 'static', shape: { type: 'compound' } }])
  expect(scene.bodies[0].shape.children[1].shape.volume).toBeCloseTo((40 * 0.0254) ** 3 / 2, 5)
  // Single precision places a hit 500 m along a ray to 0.03 mm.
  expect(Math.abs(heightAt(worldOf(scene), 10 * 0.0254, -30 * 0.0254) - 10 * 0.0254)).toBeLessThan(1e-4)
})

test('there is no gap or dip where two brushes meet', () => {
  const world = worldOf(importBsp(writeBsp([{ brushes: [FLOOR, boxBrush([100, -100, -10], [300, 100, 0])] }], [WORLD])))
  for (const offset of [-1e-3, -1e-5, 1e-5, 1e-3]) expect(heightAt(world, 2.54 + offset, 0)).toBeCloseTo(0, 5)
})

test('a patch follows its curve to within a unit', () => {
  const arch = [-50, 0, 50].map((y) => [
    [-80, y, 0],
    [0, y, 160],
    [80, y, 0],
  ])
  const world = worldOf(importBsp(writeBsp([{ brushes: [], patches: [arch] }], [WORLD]), { scale: 1 }))
  for (let x = -75; x < 80; x += 10) expect(Math.abs(heightAt(world, x, 7) - 80 * (1 - (x / 80) ** 2))).toBeLessThan(1)
})

test('triggers, doors, water and player clip are not walls', () => {
  const block = (contents) => ({ ...boxBrush([-10, -10, 0], [10, 10, 50]), contents })
  const models = [{ brushes: [FLOOR, block(0x20), block(0x10000)] }, { brushes: [block(1)] }, { brushes: [block(1)] }]
  const bytes = writeBsp(models, [
    WORLD,
    { classname: 'trigger_push', model: '*1' },
    { classname: 'func_door', model: '*2' },
  ])
  const scene = importBsp(bytes, { scale: 1 })
  expect(heightAt(worldOf(scene), 0, 0)).toBeCloseTo(0)
  expect(scene.entities[1].shape.volume).toBeCloseTo(20000, 0)
  expect(scene.warnings.join()).toMatch(/Player clip.*water.*func_door \*2/)
  expect(importBsp(bytes, { playerClip: true }).bodies[1]).toMatchObject({ mask: 'character' })
})

test('spawn points and entities', () => {
  const start = { classname: 'info_player_start', origin: '10 20 24', angle: '90', message: 'a { b } // c' }
  const { spawns, entities, gravity } = importBsp(
    writeBsp([{ brushes: [FLOOR] }], [{ ...WORLD, gravity: 100 }, start]),
    { scale: 0.1 },
  )
  expectNear(spawns[0].position, [1, 2.4, -2])
  expectNear(spawns[0].feet, [1, 0, -2])
  expectNear(spawns[0].direction, [0, 0, -1])
  expectNear(gravity, [0, -10, 0])
  expect(entities[1].properties).toEqual(start)
})

test('a brush that is open is left out, by name', () => {
  const { warnings } = importBsp(writeBsp([{ brushes: [FLOOR, { planes: FLOOR.planes.slice(1) }] }], [WORLD]))
  expect(warnings).toEqual([expect.stringMatching(/brushes\[1\], at offset \d+/)])
})

const good = writeBsp([{ brushes: [FLOOR] }], [WORLD])
const withHeader = (text) => Uint8Array.from(good, (byte, at) => (at < text.length ? text.charCodeAt(at) : byte))

test.each([
  [/Quake 1/, withHeader('\x1d\0\0\0')],
  [/Quake 2/, withHeader('IBSP\x26')],
  [/Source/, withHeader('VBSP')],
  [/version 99/, withHeader('IBSP\x63')],
  [/not a BSP.*archive/, withHeader('PK\x03\x04')],
  [/cut off at offset 300/, good.subarray(0, 300)],
  [/cut off at offset 20/, good.subarray(0, 20)],
  [/bytes/, 'IBSP'],
])('refuses with %s', (message, data) => expectRefusal(() => importBsp(data), message))
