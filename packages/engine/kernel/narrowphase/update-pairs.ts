// The narrowphase: every active pair in parallel, then whatever they found that touches shared state, in order.
import { allowsContact, reviewContacts } from '../host'
import { rouse } from '../islands/wake'
import { largestAxis } from '../math/vector'
import { threadLocalValues } from '../memory/local'
import { addressOf, copyRecord, exists, touchLines } from '../memory/records'
import { Link, Manifold, News, Pair, PairFlag } from '../state/pair'
import { activatePair, deactivatePair, destroyPair, endTouch, setSensing } from '../state/pairs'
import { report, Trouble } from '../state/step'
import { world } from '../state/world'
import { inParallel } from '../threads/crew'
import { areNear, isFiltered, isReviewed, summarize, updatePair } from './update-pair'

const BATCH = 64
const busyLinks = threadLocalValues<Link>(BATCH)
/** Takes the sums that keep early loads from being optimized away. */
const loaded = threadLocalValues<i32>(1)

/** 1 for a pair that needs a look. Most do not, and their records are never fetched. */
function isBusy(link: Link): i32 {
  const a = link.first
  const b = link.second
  const isResting =
    i32(a.fatBounds.overlaps(b.fatBounds)) & (i32(a.isAwake) | i32(b.isAwake)) & (i32(areNear(a, b)) ^ 1)
  return i32(exists(link.pair)) & ((link.isQuiet & isResting) ^ 1)
}

/** WebAssembly has no prefetch, but loads in a tight loop wait for memory together instead of in turn. */
function fetchEarly(count: i32): void {
  let sum = 0
  for (let index = 0; index < count; index++) {
    const link = busyLinks[index]
    sum +=
      touchLines(link.pair) +
      touchLines(select(link.manifolds.at(0), changetype<Manifold>(world), link.manifoldCount > 0))
  }
  loaded[0] = sum
}

function updateRange(begin: i32, end: i32): void {
  for (let index = begin; index < end; ) {
    let count = 0
    for (; index < end && count < BATCH; index++) {
      const link = world.links.at(index)
      link.news = 0
      busyLinks[count] = link
      count += isBusy(link)
    }
    fetchEarly(count)
    for (let at = 0; at < count; at++) busyLinks[at].news = updatePair(busyLinks[at], false)
  }
}

/** A callback may have turned off all of a manifold’s points. */
function dropEmptyManifolds(pair: Pair): void {
  for (let index = pair.manifoldCount - 1; index >= 0; index--) {
    if (pair.manifolds.at(index).count === 0)
      copyRecord(pair.manifolds.at(index), pair.manifolds.at(--pair.manifoldCount))
  }
}

function review(link: Link, news: i32): i32 {
  const pair = link.pair
  if (isFiltered(pair.bodyA, pair.bodyB) && !allowsContact(pair.bodyA.id, pair.bodyB.id)) {
    pair.manifoldCount = 0
    news = (news & ~(News.SensedByA | News.SensedByB)) | News.SensingChanged
  } else if (pair.manifoldCount > 0 && isReviewed(pair.bodyA, pair.bodyB)) {
    reviewContacts(addressOf(pair))
    dropEmptyManifolds(pair)
  }
  news |= summarize(link)
  pair.flags &= ~PairFlag.Stale
  return news
}

function actOn(index: i32): void {
  const link = world.links.at(index)
  const pair = link.pair
  let news = link.news
  if (news & News.NeedsCaller) news = updatePair(link, true)
  if (news & News.NeedsReview) news = review(link, news)
  link.news = news & News.Untouched
  if (news & News.Apart) {
    destroyPair(pair)
    return
  }
  if (news & News.Lopsided) {
    report(
      largestAxis(pair.bodyA.inverseMass - pair.bodyB.inverseMass) > 0 ? pair.bodyA : pair.bodyB,
      Trouble.MassRatio,
    )
  }
  if (news & News.Released) endTouch(pair)
  if (news & News.SensingChanged) {
    setSensing(pair, PairFlag.SensedByA, (news & News.SensedByA) !== 0)
    setSensing(pair, PairFlag.SensedByB, (news & News.SensedByB) !== 0)
  }
  if (news & News.Wakes) {
    if (pair.bodyA.isDynamic) rouse(pair.bodyA)
    if (pair.bodyB.isDynamic) rouse(pair.bodyB)
    // Waking adds links, which may have moved the table.
    world.links.at(index).nodeA = pair.bodyA.node
    world.links.at(index).nodeB = pair.bodyB.node
  }
  if (news & News.Dormant) {
    deactivatePair(pair)
    // A body may have woken since the pair was looked at.
    if (pair.bodyA.isAwake || pair.bodyB.isAwake) activatePair(pair)
  }
}

function closeHoles(): void {
  const links = world.links
  for (let index = links.count - 1; index >= 0; index--) {
    const link = links.at(index)
    if (exists(link.pair)) continue
    copyRecord(link, links.at(links.count - 1))
    links.count--
    if (exists(link.pair)) link.pair.activeIndex = index
  }
}

export function updatePairs(): void {
  // Waking an island appends its pairs, which then get their turn.
  for (let begin = 0, end = world.links.count; begin < end; begin = end, end = world.links.count) {
    inParallel(updateRange, begin, end, 32)
    for (let index = begin; index < end; index++) if ((world.links.at(index).news & ~News.Untouched) !== 0) actOn(index)
  }
  closeHoles()
}
