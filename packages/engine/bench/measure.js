// Runs one engine on one scene and prints the result as JSON. Each run has a process of its own, warm-up included.
import { ordeals, scenes } from './scenes.js'

const STEPS = 300
const [engine, name, mode] = process.argv.slice(2)
const scene = (scenes[name] ?? ordeals[name])()
const { measure, limit, unit } = scene.check
const { build } = await import(`./engines/${engine}.js`)
const { step, poses, world } = await build(scene, mode === 'threads' ? 2 : 1)
const stages = {}
if (mode === 'stages') world.profiling = true

for (let done = 0; done < (scene.warmUp ?? 0); done++) step()
let ms = 0
let figure = 0
for (let done = 0; done < STEPS; done++) {
  const start = performance.now()
  step()
  ms += (performance.now() - start) / STEPS
  if (name in ordeals || done === STEPS - 1) figure = Math.max(figure, measure(scene, poses()))
  if (mode !== 'stages') continue
  for (const [stage, time] of Object.entries(world.getStats().stages))
    stages[stage] = (stages[stage] ?? 0) + time / STEPS
}
console.log(
  JSON.stringify({ ms, stages, isSound: figure <= limit, result: `${Number(figure.toPrecision(2))} ${unit}` }),
)
process.exit(0)
