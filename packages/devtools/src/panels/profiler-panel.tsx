import type { StageName } from 'carom'
import { short } from '../store/subjects'
import { MEGABYTE } from '../store/time'
import { SAMPLE_COUNT } from '../store/watch'
import { cssColor, Pane, Section, Swatch } from './parts'
import { Fact } from './rows'
import { useDevtoolsStore, useLiveWorld } from './use-devtools'

const STAGES: [StageName, color: number][] = [
  ['broadphase', 0x5b9cf5],
  ['narrowphase', 0x43b581],
  ['islands', 0xf2c14e],
  ['solver', 0xf0795b],
  ['integration', 0xa881f0],
  ['continuous', 0x3cc4d4],
]
/** A browser's clock may tick only each 0.1 ms, so steps are averaged in runs of this many. */
const RUN = 4
const BARS = SAMPLE_COUNT / RUN

const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / (values.length || 1)

/** The next of 1, 2, 5, 10 and so on. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  return ([1, 2, 5].find((step) => step * power >= value) ?? 10) * power
}

export function ProfilerPanel() {
  const world = useLiveWorld()
  const { samples, contacts } = useDevtoolsStore().getState()
  const stats = world.getStats()
  const bars = Array.from({ length: BARS }, (_, bar) => {
    const end = Math.max(samples.length - (BARS - 1 - bar) * RUN, 0)
    const run = samples.slice(Math.max(end - RUN, 0), end)
    let top = 0
    return STAGES.map(([stage]) => {
      top += mean(run.map((sample) => sample[stage]))
      return top
    })
  })
  const ceiling = roundUp(Math.max(...bars.flat(), 0.1))
  const means = STAGES.map(([stage]) => mean(samples.map((sample) => sample[stage])))
  const total = `${(mean(means) * means.length).toFixed(2)} ms a step`
  const pathOf = (layer: number) =>
    bars.map((tops, bar) => `M${bar + 0.1} 1h.8v${(-tops[layer] / ceiling).toFixed(3)}h-.8z`).join('')
  return (
    <>
      <Pane label="Step time" kind="wide">
        <Section title="Step time by stage" aside={<strong>{total}</strong>}>
          <div className="chart">
            <span>{short(ceiling)} ms</span>
            <svg
              viewBox={`0 0 ${BARS} 1`}
              preserveAspectRatio="none"
              role="img"
              aria-label={`The last ${SAMPLE_COUNT} steps: ${total}`}
            >
              {STAGES.map(([stage, color], layer) => (
                <path key={stage} d={pathOf(layer)} fill={cssColor(color)} />
              )).reverse()}
            </svg>
          </div>
          <ul className="stages">
            {STAGES.map(([stage, color], layer) => (
              <li key={stage}>
                <Swatch color={color} />
                {stage} <span className="fact">{means[layer].toFixed(2)}</span>
              </li>
            ))}
          </ul>
        </Section>
      </Pane>
      <Pane label="Counts" kind="narrow">
        <Section title="Last step">
          <Fact label="Awake bodies" value={`${stats.awakeBodies} of ${stats.bodies}`} />
          <Fact label="Active pairs" value={`${stats.activePairs} of ${stats.pairs}`} />
          <Fact label="Manifolds solved" value={stats.manifolds} />
          <Fact label="Contact points" value={contacts.points} />
          <Fact label="Joints solved" value={stats.joints} />
          <Fact label="Islands" value={stats.islands} />
          <Fact
            label="Memory"
            unit="MB"
            value={`${short(stats.memoryUsed / MEGABYTE, 3)} of ${short(stats.memory / MEGABYTE, 3)}`}
          />
          <Fact label="Time dropped" unit="s" value={short(world.droppedTime, 3)} />
        </Section>
      </Pane>
    </>
  )
}
