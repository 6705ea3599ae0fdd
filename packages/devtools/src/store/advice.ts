// Spots what this engine handles badly. The limits are where measurements show it begin to suffer.
import {
  type CollisionEnterEvent,
  type CollisionObject,
  CompoundShape,
  ConvexHullShape,
  type RigidBody,
  type Shape,
  TriangleMeshShape,
  type World,
} from 'carom'
import type { Advice } from './store'
import { isDynamic, isStatic, plural, poseOf, short, sidesOf } from './subjects'
import type { Walk } from './survey'

export const LIMITS = {
  /** In metres, along a moving shape's longest side. */
  smallest: 0.01,
  largest: 50,
  massRatio: 300,
  hullVertices: 256,
  /** In metres. Single precision resolves only a millimetre at the far end of such an edge. */
  triangleEdge: 10_000,
  /** This many static meshes, each with fewer triangles than that. */
  smallMeshes: 100,
  smallMeshTriangles: 200,
  /** As a share of the thinner body. */
  startDepth: 0.2,
  /** In metres, below the lowest thing that could stop it. */
  fall: 100,
}

const TOPICS = {
  tiny: [
    'Very small moving shapes',
    `Under ${LIMITS.smallest * 100} cm they sink into each other. Make them larger, or scale the whole world up.`,
  ],
  huge: [
    'Very large moving shapes',
    `Over ${LIMITS.largest} m they may never sleep, and seem to fall slowly. Check that the model is in metres.`,
  ],
  ratio: [
    'Extreme mass ratios in contact',
    `Beyond ${LIMITS.massRatio} to 1 the heavy body sinks into the light one. Bring their masses closer.`,
  ],
  hull: [
    'Hulls with very many vertices',
    `Over ${LIMITS.hullVertices} vertices a hull costs several times as much. Build it from a simpler model.`,
  ],
  longEdges: [
    'Huge triangles',
    `Edges over ${LIMITS.triangleEdge / 1000} km lose precision. Cut them up, or use a PlaneShape.`,
  ],
  slivers: [
    'Degenerate triangles',
    'Triangles with no area take memory and stop nothing. Clean the mesh before using it.',
  ],
  meshes: [
    'Many small static meshes',
    'Sliding bodies catch on the seams between them, and each costs a pair. Merge them into one TriangleMeshShape.',
  ],
  dragged: [
    'Static bodies moved every frame',
    'A static body teleports and carries nothing. Make it kinematic and use moveTo.',
  ],
  overlap: [
    'Bodies that start overlapping',
    'They push each other apart. Leave a gap, or set disableCollisions on the joint between them.',
  ],
  falling: [
    'Bodies falling for ever',
    'They never sleep. Remove them below some height, or find out in Filters why the floor let them through.',
  ],
  dropped: [
    'Steps being dropped',
    'Frames are too slow for maxSubSteps, so the world runs slow. Raise it, or lighten the frame.',
  ],
} as const

type Topic = keyof typeof TOPICS
type Fault = readonly [Topic, detail: string]

const MOST_CASES = 8
/** A static body counts as dragged once it has moved before this many looks in a row. */
const DRAG_LOOKS = 3
/** In milliseconds. One long frame is no pattern, so drops count only when they come again within this. */
const DROP_MEMORY = 3000

function* meshFaults({ positions, indices }: TriangleMeshShape): Walk<Fault[]> {
  let [longest, slivers] = [0, 0]
  const edge = (from: number, to: number) =>
    [0, 1, 2].map((axis) => positions[indices[to] * 3 + axis] - positions[indices[from] * 3 + axis])
  for (let at = 0; at < indices.length; at += 3) {
    const [u, v] = [edge(at, at + 1), edge(at, at + 2)]
    const side = Math.max(Math.hypot(...u), Math.hypot(...v), Math.hypot(...edge(at + 1, at + 2)))
    const area = Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0])
    longest = Math.max(longest, side)
    if (area <= side * side * 1e-7) slivers++
    if (at % 30 === 0) yield
  }
  const faults: Fault[] = slivers > 0 ? [['slivers', plural(slivers, 'triangle')]] : []
  return longest > LIMITS.triangleEdge ? [...faults, ['longEdges', `an edge of ${short(longest)} m`]] : faults
}

const knownFaults = new WeakMap<Shape, readonly Fault[]>()

function* shapeFaults(shape: Shape): Walk<readonly Fault[]> {
  const known = knownFaults.get(shape)
  if (known) return known
  const faults = shape instanceof TriangleMeshShape ? yield* meshFaults(shape) : []
  const vertices = shape instanceof ConvexHullShape ? shape.points.length / 3 : 0
  if (vertices > LIMITS.hullVertices) faults.push(['hull', plural(vertices, 'vertex', 'vertices')])
  for (const child of shape instanceof CompoundShape ? shape.children : [])
    faults.push(...(yield* shapeFaults(child.shape)).filter(([topic]) => !faults.some(([other]) => other === topic)))
  knownFaults.set(shape, faults)
  return faults
}

/** In metres: no point of the shape is farther from its origin. */
function reachOf({ type, bounds: { min, max } }: Shape): number {
  return type === 'plane' ? 0 : Math.hypot(Math.max(-min.x, max.x), Math.max(-min.y, max.y), Math.max(-min.z, max.z))
}

export class Adviser {
  readonly #world: World
  #found = new Map<Topic, { count: number; cases: Advice['cases'][number][] }>()
  /** The step at which each body was first seen. */
  readonly #arrivals = new WeakMap<CollisionObject, number>()
  readonly #moves = new WeakMap<CollisionObject, { pose: string; step: number; looks: number }>()
  #overlaps: Advice['cases'] = []
  #drops: { total: number; times: number[] }

  constructor(world: World) {
    this.#world = world
    this.#drops = { total: world.droppedTime, times: [] }
  }

  #note(topic: Topic, bodies: readonly CollisionObject[], detail: string): void {
    const found = this.#found.get(topic) ?? { count: 0, cases: [] }
    if (found.count++ < MOST_CASES) found.cases.push({ bodies, detail })
    this.#found.set(topic, found)
  }

  /** Forgets a review that was cut short. */
  begin(): void {
    this.#found = new Map()
  }

  hearEnter({ bodyA, bodyB, contacts }: CollisionEnterEvent): void {
    const now = this.#world.stepCount
    const bodies = [bodyA, bodyB]
    if (!bodies.some((body) => now - (this.#arrivals.get(body) ?? now) <= 1)) return
    const depth = Math.max(...contacts.map((contact) => contact.depth))
    const thinnest = Math.min(...bodies.flatMap((body) => (isDynamic(body) && body.shape ? sidesOf(body.shape) : [])))
    if (depth > thinnest * LIMITS.startDepth)
      this.#overlaps = [...this.#overlaps.slice(-99), { bodies, detail: `by ${short(depth, 2)} m` }]
  }

  hearTouch(a: RigidBody, b: RigidBody): void {
    const ratio = Math.max(a.mass / b.mass, b.mass / a.mass)
    if (ratio > LIMITS.massRatio) this.#note('ratio', [a, b], `${short(ratio, 3)} to 1`)
  }

  #watchStatic(body: CollisionObject): void {
    const [pose, step] = [JSON.stringify(poseOf(body)), this.#world.stepCount]
    let seen = this.#moves.get(body) ?? { pose, step, looks: 0 }
    if (seen.step !== step) seen = { pose, step, looks: seen.pose === pose ? 0 : seen.looks + 1 }
    this.#moves.set(body, seen)
    if (seen.looks >= DRAG_LOOKS) this.#note('dragged', [body], '')
  }

  #watchDrops(): void {
    const [total, now] = [this.#world.droppedTime, performance.now()]
    const times = this.#drops.times.filter((time) => now - time < DROP_MEMORY)
    this.#drops = { total, times: total > this.#drops.total ? [...times, now] : times }
    if (this.#drops.times.length > 1) this.#note('dropped', [], `${short(total, 3)} s lost so far`)
  }

  *review(): Walk<Advice[]> {
    const world = this.#world
    const { x, y, z } = world.gravity
    const pull = Math.hypot(x, y, z)
    const down = (v: { x: number; y: number; z: number }) => (v.x * x + v.y * y + v.z * z) / pull
    const smallMeshes: CollisionObject[] = []
    const sinking: [RigidBody, depth: number][] = []
    let lowest = -Infinity
    for (const body of world.collisionObjects) {
      const { shape } = body
      if (!this.#arrivals.has(body)) this.#arrivals.set(body, world.stepCount)
      for (const [topic, detail] of shape ? yield* shapeFaults(shape) : []) this.#note(topic, [body], detail)
      if (isStatic(body)) {
        this.#watchStatic(body)
        if (shape instanceof TriangleMeshShape && shape.triangleCount < LIMITS.smallMeshTriangles)
          smallMeshes.push(body)
      }
      if (isDynamic(body)) {
        const size = shape ? Math.max(...sidesOf(shape)) : 1
        if (size < LIMITS.smallest || size > LIMITS.largest)
          this.#note(size > 1 ? 'huge' : 'tiny', [body], `${short(size, 3)} m across`)
        if (down(body.getLinearVelocity()) > 1) sinking.push([body, down(body.getPosition())])
      } else if (shape && !body.sensor) lowest = Math.max(lowest, down(body.getPosition()) + reachOf(shape))
      yield
    }
    for (const [body, depth] of sinking) {
      const below = depth - (Number.isFinite(lowest) ? lowest : 0)
      if (below > LIMITS.fall) this.#note('falling', [body], `${short(Math.round(depth))} m down`)
    }
    if (smallMeshes.length >= LIMITS.smallMeshes) for (const body of smallMeshes) this.#note('meshes', [body], '')
    this.#overlaps = this.#overlaps.filter(({ bodies }) => bodies.every((body) => world.has(body)))
    for (const { bodies, detail } of this.#overlaps) this.#note('overlap', bodies, detail)
    this.#watchDrops()
    return Object.entries(TOPICS).flatMap(([topic, [title, cure]]) => {
      const found = this.#found.get(topic as Topic)
      return found ? [{ title, cure, ...found }] : []
    })
  }
}
