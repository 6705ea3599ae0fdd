// Reads the kernel's memory, and checks that its structures agree with each other and with the objects outside.
import assert from 'node:assert/strict'
import * as layout from '../../generated/layout'

const { BodyRecord: Body, EdgeRecord: Edge, EdgeKind, BodyStatus, BodyType, StorageRecord: Storage } = layout
const { WorldStateRecord: State, TreeNodeRecord: TreeNode, BodyTreeRecord: Tree, BoundsRecord: Bounds } = layout
const WORLD = layout.Region.World / 4
const ASLEEP = -1

/** A view of one world's kernel. Records are named by their first word. */
class Memory {
  constructor({ space, collisionObjects }) {
    this.ints = space.kernel.ints
    this.floats = space.kernel.floats
    this.bodies = new Set(collisionObjects.map((object) => object.at))
  }

  follow = (at) => this.ints[at] >>> 2
  has = (body, status) => (this.ints[body + Body.status] & status) !== 0
  isAwake = (body) => this.ints[body + Body.node] !== ASLEEP
  sides = (edge) => [this.follow(edge + Edge.bodyA), this.follow(edge + Edge.bodyB)]
  where = (predicate) => [...this.bodies].filter(predicate)

  table(at, words) {
    const count = this.ints[at + Storage.count]
    assert(count >= 0 && count <= this.ints[at + Storage.capacity], 'a list is within its capacity')
    return Array.from({ length: count }, (_, index) => this.follow(at + Storage.data) + index * words)
  }

  list(at) {
    return this.table(at, 1).map(this.follow)
  }

  box(at) {
    return {
      min: this.floats.subarray(at + Bounds.min, at + Bounds.min + 3),
      max: this.floats.subarray(at + Bounds.max, at + Bounds.max + 3),
    }
  }

  /** Every pair or joint, having checked that it is linked into the lists of both its bodies. */
  edges(kind, ground) {
    const visits = new Map()
    for (const body of ground ? [...this.bodies, ground] : this.bodies) {
      for (let previous = 0, edge = this.follow(body + Body.firstEdges + kind); edge !== 0; ) {
        const side = this.sides(edge).indexOf(body)
        assert(side >= 0, 'an edge in the list of a body names that body')
        assert.equal(this.follow(edge + [Edge.previousOfA, Edge.previousOfB][side]), previous, 'edges link back')
        visits.set(edge, (visits.get(edge) ?? 0) + 1)
        assert(visits.get(edge) <= 2, 'a list of edges ends')
        previous = edge
        edge = this.follow(edge + [Edge.nextOfA, Edge.nextOfB][side])
      }
    }
    assert(
      [...visits.values()].every((count) => count === 2),
      'an edge joins two bodies of the world',
    )
    return [...visits.keys()]
  }
}

const assertSameSet = (actual, expected, message) => assert.deepEqual(actual.toSorted(), expected.toSorted(), message)
const contains = (outer, inner) =>
  [0, 1, 2].every((axis) => outer.min[axis] <= inner.min[axis] && outer.max[axis] >= inner.max[axis])

/** A table's entries point to exactly those records whose `indexField` points back. */
function checkIndex(memory, entries, records, indexField, name) {
  const expected = records.filter((record) => memory.ints[record + indexField] !== ASLEEP)
  assertSameSet(entries.filter(Boolean), expected, `${name} holds those that say they are in it`)
  for (const record of expected) assert.equal(entries[memory.ints[record + indexField]], record, `${name} is indexed`)
}

function checkBodies(world, memory) {
  const { ints, follow } = memory
  const all = [...memory.bodies]
  assert.equal(ints[WORLD + State.bodyCount], world.collisionObjects.length, 'the count of bodies')
  for (const object of world.collisionObjects) {
    const { at, shape } = object
    assert.equal(world.space.objects.byId[ints[at + Body.id]], object, 'an id names its body')
    assert.equal(ints[at + Body.type], object.kernelType, 'the type of a body')
    assert.equal(follow(at + Body.shape), shape ? world.space.shapes.addressOf(shape) : 0, 'the shape of a body')
    assert.equal(ints[at + Body.proxyIndex] >= 0, Boolean(shape), 'a body with a shape is in the broadphase')
    assert(ints[at + Body.type] !== BodyType.Static || !memory.isAwake(at), 'a static body is not awake')
    assert(!memory.has(at, BodyStatus.Ignored), 'no body stays hidden from queries')
  }
  const awake = memory
    .table(WORLD + State.nodes, layout.NodeRecord.words)
    .map((node) => follow(node + layout.NodeRecord.body))
  checkIndex(memory, awake, all, Body.node, 'the list of awake bodies')
  checkIndex(memory, memory.list(WORLD + State.proxies), all, Body.proxyIndex, 'the list of proxies')
  assertSameSet(
    memory.list(WORLD + State.moved),
    memory.where((body) => memory.has(body, BodyStatus.Moved)),
    'the moved bodies',
  )
  assertSameSet(
    memory.list(WORLD + State.justSlept),
    memory.where((body) => memory.has(body, BodyStatus.JustSlept)),
    'the bodies just put to sleep',
  )
}

function checkTree(memory, tree, isMoving) {
  const { ints, floats } = memory
  const nodes = memory.table(tree + Tree.nodes, TreeNode.words)
  const found = memory.list(tree + Tree.pending)
  const visit = (index, above) => {
    for (let lane = 0; lane < 4; lane++) {
      const child = ints[nodes[index] + TreeNode.children + lane]
      const corner = (field) => [0, 4, 8].map((axis) => floats[nodes[index] + field + axis + lane])
      const boxes = [...above, { min: corner(TreeNode.min), max: corner(TreeNode.max) }]
      if (child > 0) visit(child, boxes)
      if (child >= 0) continue
      const body = ~child * 4
      found.push(body)
      assert.equal(ints[body + Body.treePlace], index * 4 + lane, 'a body knows its leaf')
      assert(
        boxes.every((box) => contains(box, memory.box(body + Body.fatBounds))),
        'the boxes above a leaf hold it',
      )
    }
  }
  if (nodes.length > 0) visit(0, [])
  const expected = memory.where(
    (body) => ints[body + Body.proxyIndex] >= 0 && memory.has(body, BodyStatus.InMovingTree) === isMoving,
  )
  assertSameSet(found, expected, 'a tree holds its bodies')
  assert.equal(ints[tree + Tree.count], expected.length, 'the count of a tree')
}

function checkPairs(world, memory) {
  const { ints, follow } = memory
  const { PairRecord: Pair, LinkRecord: Link } = layout
  const pairs = memory.edges(EdgeKind.Pair)
  const keys = new Set(pairs.map((pair) => memory.sides(pair).sort().join()))
  assert.equal(keys.size, pairs.length, 'two bodies have one pair')
  assert.equal(ints[WORLD + State.pairs + layout.PairCountsRecord.used], pairs.length, 'the count of pairs')
  const links = memory.table(WORLD + State.links, Link.words).map((link) => follow(link + Link.pair))
  checkIndex(memory, links, pairs, Edge.activeIndex, 'the list of active pairs')
  for (const pair of pairs) {
    assert(ints[pair + Pair.manifoldCount] <= ints[pair + Pair.manifoldCapacity], 'manifolds fit their room')
    assert(
      !memory.sides(pair).some(memory.isAwake) || ints[pair + Edge.activeIndex] !== ASLEEP,
      'a pair with an awake body is active',
    )
  }
  // By brute force: the broadphase has missed nothing.
  const settled = world.collisionObjects.filter(({ at, shape }) => shape && !memory.has(at, BodyStatus.Moved))
  for (const [index, a] of settled.entries()) {
    for (const b of settled.slice(0, index)) {
      const [first, second] = [a, b].map(({ at }) => memory.box(at + Body.fatBounds))
      const isNear = [0, 1, 2].every((axis) => first.min[axis] < second.max[axis] && second.min[axis] < first.max[axis])
      if (!isNear || keys.has([a.at, b.at].sort().join())) continue
      assert(!world.explainCollision(a, b).canCollide, 'bodies that are near and can collide have a pair')
    }
  }
}

function checkJoints(world, memory) {
  const { ints, follow } = memory
  const joints = memory.edges(EdgeKind.Joint, WORLD + State.ground)
  assertSameSet(
    joints,
    world.constraints.map((joint) => joint.at),
    'the joints',
  )
  assert.equal(ints[WORLD + State.jointCount], joints.length, 'the count of joints')
  const links = memory
    .table(WORLD + State.jointLinks, layout.JointLinkRecord.words)
    .map((link) => follow(link + layout.JointLinkRecord.joint))
  checkIndex(memory, links, joints, Edge.activeIndex, 'the list of active joints')
  const excluded = [...world.disabledPairs]
  for (const { at, bodyA, bodyB, enabled, disableCollisions } of world.constraints) {
    assert.deepEqual(memory.sides(at), [bodyA.at, bodyB?.at ?? WORLD + State.ground], 'the sides of a joint')
    assert.equal((ints[at + Edge.flags] & layout.JointFlag.Disabled) === 0, enabled, 'whether a joint is enabled')
    const isMoving = [bodyA, bodyB].some((body) => body?.type === 'dynamic' && !body.sleeping)
    assert(!(enabled && isMoving) || ints[at + Edge.activeIndex] !== ASLEEP, 'a joint with an awake body is active')
    if (enabled && disableCollisions && bodyB) excluded.push([bodyA, bodyB])
  }
  const distinct = new Set(
    excluded.map((sides) =>
      sides
        .map((body) => body.id)
        .sort()
        .join(),
    ),
  )
  assert.equal(ints[WORLD + State.exclusions + layout.PairCountsRecord.used], distinct.size, 'the count of exclusions')
}

export function checkStructures(world) {
  const memory = new Memory(world)
  checkBodies(world, memory)
  checkTree(memory, WORLD + State.staticTree, false)
  checkTree(memory, WORLD + State.movingTree, true)
  checkPairs(world, memory)
  checkJoints(world, memory)
}
