// Runs a script against a world, and throws at the first thing that should never happen.
import assert from 'node:assert/strict'
import * as carom from 'carom'
import { checkStructures } from './structures.js'
import { SLOTS } from './values.js'

const { CaromError, RigidBody, World } = carom
/** How often callbacks may change the world during one statement, so that they cannot feed each other for ever. */
const ACTS = 4
/** Callbacks stop at this many bodies. They add each at one place, and dozens of meshes in each other take minutes. */
const CROWD = 24
const REPLAYED_STEPS = 4

/** Throws for NaN or Infinity anywhere in plain data. */
function finite(...values) {
  for (const value of values) {
    if (typeof value === 'number') assert(Number.isFinite(value), 'a result is finite')
    else if (Array.isArray(value) || value?.constructor === Object) finite(...Object.values(value))
  }
}

function motionOf(body) {
  const parts = [body.getPosition(), body.getQuaternion(), body.getLinearVelocity(), body.getAngularVelocity()]
  return [...parts.flatMap(Object.values), body.sleeping]
}

const stateOf = (world) => [world.time, world.constraints.map((joint) => joint.enabled), ...world.bodies.map(motionOf)]

/** The users' functions and shapes that scripts share. */
const PROPS = {
  ring: new carom.TriangleMeshShape({
    positions: Array.from({ length: 18 }, (_, index) => {
      const [around, across] = [(Math.floor(index / 3) * Math.PI) / 3, ((index % 3) * Math.PI * 2) / 3]
      const radius = 0.7 + 0.25 * Math.cos(across)
      return [radius * Math.cos(around), 0.25 * Math.sin(across), radius * Math.sin(around)]
    }),
    indices: Array.from({ length: 18 }, (_, index) => {
      const next = index - (index % 3) + ((index + 1) % 3)
      return [index, next, (index + 3) % 18, next, (next + 3) % 18, (index + 3) % 18]
    }).flat(),
  }),
  custom: new carom.CustomConvexShape({ support: ({ x, y, z }) => [x * 0.4, y * 0.4 + Math.sign(y) * 0.2, z * 0.4] }),
  asBalls({ position: a }, { position: b }) {
    const normal = [b.x - a.x, b.y - a.y, b.z - a.z]
    const depth = 0.8 - Math.hypot(...normal)
    return depth > 0 && depth < 0.8 ? { normal, contacts: [{ point: a, depth }] } : null
  },
  solver: {
    solve({ contacts }) {
      for (const contact of contacts) {
        const { normal } = contact
        const { x, y, z } = contact.getRelativeVelocity()
        const push = Math.max(-(x * normal.x + y * normal.y + z * normal.z), 0) * contact.getEffectiveMass(normal)
        contact.applyImpulse([normal.x * push, normal.y * push, normal.z * push])
      }
    },
  },
}

function newWorld(options) {
  const world = new World({ groups: ['red'], ...options })
  world.on('outOfRange', () => {})
  return world
}

class Stage {
  world = newWorld()
  other = newWorld()
  b = Array.from({ length: SLOTS.b }, () => new RigidBody({ mass: 1 }))
  j = []
  v = []
  c = []
  undo = []
  /** The one error that callbacks throw on purpose. */
  planted = new Error('planted')
  finite = finite
  #saved = []
  #acts = 0
  #depth = 0
  #isDisposed = false
  /** The engine passes on only the first error of a step, so a fault inside a callback is kept here. */
  #faults = []

  /** The last event of each pair or body, since the last restore. */
  #lastEvents = new Map()

  #attempt(call) {
    try {
      call()
    } catch (error) {
      if (!(error instanceof CaromError) && error !== this.planted) this.#faults.push(error)
      return error
    }
  }

  #isCrowded() {
    return !this.#isDisposed && this.world.bodies.length >= CROWD
  }

  act = (subject, call) => {
    if (this.#acts <= 0 || this.#isCrowded()) return
    this.#acts--
    this.#depth++
    const error = this.#attempt(() => call(subject instanceof RigidBody ? subject : this.b[0]))
    this.#depth--
    if (error === this.planted) throw error
  }

  steps = (count) => {
    for (let step = 0; step < count; step++) this.#attempt(() => this.world.stepSimulation(1 / 60))
  }

  refused = (call) => {
    // In a callback, an edit waits for the end of the step, and so does its error.
    if (this.#depth > 0) return call()
    const before = this.#quietly(() => stateOf(this.world))
    assert.throws(() => this.#quietly(call), CaromError, 'bad input is refused')
    assert.deepEqual(stateOf(this.world), before, 'a refused call changes nothing')
  }

  /** For changes that a snapshot does not hold, after which the same future is not expected. */
  outsideSnapshots = (call) => {
    for (const saved of this.#saved) if (saved) saved.future = undefined
    call()
  }

  limitMemory = (memoryLimit) => {
    this.world = newWorld({ memoryLimit })
  }

  /** From now on, enter and exit must take turns. */
  watchEvents = () => {
    const numbers = new Map()
    const numberOf = (body) => numbers.get(body) ?? numbers.set(body, numbers.size).get(body)
    const watch = (names, keyOf) => {
      for (const name of names) {
        this.world.on(name, (event) => {
          if (this.#lastEvents.get(keyOf(event)) === name) this.#faults.push(new Error(`${name} came twice running`))
          this.#lastEvents.set(keyOf(event), name)
        })
      }
    }
    watch(['collisionEnter', 'collisionExit'], ({ bodyA, bodyB }) => [bodyA, bodyB].map(numberOf).sort().join(' on '))
    watch(['sensorEnter', 'sensorExit'], ({ sensor, other }) => [other, sensor].map(numberOf).join(' in '))
  }

  #restore(snapshot) {
    this.#lastEvents.clear()
    this.world.restore(snapshot)
  }

  /** Whatever the world holds, its scene file must load. */
  saveAndLoad = () => {
    const file = JSON.stringify(this.world)
    let copy
    assert.doesNotThrow(() => {
      copy = World.fromJSON(file)
    }, 'a saved scene loads')
    const counts = ({ bodies, constraints }) => [bodies?.length, constraints?.length]
    assert.deepEqual(counts(copy.toJSON()), counts(JSON.parse(file)), 'a loaded scene saves the same')
    copy.dispose()
  }

  dispose = () => {
    this.#isDisposed = true
    this.world.dispose()
  }

  #quietly(call) {
    const acts = this.#acts
    this.#acts = 0
    try {
      return call()
    } finally {
      this.#acts = acts
    }
  }

  /** The present state and that of a few steps on, after which the snapshot is restored. */
  #futureOf(snapshot) {
    return this.#quietly(() => {
      const present = stateOf(this.world)
      this.steps(REPLAYED_STEPS)
      const future = stateOf(this.world)
      this.#restore(snapshot)
      return [present, future]
    })
  }

  save = (index) => {
    const snapshot = this.world.snapshot()
    this.#saved[index] = { snapshot, future: this.#depth > 0 ? undefined : this.#futureOf(snapshot) }
    if (this.#depth === 0) this.load(index)
  }

  load = (index) => {
    const { snapshot, future } = this.#saved[index] ?? {}
    if (!snapshot) return
    if (this.#depth > 0 || !future) return this.#restore(snapshot)
    this.#quietly(() => this.#restore(snapshot))
    assert.deepEqual(this.#futureOf(snapshot), future, 'a restored world replays bit for bit')
  }

  run(statement) {
    this.#acts = ACTS
    const names = { ...carom, ...PROPS, ...this }
    this.#attempt(() => new Function(...Object.keys(names), `'use strict'; ${statement}`)(...Object.values(names)))
    this.#acts = 0
    if (this.#faults.length > 0) throw this.#faults[0]
    for (const body of new Set([...this.b, ...this.world.bodies]))
      assert(
        motionOf(body).every((value) => Number.isFinite(Number(value))),
        'every pose and velocity is finite',
      )
    if (!this.#isDisposed) checkStructures(this.world)
  }

  end() {
    for (const world of [this.world, this.other]) world.dispose()
  }
}

/** Returns the steps that the world has taken. */
export function runScript(statements) {
  const stage = new Stage()
  for (const statement of statements) stage.run(statement)
  stage.end()
  return stage.world.stepCount
}
