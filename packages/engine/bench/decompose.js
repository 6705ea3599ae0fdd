// Times decomposeConvex, and the longest that it keeps timers waiting. Wavefront files may be named as arguments.
import { basename } from 'node:path'
import { TorusKnotGeometry } from 'three'
import { decomposeConvex } from '../../../dist/index.js'
import { readObj } from '../test/decompose/obj.js'

function knot(around) {
  const { attributes, index } = new TorusKnotGeometry(1, 0.25, around * 8, around)
  return ['knot', { positions: attributes.position.array, indices: index.array }]
}

const meshes = [knot(8), knot(32), knot(64), ...process.argv.slice(2).map((path) => [basename(path), readObj(path)])]
const rows = []
for (const [name, mesh] of meshes) {
  const start = performance.now()
  let [tick, longest] = [start, 0]
  const timer = setInterval(() => {
    longest = Math.max(longest, performance.now() - tick)
    tick = performance.now()
  })
  const { children } = await decomposeConvex(mesh)
  clearInterval(timer)
  rows.push({
    mesh: name,
    triangles: mesh.indices.length / 3,
    parts: children.length,
    'most vertices': Math.max(...children.map(({ shape }) => shape.points.length / 3)),
    seconds: Number(((performance.now() - start) / 1000).toFixed(2)),
    'longest pause, ms': Math.round(longest),
  })
}
console.table(rows)
