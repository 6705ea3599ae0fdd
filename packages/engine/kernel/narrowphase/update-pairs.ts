// The narrowphase: every active pair in parallel, then whatever they found that touches shared state, in order.
import { allowsContact, reviewContacts } from '../host'
import { rouse } from '../islands/wake'
import { addressOf, copyRecord, exists } from '../memory/records'
import { Link, News, Pair, PairFlag } from '../state/pair'
import { activatePair, deactivatePair, destroyPair, endTouch, setSensing } from '../state/pairs'
import { world } from '../state/world'
import { inParallel } from '../threads/crew'
import { isFiltered, isReviewed, summarize, updatePair } from './update-pair'

function updateRange(begin: i32, end: i32): void {
  for (let index = begin; index < end; index++) {
    const link = world.links.at(index)
    link.news = exists(link.pair) ? updatePair(link, false) : 0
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
