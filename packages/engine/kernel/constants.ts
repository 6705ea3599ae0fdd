// Every tuning figure of the step. Lengths marked "at most" shrink with the smaller body of a pair.

/** Stands for "no limit" where infinity would turn into NaN. */
export const HUGE: f32 = 1e30
/** Keeps divisions finite. */
export const TINY: f32 = 1e-30

/** m, at most. Shapes this close get contacts, so that the solver sees them coming. */
export const CONTACT_MARGIN: f32 = 0.02
/** The margin of a small body, as a share of its inner radius. */
export const MARGIN_SHARE: f32 = 0.25
/** The slop, as a share of the margin: gaps and overlaps below it count as touching. */
export const SLOP_SHARE: f32 = 0.05

/** A manifold is reused until its pair has shifted by this share of the margin (after Erin Catto's contact recycling). */
export const RECYCLE_SHARE: f32 = 0.75
/** The same for curved shapes, whose contact points roll over the surface. */
export const ROUND_RECYCLE_SHARE: f32 = 0.1

/** m, at most. Broadphase boxes are this much too large, so that small moves leave the tree alone. */
export const FAT_MARGIN: f32 = 0.03
/** Broadphase boxes also reach ahead by this many steps of travel. */
export const FAT_STEPS: f32 = 2

/** A body that moves more than this share of its inner radius in a step is swept. Below it, contacts look ahead. */
export const FAST_SHARE: f32 = 0.75
/** A swept body is stopped only by what it would enter deeper than this share of its inner radius. */
export const GRAZE_SHARE: f32 = 0.25

/** Substeps of an island on the lowest tier. Each further tier doubles them. */
export const BASE_SUBSTEPS = 4
export const TIERS = 4
/** An island moves up a tier when its constraints would give, on average, by more than this share of their bodies' size. */
export const ALLOWED_STRAIN: f32 = 0.001
/** Islands with more constraints than this cost more to promote, and must show more strain. */
export const CHEAP_ISLAND: f32 = 32
/** However large, an island whose stacked bodies give by more than this is promoted: a wall would buckle where a heap only settles. */
export const BUCKLING_STRAIN: f32 = 0.0065
/** m/s. A body that lies on a flat face, and is slower than this, counts as stacked. */
export const STACKED_SPEED: f32 = 0.1
/** An island has stopped needing its tier when it could bear this many times its strain on a lower one. */
export const TIER_RESERVE: f32 = 1.5
/** Steps that an island keeps a tier it has stopped needing. */
export const TIER_PATIENCE = 30

/** Radians a substep of the spring that a contact acts as: 30 Hz at 240 substeps a second. */
export const CONTACT_STIFFNESS: f32 = 0.7854
export const CONTACT_DAMPING_RATIO: f32 = 10
/** Radians a substep of the spring that a joint acts as. */
export const JOINT_STIFFNESS: f32 = 1.5708
/** The most that a joint's frequency grows in a step. Stiffening a stretched chain at once would fling it. */
export const JOINT_STIFFENING: f32 = 1.06
/** A joint's opening and bending count for these shares of a contact's strain: a stack topples from giving, and a chain only stretches. */
export const OPENING_SHARE: f32 = 0.2
export const BENDING_SHARE: f32 = 0.25
/** A new joint's load is unknown, so it starts with this strain for each time that one body outweighs the other. */
export const FIRST_JOINT_STRAIN: f32 = 0.0005
/** The strain that a new island is taken to have if it is tied down in several places. */
export const FIRST_SPAN_STRAIN: f32 = 0.008
export const JOINT_DAMPING_RATIO: f32 = 2
/** m/s. Overlapping bodies part no faster. */
export const MAX_PUSH_SPEED: f32 = 3
/** m/s. Slower impacts do not bounce, so that bouncing ends. */
export const BOUNCE_THRESHOLD: f32 = 0.5

/** m/s. A faster body is slowed to this and reported. */
export const MAX_SPEED: f32 = 1e4
/** A body pressed by one this many times heavier is reported. */
export const MAX_MASS_RATIO: f32 = 1e5
/** Steps for which a joint may stay far from met before it is reported. */
export const UNMET_JOINT_STEPS = 20
/** m from the origin. A body beyond it is reported. */
export const MAX_DISTANCE: f32 = 1e6
/** Radians a substep. */
export const MAX_TURN: f32 = 1

/** m/s, at most, of a body's fastest point. */
export const SLEEP_SPEED: f32 = 0.05
/** 1/s. The sleep speed of a small body, in outer radii a second. */
export const SLEEP_RATE: f32 = 1
/** s */
export const SLEEP_TIME: f32 = 0.5
