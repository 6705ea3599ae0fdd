// Scenes as plain data, so that any engine can build them. Each has a check, because a fast wrong answer is no answer.
// A body of mass 0 is static. Joints are ball joints whose bodies do not collide. Nothing sleeps unless the scene says so.

const cuboid = (...half) => ({ kind: 'box', half })
const ball = (radius) => ({ kind: 'sphere', radius })
const rounded = (kind, radius, halfHeight) => ({ kind, radius, halfHeight })
const fixed = (shape, at) => ({ shape, at, mass: 0 })
const loose = (shape, at, rest) => ({ shape, at, mass: 1, ...rest })
const floor = (half = 150) => fixed(cuboid(half, 1, half), [0, -1, 0])
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** Evenly spread in [0, 1), and the same on every run. */
const scatter = (index, salt = 0) => (((index + 1) * 0.6180339887 + salt * 0.7548776662) * (salt + 1)) % 1

function stone(salt, corners) {
  const points = times(corners, (index) => {
    const [height, heading] = [2 * scatter(index, salt) - 1, 2 * Math.PI * scatter(index, salt + 7)]
    const ring = Math.sqrt(1 - height ** 2)
    return [0.55 * ring * Math.cos(heading), 0.45 * height, 0.5 * ring * Math.sin(heading)]
  })
  return { kind: 'hull', points: points.flat() }
}

export function landscape(cells, cellSize) {
  const side = cells + 1
  const positions = new Float32Array(side * side * 3)
  const indices = new Uint32Array(cells * cells * 6)
  for (let at = 0; at < side * side; at++) {
    const [column, row] = [at % side, Math.floor(at / side)]
    const [x, z] = [(column - cells / 2) * cellSize, (row - cells / 2) * cellSize]
    positions.set([x, Math.sin(x / 4) + Math.cos(z / 3 + x / 9), z], at * 3)
    if (column < cells && row < cells)
      indices.set(
        [0, side, 1, 1, side, side + 1].map((step) => at + step),
        (at - row) * 6,
      )
  }
  return { kind: 'mesh', positions, indices }
}

function pit(half) {
  const sides = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]
  return [
    floor(),
    ...sides.map(([x, z]) => fixed(cuboid(x ? 1 : half, 20, z ? 1 : half), [x * (half + 1), 20, z * (half + 1)])),
  ]
}

function rain(shapes, side, layers, spacing, lowest) {
  return times(side * side * layers, (index) => {
    const place = (cell, salt) => (cell - (side - 1) / 2) * spacing + 0.2 * scatter(index, salt)
    const at = [
      place(index % side, 1),
      lowest + Math.floor(index / side ** 2) * spacing,
      place(Math.floor(index / side) % side, 2),
    ]
    return loose(shapes[Math.floor(scatter(index, 3) * shapes.length)], at)
  })
}

/** Adds a row of links along +X, hung from its first and, if `spans`, its last. */
function addChain({ bodies, joints }, [x, y, z], links, shape, spans) {
  for (let link = 0; link <= links; link++) {
    const isAnchor = link === 0 || (spans && link === links)
    const index = bodies.push((isAnchor ? fixed : loose)(shape, [x + link * 0.6, y, z])) - 1
    if (link > 0) joints.push({ a: index - 1, b: index, pivotA: [0.3, 0, 0], pivotB: [-0.3, 0, 0] })
  }
}

function rotated([x, y, z, w], [a, b, c]) {
  const [tx, ty, tz] = [y * c - z * b + w * a, z * a - x * c + w * b, x * b - y * a + w * c]
  return [a + 2 * (y * tz - z * ty), b + 2 * (z * tx - x * tz), c + 2 * (x * ty - y * tx)]
}

const apart = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]))
const worst = (values) => values.reduce((most, value) => Math.max(most, value), 0)
const pivotOf = ({ position, rotation }, pivot) => rotated(rotation, pivot).map((value, axis) => value + position[axis])

const staysPut = (limit) => ({
  limit,
  unit: 'm drift',
  measure: ({ bodies }, poses) => worst(bodies.map(({ at }, index) => apart(at, poses[index].position))),
})
const staysAbove = (height) => ({
  limit: 0,
  unit: 'lost',
  measure: ({ bodies }, poses) =>
    bodies.filter(({ mass }, index) => mass && !(poses[index].position[1] > height)).length,
})
const staysJoined = (limit) => ({
  limit,
  unit: 'm gap',
  measure: ({ joints }, poses) =>
    worst(joints.map(({ a, b, pivotA, pivotB }) => apart(pivotOf(poses[a], pivotA), pivotOf(poses[b], pivotB)))),
})

const MIXED = [
  cuboid(0.45, 0.35, 0.4),
  ball(0.42),
  rounded('capsule', 0.25, 0.3),
  rounded('cylinder', 0.4, 0.3),
  stone(1, 16),
]

export const scenes = {
  ziggurat() {
    const shape = cuboid(0.5, 0.5, 0.5)
    const layer = (side, level) =>
      times(side * side, (index) =>
        loose(shape, [((index % side) - side / 2) * 1.05, level + 0.5, (Math.floor(index / side) - side / 2) * 1.05]),
      )
    return { bodies: [floor(), ...times(14, (level) => layer(14 - level, level)).flat()], check: staysPut(0.1) }
  },
  demolition() {
    const brick = cuboid(0.5, 0.25, 0.25)
    const wall = (z) =>
      times(300, (index) =>
        loose(brick, [
          (index % 25) * 1.02 - 12 + (Math.floor(index / 25) % 2) * 0.5,
          Math.floor(index / 25) * 0.5 + 0.25,
          z,
        ]),
      )
    const shots = times(3, (index) => loose(ball(1), [index * 8 - 8, 4, -15], { mass: 60, velocity: [0, 0, 22] }))
    return { bodies: [floor(), ...[0, 3, 6, 9].flatMap(wall), ...shots], check: staysAbove(0) }
  },
  heap: () => ({ bodies: [...pit(11), ...rain(MIXED, 14, 10, 1.4, 1)], check: staysAbove(0) }),
  'ball-pit': () => ({ bodies: [...pit(8), ...rain([ball(0.4)], 15, 12, 1, 1)], check: staysAbove(0) }),
  rubble: () => ({
    bodies: [
      ...pit(8),
      ...rain(
        times(8, (salt) => stone(salt, 32)),
        10,
        10,
        1.4,
        1,
      ),
    ],
    check: staysAbove(0),
  }),
  hillside: () => ({
    bodies: [fixed(landscape(140, 1), [0, 0, 0]), ...rain(MIXED, 22, 2, 2.5, 4)],
    check: staysAbove(-2.1),
  }),
  planks() {
    const shapes = [cuboid(1.2, 0.04, 0.15), rounded('capsule', 0.05, 1.1)]
    return { bodies: [fixed(landscape(140, 1), [0, 0, 0]), ...rain(shapes, 16, 2, 3, 4)], check: staysAbove(-2.1) }
  },
  chains() {
    const scene = { bodies: [], joints: [], check: staysJoined(0.05) }
    const link = cuboid(0.25, 0.08, 0.08)
    for (let chain = 0; chain < 300; chain++)
      addChain(scene, [(chain % 15) * 8, 10, Math.floor(chain / 15)], 6, link, false)
    return scene
  },
  bridges() {
    const scene = { bodies: [floor()], joints: [], check: staysJoined(0.05) }
    const [plank, crate] = [cuboid(0.25, 0.08, 1), cuboid(0.3, 0.3, 0.3)]
    for (let bridge = 0; bridge < 40; bridge++) {
      addChain(scene, [0, 6, bridge * 3 - 60], 20, plank, true)
      scene.bodies.push(...times(4, (index) => loose(crate, [2.4 * (index + 1), 6.5, bridge * 3 - 60], { mass: 10 })))
    }
    return scene
  },
  'far-towers'() {
    const shape = cuboid(0.5, 0.5, 0.5)
    const place = (index) => [
      4000 + (Math.floor(index / 10) % 10) * 3,
      (index % 10) + 0.5,
      4000 + Math.floor(index / 100) * 3,
    ]
    return {
      bodies: [fixed(cuboid(50, 1, 50), [4000, -1, 4000]), ...times(800, (index) => loose(shape, place(index)))],
      check: staysPut(0.05),
    }
  },
  'mostly-asleep'() {
    const shape = cuboid(0.5, 0.5, 0.5)
    const resting = times(10_000, (index) =>
      loose(shape, [(index % 100) * 2 - 100, 0.5, Math.floor(index / 100) * 2 - 100]),
    )
    const rolling = times(10, (index) => loose(ball(0.4), [-100, 0.4, index * 2 + 1], { velocity: [6, 0, 0] }))
    return { bodies: [floor(), ...resting, ...rolling], sleeps: true, warmUp: 200, check: staysAbove(0) }
  },
}

const stack = (count, size, massOf = () => 1) => {
  const shape = cuboid(size / 2, size / 2, size / 2)
  const boxes = times(count, (level) =>
    loose(shape, [(level % 2) * size * 0.05, (level + 0.5) * size, 0], { mass: massOf(level) }),
  )
  return [floor(), ...boxes]
}

/** Small scenes that are hard to get right. They have no limit: engines are compared by their worst moment. */
export const ordeals = {
  'tall-tower': () => ({ bodies: stack(25, 1), check: staysPut() }),
  'heavy-top': () => ({ bodies: stack(3, 1, (level) => (level === 2 ? 100 : 1)), check: staysPut() }),
  dice: () => ({ bodies: stack(12, 0.025), check: staysPut() }),
  flail() {
    const scene = { bodies: [], joints: [], check: staysJoined() }
    addChain(scene, [0, 20, 0], 15, cuboid(0.25, 0.08, 0.08), false)
    Object.assign(scene.bodies.at(-1), { shape: ball(0.3), mass: 100 })
    return scene
  },
}
