import { runInNewContext } from 'node:vm'

/** In milliseconds. Far beyond what any case needs, on any machine: it only turns a hang into a failure. */
const PATIENCE = 30_000

/** The error that running the items ends in, if any. */
function errorOf(run, items) {
  try {
    runInNewContext('run()', { run: () => run(items) }, { timeout: PATIENCE })
  } catch (error) {
    return error
  }
}

const kindOf = (error) => error && String(error.message).split('\n')[0]

/** Leaves out ever smaller runs of items, for as long as the same fault remains and patience lasts. */
function shrink(run, items, kind) {
  const end = Date.now() + PATIENCE
  let kept = items
  for (let span = kept.length >> 1; span >= 1; ) {
    const before = kept.length
    for (let start = kept.length - span; start > -span && Date.now() < end; start -= span) {
      const fewer = kept.filter((_, index) => index < start || index >= start + span)
      if (kindOf(errorOf(run, fewer)) === kind) kept = fewer
    }
    if (span > 1 || kept.length === before) span >>= 1
  }
  return kept
}

/** Nothing if `run(items)` passes. Otherwise the kind of fault, and a function that reports its smallest case. */
export function findFault(run, items) {
  const error = errorOf(run, items)
  if (!error) return undefined
  const kind = kindOf(error)
  const report = () => {
    const smallest = error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? items : shrink(run, items, kind)
    const { stack } = smallest === items ? error : (errorOf(run, smallest) ?? error)
    return `${smallest.join('\n')}\n\n${String(stack).replace(/^/gm, '// ')}`
  }
  return { kind, report }
}
