// Seeded random worlds with every kind of shape, body, joint and filter.
import * as Carom from 'carom'

export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const next = () => {
    state = (state + 0x6d2b79f5) | 0
    const mixed = Math.imul(state ^ (state >>> 15), state | 1)
    return (Math.imul(mixed ^ (mixed >>> 13), 0x85ebca6b) >>> 0) / 2 ** 32
  }
  const between = (low, high) => low + (high - low) * next()
  const below = (count) => Math.floor(next() * count)
  return {
    between,
    below,
    pick: (list) => list[below(list.length)],
    maybe: (value) => (next() < 0.35 ? value : undefined),
    numbers: (count, low = -1, high = 1) => Array.from({ length: count }, () => between(low, high)),
  }
}

const NAMES = ['', 'crate', 'a "quoted" <name> & more', "it's ]]> over", 'tab\tand\nline', 'Größe 箱 🙂', '\0\uFFFF']
const GROUPS = ['player', 'a <b> "c"']
const TETRAHEDRON = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], indices: [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3] }

function randomShape(random, canMove, depth = 0) {
  const { between, pick, maybe, numbers } = random
  const size = () => between(0.2, 1)
  const axial = () => ({ radius: size(), halfHeight: size(), axis: maybe(pick(['x', 'z'])) })
  const child = () => ({
    shape: randomShape(random, true, depth + 1),
    position: numbers(3),
    quaternion: numbers(4),
    ...maybe(pick([{ friction: size() }, { density: 3 }, { group: 'debris' }, { sensor: true }])),
  })
  const makers = [
    () => new Carom.BoxShape({ halfExtents: numbers(3, 0.2, 1), margin: maybe(0.05) }),
    () => new Carom.SphereShape({ radius: size() }),
    () => new (pick([Carom.CapsuleShape, Carom.CylinderShape, Carom.ConeShape]))(axial()),
    () => new Carom.ConvexHullShape({ points: numbers(24) }),
    () => new Carom.TriangleMeshShape(TETRAHEDRON),
  ]
  const costly = [
    () => new Carom.SphereShape({ radius: size() }).scaled([1, 2, 0.5]),
    () => new Carom.MultiSphereShape({ spheres: [0, 1].map(() => ({ center: numbers(3), radius: size() })) }),
  ]
  if (random.below(60) === 0) return pick(costly)()
  if (depth < 2) makers.push(() => new Carom.CompoundShape({ children: numbers(1 + random.below(3)).map(child) }))
  if (!canMove) {
    makers.push(() => new Carom.PlaneShape({ normal: maybe(numbers(3)), offset: maybe(-3) }))
    makers.push(() => new Carom.HeightfieldShape({ heights: numbers(6), columns: 2, rows: 3, size: [4, 6] }))
  }
  return pick(makers)()
}

function randomBody(random) {
  const { between, pick, maybe, numbers } = random
  const type = pick(['dynamic', 'dynamic', 'dynamic', 'static', 'kinematic'])
  const shape = random.below(12) === 0 ? undefined : randomShape(random, type === 'dynamic')
  const groups = () => maybe(pick([pick(GROUPS), ['default', 'player'], 5, 2 ** 31]))
  return new Carom.RigidBody({
    type,
    shape,
    name: pick(NAMES),
    userData: maybe({ tag: pick(NAMES) }),
    position: numbers(3, -20, 20),
    quaternion: numbers(4),
    ...(type !== 'static' && { linearVelocity: numbers(3), angularVelocity: numbers(3) }),
    mass: shape ? maybe(between(1, 50)) : 2,
    density: maybe(between(1, 900)),
    ...maybe({ centerOfMass: numbers(3), inertia: numbers(3, 1, 2), inertiaQuaternion: numbers(4) }),
    friction: maybe(between(0, 1)),
    restitution: maybe(between(0, 1)),
    frictionCombine: maybe(pick(['min', 'average', 'geometricMean'])),
    linearDamping: maybe(0.3),
    angularFactor: maybe([0, 1, 1]),
    gravityScale: maybe(-0.5),
    ccd: maybe(true),
    sensor: maybe(maybe(true)),
    group: groups(),
    mask: groups(),
  })
}

function randomJoint(random, bodyA, bodyB) {
  const { between, pick, maybe, numbers } = random
  const limits = () => maybe([between(-1, 0), between(0, 1)])
  const [Joint, options] = pick([
    [Carom.Point2PointConstraint],
    [Carom.FixedConstraint],
    [Carom.HingeConstraint, { limits: limits(), motor: maybe({ velocity: 2, maxTorque: 5 }) }],
    [Carom.SliderConstraint, { limits: limits(), motor: maybe({ position: 0.5 }) }],
    [Carom.ConeTwistConstraint, { swingSpan1: between(0.1, 1), twistSpan: maybe(0.2), motor: maybe({ maxTorque: 1 }) }],
    [Carom.DistanceConstraint, { max: maybe(9), spring: maybe({ stiffness: 30 }) }],
    [
      Carom.Generic6DofConstraint,
      {
        linearUpper: [0, Infinity, between(0, 1)],
        angularLower: [1, between(-1, 0), 0],
        springs: maybe({ linearY: { stiffness: 20, damping: 1 } }),
      },
    ],
  ])
  const common = { disableCollisions: maybe(true), breakForce: maybe(500), enabled: maybe(false), name: pick(NAMES) }
  return new Joint({ bodyA, bodyB, anchor: numbers(3, -5, 5), axis: numbers(3), ...common, ...options })
}

export function randomWorld(seed) {
  const random = randomFrom(seed)
  const world = new Carom.World({ groups: GROUPS, gravity: random.maybe(random.numbers(3, -10, 10)) })
  const bodies = Array.from({ length: 2 + random.below(6) }, () => randomBody(random))
  for (const body of bodies) world.addRigidBody(body)
  for (let count = random.below(5); count > 0; count--) {
    const [a, b] = [random.pick(bodies), random.pick(bodies)]
    world.addConstraint(randomJoint(random, a, a === b ? undefined : b))
  }
  if (random.maybe(true)) world.setBodiesCollide(bodies[0], bodies[1], false)
  if (random.maybe(true)) world.setGroupsCollide('player', 'default', false)
  return world
}
