import { CaromError, CompoundShape, decomposeConvex } from 'carom'
import * as THREE from 'three'
import { describe, expect, test } from 'vitest'
import { dropBallInto, measure, outsideOf, partsOf } from './measure.js'

const meshOf = (geometry) => ({ positions: geometry.attributes.position.array, indices: geometry.index?.array })
const outline = (points) => points.map(([x, y]) => new THREE.Vector2(x, y))
const extrude = (points) =>
  new THREE.ExtrudeGeometry(new THREE.Shape(outline(points)), { depth: 1, bevelEnabled: false })
const letterU = () =>
  extrude([
    [0, 0],
    [3, 0],
    [3, 2],
    [2.3, 2],
    [2.3, 0.6],
    [0.7, 0.6],
    [0.7, 2],
    [0, 2],
  ])
const U_VOLUME = 3 * 2 - 1.6 * 1.4
const torus = (segments = 24) => meshOf(new THREE.TorusGeometry(1, 0.3, segments / 2, segments))

function turned(geometry) {
  return geometry.rotateX(0.7).rotateY(0.4).rotateZ(1.9)
}

function rewound({ positions }, isFlipped) {
  const indices = Array.from({ length: positions.length / 9 }, (_, at) =>
    (isFlipped(at) ? [1, 0, 2] : [0, 1, 2]).map((corner) => at * 3 + corner),
  )
  return { positions, indices: indices.flat() }
}

describe('the parts', () => {
  test.each([
    ['a box', new THREE.BoxGeometry(1, 2, 3)],
    ['a turned cylinder', turned(new THREE.CylinderGeometry(1, 1, 3))],
    ['a sphere', new THREE.SphereGeometry(1)],
    ['a square', new THREE.PlaneGeometry(1, 1)],
    ['a needle', new THREE.BoxGeometry(1, 1e-6, 1e-6)],
  ])('%s stays in one piece', async (_, geometry) => {
    const compound = await decomposeConvex(meshOf(geometry))
    expect(compound).toBeInstanceOf(CompoundShape)
    expect(compound.children).toHaveLength(1)
  })

  test.each([
    ['as it is', meshOf(letterU()), 1],
    ['turned', meshOf(turned(letterU())), 1],
    ['inside out', rewound(meshOf(letterU()), () => true), 1],
    ['a millimetre wide', meshOf(letterU().scale(1e-3, 1e-3, 1e-3)), 1e-9],
    ['far from the origin', meshOf(letterU().translate(1000, -2000, 500)), 1],
  ])('a U, %s, is three boxes with its volume', async (_, mesh, scale) => {
    const compound = await decomposeConvex(mesh)
    expect(compound.children).toHaveLength(3)
    expect(compound.volume / scale).toBeCloseTo(U_VOLUME, 2)
  })

  test('mixed winding leaves the dent open and the solid whole', async () => {
    const compound = await decomposeConvex(rewound(meshOf(letterU()), (at) => at % 3 === 0))
    const { uncovered, filled, hollow } = measure(meshOf(letterU()), compound)
    expect(uncovered).toBeLessThan(1e-3)
    expect(filled).toBeLessThan(0.1)
    expect(hollow).toBeLessThan(0.01)
  })

  test.each([
    ['a torus', torus()],
    ['a knot', meshOf(new THREE.TorusKnotGeometry(1, 0.25, 64, 8))],
    ['a dense torus', torus(80)],
  ])('%s is covered, with most of the air left out', async (_, mesh) => {
    const { uncovered, filled, hollow } = measure(mesh, await decomposeConvex(mesh), 300)
    expect(uncovered).toBeLessThan(1e-3)
    expect(filled).toBeLessThan(0.2)
    expect(hollow).toBeLessThan(0.03)
  })

  test('an open bowl holds a ball', async () => {
    const bowl = meshOf(new THREE.SphereGeometry(1, 24, 8, 0, Math.PI * 2, Math.PI / 2, Math.PI / 2))
    const ball = dropBallInto(await decomposeConvex(bowl), 0.1, [0.1, 1, 0])
    expect(ball.getPosition().y).toBeGreaterThan(-0.91)
    expect(ball.getPosition().y).toBeLessThan(-0.8)
  })

  test('a flat ring keeps its hole', async () => {
    const outside = outsideOf(partsOf(await decomposeConvex(meshOf(turned(new THREE.RingGeometry(0.7, 1, 24))))))
    expect(outside(new THREE.Vector3())).toBeGreaterThan(0.5)
  })

  test('separate pieces stay apart, unless there are too few parts', async () => {
    const boxes = [0, 3, 7].map((x) => new THREE.BoxGeometry().translate(x, 0, 0).toNonIndexed())
    const positions = boxes.flatMap((box) => [...box.attributes.position.array])
    expect((await decomposeConvex({ positions })).volume).toBeCloseTo(3, 4)
    expect((await decomposeConvex({ positions }, { maxParts: 2 })).volume).toBeCloseTo(5, 4)
  })
})

describe('options', () => {
  test.each([1, 2, 5])('maxParts %i is kept, and the surface is still covered', async (maxParts) => {
    const compound = await decomposeConvex(torus(), { maxParts })
    expect(compound.children).toHaveLength(maxParts)
    expect(measure(torus(), compound, 1).uncovered).toBeLessThan(1e-3)
  })

  test.each([0.1, 0.03])('with maxError %f, the parts reach no farther into the hole than that', async (maxError) => {
    const compound = await decomposeConvex(torus(48), { maxError })
    const allowed = maxError * Math.hypot(2.6, 2.6, 0.6)
    const outside = outsideOf(partsOf(compound))
    // A sample's width is allowed on top.
    const radius = 0.7 - allowed - 0.03
    for (let angle = 0; angle < 6.3; angle += 0.02)
      expect(outside(new THREE.Vector3(Math.cos(angle), Math.sin(angle), 0).multiplyScalar(radius))).toBeGreaterThan(0)
    const fewestChords = Math.PI / Math.acos(radius / 0.7)
    expect(compound.children.length).toBeLessThanOrEqual(2 * Math.ceil(fewestChords))
  })

  test('progress rises from 0 to 1, and timers run meanwhile', async () => {
    const shares = []
    const seenByTimer = new Set()
    const timer = setInterval(() => seenByTimer.add(shares.at(-1)))
    await decomposeConvex(torus(), { onProgress: (share) => shares.push(share) })
    clearInterval(timer)
    expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b))
    expect([shares[0], shares.at(-1)]).toEqual([0, 1])
    expect(seenByTimer.size).toBeGreaterThan(3)
  })

  test('aborting rejects with the reason, and the work stops', async () => {
    const controller = new AbortController()
    const shares = []
    const onProgress = (share) => shares.push(share) === 2 && controller.abort('enough')
    await expect(decomposeConvex(torus(), { signal: controller.signal, onProgress })).rejects.toBe('enough')
    await expect(decomposeConvex(torus(), { signal: AbortSignal.abort(), onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    })
    expect(shares).toHaveLength(2)
  })

  test('the same mesh gives the same parts, even if its arrays change after the call', async () => {
    const mesh = torus()
    const both = Promise.all([decomposeConvex(mesh, { maxParts: 4 }), decomposeConvex(torus(), { maxParts: 4 })])
    mesh.positions.fill(0)
    const [first, second] = (await both).map((compound) => partsOf(compound).map((hull) => hull.points))
    expect(first).toEqual(second)
  })
})

test.each([
  [undefined, {}, /mesh must be an object/],
  [{ positions: [0, 0, 0, 1, 0, 0, 0, Number.NaN, 0] }, {}, /positions\[7\]/],
  [{ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 3] }, {}, /indices\[2\]/],
  [{ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0] }, {}, /zero area/],
  [torus(), { maxParts: 0 }, /maxParts/],
  [torus(), { maxError: -1 }, /maxError/],
  [torus(), { onProgress: 1 }, /onProgress/],
  [torus(), { signal: new AbortController() }, /signal/],
])('bad input %# is named', async (mesh, options, message) => {
  const error = await decomposeConvex(mesh, options).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(CaromError)
  expect(error.message).toMatch(message)
})
