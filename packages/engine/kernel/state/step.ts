// What the host and the stages of one step tell each other. None of it outlives the step.
import { now } from '../host'
import { Table } from '../memory/lists'
import { inTransientHeap } from '../memory/local'
import { Region } from '../memory/map'
import { Values } from '../memory/records'
import { Body, BodyStatus } from './body'
import { Pair } from './pair'

const SHAPE_TYPES = 32
const STAGES = 6

export enum EventKind {
  CollisionEnter,
  CollisionExit,
  SensorEnter,
  SensorExit,
  Sleep,
  Wake,
  Break,
  OutOfRange,
}

/** Why a body is out of range. */
export enum Trouble {
  Motion,
  MassRatio,
  Joint,
}

export enum Stage {
  Broadphase,
  Narrowphase,
  Islands,
  Solver,
  Integration,
  Continuous,
}

@unmanaged
export class Event {
  kind!: EventKind
  /** Ids of bodies, or of a joint. A sensor comes first. */
  first!: i32
  second!: i32
  firstChild!: i32
  secondChild!: i32
  pair!: Pair

  setChildren(first: i32, second: i32): void {
    this.firstChild = first
    this.secondChild = second
  }
}

@unmanaged
export class StepState {
  dt!: f32
  /** A bit for each kind of event that anyone listens to. */
  wantedEvents!: i32
  /** The world has a contact filter, or a material callback, for every pair. */
  filtersAll!: i32
  reviewsAll!: i32
  /** Whether any pair may need the host to find its contacts or its time of impact. */
  anyCallback!: i32
  /** The host has applied gravity and solved the contacts itself. */
  customSolver!: i32
  /** Whether any shape type has a user's algorithm, and for each type the types it has one with. */
  anyAlgorithm!: i32
  @embedded(SHAPE_TYPES) algorithms!: Values<u32>
  @embedded() events!: Table<Event>
  @embedded() unwantedEvent!: Event
  // For the profiler.
  manifoldCount!: i32
  islandCount!: i32
  timed!: i32
  @embedded(STAGES) stageMs!: Values<f32>
  lastTime!: f64
}

export const step = changetype<StepState>(Region.Step)

inTransientHeap(step.events)

export function emit(kind: EventKind, first: i32, second: i32): Event {
  const wanted = (step.wantedEvents & (1 << kind)) !== 0 && step.events.reserve(step.events.count + 1)
  const event = wanted ? step.events.add() : step.unwantedEvent
  event.kind = kind
  event.first = first
  event.second = second
  return event
}

/** Once, until the body is next edited. */
export function report(body: Body, trouble: Trouble): void {
  if (!body.is(BodyStatus.Reported)) emit(EventKind.OutOfRange, body.id, trouble)
  body.status |= BodyStatus.Reported
}

export function startTimer(): void {
  if (step.timed) step.lastTime = now()
}

export function endStage(stage: Stage): void {
  if (!step.timed) return
  const time = now()
  step.stageMs[stage] = f32(time - step.lastTime)
  step.lastTime = time
}
