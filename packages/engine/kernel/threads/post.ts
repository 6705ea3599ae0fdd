// One thread's share of a job. All that passes between it and the caller lies in one cache line, because a line takes
// up to half a microsecond to cross between cores, and a step has hundreds of jobs.
import { addressOf, Values } from '../memory/records'

export type Task = (begin: i32, end: i32) => void

const FIRST_MASK = 0xffff
const END_SHIFT = 16

@unmanaged
export class Post {
  /** The blocks that nobody has taken: the first in the low half, one past the last in the high half. */
  unclaimed!: i32
  /** Those that are not done, taken or not. */
  unfinished!: i32
  /** The whole job. It may be read only with a block in hand, and cannot change while one is out. */
  task!: u32
  begin!: i32
  count!: i32
  blocks!: i32
  /** To two lines, because processors fetch lines in pairs. */
  @embedded(6) padding!: Values<v128>

  offer(task: Task, begin: i32, count: i32, blocks: i32, first: i32, end: i32): void {
    this.task = task.index
    this.begin = begin
    this.count = count
    this.blocks = blocks
    this.unfinished = end - first
    atomic.store<i32>(addressOf(this), first + (end << END_SHIFT))
  }

  hasWork(): bool {
    return hasBlocks(this.readUnclaimed())
  }

  private readUnclaimed(): i32 {
    return atomic.load<i32>(addressOf(this))
  }

  isDone(): bool {
    return atomic.load<i32>(addressOf(this), offsetof<Post>('unfinished')) === 0
  }

  /** Its owner takes blocks from the front, and others from the back. Returns those of the job, or 0 if it got none. */
  work(isOwner: bool): i32 {
    let blocks = 0
    for (let range = this.readUnclaimed(); hasBlocks(range); range = this.readUnclaimed()) {
      const rest = isOwner ? range + 1 : range - (1 << END_SHIFT)
      if (atomic.cmpxchg<i32>(addressOf(this), range, rest) !== range) continue
      const block = isOwner ? range & FIRST_MASK : rest >> END_SHIFT
      blocks = this.blocks
      call_indirect<void>(this.task, this.startOf(block), this.startOf(block + 1))
      atomic.sub<i32>(addressOf(this), 1, offsetof<Post>('unfinished'))
    }
    return blocks
  }

  private startOf(block: i32): i32 {
    return this.begin + i32((i64(this.count) * block) / this.blocks)
  }
}

function hasBlocks(unclaimed: i32): bool {
  return (unclaimed & FIRST_MASK) < unclaimed >> END_SHIFT
}
