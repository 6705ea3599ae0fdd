// The host writes these records and the kernel only reads them. A convex shape is a core grown by a radius.
import { Bounds } from '../math/bounds'
import { Mat3 } from '../math/matrix'
import { Quat } from '../math/quaternion'
import { Vec3 } from '../math/vector'
import { Wide3 } from '../math/wide'
import { Run, Values } from '../memory/records'
import { TreeNode } from '../trees/node'

/** In the order that pairs are sorted by: the earlier kind is side A. */
export enum ShapeKind {
  Sphere,
  Capsule,
  Cylinder,
  Cone,
  Hull,
  MultiSphere,
  Sum,
  Mapped,
  Custom,
  Box,
  Triangle,
  Plane,
  Compound,
  Mesh,
  Heightfield,
}

export enum ShapeTrait {
  /** Some of its surface is curved. */
  Round = 1 << 0,
  /** Some part of it is a CustomConvexShape. */
  CallsHost = 1 << 1,
  /** A closed mesh whose triangles face outwards. */
  Solid = 1 << 2,
  /** A closed mesh whose triangles face inwards. */
  InsideOut = 1 << 3,
}

@unmanaged
export class Shape {
  kind!: ShapeKind
  traits!: i32
  radius!: f32
  /** Half its least thickness. */
  innerRadius!: f32
  /** A box's half extents, the axis of a capsule, cylinder or cone, or a plane's normal. */
  vector!: Vec3
  @embedded() bounds!: Bounds
  /** Of the core of a capsule, cylinder or cone; a plane's offset. */
  halfHeight!: f32
  ringRadius!: f32
  /** The host's number for this shape, and for its class. */
  id!: i32
  type!: i32
  /** A point well inside. */
  center!: Vec3
  /** Where along its axis the middle of a cone's core lies. */
  middle!: f32
  /** From `center` to the farthest point. */
  outerRadius!: f32

  has(trait: ShapeTrait): bool {
    return (this.traits & trait) !== 0
  }

  get isComposite(): bool {
    return this.kind >= ShapeKind.Compound
  }
}

@unmanaged
export class HullFace {
  normal!: Vec3
  offset!: f32
  firstCorner!: i32
  cornerCount!: i32
}

@unmanaged
export class Hull extends Shape {
  blockCount!: i32
  /** The vertices four at a time, the last one repeated to fill. */
  blocks!: Run<Wide3>
  vertices!: Values<Vec3>
  faceCount!: i32
  faces!: Run<HullFace>
  /** Vertex indices, face by face, anticlockwise from outside. */
  corners!: Values<i32>
  /** The faces around vertex v are fanFaces[fanStarts[v]] up to fanFaces[fanStarts[v + 1]]. */
  fanStarts!: Values<i32>
  fanFaces!: Values<i32>
}

@unmanaged
export class MultiSphere extends Shape {
  count!: i32
  /** Centres, with the radius in the fourth lane. */
  spheres!: Values<v128>
}

/** The Minkowski sum of two cores; its radius is the sum of theirs. */
@unmanaged
export class Sum extends Shape {
  first!: Shape
  second!: Shape
}

/** A convex shape under a linear map. */
@unmanaged
export class Mapped extends Shape {
  @embedded() matrix!: Mat3
  @embedded() transposed!: Mat3
  inner!: Shape
}

export enum Override {
  Group = 1 << 0,
  Mask = 1 << 1,
  Sensor = 1 << 2,
  NotSensor = 1 << 3,
}

/** A leaf of a compound; nested compounds are flattened. */
@unmanaged
export class Child {
  position!: Vec3
  rotation!: Quat
  shape!: Shape
  /** Among the children that the user gave. */
  index!: i32
  /** Below 0 where the body's value holds. */
  friction!: f32
  restitution!: f32
  overrides!: i32
  group!: u32
  mask!: u32
}

@unmanaged
export class Compound extends Shape {
  nodes!: Run<TreeNode>
  /** In the order of the tree's leaves. */
  children!: Run<Child>
}

@unmanaged
export class Surface extends Shape {
  /** One value for each triangle, or none. */
  frictions!: Values<f32>
  restitutions!: Values<f32>
}

@unmanaged
export class MeshTriangle {
  /** Vertex indices. */
  a!: i32
  b!: i32
  c!: i32
  /** Its place in the user's list. */
  number!: i32
}

@unmanaged
export class Mesh extends Surface {
  nodes!: Run<TreeNode>
  /** In the order of the tree's leaves. */
  triangles!: Run<MeshTriangle>
  positions!: Values<f32>
  /** The side of a square as large as two average triangles. */
  cellSize!: f32
}

@unmanaged
export class Heightfield extends Surface {
  columns!: i32
  rows!: i32
  cellWidth!: f32
  cellDepth!: f32
  heights!: Values<f32>
  /** Not 0 for each cell that is left out, or none. */
  holes!: Values<u8>
}
