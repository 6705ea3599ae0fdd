import { Vec3 } from '../math/vector'
import { Table } from '../memory/lists'
import { inTransientHeap, transient } from '../memory/local'
import { Body } from '../state/body'

@unmanaged
export class Hit {
  /** From the probe's starting position. */
  point!: Vec3
  /** Out of the body that was hit. */
  normal!: Vec3
  /** The share of the path, or for an overlap the gap. */
  measure!: f32
  body!: i32
  child!: i32
  triangle!: i32
}

/** The host fills this in before it calls a query, and reads the hits after. */
@unmanaged
export class Query {
  /** The shape asked about, where it starts, and its filter; its Sensor option lets it see sensors. */
  @embedded() probe!: Body
  travel!: Vec3
  turn!: Vec3
  /** The second shape of a query that needs no world. */
  @embedded() other!: Body
  otherTravel!: Vec3
  otherTurn!: Vec3
  @embedded() hits!: Table<Hit>
}

export const query = transient<Query>()
inTransientHeap(query.hits)

export function queryAddress(): usize {
  return changetype<usize>(query)
}

export function addHit(body: Body, measure: f32, point: Vec3, normal: Vec3, child: i32, triangle: i32): void {
  if (!query.hits.reserve(query.hits.count + 1)) return
  const hit = query.hits.add()
  hit.point = point
  hit.normal = normal
  hit.measure = measure
  hit.body = body.id
  hit.child = child
  hit.triangle = triangle
}
