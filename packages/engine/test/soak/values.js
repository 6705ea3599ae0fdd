// Random arguments, as source text. See script.js for the names that they use.
export const SLOTS = { b: 14, j: 6, v: 2, c: 2, saved: 3 }

export const list = (items) => `[${items.join(', ')}]`

export class Values {
  /** A wild script also has sizes, masses and speeds that are far from sensible. */
  constructor(random, isWild) {
    this.random = random
    this.isWild = isWild
  }

  slot(name) {
    return `${name}[${this.random.below(SLOTS[name])}]`
  }

  /** Each field is there with the given chance. */
  some(share, fields, ...always) {
    const chosen = Object.entries(fields).filter(() => this.random.chance(share))
    return `{ ${[...always, ...chosen.map(([key, make]) => `${key}: ${make()}`)].join(', ')} }`
  }

  number(low, high, extremes = [1e-6, 1e-3, 1e3, 1e9, 1e30]) {
    const isExtreme = this.isWild && this.random.chance(0.04)
    return this.random.between(low, high) * (isExtreme ? this.random.pick(extremes) : 1)
  }

  size = () => this.number(0.15, 0.8, [1e-3, 0.02, 30, 1e3])
  flag = () => this.random.chance(0.5)
  word = (...choices) => `'${this.random.pick(choices)}'`
  vector = (reach = 1) => list(this.random.times(3, () => (this.random.chance(0.15) ? 0 : this.number(-reach, reach))))
  offset = (reach = 1) => list(this.random.times(3, () => this.random.between(-reach, reach)))
  position = () =>
    this.random.chance(0.05) ? '[0, 1, 0]' : list([this.number(-2, 2), this.number(0, 3), this.number(-2, 2)])
  quaternion = () =>
    this.random.chance(0.3) ? '[0, 0, 0, 1]' : list(this.random.times(4, () => this.random.between(-1, 1)))
  pose = () => `{ position: ${this.position()}, quaternion: ${this.quaternion()} }`
  groups = () =>
    this.random.pick(["'default'", "'debris'", "'red'", "['red', 'static']", "['default', 'static']", -1, 0])
  margin = () => (this.random.chance(0.2) ? `, margin: ${this.random.between(0, 0.2)}` : '')
  factors = () => list(this.random.times(3, () => this.random.pick([0, 0.5, 1, 1])))
  limits = () => this.random.pick([list([this.number(-2, 0), this.number(0, 2)]), '[0, 0]', '[1, -1]', '[0.5, 4]'])

  convex(depth = 0) {
    const { random, size, margin } = this
    const axial = (name) => () =>
      `new ${name}Shape({ radius: ${size()}, halfHeight: ${size()}, axis: ${this.word('x', 'y', 'z')}${margin()} })`
    const sphere = () => `{ center: ${this.offset(0.5)}, radius: ${size()} }`
    const nesting = depth < 2 ? 1 : 0
    return random.weighted([
      [6, () => `new BoxShape({ halfExtents: ${list(random.times(3, size))}${margin()} })`],
      [4, () => `new SphereShape({ radius: ${size()} })`],
      ...['Capsule', 'Cylinder', 'Cone'].map((name) => [2, axial(name)]),
      [
        3,
        () =>
          `new ConvexHullShape({ points: ${list(random.times(4 + random.below(6), () => this.offset(0.8)))}${margin()} })`,
      ],
      [0.4, () => `new MultiSphereShape({ spheres: ${list(random.times(1 + random.below(3), sphere))} })`],
      [0.3 * nesting, () => `new MinkowskiSumShape({ a: ${this.convex(2)}, b: ${this.convex(2)} })`],
      [0.5, () => 'custom'],
      [nesting, () => `${this.convex(2)}.scaled(${this.scale()})`],
    ])
  }

  scale() {
    return list(this.random.times(3, () => this.random.pick([1, 1, -1, 0.5, 2])))
  }

  shape(depth = 0) {
    const { random } = this
    const overrides = {
      sensor: this.flag,
      group: this.groups,
      mask: this.groups,
      friction: this.size,
      density: this.size,
    }
    const child = () =>
      this.some(
        0.1,
        overrides,
        `shape: ${this.shape(depth + 1)}`,
        `position: ${this.offset()}`,
        `quaternion: ${this.quaternion()}`,
      )
    const heights = () => list(random.times(12, () => random.between(0, 0.5)))
    return random.weighted([
      [16, () => this.convex()],
      [depth < 2 ? 3 : 0, () => `new CompoundShape({ children: ${list(random.times(1 + random.below(3), child))} })`],
      [
        1,
        () =>
          `new TriangleMeshShape({ positions: ${list(random.times(3 + 3 * random.below(3), () => this.offset(1.5)))} })`,
      ],
      [1.5, () => random.pick(['ring', `ring.scaled(${this.scale()})`])],
      [0.7, () => `new HeightfieldShape({ heights: ${heights()}, columns: 4, rows: 3, size: [5, 4] })`],
      [0.3, () => `new PlaneShape({ normal: [${random.between(-0.3, 0.3)}, 1, 0] })`],
      [depth === 0 ? 2 : 0, () => `${this.slot('b')}.shape ?? ring`],
    ])
  }

  filter() {
    return this.some(0.2, { mask: this.groups, group: this.groups, sensors: this.flag, exclude: () => this.slot('b') })
  }

  /** The fields of a body that can be changed later. */
  bodySettings() {
    const amount = (high) => () => this.number(0, high)
    const rule = () => this.word('geometricMean', 'multiply', 'max', 'min', 'average')
    return {
      type: () => this.word('dynamic', 'dynamic', 'kinematic', 'static'),
      mass: () => this.random.pick([0, this.number(0.1, 20), this.number(0.1, 20), undefined]),
      density: () => this.number(0.5, 20),
      centerOfMass: () => this.offset(0.3),
      inertia: () => list(this.random.times(3, () => this.random.pick([0, this.number(0.1, 2), 1]))),
      linearDamping: amount(2),
      angularDamping: amount(2),
      linearFactor: this.factors,
      angularFactor: this.factors,
      gravityScale: () => this.number(-1, 2),
      friction: amount(2),
      restitution: amount(1),
      rollingFriction: amount(0.3),
      frictionCombine: rule,
      restitutionCombine: rule,
      canSleep: this.flag,
      ccd: this.flag,
      sensor: this.flag,
      group: this.groups,
      mask: this.groups,
      motionState: () => this.random.pick(['new DefaultMotionState()', undefined]),
    }
  }

  jointSettings(type) {
    const speed = () => this.number(-4, 4)
    const strength = () => this.number(0, 200)
    const angular = () => this.some(0.5, { angle: speed, maxTorque: strength }, `velocity: ${speed()}`)
    const linear = () => this.some(0.5, { position: speed, maxForce: strength }, `velocity: ${speed()}`)
    const spring = () => this.some(0.5, { damping: this.size }, `stiffness: ${strength()}`)
    const span = () => this.random.pick([0, this.number(0, 3.2)])
    const own = {
      Hinge: { limits: this.limits, motor: angular },
      Slider: { limits: this.limits, motor: linear },
      ConeTwist: {
        swingSpan1: span,
        swingSpan2: span,
        twistSpan: span,
        motor: () => this.some(0.6, { target: this.quaternion, maxTorque: strength }),
      },
      Generic6Dof: {
        ...Object.fromEntries(
          ['linearLower', 'linearUpper', 'angularLower', 'angularUpper'].map((key) => [key, this.vector]),
        ),
        motors: () => this.some(0.4, { linearX: linear, linearZ: linear, angularX: angular, angularY: angular }),
        springs: () => this.some(0.4, { linearX: spring, linearY: spring, angularX: spring, angularZ: spring }),
      },
      Distance: { min: span, max: span, spring },
    }
    return {
      ...own[type],
      anchor: this.position,
      axis: () => this.offset(),
      disableCollisions: this.flag,
      breakForce: strength,
      enabled: () => this.random.chance(0.7),
    }
  }
}
