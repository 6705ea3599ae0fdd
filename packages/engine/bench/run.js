// node run.js [--peers [--chart file.svg] | --threads] [--runs N] [scene...]
// Times each stage of Carom's step; or compares it with its peers; or two threads with one. Engines take turns.
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { drawChart } from './chart.js'
import { ordeals, scenes } from './scenes.js'

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peers: { type: 'boolean' },
    chart: { type: 'string' },
    threads: { type: 'boolean' },
    runs: { type: 'string', default: '3' },
  },
})
const script = fileURLToPath(new URL('measure.js', import.meta.url))
const round = (value) => Number(value.toFixed(value < 0.1 ? 3 : 2))

function medians(scene, contenders) {
  const once = ([engine, mode = '']) =>
    JSON.parse(
      execFileSync(process.execPath, [script, engine, scene, mode], { encoding: 'utf8' }).trim().split('\n').at(-1),
    )
  const rounds = Array.from({ length: Number(options.runs) }, () => contenders.map(once))
  return contenders.map((_, at) => rounds.map((results) => results[at]).sort((a, b) => a.ms - b.ms)[rounds.length >> 1])
}

function stagesRow(scene) {
  const [{ ms, stages, result, isSound }] = medians(scene, [['carom', 'stages']])
  if (!isSound) process.exitCode = 1
  return {
    step: round(ms),
    ...Object.fromEntries(Object.entries(stages).map(([stage, time]) => [stage, round(time)])),
    result,
  }
}

const engines = ['carom', 'havok', 'jolt', 'rapier']
const compared = {}

function byEngine(scene) {
  const results = medians(
    scene,
    engines.map((engine) => [engine]),
  )
  return Object.fromEntries(engines.map((engine, at) => [engine, results[at]]))
}

const ordealRow = (scene) =>
  Object.fromEntries(Object.entries(byEngine(scene)).map(([engine, { result }]) => [engine, result]))

/** The mark is the fastest peer that passes the scene's check, or the fastest of all where none does. */
function peersRow(scene) {
  compared[scene] = byEngine(scene)
  const [ours, ...peers] = Object.values(compared[scene])
  const sound = peers.filter((peer) => peer.isSound)
  const cell = ({ ms, isSound, result }) => (isSound ? round(ms) : `${round(ms)} (${result})`)
  const mark = Math.min(...(sound.length > 0 ? sound : peers).map((peer) => peer.ms))
  return {
    ...Object.fromEntries(engines.map((engine) => [engine, cell(compared[scene][engine])])),
    ratio: round(ours.ms / mark),
  }
}

function threadsRow(scene) {
  const [one, two] = medians(scene, [['carom'], ['carom', 'threads']])
  return { one: round(one.ms), two: round(two.ms), 'speed-up': round(one.ms / two.ms) }
}

const names = positionals.length > 0 ? positionals : Object.keys(scenes)
const unknown = names.find((name) => !Object.hasOwn(scenes, name))
if (unknown) throw new Error(`There is no scene "${unknown}". The scenes are ${Object.keys(scenes).join(', ')}`)
const rowOf = options.peers ? peersRow : options.threads ? threadsRow : stagesRow
console.log('Milliseconds a step, over 300 steps at 60 Hz')
console.table(Object.fromEntries(names.map((name) => [name, rowOf(name)])))
if (options.peers) {
  console.log('The worst error in those steps')
  console.table(Object.fromEntries(Object.keys(ordeals).map((name) => [name, ordealRow(name)])))
}
if (options.peers && options.chart) writeFileSync(options.chart, drawChart(compared))
