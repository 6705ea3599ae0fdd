// Writes random scripts of public calls. A script is a list of statements that each stand alone, so any may be left
// out, and a failure reads as the code that causes it. stage.js gives them their names: `world`, and the slots `b`
// (bodies), `j` (joints), `v` (vehicles), `c` (characters) and `saved` (snapshots).
import { Random } from './random.js'
import { list, SLOTS, Values } from './values.js'

const JOINTS = ['Point2Point', 'Fixed', 'Hinge', 'Slider', 'ConeTwist', 'Generic6Dof', 'Distance']
const EVENTS = 'collisionEnter collisionExit sensorEnter sensorExit sleep wake break beforeStep afterStep'.split(' ')
const BROADPHASES = ['tree', 'sweep-and-prune', 'brute-force']

class Writer extends Values {
  /** Inside a callback, `it` is a body that the callback was given. */
  #depth = 0

  body = () => (this.#depth > 0 && this.random.chance(0.4) ? 'it' : this.slot('b'))

  /** A statement that runs inside a callback about the body `subject`. */
  nested(subject) {
    if (this.#depth > 0) return 'undefined'
    this.#depth++
    const statement = this.random.chance(0.1) ? 'throw planted' : this.statement()
    this.#depth--
    return `act(${subject}, (it) => { ${statement} })`
  }

  callbacks() {
    const edit = () =>
      this.random.pick([
        'k.enabled = k.depth < 0.01',
        'k.friction = 0',
        'k.restitution = 1',
        'k.surfaceVelocity.x = 1',
        'k.depth += 0.01',
      ])
    return {
      contactFilter: () =>
        `(p, q) => { ${this.nested('q')}; return p.getPosition().y > ${this.random.between(-2, 1)} }`,
      materialCallback: () => `(k) => { ${this.nested('k.bodyA')}; ${edit()} }`,
      frictionModel: () => `(k) => { ${this.nested('k.bodyB')}; return 0.3 }`,
    }
  }

  newBody(slot = this.slot('b')) {
    const extras = {
      linearVelocity: () => this.vector(this.random.pick([3, 3, 80])),
      angularVelocity: () => this.vector(6),
    }
    const placed = [`shape: ${this.shape()}`, `position: ${this.position()}`, `quaternion: ${this.quaternion()}`]
    return `${slot} = new RigidBody(${this.some(0.06, { ...this.bodySettings(), ...extras }, ...placed)}); world.addRigidBody(${slot})`
  }

  bodyCall() {
    const { random, body, vector } = this
    const point = () => (random.chance(0.5) ? `, ${this.position()}` : '')
    const assign = ([key, make]) => `${body()}.set({ ${key}: ${random.chance(0.15) ? undefined : make()} })`
    return random.weighted([
      [4, () => this.newBody()],
      [2, () => `world.removeRigidBody(${body()})`],
      [3, () => `world.addRigidBody(${body()})`],
      [
        0.2,
        () => `world.addCollisionObject(new CollisionObject({ shape: ${this.shape()}, position: ${this.position()} }))`,
      ],
      [0.3, () => `world.removeCollisionObject(world.collisionObjects.at(-${1 + random.below(6)}))`],
      [2, () => `${body()}.shape = ${random.chance(0.1) ? undefined : this.shape()}`],
      [2, () => `${body()}.type = ${this.bodySettings().type()}`],
      [4, () => assign(random.pick(Object.entries(this.bodySettings())))],
      [1.5, () => assign(random.pick(Object.entries(this.callbacks())))],
      [
        0.3,
        () =>
          `${body()}.motionState = { getWorldTransform() {}, setWorldTransform() { ${this.nested(this.slot('b'))} } }`,
      ],
      [2, () => `${body()}.setPose(${this.pose()})`],
      [1, () => `${body()}.set${random.pick(['Linear', 'Angular'])}Velocity(${vector(random.pick([4, 100]))})`],
      [1, () => `${body()}.apply${random.pick(['Impulse', 'Force'])}(${vector(10)}${point()})`],
      [0.5, () => `${body()}.apply${random.pick(['Torque', 'TorqueImpulse'])}(${vector(3)})`],
      [1, () => `{ const p = ${body()}; p.type = 'kinematic'; p.moveTo(${this.pose()}) }`],
      [2, () => `${body()}.${random.pick(['sleep', 'sleep', 'wake'])}()`],
      [0.3, () => 'for (const each of world.bodies) each.sleep()'],
      [
        0.3,
        () => `{ const p = ${body()}; world.removeRigidBody(p); other.addRigidBody(p); other.stepSimulation(1 / 60) }`,
      ],
      [0.5, () => 'for (const each of other.bodies) other.removeRigidBody(each)'],
    ])
  }

  jointCall() {
    const { random, body } = this
    const [slot, type] = [this.slot('j'), random.pick(JOINTS)]
    const sides = () => [`bodyA: ${body()}`, ...(random.chance(0.8) ? [`bodyB: ${body()}`] : [])]
    const made = () => `new ${type}Constraint(${this.some(0.35, this.jointSettings(type), ...sides())})`
    return random.weighted([
      [4, () => `${slot} = ${made()}; world.addConstraint(${slot})`],
      [1, () => `world.${random.pick(['add', 'remove'])}Constraint(${slot})`],
      [2, () => `${slot}?.set(${this.some(0.3, this.jointSettings(type))})`],
      [
        1,
        () =>
          `finite(${slot}?.getAngles(), ${slot}?.getOffset(), ${slot}?.getAppliedForce(), ${slot}?.getAppliedTorque())`,
      ],
    ])
  }

  actorCall() {
    const { random } = this
    const [car, walker] = [this.slot('v'), this.slot('c')]
    const wheel = () => `{ position: ${this.offset()}, radius: ${this.size()} }`
    const wheels = () => list(random.times(1 + random.below(4), wheel))
    const controls = { engineForce: () => this.number(-50, 50), brake: () => this.number(0, 50), steering: this.size }
    return random.weighted([
      [
        2,
        () => `${car} = new RaycastVehicle({ chassis: ${this.body()}, wheels: ${wheels()} }); world.addVehicle(${car})`,
      ],
      [1, () => `world.${random.pick(['add', 'remove'])}Vehicle(${car})`],
      [2, () => `Object.assign(${car}?.wheels[0] ?? {}, ${this.some(0.6, controls)})`],
      [2, () => `${walker} = new CharacterController({ position: ${this.position()} }); world.addCharacter(${walker})`],
      [1, () => `world.${random.pick(['add', 'remove'])}Character(${walker})`],
      [
        2,
        () =>
          `${walker}?.${random.pick([`setWalkVelocity(${this.vector(5)})`, `jump(${this.number(0, 6)})`, `setPosition(${this.position()})`, `set({ radius: ${this.size()} })`])}`,
      ],
      [0.5, () => `${car}?.${random.pick([`addWheel(${wheel()})`, `removeWheel(${car}.wheels[0])`])}`],
      [0.3, () => `world.addRagdoll(new Ragdoll({ position: ${this.position()} }))`],
    ])
  }

  query() {
    const { random, position, pose, body } = this
    const filter = () => (random.chance(0.15) ? `(p) => { ${this.nested('p')}; return true }` : this.filter())
    const shape = () => this.shape(1)
    const call = random.weighted([
      [3, () => `world.${random.pick(['raycast', 'raycastAll'])}(${position()}, ${position()}, ${filter()})`],
      [2, () => `world.sweep(${shape()}, ${pose()}, ${pose()}, ${filter()})`],
      [2, () => `world.overlap(${shape()}, ${pose()}, ${filter()})`],
      [1, () => `world.contactTest(${shape()}, ${pose()}, ${this.size()}, ${filter()})`],
      [1, () => `closestPoints(${shape()}, ${pose()}, ${shape()}, ${pose()})`],
      [1, () => `timeOfImpact(${shape()}, ${pose()}, ${pose()}, ${shape()}, ${pose()}, ${pose()})`],
      [1, () => `world.explainCollision(${body()}, ${body()})`],
      [1, () => random.pick(['world.getManifolds()', 'world.performDiscreteCollisionDetection()', 'world.getStats()'])],
      [0.3, () => 'saveAndLoad()'],
      [0.2, () => 'world.debugDraw({ drawLine: finite })'],
    ])
    return `finite(${call})`
  }

  worldCall() {
    const { random, body } = this
    const [hook, make] = random.pick(Object.entries(this.callbacks()).slice(0, 2))
    const subject = `e.bodyA ?? e.other ?? e.body ?? e.constraint?.bodyA ?? ${this.slot('b')}`
    const types = () => random.times(2, () => this.word('box', 'sphere', 'convexHull', 'triangleMesh')).join(', ')
    return random.weighted([
      [6, () => `undo.push(world.on('${random.pick(EVENTS)}', (e) => { finite(e); ${this.nested(subject)} }))`],
      [1, () => 'outsideSnapshots(() => undo.shift()?.())'],
      [1, () => `world.setGravity(${random.chance(0.5) ? undefined : this.vector(10)})`],
      [1, () => `world.setGroupsCollide(${this.groups()}, ${this.groups()}, ${this.flag()})`],
      [2, () => `world.setBodiesCollide(${body()}, ${body()}, ${random.chance(0.3)})`],
      [1, () => `outsideSnapshots(() => { world.broadphase = ${this.word(...BROADPHASES)} })`],
      [1, () => `outsideSnapshots(() => { world.${hook} = ${random.chance(0.5) ? undefined : make()} })`],
      [0.4, () => `outsideSnapshots(() => { world.solver = ${random.pick(['solver', undefined, undefined])} })`],
      [
        0.5,
        () =>
          `outsideSnapshots(() => undo.push(world.registerCollisionAlgorithm(${types()}, (p, q) => { ${this.nested(this.slot('b'))}; return asBalls(p, q) })))`,
      ],
    ])
  }

  badCall() {
    const { random, body } = this
    const bad = random.pick(['NaN', 'Infinity', 'null', "'1'", '{}'])
    const call = random.pick([
      `${body()}.setPosition([0, ${bad}, 0])`,
      `${body()}.setQuaternion([0, 0, 0, 0])`,
      `${body()}.set({ friction: 1, type: 'kinematic', mass: ${bad} })`,
      `${body()}.applyImpulse([1, 2, 3], [${bad}, 0, 0])`,
      `${body()}.shape = ${bad}`,
      `world.addRigidBody(new RigidBody({ shape: ring, group: 'unknown' }))`,
      `world.addConstraint(${bad})`,
      `world.stepSimulation(${bad})`,
      `world.raycast([0, 5, 0], [0, 0, 0], { mask: 'unknown' })`,
      'world.restore(other.snapshot())',
    ])
    return `refused(() => { ${call} })`
  }

  timeCall() {
    const { random } = this
    const index = random.below(SLOTS.saved)
    return random.weighted([
      [8, () => `steps(${random.pick([1, 1, 2, 5, 12, 45])})`],
      [
        2,
        () =>
          `world.stepSimulation(${this.number(0, 0.06, [1e-6, 1e-3, 10])}, ${random.pick([0, 1, 4])}, 1 / ${random.pick([30, 60, 240])})`,
      ],
      [0.3, () => 'world.stepOnce()'],
      [1, () => `save(${index})`],
      [1, () => `load(${index})`],
    ])
  }

  statement() {
    return this.random.weighted([
      [10, () => this.bodyCall()],
      [3, () => this.jointCall()],
      [2, () => this.actorCall()],
      [2.5, () => this.query()],
      [2.5, () => this.worldCall()],
      [0.5, () => this.badCall()],
      [this.#depth > 0 ? 2 : 7, () => this.timeCall()],
    ])
  }
}

/** Of every four scripts, one is wild and one is short of memory. */
export function writeScript(seed, length) {
  const random = new Random(seed)
  const writer = new Writer(random, seed % 4 === 3)
  const floor = random.pick([
    'new PlaneShape()',
    'new BoxShape({ halfExtents: [20, 0.1, 20] })',
    'new HeightfieldShape({ heights: new Float32Array(144), columns: 12, rows: 12, size: [20, 20] })',
  ])
  return [
    ...(seed % 4 === 2 ? [`limitMemory(${random.pick([3, 4, 5, 6, 7, 8]) * 65536})`] : []),
    ...(random.chance(0.5) ? ['watchEvents()'] : []),
    `world.addRigidBody(new RigidBody({ shape: ${floor}, type: 'static' }))`,
    ...random.times(SLOTS.b, (index) => writer.newBody(`b[${index}]`)),
    ...random.times(length, () => writer.statement()),
    ...(random.chance(0.3) ? [`world.on('${random.pick(EVENTS)}', () => act(b[0], dispose))`, 'steps(20)'] : []),
  ]
}
